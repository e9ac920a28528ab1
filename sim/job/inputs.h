/* The large things that scenarios name: platforms, logs, meshes, layouts and placements. Each is
 * made once, and shared by all jobs that name the same one. They live as long as this cache. */
#pragma once

#include "sim/faults/schedule.h"
#include "sim/meshes/gmsh.h"
#include "solver/mesh/layout.h"

typedef struct Inputs Inputs;

/* Starts empty. */
Inputs *inputs_create(void);
void inputs_free(Inputs *inputs);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Inputs, inputs_free)

/* Each gives NULL and an error if its file cannot be used. */
const Platform *inputs_platform(Inputs *inputs, Scenario *scenario, GError **error);
const BaseMesh *inputs_mesh(Inputs *inputs, Scenario *scenario, GError **error);
LogSource inputs_logs(Inputs *inputs);

/* For a mesh, a platform and a layout from the same cache. */
const Layout *inputs_layout(Inputs *inputs, Scenario *scenario, const Mesh *mesh, int ranks);
const Placement *inputs_placement(Inputs *inputs, const PlacementRequest *request,
                                  const Platform *platform, const Layout *layout, GError **error);
