#include "sim/meshes/gmsh.h"

#include "sim/base/encoding.h"
#include "sim/base/files.h"
#include "sim/base/text.h"
#include "sim/meshes/msh.h"
#include "solver/mesh/cube.h"
#include "solver/support/memory.h"

#include <math.h>
#include <string.h>

/* Far more than any sound mesh has; work at a vertex grows with the square of this. */
enum { MOST_CELLS_AT_A_VERTEX = 2000 };

typedef struct {
    const char *name;
    GArray *nodes, *tetrahedra;
    Point *vertices; /* those in use, in order of first use */
    int vertex_count;
    Cell *cells;
} Builder;

static BaseMesh *base_mesh_create(Mesh *mesh, Frame frame, char *digest)
{
    BaseMesh *base = g_new0(BaseMesh, 1);
    *base = (BaseMesh){mesh, frame, digest, g_ptr_array_new_with_free_func(g_free)};
    return base;
}

BaseMesh *base_mesh_of_cubes(int cubes)
{
    return base_mesh_create(cube_mesh_create(cubes), (Frame){{0, 0, 0}, 1}, g_strdup(""));
}

void base_mesh_free(void *base)
{
    BaseMesh *own = base;
    mesh_destroy(own->mesh);
    g_ptr_array_unref(own->notes);
    g_free(own->digest);
    g_free(own);
}

static int compare_tags(const void *left, const void *right)
{
    gint64 a = ((const MshNode *)left)->tag;
    gint64 b = ((const MshNode *)right)->tag;
    return (a > b) - (a < b);
}

static gint64 element_tag(const Builder *builder, CellId cell)
{
    return g_array_index(builder->tetrahedra, MshTetrahedron, cell).tag;
}

static bool resolve_nodes(Builder *builder, GError **error)
{
    GArray *nodes = builder->nodes;
    g_array_sort(nodes, compare_tags);
    for (guint i = 1; i < nodes->len; i++)
        if (g_array_index(nodes, MshNode, i).tag == g_array_index(nodes, MshNode, i - 1).tag)
            return FAIL(error, "%s: node %" G_GINT64_FORMAT " is defined twice", builder->name,
                        g_array_index(nodes, MshNode, i).tag);
    g_autofree int *vertex_of = NEW(int, nodes->len);
    g_autofree int *uses = NEW(int, nodes->len);
    for (guint i = 0; i < 4 * builder->tetrahedra->len; i++) {
        MshNode wanted = {
            .tag = g_array_index(builder->tetrahedra, MshTetrahedron, i / 4).nodes[i % 4]};
        guint node = 0;
        bool found = g_array_binary_search(nodes, &wanted, compare_tags, &node);
        Point at = found ? g_array_index(nodes, MshNode, node).at : wanted.at;
        const char *flaw = !found                                 ? "the file does not define"
                           : !(point_dot(at, at) < 1e60)          ? "has no finite position"
                           : uses[node] == MOST_CELLS_AT_A_VERTEX ? "thousands of others use too"
                                                                  : NULL;
        if (flaw)
            return FAIL(error,
                        "%s: element %" G_GINT64_FORMAT " uses node %" G_GINT64_FORMAT ", which %s",
                        builder->name, element_tag(builder, (CellId)(i / 4)), wanted.tag, flaw);
        if (uses[node]++ == 0) {
            vertex_of[node] = builder->vertex_count;
            builder->vertices[builder->vertex_count++] = at;
        }
        builder->cells[i / 4].corner[i % 4] = vertex_of[node];
    }
    return true;
}

static void explain_defect(const Builder *builder, MeshDefect defect, GError **error)
{
    gint64 tag = element_tag(builder, defect.cell);
    gint64 other = element_tag(builder, defect.other);
    if (defect.kind == MESH_FLAT_CELL)
        error_set(error, EXIT_BAD_INPUT,
                  "%s: element %" G_GINT64_FORMAT " is flat: its four nodes lie in a plane; "
                  "mesh again, or optimise the mesh",
                  builder->name, tag);
    else
        error_set(
            error, EXIT_BAD_INPUT, "%s: elements %" G_GINT64_FORMAT " and %" G_GINT64_FORMAT " %s",
            builder->name, tag, other,
            defect.kind == MESH_DUPLICATE_CELL ? "are duplicates; remove one (MSH 2.2 repeats a "
                                                 "volume that is in two physical groups)"
                                               : "share a face with a third; the volumes overlap");
}

