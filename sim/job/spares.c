#include "sim/job/spares.h"

#include "sim/base/text.h"
#include "sim/machine/allocation.h"

#include <math.h>

static int fewest_slots(const Machine *machine)
{
    const GArray *groups = machine->platform->groups;
    int fewest = G_MAXINT;
    for (guint i = 0; i < groups->len; i++)
        fewest = MIN(fewest, machine_slots(machine, g_array_index(groups, HostGroup, i).first));
    return fewest;
}

static bool needs_spares(const Job *job, FaultKind kind)
{
    return kind == KIND_CRASH || job->workload.detects_corruption;
}

static double ranks_for_listed_faults(const Job *job)
{
    const GArray *listed = job->faults.listed;
    double lost = 0;
    if (job_is_program(job))
        return 0;
    for (guint i = 0; i < listed->len; i++) {
        const Fault *fault = &g_array_index(listed, Fault, i);
        lost += needs_spares(job, fault->kind) ? fault_rank_count(fault, &job->machine) : 0;
    }
    return lost * workload_spares_per_rank(&job->workload, job->workload.strategy);
}

/* The share of a campaign's idle spares that are not under repair themselves. */
static double availability(const Job *job, double work_s)
{
    const FaultSchedule *faults = &job->faults;
    double rate = schedule_random_rate(faults, &job->machine) / job->machine.placement->node_count;
    return faults->repair_s < work_s ? 1 / (1 + rate * faults->repair_s)
                                     : fmax(1e-9, exp(-rate * work_s));
}

/* Enough for the largest loss's superman and for a good many losses: eight in a run, and in a
 * campaign three times those that are expected to be under repair, plus eight. */
static double ranks_for_drawn_faults(const Job *job, Scenario *scenario)
{
    const FaultSchedule *faults = &job->faults;
    Fault fault;
    if (!schedule_typical_fault(faults, &job->machine, &fault) ||
        !(faults->has_logged || needs_spares(job, faults->random.kind)))
        return 0;
    double typical = fault_rank_count(&fault, &job->machine);
    double largest = typical;
    const GArray *logged = faults->logged.trace.faults;
    for (guint i = 0; faults->has_logged && i < logged->len; i++)
        largest = fmax(largest, fault_rank_count(&g_array_index(logged, Fault, i), &job->machine));
    if (faults->has_logged) { /* which may list several nodes at once */
        largest = fmax(largest, typical * faults->logged.trace.most_nodes);
        typical *= faults->logged.trace.mean_nodes;
    }
    double losses = 8;
    double available = 1;
    if (scenario_is_campaign(scenario)) {
        available = availability(job, scenario->campaign.work_s);
        losses += 3 * fmin(faults->repair_s, scenario->campaign.work_s) / faults->mtbf_s;
        typical =
            fault.domain == DOMAIN_RANK ? typical : fmax(typical, fewest_slots(&job->machine));
    }
    return ceil((largest * ceil(job->workload.recovery.eta) + typical * ceil(losses)) / available);
}

/* A program that can spawn gets room to replace all its ranks once, and eight nodes at least. */
int spares_ranks_wanted(const Job *job, Scenario *scenario)
{
    if (job_is_program(job))
        return job->program.spawns
                   ? MAX(job->machine.placement->ranks, 8 * fewest_slots(&job->machine))
                   : 0;
    return (int)fmin(ranks_for_listed_faults(job) + ranks_for_drawn_faults(job, scenario), 1e9);
}

bool spares_choose_nodes(const Job *job, Scenario *scenario, SpareNodes *spares, GError **error)
{
    int hosts = job->machine.platform->host_count;
    int free_hosts = hosts - job->machine.placement->node_count;
    bool by_default = scenario->spares.nodes == UNSET;
    int nodes = scenario->spares.nodes;
    if (by_default) {
        double slots = fewest_slots(&job->machine);
        nodes = (int)fmax(ceil(ranks_for_listed_faults(job) / slots),
                          fmin(ceil(job->spare_ranks_wanted / slots), free_hosts));
    }
    *spares =
        (SpareNodes){nodes, G_MAXINT, scenario->spares.placement, scenario->spares.speed_scale};
    if (nodes <= free_hosts)
        return true;
    return FAIL(
        error,
        "%s: %s %d spare node%s, but the job leaves only %d of the platform's %d hosts free; "
        "choose a larger platform, or %s",
        scenario_place(scenario, "spares.nodes"),
        by_default ? "the listed faults need" : "the scenario asks for", nodes, text_plural(nodes),
        free_hosts, hosts,
        by_default ? "lower recovery.eta, job.ranks or spares.nodes" : "lower spares.nodes");
}

void spares_note_placement(const Machine *machine, GPtrArray *notes)
{
    if (machine->covered_domain < DOMAIN_BOARD)
        return;
    int exposed = machine->spares.nodes - allocation_independent_hosts(machine);
    if (exposed > 0)
        notes_add(notes,
                  "Of the spare nodes, %s had to go on a %s with working nodes, and can fail with "
                  "them; a larger platform has room elsewhere.",
                  text_count(exposed).text, DOMAIN_WORDS[machine->covered_domain]);
}

int spares_most_processes(const Job *job)
{
    bool is_bounded = !isfinite(job->faults.mtbf_s);
    for (guint i = 0; i < job->faults.listed->len; i++) {
        const Fault *fault = &g_array_index(job->faults.listed, Fault, i);
        is_bounded &= fault->domain <= DOMAIN_NODE && fault_rank_count(fault, &job->machine) > 0;
    }
    return is_bounded ? job->spare_ranks_wanted : G_MAXINT;
}
