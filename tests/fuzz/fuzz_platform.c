#include "sim/base/encoding.h"
#include "sim/platform/reader.h"
#include "tests/fuzz/target.h"

bool fuzz_read(const char *bytes, size_t length, GError **error)
{
    g_autofree char *text = encoding_decode("input", bytes, length, NULL, error);
    g_autoptr(Platform) platform = text ? platform_parse("input", text, false, error) : NULL;
    return platform != NULL;
}
