#include "sim/study/exploration.h"

#include "sim/faults/distribution.h"
#include "sim/job/prepare.h"
#include "sim/result/format.h"
#include "sim/result/outcome_format.h"
#include "sim/scenario/reader.h"
#include "sim/study/program.h"

#include <math.h>

/* Tries are drawn so many at a time, from the latest passed ones. */
enum { ROUND = 16, MOST_PARENTS = 64 };

typedef struct {
    Rank rank;
    double time_s;
} Crash;

typedef struct {
    Crash crashes[EXPLORATION_MOST_FAULTS];
    int count;
    double detection_s;
    bool is_in_recovery;
    Outcome *outcome; /* once it has run */
    Result *result;
} Try;

typedef struct {
    ScenarioDraft base;
    const ExplorationOptions *options;
    Inputs *inputs;
    gsl_rng *generator;
    Try root;
    GArray *parents; /* of Try */
} Search;

static void try_clear(void *item)
{
    Try *try = item;
    outcome_free(try->outcome);
    result_free(try->result);
}

static GArray *tries_create(void)
{
    GArray *tries = g_array_new(false, true, sizeof(Try));
    g_array_set_clear_func(tries, try_clear);
    return tries;
}

static Job *prepare(const Search *search, const Try *try, GError **error)
{
    ScenarioDraft draft = search->base;
    g_autoptr(GArray) events = draft.faults.events = g_array_copy(draft.faults.events);
    for (int i = 0; i < try->count; i++) {
        EventKeys event = scenario_empty_event();
        event.place = "explore";
        event.rank = try->crashes[i].rank;
        event.at_s = try->crashes[i].time_s;
        g_array_append_val(events, event);
    }
    draft.faults.detection_s = try->detection_s;
    g_autoptr(Scenario) scenario = scenario_copy(&draft);
    return job_prepare(scenario, search->inputs, false, error);
}

static void free_job(void *job)
{
    job_free(job);
}

static bool run_tries(const Search *search, Try *tries, guint count, GError **error)
{
    g_autoptr(GPtrArray) jobs = g_ptr_array_new_with_free_func(free_job);
    g_autoptr(GArray) tasks = batch_tasks_create();
    for (guint i = 0; i < count; i++) {
        Job *job = prepare(search, &tries[i], error);
        if (!job)
            return false;
        g_ptr_array_add(jobs, job);
        g_array_append_vals(tasks, &(Task){TASK_SOLVE, .request = {job, true, {.instants = true}}},
                            1);
    }
    if (!batch_run(&g_array_index(tasks, Task, 0), (int)count, &search->options->batch, error))
        return false;
    for (guint i = 0; i < count; i++) {
        tries[i].outcome = g_steal_pointer(&g_array_index(tasks, Task, i).outcome);
        tries[i].result = program_result(jobs->pdata[i], tries[i].outcome, search->root.outcome);
    }
    return true;
}

static bool has_passed(const Try *try)
{
    return result_is_as_expected(try->result);
}

static bool chance(const Search *search, double share)
{
    return gsl_rng_uniform(search->generator) < share;
}

static int draw_below(const Search *search, int end)
{
    return (int)gsl_rng_uniform_int(search->generator, (unsigned long)end);
}

/* NULL if the try had none of this kind. */
static const CallInstant *draw_instant(const Search *search, const Outcome *outcome,
                                       bool is_recovery)
{
    const CallInstant *drawn = NULL;
    for (int i = 0, seen = 0; i < outcome->instant_count; i++)
        if (outcome->instants[i].is_recovery == is_recovery && draw_below(search, ++seen) == 0)
            drawn = &outcome->instants[i];
    return drawn;
}

/* Mostly the rank of a sampled moment dies, just before it or a little after. Some crashes come at
 * any time, and some together with the one before. */
static void add_crash(const Search *search, const Outcome *parent, Try *try)
{
    const double NANOSECOND = 1e-9;
    double last_s = try->count > 0 ? try->crashes[try->count - 1].time_s : 0;
    const CallInstant *instant = chance(search, 0.6) ? draw_instant(search, parent, true) : NULL;
    if (!instant && chance(search, 0.9))
        instant = draw_instant(search, parent, false);
    try->is_in_recovery = instant && instant->is_recovery;
    Crash crash = {draw_below(search, search->base.job.ranks), last_s};
    if (instant) {
        crash.rank = chance(search, 0.75) ? instant->rank : crash.rank;
        crash.time_s =
            instant->time_s + (chance(search, 0.5)
                                   ? -NANOSECOND
                                   : NANOSECOND * pow(1e4, gsl_rng_uniform(search->generator)));
    } else if (try->count == 0 || chance(search, 0.5)) {
        crash.time_s += gsl_rng_uniform(search->generator) * (parent->program.time_s - last_s);
    }
    crash.time_s = fmax(last_s, round(crash.time_s / NANOSECOND) / 1e9);
    try->crashes[try->count++] = crash;
}

/* Without a delay in the scenario, half the tries have one of some messages' length. */
static Try draw_try(const Search *search)
{
    const Try *parent = &search->root;
    if (search->parents->len > 0 && !chance(search, 1.0 / search->options->most_faults))
        parent =
            &g_array_index(search->parents, Try, draw_below(search, (int)search->parents->len));
    Try try = *parent;
    try.outcome = NULL;
    try.result = NULL;
    if (try.count == 0 && !scenario_gives(&search->base, "faults.detection") && chance(search, 0.5))
        try.detection_s = 1e-4;
    add_crash(search, parent->outcome, &try);
    return try;
}

