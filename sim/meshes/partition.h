/* Sharing out an unstructured mesh with METIS. */
#pragma once

#include "solver/mesh/layout.h"

/* Every rank gets a cell, and ranks with near numbers get near cells. The same input always gives
 * the same layout. */
Layout *partition_mesh(const Mesh *mesh, int ranks);
