#include "tests/fuzz/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
    g_autoptr(GString) bytes = g_string_new_len((const char *)data, (gssize)size);
    g_autoptr(GError) error = NULL;
    bool read = fuzz_read(bytes->str, size, &error);
    if (read != !error || (error && error->code != EXIT_BAD_INPUT))
        g_error("a reader's result and its error disagree");
    return 0;
}
