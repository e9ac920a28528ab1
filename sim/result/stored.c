#include "sim/result/stored.h"

#include "sim/base/json.h"
#include "sim/base/text.h"
#include "sim/result/format.h"

char *results_to_text(const Results *results)
{
    g_autoptr(json_t) list = json_array();
    for (int i = 0; i < results->count; i++)
        json_array_append_new(list, codec_write(&RESULT_FORMAT, results->items[i]));
    return json_pretty(results->is_sweep ? list : json_array_get(list, 0));
}

static bool check_header(const char *name, const json_t *first, GError **error)
{
    double version = json_number_value(json_object_get(first, "version"));
    if (version > FORMAT_VERSION)
        return FAIL(
            error,
            "%s: a result of format %.0f, from a later exafault; this one reads up to format %d",
            name, version, FORMAT_VERSION);
    const char *word = json_string_value(json_object_get(first, "kind"));
    int kind = word ? text_find_word(RESULT_KIND_WORDS, word) : -1;
    if (kind < 0 || kind == RESULT_CHECK)
        return FAIL(error,
                    "%s: not a result of run, sweep, campaign or fit; give the result.json that "
                    "--out wrote",
                    name);
    return true;
}

/* Jansson keeps no line numbers, but the YAML reader does. This is the file's name alone if that
 * cannot read it. */
static char *place_of(const char *name, const char *text, const char *path)
{
    g_autoptr(Value) document = document_parse(text, name, true, NULL);
    g_auto(GStrv) steps = text_path_steps(path);
    const char *place = name;
    const Value *value = document;
    for (char **step = steps + (path[0] == '['); value && *step; step++) {
        guint64 index = g_ascii_strtoull(*step, NULL, 10);
        place = value->place;
        value = value->kind == VALUE_LIST && index < value_count(value)
                    ? value_child(value, (guint)index)
                    : value_get(value, *step);
    }
    return g_strdup(value ? value->place : place);
}

static bool refuse(const char *name, const char *text, const char *cell, CodecProblem problem,
                   GError **error)
{
    g_autofree char *path =
        g_strconcat(cell, *cell && *problem.path ? "." : "", problem.path, NULL);
    g_autofree char *place = place_of(name, text, path);
    error_set(error, EXIT_BAD_INPUT,
              "%s: '%s' %s; restore the file as exafault wrote it, or run its command again", place,
              path, problem.cause);
    g_free(problem.path);
    g_free(problem.cause);
    return false;
}

static bool read_item(Results *results, json_t *json, const char *name, const char *text,
                      GError **error)
{
    g_autofree char *cell =
        results->is_sweep ? g_strdup_printf("[%d]", results->count) : g_strdup("");
    CodecProblem problem = {0};
    Result *result = codec_read(&RESULT_FORMAT, json, &problem);
    if (!result)
        return refuse(name, text, cell, problem, error);
    results->items[results->count++] = result;
    Scenario *scenario = result->job.scenario;
    if (scenario && scenario_is_program(scenario) != (result->kind == RESULT_PROGRAM))
        return refuse(
            name, text, cell,
            (CodecProblem){
                g_strdup("scenario"),
                g_strdup("must name a program if the result is a program's, and else a mesh")},
            error);
    const Result *first = results->items[0];
    if (results->is_sweep && (!result->is_sweep_cell || result->kind != first->kind ||
                              result->varied_count != first->varied_count))
        return refuse(
            name, text, cell,
            (CodecProblem){
                g_strdup(""),
                g_strdup("must be a cell of the same sweep as the others, with 'varied'")},
            error);
    return true;
}

Results *results_parse(const char *name, const char *text, GError **error)
{
    json_error_t problem;
    g_autoptr(json_t) json = json_loads(text, JSON_REJECT_DUPLICATES, &problem);
    if (!json) {
        error_set(error, EXIT_BAD_INPUT, "%s:%d: not valid JSON: %s", name, problem.line,
                  problem.text);
        return NULL;
    }
    bool is_sweep = json_is_array(json);
    g_autoptr(json_t) list = is_sweep ? json_incref(json) : json_pack("[O]", json);
    if (!check_header(name, json_array_get(list, 0), error))
        return NULL;
    g_autoptr(Results) results = g_new0(Results, 1);
    *results = (Results){is_sweep, g_new0(Result *, json_array_size(list)), 0};
    for (size_t i = 0; i < json_array_size(list); i++)
        if (!read_item(results, json_array_get(list, i), name, text, error))
            return NULL;
    return g_steal_pointer(&results);
}

void results_free(Results *results)
{
    for (int i = 0; i < results->count; i++)
        result_free(results->items[i]);
    g_free(results->items);
    g_free(results);
}
