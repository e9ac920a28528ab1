#include "sim/base/encoding.h"
#include "sim/report/html/report.h"
#include "sim/result/stored.h"
#include "tests/fuzz/target.h"

bool fuzz_read(const char *bytes, size_t length, GError **error)
{
    g_autofree char *text = encoding_decode("input", bytes, length, NULL, error);
    g_autoptr(Results) result = text ? results_parse("input", text, error) : NULL;
    int undrawn = 0;
    g_free(result ? report_html(result, false, &undrawn) : NULL);
    return result != NULL;
}