static Frame frame_around(const Mesh *mesh)
{
    Point low = mesh->vertices[0];
    Point high = low;
    for (const Point *at = mesh->vertices; at < mesh->vertices + mesh->vertex_count; at++) {
        low = (Point){fmin(low.x, at->x), fmin(low.y, at->y), fmin(low.z, at->z)};
        high = (Point){fmax(high.x, at->x), fmax(high.y, at->y), fmax(high.z, at->z)};
    }
    return (Frame){low, fmax(high.x - low.x, fmax(high.y - low.y, high.z - low.z))};
}

static int compare_points(const void *left, const void *right)
{
    return memcmp(left, right, sizeof(Point)); /* NOLINT: any order that puts equal bits together */
}

/* Reorders the builder's vertices. */
static void remark_on(Builder *builder, GPtrArray *notes)
{
    int inverted = 0;
    for (guint cell = 0; cell < builder->tetrahedra->len; cell++) {
        Point corners[4];
        for (int i = 0; i < 4; i++)
            corners[i] = builder->vertices[builder->cells[cell].corner[i]];
        inverted += point_determinant(corners) < 0;
    }
    if (inverted > 0)
        notes_add(notes, "%d inverted cell%s of the mesh %s reoriented.", inverted,
                  text_plural(inverted), inverted == 1 ? "was" : "were");
    qsort(builder->vertices, (size_t)builder->vertex_count, sizeof(Point), compare_points);
    int coincident = 0;
    for (int i = 1; i < builder->vertex_count; i++)
        coincident += compare_points(&builder->vertices[i - 1], &builder->vertices[i]) == 0;
    if (coincident > 0)
        notes_add(notes,
                  "%d of the mesh's nodes lie on others, so the volumes that meet there are solved "
                  "apart. "
                  "Gmsh's 'Coherence' joins them.",
                  coincident);
}

BaseMesh *gmsh_parse(const char *name, const char *bytes, size_t length, GError **error)
{
    bool was_reencoded = length >= 2 && ((unsigned char)bytes[0] >= 0xEF || !bytes[0] || !bytes[1]);
    g_autofree char *decoded =
        was_reencoded ? encoding_decode(name, bytes, length, NULL, error) : NULL;
    g_autoptr(GArray) nodes = g_array_new(false, false, sizeof(MshNode));
    g_autoptr(GArray) tetrahedra = g_array_new(false, false, sizeof(MshTetrahedron));
    if ((was_reencoded && !decoded) ||
        !msh_parse(name, decoded ? decoded : bytes, decoded ? strlen(decoded) : length, nodes,
                   tetrahedra, error))
        return NULL;
    if (tetrahedra->len == 0) {
        error_set(error, EXIT_BAD_INPUT,
                  "%s: the mesh has no tetrahedra; make it with 'gmsh -3', and if it has physical "
                  "groups, "
                  "put the volume in one",
                  name);
        return NULL;
    }
    g_autofree Cell *cells = NEW(Cell, tetrahedra->len);
    Builder builder = {name, nodes, tetrahedra, NEW(Point, nodes->len), 0, cells};
    MeshDefect defect = {MESH_SOUND, 0, 0};
    Mesh *mesh = resolve_nodes(&builder, error)
                     ? mesh_create(builder.vertices, builder.vertex_count, cells,
                                   (int)tetrahedra->len, &defect)
                     : NULL;
    if (defect.kind != MESH_SOUND)
        explain_defect(&builder, defect, error);
    BaseMesh *base = mesh ? base_mesh_create(mesh, frame_around(mesh),
                                             g_compute_checksum_for_data(
                                                 G_CHECKSUM_SHA256, (const guchar *)bytes, length))
                          : NULL;
    if (base)
        remark_on(&builder, base->notes);
    g_free(builder.vertices);
    return base;
}

BaseMesh *gmsh_read(const char *path, GError **error)
{
    g_autoptr(GString) bytes = file_read(path, MESH_MOST_BYTES, error);
    return bytes ? gmsh_parse(path, bytes->str, bytes->len, error) : NULL;
}
