/* A base mesh from a Gmsh file. Its tetrahedra are numbered from 0 in the file's order. */
#pragma once

#include "sim/base/error.h"
#include "solver/equations/solutions.h"
#include "solver/mesh/mesh.h"

enum { MESH_MOST_BYTES = 2000000000 };

typedef struct {
    Mesh *mesh;
    Frame frame;
    char *digest; /* "" for a built-in mesh */
    GPtrArray *notes;
} BaseMesh;

/* The unit cube, with this many cubes per side. */
BaseMesh *base_mesh_of_cubes(int cubes);

/* A NUL must follow the bytes. */
BaseMesh *gmsh_parse(const char *name, const char *bytes, size_t length, GError **error);
BaseMesh *gmsh_read(const char *path, GError **error);

void base_mesh_free(void *base); /* untyped, to fit GLib's tables */
