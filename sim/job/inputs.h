/* The large things that scenarios name: platforms, logs, meshes, layouts and placements. Each is
 * made once, and shared by all jobs of a study that name the same one. They live as long as the
 * cache.
 */
#pragma once

#include "sim/logs/log.h"
#include "sim/meshes/gmsh.h"
#include "sim/platform/placement.h"
#include "solver/mesh/layout.h"

typedef struct Inputs Inputs;

Inputs *inputs_create(void);
void inputs_free(Inputs *inputs);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Inputs, inputs_free)

const Platform *inputs_platform(Inputs *inputs, const Scenario *scenario, GError **error);
const Log *inputs_log(Inputs *inputs, const Scenario *scenario, GError **error);
const BaseMesh *inputs_mesh(Inputs *inputs, const Scenario *scenario, GError **error);
const Layout *inputs_layout(Inputs *inputs, const Scenario *scenario, const Mesh *mesh);
const Placement *inputs_placement(Inputs *inputs, const Scenario *scenario,
                                  const Platform *platform, const Layout *layout, GError **error);

/* Text that is equal for two scenarios if they agree on the listed keys or sections. */
char *inputs_signature(const Scenario *scenario, const char *const *keys);
