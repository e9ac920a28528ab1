#include "sim/report/phrases.h"

#include "sim/base/text.h"

#include <math.h>
#include <string.h>

static int count_losses(const json_t *result)
{
    int losses = 0;
    size_t index = 0;
    const json_t *fault = NULL;
    json_array_foreach(json_object_get(result, "faults"), index, fault) {
        losses += json_number_at(fault, "lost_tetrahedra") > 0;
    }
    return losses;
}

static char *phrase_cost(const json_t *result, int losses)
{
    double extra = json_number_at(result, "extra_cycles");
    double extra_s = json_number_at(result, "extra_time");
    g_autofree char *faults =
        losses == 1 ? g_strdup("The fault") : g_strdup_printf("The %d faults", losses);
    return g_strdup_printf(
        "%s cost %.0f extra cycle%s; the solve took %s, which is %s (%.1f%%) %s than without.",
        faults, extra, text_plural(extra), text_duration(json_number_at(result, "time")).text,
        text_duration(fabs(extra_s)).text,
        100 * fabs(extra_s) / json_number_at(result, "baseline.time"),
        extra_s < 0 ? "less" : "more");
}

static char *campaign_answer(const json_t *result)
{
    const char *best = json_text_at(result, "best");
    if (!*best)
        return g_strdup("No strategy finished the work in every replica.");
    double work_s = json_number_at(result, "work");
    const json_t *summary = json_object_get(json_at(result, "strategies"), best);
    return g_strdup_printf(
        "%s %s, which loses %s in %s of work, an efficiency of %.4f%%.",
        json_object_size(json_at(result, "strategies")) > 1 ? "The best strategy is"
                                                            : "The strategy is",
        best, text_duration(json_number_at(summary, "time.mean") - work_s).text,
        text_duration(work_s).text, 100 * json_number_at(summary, "efficiency.mean"));
}

static char *fit_answer(const json_t *result)
{
    const char *best = json_text_at(result, "best");
    g_autofree char *shape =
        g_strdup_printf(" with shape %.3f", json_number_at(json_object_get(result, best), "shape"));
    return g_strdup_printf(
        "Failures come every %s on average. By AIC their gaps fit the %s distribution best%s.",
        text_duration(json_number_at(result, "mtbf")).text, best,
        strcmp(best, "exponential") ? shape : "");
}

char *phrase_answer(const json_t *result)
{
    if (strcmp(json_text_at(result, "kind"), "campaign") == 0)
        return campaign_answer(result);
    if (strcmp(json_text_at(result, "kind"), "fit") == 0)
        return fit_answer(result);
    const char *status = json_text_at(result, "status");
    double cycles = json_number_at(result, "cycles");
    if (strcmp(status, "out_of_spares") == 0)
        return g_strdup_printf("The job ran out of spares after cycle %.0f; raise spares.nodes.",
                               cycles);
    if (strcmp(status, "converged") != 0)
        return g_strdup_printf("The job did not reach a residual of %g in %.0f cycle%s.",
                               json_number_at(result, "scenario.solver.tolerance"), cycles,
                               text_plural(cycles));
    int losses = count_losses(result);
    if (losses > 0 && !isnan(json_number_at(result, "extra_cycles")))
        return phrase_cost(result, losses);
    return g_strdup_printf("The solve converged in %.0f cycle%s and %s%s.", cycles,
                           text_plural(cycles), text_duration(json_number_at(result, "time")).text,
                           losses > 0 ? ", but its baseline did not" : ", and no data was lost");
}

char *phrase_platform(const json_t *scenario)
{
    const char *file = json_text_at(scenario, "platform.file");
    return *file ? g_path_get_basename(file) : g_strdup(json_text_at(scenario, "platform.name"));
}

char *phrase_job(const json_t *result)
{
    double ranks = json_number_at(result, "ranks");
    double nodes = json_number_at(result, "nodes");
    double spares = json_number_at(result, "spare_nodes");
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%s unknowns, %s rank%s",
                    text_count(json_number_at(result, "unknowns")).text, text_count(ranks).text,
                    text_plural(ranks));
    if (strcmp(json_text_at(result, "engine"), "native") == 0)
        return g_string_free(text, false);
    g_autofree char *platform = phrase_platform(json_object_get(result, "scenario"));
    g_string_append_printf(text, " on %s node%s of %s", text_count(nodes).text, text_plural(nodes),
                           platform);
    if (spares > 0)
        g_string_append_printf(text, ", %s spare node%s", text_count(spares).text,
                               text_plural(spares));
    return g_string_free(text, false);
}

