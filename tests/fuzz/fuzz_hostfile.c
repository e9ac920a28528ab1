#include "sim/base/encoding.h"
#include "sim/platform/hostfile.h"
#include "sim/platform/reader.h"
#include "tests/fuzz/target.h"

bool fuzz_read(const char *bytes, size_t length, GError **error)
{
    g_autoptr(Platform) platform =
        platform_parse("platform",
                       "<!DOCTYPE platform><platform version='4.1'><zone id='z' routing='Full'>"
                       "<host id='a' speed='1f'/><host id='b:1' speed='1f'/></zone></platform>",
                       false, NULL);
    g_autofree char *text = encoding_decode("input", bytes, length, NULL, error);
    g_autoptr(GArray) entries = text ? hostfile_parse("input", text, platform, error) : NULL;
    return entries != NULL;
}
