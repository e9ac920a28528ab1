#include "sim/result/outcome_format.h"

#include <math.h>
#include <string.h>

static const char *const FAULT_OUTCOME_WORDS[] = {[FAULT_RECOVERED] = "recovered",
                                                  [FAULT_HARMLESS] = "harmless",
                                                  [FAULT_OUT_OF_SPARES] = "out_of_spares",
                                                  [FAULT_UNDETECTED] = "undetected",
                                                  [FAULT_SLOWED] = "slowed",
                                                  NULL};

static const char *const RESTORE_POINT_WORDS[] = {[RESTORED_MEMORY] = "memory",
                                                  [RESTORED_FILESYSTEM] = "filesystem",
                                                  [RESTORED_START] = "start",
                                                  NULL};

static void describe_series_item(Codec *codec, void *number)
{
    codec_number(codec, CODEC_ITEM, number, NUMBER_NULLABLE);
}

static void describe_series(Codec *codec, const char *name, CycleSeries *series, int cycles)
{
    series->after = codec_list(codec, name, series->after, &series->count,
                               &(CodecType){describe_series_item, sizeof(double)});
    codec_require(codec, name, series->count == cycles + 1,
                  "must have one value more than 'cycles'");
}

static void describe_both_series(Codec *codec, Convergence *convergence)
{
    const CycleSeries *residuals = &convergence->residuals;
    const CycleSeries *times = &convergence->times_s;
    describe_series(codec, "residuals", &convergence->residuals, convergence->cycles);
    describe_series(codec, "times", &convergence->times_s, convergence->cycles);
    for (int i = 0; i < MIN(residuals->count, times->count); i++) {
        bool is_timed = !isnan(times->after[i]);
        codec_require(codec, "times", is_timed || isnan(residuals->after[i]),
                      "must be a number wherever 'residuals' is");
        codec_require(codec, "residuals",
                      !is_timed || !isnan(residuals->after[i]) ||
                          convergence->status != SOLVE_CONVERGED,
                      "must be a number wherever 'times' is");
    }
}

static void describe_breakdown(Codec *codec, Convergence *convergence)
{
    codec_begin(codec, "breakdown");
    for (TimePart part = 0; part < TIME_PART_COUNT; part++)
        if (part < TIME_ABANDONED || codec_has(codec, TIME_PART_WORDS[part], true))
            codec_number(codec, TIME_PART_WORDS[part], &convergence->breakdown_s[part],
                         NUMBER_REAL);
    codec_end(codec);
}

void outcome_describe_totals(Codec *codec, Convergence *convergence)
{
    codec_number(codec, "messages", &convergence->messages, NUMBER_COUNT);
    codec_integer(codec, "cycles", &convergence->cycles);
    codec_number(codec, "time", &convergence->time_s, NUMBER_REAL);
}

void outcome_describe_cycles(Codec *codec, SolveFigures *solve)
{
    codec_number(codec, "energy", &solve->convergence.energy_j, NUMBER_NULLABLE);
    codec_number(codec, "coarse_iterations", &solve->coarse_iterations, NUMBER_NULLABLE);
    describe_both_series(codec, &solve->convergence);
}

void outcome_describe_baseline(Codec *codec, Convergence *baseline)
{
    codec_begin(codec, "baseline");
    baseline->status = codec_choice(codec, "status", baseline->status, STATUS_WORDS);
    codec_integer(codec, "cycles", &baseline->cycles);
    codec_number(codec, "time", &baseline->time_s, NUMBER_REAL);
    codec_number(codec, "messages", &baseline->messages, NUMBER_COUNT);
    describe_both_series(codec, baseline);
    describe_breakdown(codec, baseline);
    codec_number(codec, "energy", &baseline->energy_j, NUMBER_NULLABLE);
    codec_end(codec);
}

/* Left out if it is false. */
static void describe_rare_flag(Codec *codec, const char *name, bool *flag)
{
    if (codec_has(codec, name, *flag))
        codec_flag(codec, name, flag);
}

