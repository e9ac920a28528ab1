#include "sim/engines/fault_figures.h"

#include "sim/base/text.h"
#include "solver/recovery/recover.h"
#include "solver/support/memory.h"

#include <math.h>

static const FaultResponse *response_at(const Execution *execution, int number)
{
    return execution->fault_handler.responses->pdata[number];
}

/* When its stage began, by the history, which on real processes differs a little. */
static double start_s(const Execution *execution, const FaultResponse *response)
{
    return history_end_s(&execution->history, response->state.stage - 1);
}

static SupermanFigures superman_figures(const Execution *execution, const FaultResponse *response)
{
    const History *history = &execution->history;
    const Stage *stage = history_stage(history, response->state.stage);
    int rounds = stage->cycles - response->state.cycles;
    int local_cycles = recover_faulty_cycles(&execution->job->workload.recovery, rounds);
    return (SupermanFigures){
        .n_healthy = rounds,
        .n_faulty = local_cycles,
        .time_s = stage->local_s,
        .cycle_s = stage->local_s / local_cycles,
        .end_s = fmax(0, history_elapsed_s(history, stage->local_end_s)),
        .healthy_end_s = fmax(0, history_elapsed_s(history, stage->healthy_end_s)),
    };
}

static GPtrArray *spare_hosts(const Allocation *allocation, const GArray *spares)
{
    GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < spares->len; i++) {
        int host = allocation_rank_host(allocation, g_array_index(spares, Rank, i));
        if (i == 0 || host != allocation_rank_host(allocation, g_array_index(spares, Rank, i - 1)))
            g_ptr_array_add(names, platform_host_name(allocation->machine->platform, host));
    }
    return names;
}

static RestorePoint restore_point(const Execution *execution, int level)
{
    if (level == NO_LEVEL)
        return RESTORED_START;
    return level == FIRST_LEVEL && execution->checkpoint_timer.partners ? RESTORED_MEMORY
                                                                        : RESTORED_FILESYSTEM;
}

static void add_recovery(const Execution *execution, const FaultResponse *own,
                         const FaultResponse *response, FaultFigures *fault)
{
    const History *history = &execution->history;
    int stage = response->state.stage;
    fault->strategy = response->strategy;
    fault->is_interrupted = own != response;
    fault->rejoined_s = history_end_s(history, stage);
    fault->recovery_s =
        fmax(0, fault->rejoined_s - start_s(execution, own) - (own->known_s - own->time_s));
    fault->communicator_s = response->communicator_s;
    fault->setup_s = response->setup_s;
    fault->has_restore_point = execution->checkpoint_timer.is_running;
    fault->restored_from = restore_point(execution, response->restored_level);
    fault->residual_after = history_stage(history, stage)->residual;
    fault->spares_used = (int)response->spares->len;
    fault->spare_hosts = spare_hosts(&execution->allocation, response->spares);
    fault->has_superman = response->solves_locally;
    if (fault->has_superman)
        fault->superman = superman_figures(execution, response);
}

/* The figures of a fault that took effect with a response, and that nothing has come of. */
static FaultFigures struck(const Execution *execution, int number, const Damage *damage)
{
    const FaultResponse *response = response_at(execution, number);
    const Fault *fault = &damage->fault;
    double time_s = start_s(execution, response) +
                    (response->out_of_spares ? 0 : response->due_s - response->time_s);
    double at_s = fault->trigger == TRIGGER_TIME ? fault->at_s : time_s;
    return (FaultFigures){
        .kind = fault->kind,
        .incident = number,
        .after_cycle = response->state.cycles,
        .at_s = at_s,
        .time_s = at_s > response->due_s && !response->out_of_spares ? at_s : time_s,
        .where = place_of_fault(execution->job, fault, damage->host),
        .host = platform_host_name(execution->job->machine.platform, damage->host),
        .outcome = fault->kind == KIND_CRASH ? FAULT_HARMLESS : FAULT_UNDETECTED,
        .lost_ranks = damage->lost_ranks,
        .lost_tetrahedra = damage->lost_subdomains,
        .lost_spares = damage->lost_spares,
        .bit = fault->bit,
        .detected_s = nan(""),
    };
}

/* A loss whose recovery was abandoned belongs to the incident that took it up again. */
static void add_loss(const Execution *execution, int number, FaultFigures *fault)
{
    const FaultResponse *own = response_at(execution, number);
    while (response_at(execution, number)->is_abandoned)
        number++;
    const FaultResponse *response = response_at(execution, number);
    fault->incident = number;
    fault->outcome = response->out_of_spares ? FAULT_OUT_OF_SPARES : FAULT_RECOVERED;
    fault->lost_unknowns = response->lost_unknowns;
    fault->detected_s = start_s(execution, own);
    if (fault->outcome == FAULT_RECOVERED)
        add_recovery(execution, own, response, fault);
}

