#include "sim/engines/outcome.h"

#include "sim/base/computer.h"
#include "sim/base/text.h"
#include "sim/export/details.h"
#include "solver/recovery/recover.h"

#include <math.h>

/* Time starts when the first residual is known, so set-up is not part of it on any engine. */
typedef struct {
    const Director *director;
    const Scenario *scenario;
    const Stage *stages;
    int stage_count;
    GPtrArray *notes;
} History;

static double since_start(const History *history, double clock_s)
{
    return fmax(0, clock_s - history->stages[0].end_s);
}

static double duration_s(const History *history, int stage)
{
    return history->stages[stage].end_s - history->stages[stage - 1].end_s;
}

static void add_series(const History *history, json_t *outcome)
{
    json_t *residuals = json_array();
    json_t *times = json_array();
    double messages = 0;
    double coarse_solves = 0;
    double coarse_iterations = 0;
    for (int i = 0; i < history->stage_count; i++) {
        const Stage *stage = &history->stages[i];
        while (json_array_size(residuals) <= (size_t)stage->cycles) {
            json_array_append_new(residuals,
                                  stage->is_recovery ? json_null() : json_finite(stage->residual));
            json_array_append_new(times, stage->is_recovery
                                             ? json_null()
                                             : json_real(since_start(history, stage->end_s)));
        }
        messages += i > 0 ? stage->messages : 0;
        coarse_solves += stage->is_recovery ? 0 : stage->coarse_solves;
        coarse_iterations += stage->is_recovery ? 0 : stage->coarse_iterations;
    }
    json_object_set_new(outcome, "residuals", residuals);
    json_object_set_new(outcome, "times", times);
    json_object_set_new(outcome, "messages", json_plain(messages));
    json_object_set_new(outcome, "coarse_iterations",
                        json_finite(coarse_iterations / coarse_solves));
}

static json_t *breakdown(const History *history)
{
    double compute = 0;
    double exchange = 0;
    double coarse = 0;
    double detection = 0;
    double recovery = 0;
    double checkpoint = 0;
    for (int i = 1; i < history->stage_count; i++) {
        const Stage *stage = &history->stages[i];
        double left = duration_s(history, i);
        if (stage->is_recovery) {
            detection += fmin(left, history->scenario->faults.detection_s);
            recovery += fmax(0, left - history->scenario->faults.detection_s);
            continue;
        }
        checkpoint += stage->checkpoint_s;
        left = fmax(0, left - stage->checkpoint_s);
        coarse += fmin(left, stage->coarse_s);
        left = fmax(0, left - stage->coarse_s);
        compute += fmin(left, stage->compute_s);
        exchange += fmax(0, left - stage->compute_s);
    }
    return json_pack("{s:f, s:f, s:f, s:f, s:f, s:f}", "compute", compute, "exchange", exchange,
                     "coarse_solve", coarse, "detection", detection, "recovery", recovery,
                     "checkpoint", checkpoint);
}

static double energy_j(const History *history)
{
    const GPtrArray *rulings = history->director->rulings;
    const Ruling *latest = NULL;
    double joules = 0 * history->director->first_w;
    for (int i = 1, next = 0; i < history->stage_count; i++) {
        if ((guint)next < rulings->len && ((const Ruling *)rulings->pdata[next])->state.stage == i)
            latest = rulings->pdata[next++];
        double watts = !latest                          ? history->director->first_w
                       : history->stages[i].is_recovery ? latest->recovery_w
                                                        : latest->after_w;
        joules += watts * duration_s(history, i);
    }
    return joules;
}

static void add_superman(const History *history, const Ruling *ruling, json_t *fault)
{
    const Stage *stage = &history->stages[ruling->state.stage];
    int rounds = stage->cycles - ruling->state.cycles;
    RecoverySettings settings = job_solve_setup(history->director->job).recovery;
    int local_cycles = recover_faulty_cycles(&settings, rounds);
    json_object_update_new(
        fault, json_pack("{s:i, s:i, s:f, s:o, s:f, s:f}", "n_healthy", rounds, "n_faulty",
                         local_cycles, "superman_time", stage->local_s, "superman_cycle_time",
                         json_finite(stage->local_s / local_cycles), "superman_end",
                         since_start(history, stage->local_end_s), "healthy_end",
                         since_start(history, stage->healthy_end_s)));
    if ((int)ruling->spares->len < ruling->spares_wanted)
        notes_add(history->notes,
                  "After cycle %d only %u of the %d spare ranks that eta asks for were "
                  "idle, so the superman was slower.",
                  ruling->state.cycles, ruling->spares->len, ruling->spares_wanted);
    if ((int)ruling->strategy != history->scenario->recovery.strategy)
        notes_add(history->notes,
                  "The fault after cycle %d enclosed healthy cells, whose Neumann "
                  "problem is singular, so DD was used for it.",
                  ruling->state.cycles);
}