char *phrase_campaign(const json_t *result)
{
    double mtbf_s = json_number_at(result, "mtbf");
    return g_strdup_printf(
        "%s of %s solves of %s each, in %s replicas; %s%s",
        text_duration(json_number_at(result, "work")).text,
        json_is_true(json_at(result, "scenario.campaign.chained")) ? "chained" : "independent",
        text_duration(json_number_at(result, "solve.time")).text,
        text_count(json_number_at(result, "replicas")).text,
        isnan(mtbf_s) ? "no fault hits the job" : "a fault every ",
        isnan(mtbf_s) ? "" : text_duration(mtbf_s).text);
}

char *phrase_log(const json_t *result)
{
    return g_strdup_printf("%s failures over %s, from %s rows",
                           text_count(json_number_at(result, "events")).text,
                           text_duration(json_number_at(result, "span")).text,
                           text_count(json_number_at(result, "rows")).text);
}

char *phrase_checkpoints(const json_t *policy)
{
    if (!policy)
        return NULL;
    double interval_s = json_number_at(policy, "interval");
    return g_strdup_printf("a checkpoint every %s takes %s to write and %s to restart from",
                           interval_s > 0 ? text_duration(interval_s).text : "cycle",
                           text_duration(json_number_at(policy, "write_time")).text,
                           text_duration(json_number_at(policy, "restart_time")).text);
}

static char *phrase_where(json_t *where)
{
    if (json_object_get(where, "cube"))
        return g_strdup_printf("tet %.0f of cube [%.0f, %.0f, %.0f]", json_number_at(where, "tet"),
                               json_number_at(where, "cube.0"), json_number_at(where, "cube.1"),
                               json_number_at(where, "cube.2"));
    void *entry = json_object_iter(where);
    g_autofree char *value = json_brief(json_object_iter_value(entry));
    return g_strconcat(entry ? json_object_iter_key(entry) : "", " ", value, NULL);
}

char *phrase_fault(const json_t *fault)
{
    g_autofree char *where = phrase_where(json_object_get(fault, "where"));
    double cells = json_number_at(fault, "lost_tetrahedra");
    g_autofree char *loss =
        cells > 0 ? g_strdup_printf("%s unknowns lost in %s tetrahedr%s",
                                    text_count(json_number_at(fault, "lost_unknowns")).text,
                                    text_count(cells).text, cells == 1 ? "on" : "a")
                  : g_strdup(json_number_at(fault, "lost_spares") > 0 ? "only idle spares lost"
                                                                      : "nothing lost");
    return g_strdup_printf("after cycle %.0f (%s), %s: %s", json_number_at(fault, "after_cycle"),
                           text_duration(json_number_at(fault, "time")).text, where, loss);
}

char *phrase_recovery(const json_t *fault)
{
    if (strcmp(json_text_at(fault, "outcome"), "recovered") != 0)
        return NULL;
    double spares = json_number_at(fault, "spares_used");
    Short time = text_duration(json_number_at(fault, "recovery_time"));
    int rollback = text_find_word(WORDS("restart", "checkpoint"), json_text_at(fault, "strategy"));
    if (!json_object_get(fault, "n_faulty"))
        return g_strdup_printf("%s spare rank%s took over in %s, and %s", text_count(spares).text,
                               text_plural(spares), time.text,
                               rollback < 0 ? "the lost values started from zero"
                               : rollback   ? "all went back to the last checkpoint"
                                            : "the solve began again");
    g_autofree char *strategy = g_ascii_strup(json_text_at(fault, "strategy"), -1);
    double local = json_number_at(fault, "n_faulty");
    g_autofree char *healthy =
        strcmp(strategy, "LR") == 0
            ? g_strdup("while the others waited")
            : g_strdup_printf("beside %.0f healthy", json_number_at(fault, "n_healthy"));
    return g_strdup_printf("%s in %s: %.0f local cycle%s on %s spare rank%s, %s", strategy,
                           time.text, local, text_plural(local), text_count(spares).text,
                           text_plural(spares), healthy);
}

char *phrase_expectation(const json_t *verdict)
{
    void *entry = json_object_iter(json_object_get(verdict, "expected"));
    const char *comparison = entry ? json_object_iter_key(entry) : "";
    g_autofree char *expected = json_brief(json_object_iter_value(entry));
    const json_t *value = json_object_get(verdict, "actual");
    g_autofree char *actual = value ? json_brief(value) : g_strdup("not in the result");
    return g_strdup_printf("%s is %.200s, expected %s%s", json_text_at(verdict, "field"), actual,
                           strcmp(comparison, "min") == 0   ? "at least "
                           : strcmp(comparison, "max") == 0 ? "at most "
                                                            : "",
                           expected);
}

char *phrase_setting(const json_t *result)
{
    GString *text = g_string_new(NULL);
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(json_object_get(result, "varied"), key, value) {
        g_autofree char *label = json_brief(value);
        g_string_append_printf(text, "%s%s=%s", text->len ? ", " : "", key, label);
    }
    return g_string_free(text, false);
}