static void describe_recovery(Codec *codec, FaultFigures *fault)
{
    codec_number(codec, "rejoined", &fault->rejoined_s, NUMBER_REAL);
    fault->strategy = codec_choice(codec, "strategy", fault->strategy, STRATEGY_WORDS);
    codec_texts(codec, "spare_hosts", &fault->spare_hosts);
    codec_number(codec, "residual_after", &fault->residual_after, NUMBER_NULLABLE);
    describe_rare_flag(codec, "recovery_interrupted", &fault->is_interrupted);
    if (codec_has(codec, "communicator_time", true)) {
        codec_number(codec, "communicator_time", &fault->communicator_s, NUMBER_REAL);
        codec_number(codec, "setup_time", &fault->setup_s, NUMBER_REAL);
    }
    fault->has_restore_point = codec_has(codec, "restored_from", fault->has_restore_point);
    if (fault->has_restore_point)
        fault->restored_from =
            codec_choice(codec, "restored_from", fault->restored_from, RESTORE_POINT_WORDS);
    fault->has_superman = codec_has(codec, "n_healthy", fault->has_superman) ||
                          codec_has(codec, "n_faulty", fault->has_superman);
    if (!fault->has_superman)
        return;
    SupermanFigures *superman = &fault->superman;
    codec_integer(codec, "n_healthy", &superman->n_healthy);
    codec_integer(codec, "n_faulty", &superman->n_faulty);
    codec_number(codec, "superman_time", &superman->time_s, NUMBER_REAL);
    codec_number(codec, "superman_cycle_time", &superman->cycle_s, NUMBER_NULLABLE);
    codec_number(codec, "superman_end", &superman->end_s, NUMBER_REAL);
    codec_number(codec, "healthy_end", &superman->healthy_end_s, NUMBER_REAL);
}

static void describe_kind(Codec *codec, FaultFigures *fault)
{
    if (codec_has(codec, "kind", true))
        fault->kind = codec_choice(codec, "kind", fault->kind, FAULT_KIND_WORDS);
    if (fault->kind == KIND_SLOWDOWN) {
        codec_number(codec, place_is_links(&fault->where) ? "bandwidth_scale" : "speed_scale",
                     &fault->scale, NUMBER_REAL);
        codec_number(codec, "until", &fault->until_s, NUMBER_NULLABLE);
    }
    if (fault->kind != KIND_BIT_FLIP)
        return;
    describe_rare_flag(codec, "false_alarm", &fault->is_false_alarm);
    if (!fault->is_false_alarm)
        codec_integer(codec, "bit", &fault->bit);
    bool is_detected = fault->outcome != FAULT_UNDETECTED;
    codec_flag(codec, "detected", &is_detected);
    codec_number(codec, "detected_at", &fault->detected_s,
                 is_detected ? NUMBER_REAL : NUMBER_NULLABLE);
}

static void describe_fault(Codec *codec, void *item)
{
    FaultFigures *fault = item;
    codec_begin(codec, CODEC_ITEM);
    codec_integer(codec, "after_cycle", &fault->after_cycle);
    codec_number(codec, "at", &fault->at_s, NUMBER_REAL);
    codec_number(codec, "time", &fault->time_s, NUMBER_REAL);
    place_describe(codec, &fault->where);
    if (!place_is_links(&fault->where))
        codec_text(codec, "host", &fault->host);
    fault->outcome = codec_choice(codec, "outcome", fault->outcome, FAULT_OUTCOME_WORDS);
    codec_integer(codec, "lost_ranks", &fault->lost_ranks);
    codec_integer(codec, "lost_tetrahedra", &fault->lost_tetrahedra);
    codec_integer(codec, "lost_spares", &fault->lost_spares);
    codec_number(codec, "lost_unknowns", &fault->lost_unknowns, NUMBER_COUNT);
    codec_number(codec, "recovery_time", &fault->recovery_s, NUMBER_REAL);
    codec_integer(codec, "spares_used", &fault->spares_used);
    if (fault->outcome == FAULT_RECOVERED)
        describe_recovery(codec, fault);
    codec_integer(codec, "incident", &fault->incident);
    describe_kind(codec, fault);
    codec_end(codec);
}

