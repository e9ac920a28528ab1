/* Who holds which cell as spares take over from lost ranks. */
#pragma once

#include "sim/workload/fault_response.h"
#include "sim/workload/workload.h"

typedef struct {
    const Workload *workload;
    Health health;
    const Layout *layout;    /* the present one, or the one after the recovery that is under way */
    FaultResponse *recovery; /* that one's response, or NULL */
    const Layout *before;    /* and the layout before it */
} Takeover;

/* Both must outlive it. */
Takeover takeover_create(const Workload *workload, const Allocation *allocation);
void takeover_clear(Takeover *takeover);

/* The ranks that the job cannot do without: those with cells, and the supermen of a recovery. */
const Team *takeover_working(const Takeover *takeover);

/* The host of the rank that holds a cell. */
int takeover_host_of_cell(const Takeover *takeover, CellId cell);

/* Calls up spares for the response's lost cells and plans its incident, or finds that there are too
 * few. No recovery may be under way. */
void takeover_begin(Takeover *takeover, FaultResponse *response);

/* Both end the recovery, if one is under way. After the first, supermen who keep no cell are spares
 * again. After the second all who live are, and its cells are still lost. */
void takeover_complete(Takeover *takeover);
void takeover_abandon(Takeover *takeover);
