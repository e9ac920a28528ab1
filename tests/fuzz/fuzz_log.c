#include "sim/base/files.h"
#include "sim/logs/log.h"
#include "tests/fuzz/target.h"

bool fuzz_read(const char *bytes, size_t length, GError **error)
{
    g_autofree char *text = file_decode("input", bytes, length, error);
    LogOptions options = {.time_unit = length % 2 ? "h" : NULL, .in_scenario = length % 3 == 0};
    g_autoptr(Log) log = text ? log_parse("input", text, &options, error) : NULL;
    return log != NULL;
}
