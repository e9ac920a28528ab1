/* What a stretch of the solver between two reductions costs on the whole machine.
 *
 * Every rank's messages, from the solver's own exchange plan, are merged into one flow for each
 * pair of hosts, routed by SimGrid and added up on each link. That ranks all hosts by how long
 * their compute and their busiest links take, so one slow host or weak link anywhere comes out on
 * top. The stretch is then replayed, message by message, around the slowest hosts. */
#pragma once

#include "sim/engines/folded/replay.h"

typedef struct Traffic Traffic;

/* The pool says where ranks run. The layout must outlive the traffic, or be replaced in time. */
Traffic *traffic_create(Network *network, const SparePool *pool, const Layout *layout);
void traffic_free(Traffic *traffic);

/* Moves on to a layout of the same mesh that differs only in the listed cells. */
void traffic_change(Traffic *traffic, const SparePool *pool, const Layout *layout,
                    const CellId *changed, int count);

typedef struct {
    double seconds;
    double compute_s; /* of the slowest rank */
} Quote;

/* Remembered until the layout changes. */
Quote traffic_quote(Traffic *traffic, const SparePool *pool, const Stride *strides, int count);

double traffic_messages(const Traffic *traffic); /* of one assembly */

/* Hop counts, and the link that is busy longest, in an assembly on a level of n intervals. */
json_t *traffic_describe(const Traffic *traffic, int n);
