#include "sim/base/encoding.h"
#include "sim/base/text.h"
#include "sim/scenario/override.h"
#include "sim/scenario/reader.h"
#include "sim/scenario/writer.h"
#include "tests/unit/support.h"

#include <string.h>

#define MESH "mesh: {cubes: 2}\n"

static Scenario *bind(const char *yaml, const char *const *assignments, GError **error)
{
    g_autoptr(Value) document = document_parse(yaml, "test.yaml", true, error);
    for (; document && assignments && *assignments; assignments++)
        if (!override_assign(document, *assignments, error))
            return NULL;
    return document ? scenario_bind(document, "test.yaml", error) : NULL;
}

TEST(values_are_read_as_people_write_them)
{
    g_autoptr(Scenario) scenario =
        bind(MESH "solver.tolerance: 1E-9\nrecovery: {strategy: DD}\njob: {mapping: Round_Robin}\n"
                  "faults:\n  detection: 1.5 min\n  events:\n"
                  "    - &first {at: 20ms, cube: center, tet: 1}\n    - {<<: *first, tet: 2}\n",
             NULL, NULL);
    assert_near(scenario->solver.tolerance, 1e-9, 0);
    assert_int_equal(scenario->recovery.strategy, STRATEGY_DD);
    assert_int_equal(scenario->job.mapping, MAPPING_ROUND_ROBIN);
    assert_near(scenario->faults.detection_s, 90, 0);
    const EventKeys *events = &g_array_index(scenario->faults.events, EventKeys, 0);
    assert_near(events[1].at_s, 0.02, 1e-18);
    assert_true(events[1].tet == 2 && events[1].cube.keyword == KEYWORD_CENTRE);
}

TEST(overrides_reach_into_lists_and_displace_their_rivals)
{
    g_autoptr(Scenario) scenario =
        bind(MESH "platform: {name: mira}\nfaults: {events: [{after_cycle: 5, rank: 1}]}",
             WORDS("faults.events[0].at=3s", "faults.events.1={after_cycle: 9, node: 0}",
                   "platform.file=/a.xml"),
             NULL);
    const EventKeys *events = &g_array_index(scenario->faults.events, EventKeys, 0);
    assert_true(events[0].after_cycle == UNSET && events[0].at_s == 3 &&
                events[1].after_cycle == 9);
    assert_null(scenario->platform.name);
}

TEST(a_scenario_survives_its_json_form)
{
    g_autoptr(Scenario) first =
        bind(MESH "name: '1: \"é\"'\nrecovery: {eta: 2.5}\nexpect: {time: {max: 1s}}\n"
                  "faults: {detection: 0.1us, events: [{at: 1h, cube: [1, 0, 1], tet: 3}]}",
             NULL, NULL);
    g_autofree char *text = scenario_exact(first);
    g_autoptr(Scenario) second = bind(text, NULL, NULL);
    g_autofree char *again = scenario_exact(second);
    assert_string_equal(text, again);
    assert_near(second->faults.detection_s, first->faults.detection_s, 0);
}

TEST(mistakes_are_named_with_their_line)
{
    static const char *const CASES[][2] = {
        {MESH "recovery:\n  stratgy: dn",
         "test.yaml:3: unknown key 'recovery.stratgy'; did you mean 'strategy'?"},
        {MESH "eta: 4", "did you mean 'recovery.eta'?"},
        {MESH "seed: 1\nseed: 2", "test.yaml:3: 'seed' is given twice"},
        {MESH "mesh.cubes: 3", "given twice"},
        {MESH "seed:", "'seed' has no value"},
        {MESH "seed: 1.5", "whole number"},
        {MESH "seed: 0x10", "whole number"},
        {MESH "recovery: {eta: .nan}", "a number from 1 to 64"},
        {MESH "recovery: dn", "must be a map"},
        {MESH "faults: {detection: 10}", "with a unit"},
        {MESH "faults: {detection: 10m}", "with a unit"},
        {MESH "faults: {events: {rank: 1}}", "must be a list"},
        {MESH "faults: {events: [{rank: 1, node: 1}]}", "exclude each other"},
        {MESH "version: 2", "'version' must be 1"},
        {MESH "---\n" MESH, "a second YAML document"},
        {"mesh: {cubes: 2", "not valid YAML"},
        {"", "the mesh is missing"},
        {"- 1", "a map of keys"},
        {"a: *b", "no &b"},
        {"a: [[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[1]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]",
         "nested more than"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        GError *error = NULL;
        assert_null(bind(CASES[i][0], NULL, &error));
        assert_refused(&error, CASES[i][1]);
    }
}

TEST(aliases_cannot_multiply_without_limit)
{
    g_autoptr(GString) yaml = g_string_new("a0: &a0 [x, x, x, x, x, x, x, x]\n");
    for (int i = 1; i < 12; i++) {
        g_string_append_printf(yaml, "a%d: &a%d [", i, i);
        for (int j = 0; j < 8; j++)
            g_string_append_printf(yaml, "*a%d,", i - 1);
        g_string_append(yaml, "]\n");
    }
    GError *error = NULL;
    assert_null(bind(yaml->str, NULL, &error));
    assert_refused(&error, "counting what aliases repeat");
}

TEST(files_are_decoded_as_they_were_saved)
{
    const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"};
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(encodings); i++) {
        gsize length = 0;
        g_autofree char *bytes = g_convert(i % 2 ? "\uFEFFa: é\r\nb\rc" : "a: é\r\nb\rc", -1,
                                           encodings[i / 2], "UTF-8", NULL, &length, NULL);
        g_autofree char *text = encoding_decode("file", bytes, length, NULL, NULL);
        assert_string_equal(text, "a: é\nb\nc");
    }
    GError *error = NULL;
    assert_null(encoding_decode("file", "a\n\xE9\1", 4, NULL, &error));
    assert_refused(&error, "file:2: not a text file");
}

TEST(figures_are_shown_briefly)
{
    assert_string_equal(text_count(1500282).text, "1,500,282");
    assert_string_equal(text_count(4.194e12).text, "4.19e12");
    assert_string_equal(text_duration(0.0123456).text, "12.3 ms");
    assert_string_equal(text_duration(-9000).text, "-2.5 h");
    assert_string_equal(text_si(1.8e9, "B/s").text, "1.8 GB/s");
    assert_string_equal(text_exact(0.1).text, "0.1");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_are_read_as_people_write_them),
        cmocka_unit_test(overrides_reach_into_lists_and_displace_their_rivals),
        cmocka_unit_test(a_scenario_survives_its_json_form),
        cmocka_unit_test(mistakes_are_named_with_their_line),
        cmocka_unit_test(aliases_cannot_multiply_without_limit),
        cmocka_unit_test(files_are_decoded_as_they_were_saved),
        cmocka_unit_test(figures_are_shown_briefly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
