/* The nodes and tetrahedra of a Gmsh file: MSH 2.2 or 4.1, text or binary. */
#pragma once

#include "sim/base/error.h"
#include "solver/support/point.h"

typedef struct {
    gint64 tag;
    Point at;
} MshNode;

typedef struct {
    gint64 tag, nodes[4];
} MshTetrahedron;

/* Appends to arrays of those. Points, lines and surface elements are skipped; any other volume
 * element is an error. A NUL must follow the bytes. */
bool msh_parse(const char *name, const char *bytes, size_t length, GArray *nodes,
               GArray *tetrahedra, GError **error);
