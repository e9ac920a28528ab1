#include "sim/cli/commands.h"
#include "sim/cli/common.h"
#include "sim/report/summary.h"
#include "sim/result/stored.h"

static void free_results(void *results)
{
    results_free(results);
}

/* Each cell of a sweep is a result of its own. */
static bool add_results(const char *given, GPtrArray *stored, GPtrArray *results, GPtrArray *names,
                        GError **error)
{
    g_autofree char *path = NULL;
    Results *own = common_read_results(given, &path, error);
    if (!own)
        return false;
    g_ptr_array_add(stored, own);
    if (own->count == 0)
        return FAIL(error, "%s: the sweep has no finished cell; run it to its end first", path);
    for (int i = 0; i < own->count; i++) {
        ResultKind kind = own->items[i]->kind;
        ResultKind first = results->len > 0 ? ((const Result *)results->pdata[0])->kind : kind;
        if (kind != first)
            return FAIL(error, "%s: this is a %s, and %s is a %s; compare results of one kind",
                        path, RESULT_KIND_WORDS[kind], (const char *)names->pdata[0],
                        RESULT_KIND_WORDS[first]);
        g_ptr_array_add(results, own->items[i]);
        g_ptr_array_add(names,
                        own->is_sweep ? g_strdup_printf("%s #%d", given, i + 1) : g_strdup(given));
    }
    return true;
}

ExitStatus command_compare(const Arguments *arguments, GError **error)
{
    g_autoptr(GPtrArray) stored = g_ptr_array_new_with_free_func(free_results);
    g_autoptr(GPtrArray) results = g_ptr_array_new();
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    bool is_read = add_results(arguments->operand, stored, results, names, error);
    for (guint i = 0; is_read && i < arguments->more_operands->len; i++)
        is_read = add_results(arguments->more_operands->pdata[i], stored, results, names, error);
    if (is_read && results->len < 2)
        error_set(error, EXIT_BAD_INPUT,
                  "there is nothing to compare %s with; name another result or its folder",
                  arguments->operand);
    if (*error)
        return EXIT_BAD_INPUT;

    ResultComparison comparison =
        comparison_create(&(Results){false, (Result **)results->pdata, (int)results->len}, names);
    g_autoptr(GString) text = g_string_new(NULL);
    if (argument(arguments, OPTION_JSON)) {
        g_autofree char *json = codec_pretty(&COMPARISON_FORMAT, &comparison);
        g_string_append(text, json);
    } else {
        summary_of_comparison(text, &comparison);
    }
    codec_clear(&COMPARISON_FORMAT, &comparison);
    return console_print(text->str, error) ? EXIT_DONE : EXIT_INTERNAL;
}