static void describe_level(Codec *codec, CheckpointLevel *level)
{
    codec_number(codec, "interval", &level->interval_s, NUMBER_REAL);
    codec_number(codec, "write_time", &level->write_s, NUMBER_REAL);
    codec_number(codec, "restart_time", &level->restart_s, NUMBER_REAL);
}

void outcome_describe_policy(Codec *codec, CheckpointPolicy *policy)
{
    describe_level(codec, &policy->levels[FIRST_LEVEL]);
    if (codec_has(codec, "overlap", policy->overlap > 0))
        codec_number(codec, "overlap", &policy->overlap, NUMBER_REAL);
    policy->level_count = 1 + codec_has(codec, "filesystem", policy->level_count > 1);
    if (policy->level_count > 1) {
        codec_begin(codec, "filesystem");
        describe_level(codec, &policy->levels[SECOND_LEVEL]);
        codec_end(codec);
    }
}

void outcome_describe_network(Codec *codec, NetworkFigures *network)
{
    codec_number(codec, "off_node_share", &network->off_node_share, NUMBER_NULLABLE);
    codec_number(codec, "mean_hops", &network->mean_hops, NUMBER_NULLABLE);
    codec_integer(codec, "max_hops", &network->max_hops);
    network->has_busiest_link = codec_has_value(codec, "busiest_link", network->has_busiest_link);
    if (!network->has_busiest_link)
        return;
    codec_begin(codec, "busiest_link");
    codec_text(codec, "name", &network->busiest_link);
    codec_number(codec, "bytes", &network->busiest_bytes, NUMBER_COUNT);
    codec_number(codec, "time", &network->busiest_s, NUMBER_REAL);
    codec_end(codec);
}

static void describe_flow(Codec *codec, SolveFigures *solve)
{
    FlowFigures *flow = &solve->flow;
    codec_number(codec, "velocity_max_error", &solve->max_error, NUMBER_NULLABLE);
    codec_number(codec, "velocity_l2_error", &solve->l2_error, NUMBER_NULLABLE);
    codec_number(codec, "pressure_max_error", &flow->pressure_max_error, NUMBER_NULLABLE);
    codec_number(codec, "pressure_l2_error", &flow->pressure_l2_error, NUMBER_NULLABLE);
    describe_series(codec, "velocity_residuals", &flow->velocity_residuals,
                    solve->convergence.cycles);
    describe_series(codec, "pressure_residuals", &flow->pressure_residuals,
                    solve->convergence.cycles);
}

void outcome_describe_details(Codec *codec, SolveFigures *solve)
{
    codec_begin(codec, "solution");
    codec_number(codec, "max_error", &solve->max_error, NUMBER_NULLABLE);
    codec_number(codec, "l2_error", &solve->l2_error, NUMBER_NULLABLE);
    codec_number(codec, "at_centre", &solve->at_centre, NUMBER_NULLABLE | NUMBER_SIGNED);
    solve->has_flow = codec_has(codec, "pressure_max_error", solve->has_flow);
    if (solve->has_flow)
        describe_flow(codec, solve);
    codec_end(codec);
    solve->faults = codec_list(codec, "faults", solve->faults, &solve->fault_count,
                               &(CodecType){describe_fault, sizeof(FaultFigures)});
    solve->has_checkpoints = codec_has(codec, "checkpoint", solve->has_checkpoints);
    if (solve->has_checkpoints) {
        codec_begin(codec, "checkpoint");
        outcome_describe_policy(codec, &solve->checkpoints);
        codec_integer(codec, "count", &solve->checkpoints_written);
        codec_end(codec);
    }
    describe_breakdown(codec, &solve->convergence);
    solve->has_network = codec_has(codec, "network", solve->has_network);
    if (solve->has_network) {
        codec_begin(codec, "network");
        outcome_describe_network(codec, &solve->network);
        codec_number(codec, "partner_copy_time", &solve->partner_copy_s, NUMBER_REAL);
        codec_end(codec);
    }
}

