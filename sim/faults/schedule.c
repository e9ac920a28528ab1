#include "sim/faults/schedule.h"

#include "sim/base/text.h"
#include "sim/scenario/reader.h"

#include <math.h>

static bool read_random(FaultSchedule *schedule, Scenario *scenario, GError **error)
{
    const RandomKeys *keys = &scenario->faults.random;
    schedule->has_random = scenario_has_random_faults(scenario);
    if (!schedule->has_random) {
        const char *given = scenario_first_given(scenario, "faults.random.");
        return !given || FAIL(error, "%s: random faults need a rate: system_mtbf or node_mtbf",
                              scenario_place(scenario, given));
    }
    Family family = keys->distribution == UNSET ? EXPONENTIAL : (Family)keys->distribution;
    if (family != EXPONENTIAL && keys->shape == UNSET)
        return FAIL(
            error,
            "%s: a %s distribution needs faults.random.shape; 'exafault fit' finds one from a log",
            scenario_place(scenario, "faults.random.distribution"), FAMILY_WORDS[family]);
    if (keys->distribution == UNSET && keys->shape != UNSET && keys->shape != 1)
        return FAIL(error,
                    "%s: a shape needs faults.random.distribution: weibull, lognormal or gamma",
                    scenario_place(scenario, "faults.random.shape"));
    FaultKind kind = keys->kind == UNSET ? KIND_CRASH : (FaultKind)keys->kind;
    if (kind == KIND_SLOWDOWN)
        return FAIL(error, "%s: slowdowns are not drawn at random; list them in faults.events",
                    scenario_place(scenario, "faults.random.kind"));
    FailureDomain usual = kind == KIND_CRASH ? DOMAIN_NODE : DOMAIN_RANK;
    FailureDomain domain = keys->domain == UNSET ? usual : (FailureDomain)keys->domain;
    if (kind == KIND_BIT_FLIP && domain != usual)
        return FAIL(error, "%s: a bit flip strikes one value, not a %s; remove the domain",
                    scenario_place(scenario, "faults.random.domain"), DOMAIN_WORDS[domain]);
    bool is_per_node = keys->node_mtbf_s != UNSET;
    schedule->random = (RandomFaults){
        .kind = kind,
        .is_per_node = is_per_node,
        .mean_gap_s = is_per_node ? keys->node_mtbf_s : keys->system_mtbf_s,
        .family = family,
        .shape = family == EXPONENTIAL ? 1 : keys->shape,
        .domain = domain,
    };
    return true;
}

static bool read_logged(FaultSchedule *schedule, Scenario *scenario, const Machine *machine,
                        LogSource logs, GPtrArray *notes, GError **error)
{
    const TraceKeys *keys = &scenario->faults.trace;
    if (!keys->file) {
        const char *given = scenario_first_given(scenario, "faults.trace.");
        return !given ||
               FAIL(error, "%s: a trace needs faults.trace.file", scenario_place(scenario, given));
    }
    LoggedFaults logged = {
        .log = logs.read(logs.context, scenario, error),
        .has_start = keys->start_s != UNSET,
        .start_s = keys->start_s == UNSET ? 0 : keys->start_s,
        .time_scale = keys->time_scale == UNSET ? 1 : keys->time_scale,
    };
    if (!logged.log)
        return false;
    const GArray *events = logged.log->events;
    double last_s = g_array_index(events, LogEvent, events->len - 1).time_s;
    if (logged.start_s > last_s)
        return FAIL(error, "%s: faults.trace.start is after the log's last event, at %s",
                    scenario_place(scenario, "faults.trace.start"), text_duration(last_s).text);
    int nodes = machine->placement->node_count;
    TraceRequest request = {keys->file, logged.log, logged.time_scale, keys->nodes != UNSET,
                            schedule->seed};
    if (request.is_of_another_machine) {
        request.time_scale *= (double)keys->nodes / nodes;
        notes_add(
            notes,
            "The log is of %s nodes and the job has %s, so its times were multiplied by %.3g, "
            "and each of its places got a random node of the job.",
            text_count(keys->nodes).text, text_count(nodes).text, (double)keys->nodes / nodes);
    }
    logged.skipped_s = logged.start_s * request.time_scale;
    schedule->logged = logged;
    schedule->has_logged = true;
    if (!isnan(logged.log->mean_repair_s) && !scenario_gives(scenario, "spares.repair_time")) {
        schedule->repair_s = fmin(logged.log->mean_repair_s, CENTURY_S);
        if (scenario_is_campaign(scenario))
            notes_add(notes,
                      "A repair takes the log's mean of %s; spares.repair_time overrides that.",
                      text_duration(schedule->repair_s).text);
    }
    return trace_place(&request, machine, &schedule->logged.trace, notes, error);
}

