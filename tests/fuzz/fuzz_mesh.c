#include "sim/meshes/gmsh.h"
#include "tests/fuzz/target.h"

bool fuzz_read(const char *bytes, size_t length, GError **error)
{
    BaseMesh *base = gmsh_parse("input", bytes, length, error);
    if (base)
        base_mesh_free(base);
    return base != NULL;
}