static void add_response(const Execution *execution, int number, SolveFigures *solve)
{
    const FaultResponse *response = response_at(execution, number);
    for (guint i = 0; i < response->damages->len; i++) {
        const Damage *damage = &g_array_index(response->damages, Damage, i);
        FaultFigures *fault = APPEND(solve->faults, solve->fault_count);
        *fault = struck(execution, number, damage);
        fault->is_false_alarm = fault->kind == KIND_BIT_FLIP;
        if (damage->lost_ranks > 0)
            add_loss(execution, number, fault);
    }
    for (guint i = 0; i < response->flips->len; i++) {
        const BitFlip *flip = &g_array_index(response->flips, BitFlip, i);
        FaultFigures *fault = APPEND(solve->faults, solve->fault_count);
        *fault = struck(execution, number, &flip->damage);
        if (flip->alarm != NO_RESPONSE)
            add_loss(execution, flip->alarm, fault);
    }
}

static int cycles_by(const History *history, double time_s)
{
    int stage = 0;
    while (stage + 1 < (int)history->stages->len && history_end_s(history, stage + 1) <= time_s)
        stage++;
    return history_stage(history, stage)->cycles;
}

static FaultFigures slowed(const Execution *execution, const SlowPeriod *period, int number)
{
    const Slowdown *slowdown = period->slowdown;
    const Platform *platform = execution->job->machine.platform;
    return (FaultFigures){
        .kind = KIND_SLOWDOWN,
        .incident = number,
        .after_cycle =
            MAX(slowdown->fault.after_cycle, cycles_by(&execution->history, period->start_s)),
        .at_s = period->start_s,
        .time_s = period->start_s,
        .where = slowdown->is_on_links
                     ? place_of_links(platform, &slowdown->links)
                     : place_of_fault(execution->job, &slowdown->fault, period->hosts.first),
        .host = slowdown->is_on_links ? NULL : platform_host_name(platform, period->hosts.first),
        .outcome = FAULT_SLOWED,
        .scale = slowdown->scale,
        .until_s = isinf(period->end_s) ? nan("") : period->end_s,
    };
}

/* Puts each before the first fault that is later. Gives the number that never began. */
static guint add_slowdowns(const Execution *execution, SolveFigures *solve)
{
    guint missed = 0;
    int number = (int)execution->fault_handler.responses->len;
    for (int i = 0; i < execution->slowdowns.count; i++) {
        const SlowPeriod *period = &execution->slowdowns.periods[i];
        if (period->start_s >= solve->convergence.time_s) {
            missed++;
            continue;
        }
        FaultFigures *slot = APPEND(solve->faults, solve->fault_count);
        for (; slot > solve->faults && slot[-1].time_s > period->start_s; slot--)
            *slot = slot[-1];
        *slot = slowed(execution, period, number++);
    }
    return missed;
}

static void note_superman(const Workload *workload, const FaultResponse *response, GPtrArray *notes)
{
    if ((int)response->spares->len < response->spares_wanted)
        notes_add(notes,
                  "After cycle %d only %u of the %d spare ranks that eta asks for were "
                  "idle, so the superman was slower.",
                  response->state.cycles, response->spares->len, response->spares_wanted);
    if (response->strategy != workload->strategy)
        notes_add(notes,
                  "The fault after cycle %d enclosed healthy cells, whose Neumann "
                  "problem is singular, so DD was used for it.",
                  response->state.cycles);
}

void fault_figures_add(const Execution *execution, Outcome *outcome)
{
    const FaultHandler *handler = &execution->fault_handler;
    for (int i = 0; i < (int)handler->responses->len; i++) {
        add_response(execution, i, &outcome->solve);
        if (response_at(execution, i)->solves_locally)
            note_superman(&execution->job->workload, response_at(execution, i), outcome->notes);
    }
    guint missed = handler->injector.pending->len + add_slowdowns(execution, &outcome->solve);
    if (missed > 0)
        notes_add(outcome->notes, "%u listed fault%s never struck, because the solve ended first.",
                  missed, text_plural(missed));
    guint late = handler->due_flips->len;
    if (late > 0)
        notes_add(outcome->notes,
                  "%u bit flip%s never struck: bits flip between cycles, and no cycle followed.",
                  late, text_plural(late));
}
