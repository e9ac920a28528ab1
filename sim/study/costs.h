/* What each kind of fault costs in a campaign. Every figure is the extra time of a real solve with
 * one such fault, which the agenda does once for all replicas and for all cells of a sweep. */
#pragma once

#include "sim/study/agenda.h"

typedef struct Costs Costs;

/* The job is the campaign's. */
Costs *costs_create(const Job *job, Inputs *inputs, Agenda *agenda);
void costs_free(Costs *costs);

/* The result of the fault-free solve. NULL if it is still on the agenda, or on an error. */
json_t *costs_baseline(Costs *costs, GError **error);

/* Fits ReplicaSetup.loss_s, once the baseline is known. A cost that is not known yet counts as zero
 * until costs_complete has asked for it. */
double costs_loss_s(void *context, Strategy strategy, Domain domain, bool short_handed, int cycle,
                    int draw);

/* Fetches the kinds of fault that were asked about, or puts them on the agenda. Sets `was_complete`
 * if every answer so far was a real one, and `is_complete` if it would be now. */
bool costs_complete(Costs *costs, bool *was_complete, bool *is_complete, GError **error);

/* The table, one row for each solve; adds the solves' own notes to `notes`. */
json_t *costs_describe(const Costs *costs, GPtrArray *notes);
