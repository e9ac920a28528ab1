#include "sim/base/packing.h"
#include "sim/logs/log.h"
#include "tests/fuzz/target.h"

bool fuzz_read(const char *bytes, size_t length, GError **error)
{
    g_autoptr(GString) plain =
        packing_unpack("input", g_string_new_len(bytes, (gssize)length), 100000, error);
    LogOptions options = {.time_unit = length % 2 ? "h" : NULL, .in_scenario = length % 3 == 0};
    g_autoptr(Log) log = plain ? log_parse("input", plain, &options, error) : NULL;
    return log != NULL;
}
