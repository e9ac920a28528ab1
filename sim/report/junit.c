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

static void add_expectations(Suite *suite, const char *group, const Result *result)
{
    for (int i = 0; i < result->expectation_count; i++) {
        const Expectation *expectation = &result->expectations[i];
        g_autofree char *expected = literal_quote(expectation->expected);
        g_autofree char *name = g_strdup_printf("%s {\"%s\": %s}%s", expectation->field,
                                                COMPARISON_WORDS[expectation->comparison], expected,
                                                expectation->is_on_proxy ? " on the proxy" : "");
        g_autofree char *message = phrase_expectation(expectation);
        add_case(suite, group, name, expectation->holds, message);
    }
}

static char *document_of(const char *suite, Suite tally)
{
    g_autofree char *name = escaped(suite);
    return g_strdup_printf("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
                           "  <testsuite name=\"%s\" tests=\"%d\" failures=\"%d\" "
                           "errors=\"0\">\n%s  </testsuite>\n</testsuites>\n",
                           name, tally.tests, tally.failures, tally.cases->str);
}

char *junit_of(const char *suite, const Results *results)
{
    g_autoptr(GString) cases = g_string_new(NULL);
    Suite tally = {.cases = cases};
    for (int i = 0; i < results->count; i++) {
        const Result *result = results->items[i];
        if (!results->is_sweep && result->kind != RESULT_CAMPAIGN && !result_may_fail(result)) {
            g_autofree char *answer = phrase_answer(result);
            add_case(&tally, suite,
                     result->kind == RESULT_PROGRAM ? "the program succeeds" : "the job converges",
                     result_has_succeeded(result), answer);
        }
        g_autofree char *group = results->is_sweep ? phrase_setting(result) : g_strdup(suite);
        add_expectations(&tally, group, result);
    }
    return document_of(suite, tally);
}

char *junit_of_pass(const char *suite, const char *name)
{
    g_autoptr(GString) cases = g_string_new(NULL);
    Suite tally = {.cases = cases};
    add_case(&tally, suite, name, true, "");
    return document_of(suite, tally);
}
