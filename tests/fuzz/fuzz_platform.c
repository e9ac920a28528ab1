#include "sim/base/files.h"
#include "sim/platform/reader.h"
#include "tests/fuzz/target.h"

bool fuzz_read(const char *bytes, size_t length, GError **error)
{
    g_autofree char *text = file_decode("input", bytes, length, error);
    g_autoptr(Platform) platform = text ? platform_parse("input", text, error) : NULL;
    return platform != NULL;
}