/* One rank is always left. */
static void keep_as_parent(Search *search, Try *try)
{
    const ProgramFigures *figures = &try->outcome->program;
    if (try->count == search->options->most_faults ||
        figures->death_count + 2 > search->base.job.ranks || figures->fault_count < try->count)
        return;
    g_array_append_vals(search->parents, try, 1);
    *try = (Try){0};
    if (search->parents->len > MOST_PARENTS)
        g_array_remove_index(search->parents, 0);
}

static GArray *subsets_of(const Try *failed, int count)
{
    GArray *tries = tries_create();
    for (unsigned mask = 0; mask < 1U << failed->count; mask++) {
        Try try = {.detection_s = failed->detection_s};
        for (int i = 0; i < failed->count; i++)
            if (mask >> i & 1)
                try.crashes[try.count++] = failed->crashes[i];
        g_array_append_vals(tries, &try, try.count == count);
    }
    return tries;
}

/* Gives the result of the smallest subset of its crashes that fails too. */
static Result *shrink(const Search *search, Try *failed, GError **error)
{
    for (int count = 1; count < failed->count; count++) {
        g_autoptr(GArray) tries = subsets_of(failed, count);
        if (!run_tries(search, &g_array_index(tries, Try, 0), tries->len, error))
            return NULL;
        for (guint i = 0; i < tries->len; i++)
            if (!has_passed(&g_array_index(tries, Try, i)))
                return g_steal_pointer(&g_array_index(tries, Try, i).result);
    }
    return g_steal_pointer(&failed->result);
}

static bool run_round(Search *search, Exploration *found, GError **error)
{
    g_autoptr(GArray) tries = tries_create();
    while (tries->len < ROUND && found->tries + (int)tries->len < search->options->tries) {
        Try try = draw_try(search);
        g_array_append_val(tries, try);
    }
    if (!run_tries(search, &g_array_index(tries, Try, 0), tries->len, error))
        return false;
    for (guint i = 0; i < tries->len; i++) {
        Try *try = &g_array_index(tries, Try, i);
        found->tries++;
        found->by_faults[try->count]++;
        found->in_recovery += try->is_in_recovery;
        if (!has_passed(try)) {
            found->first_faults = try->count;
            found->failure = shrink(search, try, error);
            return found->failure != NULL;
        }
        keep_as_parent(search, try);
    }
    return true;
}

/* A try that loops for ever should not take the default's minutes. */
static bool search_all(Search *search, Exploration *found, GError **error)
{
    enum { LEAST_WALL_S = 10, WALL_FACTOR = 20 };
    if (!run_tries(search, &search->root, 1, error))
        return false;
    if (!has_passed(&search->root)) {
        found->failure = g_steal_pointer(&search->root.result);
        return true;
    }
    if (search->base.job.ranks < 2)
        return FAIL(error, "%s: one rank cannot survive its own crash; give two or more",
                    scenario_place(&search->base, "job.ranks"));
    if (search->base.program.wall_limit_s == UNSET)
        search->base.program.wall_limit_s =
            ceil(fmax(LEAST_WALL_S, WALL_FACTOR * search->root.outcome->usage.wall_s));
    while (found->tries < search->options->tries && !found->failure)
        if (!run_round(search, found, error))
            return false;
    return true;
}

/* Keeps the slowdowns alone. The caller frees the list of events. */
static ScenarioDraft without_crashes(Scenario *scenario, Scenario *defaults)
{
    ScenarioDraft draft = *scenario;
    draft.sweep = NULL;
    draft.faults.random = defaults->faults.random;
    draft.faults.trace = defaults->faults.trace;
    draft.faults.events = g_array_new(false, false, sizeof(EventKeys));
    for (guint i = 0; i < scenario->faults.events->len; i++) {
        const EventKeys *event = &g_array_index(scenario->faults.events, EventKeys, i);
        g_array_append_vals(draft.faults.events, event, event->kind == KIND_SLOWDOWN);
    }
    return draft;
}

bool exploration_run(Scenario *scenario, const ExplorationOptions *options, Exploration *found,
                     GError **error)
{
    *found = (Exploration){0};
    if (!expect_check(scenario->expect, result_field_names(RESULT_PROGRAM), error))
        return false;
    g_autoptr(Scenario) defaults = scenario_defaults();
    g_autoptr(Inputs) inputs = inputs_create();
    g_autoptr(GArray) parents = tries_create();
    Search search = {without_crashes(scenario, defaults),
                     options,
                     inputs,
                     random_generator(scenario->seed, USE_EXPLORATION),
                     {.detection_s = scenario->faults.detection_s},
                     parents};
    found->drops_faults = search.base.faults.events->len < scenario->faults.events->len ||
                          scenario_has_random_faults(scenario) || scenario->faults.trace.file;
    bool is_done = search_all(&search, found, error);
    try_clear(&search.root);
    gsl_rng_free(search.generator);
    g_array_unref(search.base.faults.events);
    return is_done;
}
