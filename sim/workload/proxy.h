/* The smaller mesh that the folded engine computes in place of a large one.
 *
 * The cycles that a fault costs barely depend on the size of the problem. They do depend on the
 * lost region's shape, on its distance from the boundary and on how large the lost values are, so
 * those are carried over. */
#pragma once

#include "sim/workload/workload.h"

/* The size to compute: the scenario's `folded` keys, checked, or else enough for the faults. */
bool proxy_choose(const Workload *workload, const Machine *machine, const FaultSchedule *faults,
                  Scenario *scenario, MeshSize *size, GPtrArray *notes, GError **error);

/* True if what is computed has the workload's own base mesh, and if it is also refined as often. */
bool proxy_keeps_base_mesh(const Workload *workload);
bool proxy_is_whole(const Workload *workload);

/* The base cells of a proxy of this size. */
int proxy_cell_count(const Workload *workload, MeshSize size);

typedef struct {
    const Workload *workload;
    MeshSize size;
    Mesh *own_mesh; /* NULL if it has the workload's */
    Layout *layout; /* all on rank 0 */
} Proxy;

/* The workload must outlive it. */
Proxy proxy_create(const Workload *workload, MeshSize size);
void proxy_clear(Proxy *proxy);

/* The solver's settings for the proxy; the caller adds the hooks and supervisor. */
SolveSetup proxy_solve_setup(const Proxy *proxy);

typedef struct {
    CellId *cells; /* ascending; the caller frees them */
    int count;
    bool squeezed; /* the shape did not fit, and several lost cubes became one */
    double scale;  /* the factor by which the lost values must shrink or grow to match the job's */
} ProxyLoss;

/* What stands on the proxy for some lost cells of the workload. */
ProxyLoss proxy_map_loss(const Proxy *proxy, const CellId *lost, int lost_count);
