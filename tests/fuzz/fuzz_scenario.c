#include "sim/base/files.h"
#include "sim/base/text.h"
#include "sim/scenario/expect.h"
#include "sim/scenario/grid.h"
#include "tests/fuzz/target.h"

bool fuzz_read(const char *bytes, size_t length, GError **error)
{
    g_autofree char *text = file_decode("input", bytes, length, error);
    g_autoptr(Value) document = text ? document_parse(text, "input", true, error) : NULL;
    g_autoptr(GPtrArray) no_variations = g_ptr_array_new();
    g_autoptr(Grid) grid = document ? grid_create(document, no_variations, error) : NULL;
    g_autoptr(Scenario) scenario =
        grid ? grid_scenario(grid, grid->cell_count - 1, "input", error) : NULL;
    if (!scenario || !expect_check(scenario->expect, WORDS("status", "time", "faults"), error))
        return false;
    g_autoptr(json_t) json = scenario_to_json(scenario);
    json_decref(expect_evaluate(scenario->expect, json));
    json_decref(grid_labels(grid, 0));
    return true;
}
