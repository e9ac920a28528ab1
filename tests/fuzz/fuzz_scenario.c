#include "sim/base/encoding.h"
#include "sim/base/text.h"
#include "sim/scenario/expect.h"
#include "sim/scenario/grid.h"
#include "sim/scenario/writer.h"
#include "tests/fuzz/target.h"

bool fuzz_read(const char *bytes, size_t length, GError **error)
{
    g_autofree char *text = encoding_decode("input", bytes, length, NULL, error);
    g_autoptr(Value) document = text ? document_parse(text, "input", true, error) : NULL;
    g_autoptr(GPtrArray) no_variations = g_ptr_array_new();
    g_autoptr(Grid) grid = document ? grid_create(document, no_variations, error) : NULL;
    g_autoptr(Scenario) scenario =
        grid ? grid_scenario(grid, grid->cell_count - 1, "input", error) : NULL;
    if (!scenario || !expect_check(scenario->expect, WORDS("status", "time", "faults"), error))
        return false;
    g_autoptr(Literal) json = scenario_to_json(scenario);
    int count = 0;
    g_autofree Expectation *expectations = expect_evaluate(scenario->expect, json, &count);
    for (int i = 0; i < count; i++) {
        g_free(expectations[i].field);
        literal_unref(expectations[i].expected);
        literal_unref(expectations[i].actual);
    }
    g_free(grid_describe(grid, 0));
    return true;
}