static void add_recovery(const History *history, const Ruling *ruling, json_t *fault)
{
    const Platform *platform = history->director->job->platform;
    g_autoptr(GPtrArray) hosts = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0, last = G_MAXUINT; i < ruling->spares->len; i++) {
        int host = pool_host(&history->director->pool, g_array_index(ruling->spares, Rank, i));
        if ((guint)host != last)
            g_ptr_array_add(hosts, platform_host_name(platform, host));
        last = (guint)host;
    }
    int stage = ruling->state.stage;
    json_object_update_new(
        fault,
        json_pack("{s:f, s:s, s:f, s:i, s:o, s:o}", "rejoined",
                  since_start(history, history->stages[stage].end_s), "strategy",
                  scenario_word("recovery.strategy", (int)ruling->strategy), "recovery_time",
                  fmax(0, duration_s(history, stage) - history->scenario->faults.detection_s),
                  "spares_used", (int)ruling->spares->len, "spare_hosts", json_texts(hosts),
                  "residual_after", json_finite(history->stages[stage].residual)));
    if (ruling->solves_locally)
        add_superman(history, ruling, fault);
}

static json_t *describe_hit(const History *history, const Ruling *ruling, const Hit *hit)
{
    g_autofree char *host = platform_host_name(history->director->job->platform, hit->host);
    double time_s = since_start(history, history->stages[ruling->state.stage - 1].end_s);
    bool harmless = hit->lost_cells == 0;
    json_t *fault = json_pack(
        "{s:i, s:f, s:f, s:o, s:o, s:s, s:i, s:i, s:i, s:o, s:f, s:i}", "after_cycle",
        ruling->state.cycles, "at", hit->strike.after_cycle == UNSET ? hit->strike.at_s : time_s,
        "time", time_s, "where",
        strike_where(&hit->strike, history->scenario, history->director->job->platform, hit->host),
        "host", json_text(host), "outcome",
        harmless                ? "harmless"
        : ruling->out_of_spares ? "out_of_spares"
                                : "recovered",
        "lost_ranks", hit->lost_ranks, "lost_tetrahedra", hit->lost_cells, "lost_spares",
        hit->lost_spares, "lost_unknowns", json_plain(harmless ? 0 : ruling->lost_unknowns),
        "recovery_time", 0.0, "spares_used", 0);
    if (!harmless && !ruling->out_of_spares)
        add_recovery(history, ruling, fault);
    return fault;
}

static json_t *faults(const History *history)
{
    json_t *list = json_array();
    const Director *director = history->director;
    for (guint i = 0; i < director->rulings->len; i++) {
        const Ruling *ruling = director->rulings->pdata[i];
        for (guint j = 0; j < ruling->hits->len; j++) {
            json_t *fault = describe_hit(history, ruling, &g_array_index(ruling->hits, Hit, j));
            json_object_set_new(fault, "incident", json_integer(i));
            json_array_append_new(list, fault);
        }
    }
    guint missed = director->pending->len;
    if (missed > 0)
        notes_add(history->notes, "%u listed fault%s never struck, because the solve ended first.",
                  missed, text_plural(missed));
    return list;
}

static json_t *checkpoints(const History *history)
{
    int written = 0;
    for (int i = 0; i < history->stage_count; i++)
        written += history->stages[i].checkpointed;
    json_t *summary = checkpoint_describe(&history->director->checkpoints);
    json_object_set_new(summary, "count", json_integer(written));
    return summary;
}

json_t *outcome_create(const Director *director, const Record *record, GError **error)
{
    static const char *const STATUSES[] = {"converged", "not_converged", "out_of_spares"};
    const Ending *ending = &record->ending;
    bool complete = ending->finished;
    for (guint i = 0; i < record->stages->len; i++)
        complete &= g_array_index(record->stages, Stage, i).ended;
    if (!complete) {
        error_set(error, EXIT_INTERNAL, "the engine stopped before the solve was complete");
        return NULL;
    }
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    History history = {director, director->job->scenario, &g_array_index(record->stages, Stage, 0),
                       (int)record->stages->len, notes};
    const Stage *last = &history.stages[history.stage_count - 1];
    bool simulated = history.scenario->engine != ENGINE_NATIVE;
    bool has_solution = ending->status != SOLVE_OUT_OF_SPARES;
    json_t *outcome =
        json_pack("{s:s, s:i, s:f, s:{s:o, s:o, s:o}, s:o, s:o, s:o, s:o}", "status",
                  STATUSES[ending->status], "cycles", last->cycles, "time",
                  since_start(&history, last->end_s), "solution", "max_error",
                  has_solution ? json_finite(ending->error.largest) : json_null(), "l2_error",
                  has_solution ? json_finite(sqrt(ending->error.squared_integral)) : json_null(),
                  "at_centre", has_solution ? json_finite(ending->centre_value) : json_null(),
                  "faults", faults(&history), "breakdown", breakdown(&history), "energy",
                  simulated ? json_finite(energy_j(&history)) : json_null(), "working_power",
                  simulated ? json_finite(director->working_w) : json_null());
    add_series(&history, outcome);
    if (director->keeps_checkpoints)
        json_object_set_new(outcome, "checkpoint", checkpoints(&history));
    if (director->extras.details)
        details_add(outcome, director);
    json_object_set_new(outcome, "notes", json_texts(notes));
    json_object_set_new(outcome, "memory_bytes", json_plain(computer_peak_bytes()));
    return outcome;
}