double schedule_random_rate(const FaultSchedule *schedule, const Machine *machine)
{
    if (!schedule->has_random)
        return 0;
    return (schedule->random.is_per_node ? machine->placement->node_count : 1) /
           schedule->random.mean_gap_s;
}

static double combined_mtbf_s(const FaultSchedule *schedule, const Machine *machine)
{
    double logged_s = schedule->logged.trace.mtbf_s;
    double rate = (logged_s > 0 ? 1 / logged_s : 0) + schedule_random_rate(schedule, machine);
    return rate > 0 ? 1 / rate : HUGE_VAL;
}

bool schedule_init(FaultSchedule *schedule, Scenario *scenario, const Machine *machine,
                   SubdomainLocator locator, LogSource logs, GPtrArray *notes, GError **error)
{
    NumberOrKeyword repair = scenario->spares.repair_time;
    *schedule = (FaultSchedule){
        .listed = g_array_new(false, true, sizeof(Fault)),
        .slowdowns = g_array_new(false, true, sizeof(Slowdown)),
        .seed = scenario->seed,
        .is_instant = scenario->faults.timing == TIMING_INSTANT,
        .detection_s = scenario->faults.detection_s,
        .repair_s = repair.keyword == KEYWORD_NEVER ? HUGE_VAL : repair.seconds,
    };
    if (!events_to_faults(scenario, machine, locator, schedule->listed, schedule->slowdowns,
                          error) ||
        !read_random(schedule, scenario, error) ||
        !read_logged(schedule, scenario, machine, logs, notes, error))
        return false;
    schedule->mtbf_s = combined_mtbf_s(schedule, machine);
    return true;
}

void schedule_clear(FaultSchedule *schedule)
{
    g_clear_pointer(&schedule->listed, g_array_unref);
    g_clear_pointer(&schedule->slowdowns, g_array_unref);
    g_clear_pointer(&schedule->logged.trace.faults, g_array_unref);
}

bool schedule_is_empty(const FaultSchedule *schedule)
{
    return schedule->listed->len == 0 && schedule->slowdowns->len == 0 && !schedule->has_random &&
           !schedule->has_logged;
}

bool schedule_flips_bits(const FaultSchedule *schedule)
{
    bool flips = schedule->has_random && schedule->random.kind == KIND_BIT_FLIP;
    for (guint i = 0; i < schedule->listed->len; i++)
        flips |= g_array_index(schedule->listed, Fault, i).kind == KIND_BIT_FLIP;
    return flips;
}

bool schedule_typical_fault(const FaultSchedule *schedule, const Machine *machine, Fault *fault)
{
    *fault = (Fault){.target = TARGET_RANK,
                     .index = machine->placement->ranks / 2,
                     .domain = schedule->has_random ? schedule->random.domain : DOMAIN_NODE};
    return schedule->has_random || schedule->has_logged;
}

int schedule_undisturbed_cycles(const FaultSchedule *schedule)
{
    int cycles = schedule->has_random || schedule->has_logged ? 0 : G_MAXINT;
    for (guint i = 0; i < schedule->listed->len; i++) {
        const Fault *fault = &g_array_index(schedule->listed, Fault, i);
        cycles = MIN(cycles, fault->trigger == TRIGGER_CYCLE ? fault->after_cycle : 0);
    }
    return cycles;
}

static FailureDomain largest_domain(const GArray *faults, const Machine *machine)
{
    FailureDomain largest = DOMAIN_RANK;
    for (guint i = 0; faults && i < faults->len; i++) {
        const Fault *fault = &g_array_index(faults, Fault, i);
        if (!machine || fault_rank_count(fault, machine) > 0)
            largest = MAX(largest, fault->domain);
    }
    return largest;
}

FailureDomain schedule_largest_domain(const FaultSchedule *schedule, const Machine *machine)
{
    FailureDomain listed = largest_domain(schedule->listed, machine);
    FailureDomain logged = largest_domain(schedule->logged.trace.faults, machine);
    return MAX(MAX(listed, logged), schedule->has_random ? schedule->random.domain : DOMAIN_RANK);
}
