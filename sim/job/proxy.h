/* The smaller mesh that the folded engine computes in place of a large one.
 *
 * The cycles that a fault costs barely depend on the size of the problem. They do depend on the
 * lost region's shape, on its distance from the boundary and on how large the lost values are, so
 * those are carried over. */
#pragma once

#include "sim/job/job.h"

/* Fills in the scenario's `folded` keys where they are not given, and checks them. */
bool proxy_choose(Job *job, GError **error);

/* True if the proxy has the job's own base mesh, and if it is also refined as often. */
bool proxy_keeps_base_mesh(const Scenario *scenario);
bool proxy_is_whole(const Scenario *scenario);

typedef struct {
    CellId *cells; /* ascending; the caller frees them */
    int count;
    bool squeezed; /* the shape did not fit, and several lost cubes became one */
    double damage; /* the factor by which the lost values must shrink or grow to match the job's */
} ProxyLoss;

/* `size` is the proxy's cubes per side. */
ProxyLoss proxy_map_loss(const Job *job, const Mesh *proxy, int size, const CellId *lost,
                         int lost_count);
