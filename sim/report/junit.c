#include "sim/report/junit.h"

#include "sim/base/text.h"
#include "sim/report/phrases.h"

typedef struct {
    GString *cases;
    int tests, failures;
} Suite;

static char *escaped(const char *text)
{
    g_autofree char *printable = text_printable(text);
    return g_markup_escape_text(printable, -1);
}

static void add_case(Suite *suite, const char *group, const char *name, bool holds,
                     const char *message)
{
    g_autofree char *safe_group = escaped(group);
    g_autofree char *safe_name = escaped(name);
    g_autofree char *safe_message = escaped(message);
    suite->tests++;
    suite->failures += !holds;
    g_string_append_printf(suite->cases, "    <testcase classname=\"%s\" name=\"%s\">", safe_group,
                           safe_name);
    if (!holds)
        g_string_append_printf(suite->cases, "<failure message=\"%s\"/>", safe_message);
    g_string_append(suite->cases, "</testcase>\n");
}

static void add_expectations(Suite *suite, const char *group, const json_t *result)
{
    size_t index = 0;
    const json_t *verdict = NULL;
    json_array_foreach(json_object_get(result, "expectations"), index, verdict) {
        g_autofree char *expected = json_brief(json_object_get(verdict, "expected"));
        g_autofree char *name = g_strconcat(json_text_at(verdict, "field"), " ", expected, NULL);
        g_autofree char *message = phrase_expectation(verdict);
        add_case(suite, group, name, json_is_true(json_object_get(verdict, "holds")), message);
    }
}

char *junit_of(const char *suite, const json_t *result)
{
    g_autoptr(GString) cases = g_string_new(NULL);
    Suite tally = {.cases = cases};
    if (*json_text_at(result, "status")) {
        g_autofree char *answer = phrase_answer(result);
        add_case(&tally, suite, "the job converges",
                 g_str_equal(json_text_at(result, "status"), "converged"), answer);
    }
    add_expectations(&tally, suite, result);
    for (size_t i = 0; i < json_array_size(result); i++) {
        g_autofree char *setting = phrase_setting(json_array_get(result, i));
        add_expectations(&tally, setting, json_array_get(result, i));
    }
    g_autofree char *name = escaped(suite);
    return g_strdup_printf("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
                           "  <testsuite name=\"%s\" tests=\"%d\" failures=\"%d\" "
                           "errors=\"0\">\n%s  </testsuite>\n</testsuites>\n",
                           name, tally.tests, tally.failures, cases->str);
}
