#include "sim/report/phrases.h"

#include "sim/base/text.h"
#include "sim/report/campaign_phrases.h"
#include "sim/report/headline.h"

#include <math.h>

static char *fit_answer(const FitFigures *fit)
{
    g_autofree char *shape =
        g_strdup_printf(" with shape %.3f", fit->distributions[fit->best].shape);
    return g_strdup_printf(
        "Failures come every %s on average. By AIC their gaps fit the %s distribution best%s.",
        text_duration(fit->mtbf_s).text, FAMILY_WORDS[fit->best],
        fit->best == EXPONENTIAL ? "" : shape);
}

char *phrase_answer(const Result *result)
{
    if (result->kind == RESULT_CAMPAIGN)
        return phrase_campaign_answer(&result->campaign);
    if (result->kind == RESULT_FIT)
        return fit_answer(&result->fit);
    return result->kind == RESULT_PROGRAM ? headline_of_program(&result->program)
                                          : headline_of_run(result);
}

char *phrase_job(const JobFigures *job)
{
    GString *text = g_string_new(NULL);
    g_autofree char *what = scenario_is_program(job->scenario)
                                ? g_path_get_basename(job->scenario->program.path)
                                : g_strconcat(text_count(job->unknowns).text, " unknowns", NULL);
    g_string_printf(text, "%s, %s rank%s", what, text_count(job->ranks).text,
                    text_plural(job->ranks));
    if (job->engine == ENGINE_NATIVE)
        return g_string_free(text, false);
    const char *file = job->scenario->platform.file;
    g_autofree char *platform =
        file ? g_path_get_basename(file) : g_strdup(job->scenario->platform.name);
    g_string_append_printf(text, " on %s node%s of %s", text_count(job->nodes).text,
                           text_plural(job->nodes), platform);
    if (job->spare_nodes > 0)
        g_string_append_printf(text, ", %s spare node%s", text_count(job->spare_nodes).text,
                               text_plural(job->spare_nodes));
    return g_string_free(text, false);
}

char *phrase_log(const FitFigures *fit)
{
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%s failures over %s, from %s rows", text_count(fit->events).text,
                    text_duration(fit->span_s).text, text_count(fit->rows).text);
    if (fit->repair.count > 0)
        g_string_append_printf(text, "; a repair takes %s on average, and half take less than %s",
                               text_duration(fit->repair.mean_s).text,
                               text_duration(fit->repair.median_s).text);
    return g_string_free(text, false);
}

static void add_level(GString *text, const char *what, const CheckpointLevel *level)
{
    g_string_append_printf(text, "%s every %s takes %s to write and %s to restart from", what,
                           level->interval_s > 0 ? text_duration(level->interval_s).text : "cycle",
                           text_duration(level->write_s).text,
                           text_duration(level->restart_s).text);
}

char *phrase_checkpoints(const CheckpointPolicy *policy)
{
    GString *text = g_string_new(NULL);
    add_level(text, "a checkpoint", &policy->levels[FIRST_LEVEL]);
    if (policy->level_count > 1)
        add_level(text, "; one on the file system", &policy->levels[SECOND_LEVEL]);
    if (policy->overlap > 0)
        g_string_append_printf(text, "; up to %.3g%% of a write hides behind the solve",
                               100 * policy->overlap);
    return g_string_free(text, false);
}

char *phrase_place(const FaultPlace *place)
{
    if (place->kind == PLACE_CUBE)
        return g_strdup_printf("tet %d of cube [%d, %d, %d]", place->number, place->cube[0],
                               place->cube[1], place->cube[2]);
    if (place->kind == PLACE_ROUTES)
        return g_strdup_printf("the links between %s and %s", place->name, place->to);
    return place->name ? g_strconcat(PLACE_WORDS[place->kind], " ", place->name, NULL)
                       : g_strdup_printf("%s %d", PLACE_WORDS[place->kind], place->number);
}

static char *phrase_loss(const FaultFigures *fault)
{
    int cells = fault->lost_tetrahedra;
    if (cells > 0)
        return g_strdup_printf("%s unknowns lost in %s tetrahedr%s",
                               text_count(fault->lost_unknowns).text, text_count(cells).text,
                               cells == 1 ? "on" : "a");
    return g_strdup(fault->lost_ranks > 0    ? "supermen lost during a recovery"
                    : fault->lost_spares > 0 ? "only idle spares lost"
                                             : "nothing lost");
}

