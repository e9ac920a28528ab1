/* The smaller mesh that the folded engine computes in place of a large one.
 *
 * The lost region's shape, its distance from the boundary and the size of the lost values are
 * carried over. What width and depth do to a fault's cost is left to sim/cost. */
#pragma once

#include "sim/workload/workload.h"

enum { DEFAULT_EFFORT = 1 };

/* The size to time: the scenario's `folded` keys, checked, or else what takes some seconds. It does
 * not depend on the faults, so that a job has one baseline. */
bool proxy_choose(const Workload *workload, Scenario *scenario, MeshSize *size, GPtrArray *notes,
                  GError **error);

/* Cubes per side that hold these lost cells with the gaps between them, within a limit; never fewer
 * than are timed. */
int proxy_cubes_for(const Workload *workload, const GArray *lost);

/* True if a solve of this size is within the budget of a `folded.effort`. */
bool proxy_is_affordable(const Workload *workload, MeshSize size, int effort);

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
    bool crowded;  /* the run's losses did not fit together, so it may lie on another */
    double scale;  /* the factor by which the lost values must shrink or grow to match the job's */
} ProxyLoss;

/* What stands on the proxy for some lost cells of the workload. They are among `all`, the cells
 * that the run loses, which are kept apart as far as there is room. */
ProxyLoss proxy_map_loss(const Proxy *proxy, const GArray *all, const CellId *lost, int lost_count);

/* Adds the cells of an abandoned incident on the proxy, which may have been placed elsewhere. */
void proxy_keep_lost(ProxyLoss *loss, const Incident *abandoned);

/* The root mean square of the exact solution over some of the workload's cells. */
double proxy_lost_rms(const Workload *workload, const CellId *lost, int lost_count);