static void describe_host_run(Codec *codec, void *item)
{
    HostRun *run = item;
    int pair[] = {run->first, run->count};
    codec_integers(codec, CODEC_ITEM, pair, 2);
    *run = (HostRun){pair[0], pair[1]};
}

static void describe_machine_map(Codec *codec, MachineMap *map)
{
    codec_begin(codec, "machine");
    codec_integer(codec, "hosts", &map->hosts);
    codec_require(codec, "hosts", map->hosts > 0, "must be above 0");
    codec_integer(codec, "columns", &map->columns);
    codec_require(codec, "columns", map->columns > 0, "must be above 0");
    for (HostRole role = 0; role < ROLE_COUNT; role++)
        map->runs[role] =
            codec_list(codec, ROLE_WORDS[role], map->runs[role], &map->run_counts[role],
                       &(CodecType){describe_host_run, sizeof(HostRun)});
    codec_end(codec);
}

static void describe_slice(Codec *codec, const char *name, GPtrArray **rows)
{
    codec_texts(codec, name, rows);
    for (guint i = 0; *rows && i < (*rows)->len; i++)
        codec_require(codec, name, (*rows)->pdata[i] && strlen((*rows)->pdata[i]) == (*rows)->len,
                      "must have as many characters in each row as it has rows");
}

static void describe_slices(Codec *codec, Slices *slices)
{
    codec_begin(codec, "slices");
    codec_number(codec, "unknowns", &slices->unknowns, NUMBER_COUNT);
    codec_number(codec, "x", &slices->x, NUMBER_SIGNED);
    codec_number(codec, "y", &slices->y, NUMBER_SIGNED);
    codec_number(codec, "z", &slices->z, NUMBER_SIGNED);
    codec_number(codec, "side", &slices->side, NUMBER_REAL);
    describe_slice(codec, "after_fault", &slices->after_fault);
    describe_slice(codec, "next_cycle", &slices->next_cycle);
    codec_require(codec, "next_cycle",
                  !slices->next_cycle || slices->next_cycle->len == slices->after_fault->len,
                  "must have as many rows as 'after_fault'");
    codec_end(codec);
}

void outcome_describe_pictures(Codec *codec, SolveFigures *solve)
{
    solve->has_machine_map = codec_has(codec, "machine", solve->has_machine_map);
    if (solve->has_machine_map)
        describe_machine_map(codec, &solve->machine_map);
    solve->has_slices = codec_has(codec, "slices", solve->has_slices);
    if (solve->has_slices)
        describe_slices(codec, &solve->slices);
}

void outcome_describe_usage(Codec *codec, ComputerUsage *usage)
{
    codec_number(codec, "wall_time", &usage->wall_s, NUMBER_REAL);
    codec_number(codec, "memory_bytes", &usage->memory_bytes, NUMBER_COUNT);
}

static void describe_cell(Codec *codec, void *cell)
{
    codec_integer(codec, CODEC_ITEM, cell);
}