static char *phrase_slowdown(const FaultFigures *fault)
{
    return g_strdup_printf("%g of the %s %s%s", fault->scale,
                           place_is_links(&fault->where) ? "bandwidth" : "speed",
                           isnan(fault->until_s) ? "for good" : "until ",
                           isnan(fault->until_s) ? "" : text_duration(fault->until_s).text);
}

static char *phrase_bit_flip(const FaultFigures *fault)
{
    if (fault->is_false_alarm)
        return g_strdup("taken for corrupt, though no bit of it flipped");
    if (fault->outcome == FAULT_UNDETECTED)
        return g_strdup_printf("bit %d flipped, and was not detected", fault->bit);
    return g_strdup_printf("bit %d flipped, and was detected at %s", fault->bit,
                           text_duration(fault->detected_s).text);
}

char *phrase_fault(const FaultFigures *fault)
{
    g_autofree char *where = phrase_place(&fault->where);
    g_autofree char *what = fault->kind == KIND_SLOWDOWN   ? phrase_slowdown(fault)
                            : fault->kind == KIND_BIT_FLIP ? phrase_bit_flip(fault)
                                                           : phrase_loss(fault);
    return g_strdup_printf("after cycle %d (%s), %s: %s", fault->after_cycle,
                           text_duration(fault->time_s).text, where, what);
}

static const char *starting_point(const FaultFigures *fault)
{
    static const char *const RESTORED[] = {
        [RESTORED_MEMORY] = "all went back to the last checkpoint in memory",
        [RESTORED_FILESYSTEM] = "all went back to the last checkpoint on the file system",
        [RESTORED_START] = "with no checkpoint to go back to, the solve began again",
    };
    if (fault->has_restore_point)
        return RESTORED[fault->restored_from];
    return fault->strategy == STRATEGY_CHECKPOINT ? "all went back to the last checkpoint"
           : fault->strategy == STRATEGY_RESTART  ? "the solve began again"
                                                  : "the lost values started from zero";
}

char *phrase_recovery(const FaultFigures *fault)
{
    if (fault->outcome != FAULT_RECOVERED)
        return NULL;
    if (fault->is_interrupted)
        return g_strdup("cut short by a later fault, and begun again for both");
    int spares = fault->spares_used;
    Short time = text_duration(fault->recovery_s);
    if (!fault->has_superman)
        return g_strdup_printf("%s spare rank%s took over in %s, and %s", text_count(spares).text,
                               text_plural(spares), time.text, starting_point(fault));
    g_autofree char *strategy = g_ascii_strup(STRATEGY_WORDS[fault->strategy], -1);
    g_autofree char *healthy =
        fault->strategy == STRATEGY_LR
            ? g_strdup("while the others waited")
            : g_strdup_printf("beside %d healthy", fault->superman.n_healthy);
    int local = fault->superman.n_faulty;
    return g_strdup_printf("%s in %s: %d local cycle%s on %s spare rank%s, %s", strategy, time.text,
                           local, text_plural(local), text_count(spares).text, text_plural(spares),
                           healthy);
}

char *phrase_expectation(const Expectation *expectation)
{
    static const char *const BOUNDS[] = {
        [AT_LEAST] = "at least ", [AT_MOST] = "at most ", [EQUALS] = ""};
    g_autofree char *expected = literal_show(expectation->expected);
    g_autofree char *actual =
        expectation->actual ? literal_show(expectation->actual) : g_strdup("not in the result");
    return g_strdup_printf("%s is %.200s%s, expected %s%s", expectation->field, actual,
                           expectation->is_on_proxy ? " on the proxy" : "",
                           BOUNDS[expectation->comparison], expected);
}

char *phrase_setting(const Result *result)
{
    GString *text = g_string_new(NULL);
    for (int i = 0; i < result->varied_count; i++) {
        g_autofree char *value = literal_show(result->varied[i].value);
        g_string_append_printf(text, "%s%s=%s", i > 0 ? ", " : "", result->varied[i].key, value);
    }
    return g_string_free(text, false);
}