static void describe_loss(Codec *codec, void *item)
{
    LossRecord *loss = item;
    codec_begin(codec, CODEC_ITEM);
    codec_integer(codec, "after_cycle", &loss->after_cycle);
    codec_integer(codec, "rounds", &loss->rounds);
    loss->strategy = codec_choice(codec, "strategy", loss->strategy, STRATEGY_WORDS);
    codec_flag(codec, "solves_locally", &loss->solves_locally);
    codec_integer(codec, "splits", &loss->splits);
    codec_require(codec, "splits", loss->splits <= MOST_REFINEMENTS, "is too large");
    loss->cells = codec_list(codec, "cells", loss->cells, &loss->cell_count,
                             &(CodecType){describe_cell, sizeof(CellId)});
    bool ascends = loss->cell_count > 0;
    for (int i = 1; i < loss->cell_count; i++)
        ascends &= loss->cells[i - 1] < loss->cells[i];
    codec_require(codec, "cells", ascends, "must ascend");
    codec_number(codec, "rejoined", &loss->rejoined_s, NUMBER_REAL);
    codec_number(codec, "residual_after", &loss->residual_after, NUMBER_NULLABLE);
    describe_rare_flag(codec, "interruption", &loss->is_interruption);
    describe_rare_flag(codec, "in_next_cycle", &loss->is_in_next_cycle);
    describe_rare_flag(codec, "abandoned", &loss->is_abandoned);
    codec_end(codec);
}

static void describe_losses(Codec *codec, Outcome *outcome)
{
    if (codec_has(codec, "late_slowdown", true))
        codec_number(codec, "late_slowdown", &outcome->late_slowdown, NUMBER_REAL);
    else
        outcome->late_slowdown = 1;
    if (!codec_has(codec, "losses", true)) {
        outcome->next_fault_cycle = outcome->next_fault_s = nan("");
        return;
    }
    outcome->losses = codec_list(codec, "losses", outcome->losses, &outcome->loss_count,
                                 &(CodecType){describe_loss, sizeof(LossRecord)});
    const Convergence *convergence = &outcome->solve.convergence;
    for (int i = 0; i < outcome->loss_count; i++) {
        const LossRecord *loss = &outcome->losses[i];
        double end = i + 1 < outcome->loss_count
                         ? loss[1].after_cycle
                         : convergence->cycles - (convergence->status == SOLVE_CONVERGED);
        codec_require(codec, "losses", (double)loss->after_cycle + loss->rounds <= end,
                      "must be in order, and end before the solve does");
    }
    codec_number(codec, "next_fault_cycle", &outcome->next_fault_cycle,
                 NUMBER_COUNT | NUMBER_NULLABLE);
    codec_number(codec, "next_fault_time", &outcome->next_fault_s, NUMBER_NULLABLE);
}

static void describe_solve_outcome(Codec *codec, Outcome *outcome)
{
    Convergence *convergence = &outcome->solve.convergence;
    convergence->status = codec_choice(codec, "status", convergence->status, STATUS_WORDS);
    outcome_describe_totals(codec, convergence);
    outcome_describe_cycles(codec, &outcome->solve);
    outcome_describe_details(codec, &outcome->solve);
    outcome_describe_pictures(codec, &outcome->solve);
    describe_losses(codec, outcome);
    if (codec_has(codec, "partner_copy_times", true)) {
        codec_begin(codec, "partner_copy_times");
        for (FailureDomain domain = 0; domain < DOMAIN_COUNT; domain++)
            codec_number(codec, DOMAIN_WORDS[domain], &outcome->partner_copies_s[domain],
                         NUMBER_REAL);
        codec_end(codec);
    }
    codec_number(codec, "working_power", &outcome->working_w, NUMBER_NULLABLE);
}

static void describe_outcome(Codec *codec, void *record)
{
    Outcome *outcome = record;
    outcome->is_program = codec_has(codec, "instants", outcome->is_program);
    if (outcome->is_program) {
        program_describe(codec, &outcome->program);
        outcome->instants = codec_list(codec, "instants", outcome->instants,
                                       &outcome->instant_count, &CALL_INSTANT_FORMAT);
    } else {
        describe_solve_outcome(codec, outcome);
    }
    codec_texts(codec, "notes", &outcome->notes);
    outcome_describe_usage(codec, &outcome->usage);
}

const CodecType OUTCOME_FORMAT = {describe_outcome, sizeof(Outcome)};

void outcome_free(Outcome *outcome)
{
    if (outcome)
        codec_clear(&OUTCOME_FORMAT, outcome);
    g_free(outcome);
}
