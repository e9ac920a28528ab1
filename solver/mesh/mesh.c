#include "solver/mesh/mesh.h"

#include "solver/mesh/ordering.h"
#include "solver/support/memory.h"

#include <limits.h>
#include <stdlib.h>

Mesh *mesh_adopt(Point *vertices, int vertex_count, Cell *cells, int cell_count)
{
    int corners = count_as_int(4 * (size_t)cell_count, "corners of tetrahedra");
    int starts = count_as_int((size_t)vertex_count + 1, "vertices");
    Mesh *mesh = NEW(Mesh, 1);
    *mesh = (Mesh){
        .vertex_count = vertex_count,
        .cell_count = cell_count,
        .vertices = vertices,
        .cells = cells,
        .boundary = NEW(uint16_t, cell_count),
        .first_around = NEW(int, starts),
        .around = NEW(CellId, corners),
    };
    int *first = mesh->first_around;
    for (CellId cell = 0; cell < cell_count; cell++)
        for (int i = 0; i < 4; i++)
            first[cells[cell].corner[i]]++;
    for (VertexId vertex = 1; vertex <= vertex_count; vertex++)
        first[vertex] += first[vertex - 1];
    for (CellId cell = cell_count - 1; cell >= 0; cell--)
        for (int i = 0; i < 4; i++)
            mesh->around[--first[cells[cell].corner[i]]] = cell;
    return mesh;
}

Mesh *mesh_create(const Point *vertices, int vertex_count, const Cell *cells, int cell_count,
                  MeshDefect *defect)
{
    Cell *ordered = memory_copied(cells, (size_t)cell_count, sizeof *cells);
    for (CellId cell = 0; cell < cell_count; cell++)
        if (!ordering_improve(vertices, &ordered[cell])) {
            *defect = (MeshDefect){MESH_FLAT_CELL, cell, cell};
            free(ordered);
            return NULL;
        }
    Mesh *mesh = mesh_adopt(memory_copied(vertices, (size_t)vertex_count, sizeof *vertices),
                            vertex_count, ordered, cell_count);
    *defect = mesh_find_boundary(mesh);
    if (defect->kind == MESH_SOUND)
        return mesh;
    mesh_destroy(mesh);
    return NULL;
}

void mesh_destroy(Mesh *mesh)
{
    if (!mesh)
        return;
    free(mesh->vertices);
    free(mesh->cells);
    free(mesh->boundary);
    free(mesh->first_around);
    free(mesh->around);
    free(mesh);
}

/* Marks a surface face, and its edges and vertices, in every cell that has them. */
static void mark_surface_face(Mesh *mesh, CellId cell, Part face, const Star *star)
{
    for (int i = 0; i < star->count; i++) {
        Neighbour other = star->items[i];
        Part touched = mesh_same_part(mesh, cell, face & other.shared, other.cell);
        mesh->boundary[other.cell] |= (uint16_t)parts_within(touched);
    }
}

static MeshDefect mark_surface(Mesh *mesh, CellId cell, const Star *star)
{
    PartSet paired = 0;
    for (int i = 0; i < star->count; i++) {
        Neighbour other = star->items[i];
        if (other.cell == cell || part_dimension(other.shared) < FACE)
            continue;
        if (other.shared == PART_CELL)
            return (MeshDefect){MESH_DUPLICATE_CELL, cell, other.cell};
        if (parts_hold(paired, other.shared))
            return (MeshDefect){MESH_CROWDED_FACE, cell, other.cell};
        paired |= 1U << other.shared;
    }
    for (unsigned corner = 0; corner < 4; corner++) {
        Part face = PART_CELL & ~(1U << corner);
        if (!parts_hold(paired, face))
            mark_surface_face(mesh, cell, face, star);
    }
    return (MeshDefect){MESH_SOUND, 0, 0};
}

MeshDefect mesh_find_boundary(Mesh *mesh)
{
    MeshDefect worst = {MESH_SOUND, 0, 0};
    Star star = {0};
    /* A duplicate also crowds its neighbours' faces; go on looking for that better explanation. */
    for (CellId cell = 0; cell < mesh->cell_count && worst.kind != MESH_DUPLICATE_CELL; cell++) {
        mesh_star(mesh, cell, &star);
        MeshDefect defect = mark_surface(mesh, cell, &star);
        if (worst.kind == MESH_SOUND || defect.kind == MESH_DUPLICATE_CELL)
            worst = defect;
    }
    free(star.items);
    return worst;
}

void mesh_corners(const Mesh *mesh, CellId cell, Point corners[4])
{
    for (int i = 0; i < 4; i++)
        corners[i] = mesh->vertices[mesh->cells[cell].corner[i]];
}

Orientation mesh_orientation(const Mesh *mesh, CellId cell, Part part)
{
    const VertexId *vertex = mesh->cells[cell].corner;
    Orientation orientation = {.dimension = (uint8_t)part_dimension(part)};
    for (uint8_t corner = 0; corner < 4; corner++) {
        if (!(part >> corner & 1))
            continue;
        int place = 0;
        for (int other = 0; other < 4; other++)
            place += (part >> other & 1) && vertex[other] < vertex[corner];
        orientation.corner[place] = corner;
    }
    return orientation;
}

Part mesh_same_part(const Mesh *mesh, CellId cell, Part part, CellId other)
{
    Part same = 0;
    for (unsigned i = 0; i < 4; i++)
        for (unsigned j = 0; j < 4; j++)
            if ((part >> i & 1) && mesh->cells[cell].corner[i] == mesh->cells[other].corner[j])
                same |= 1U << j;
    return same;
}

static double count_nodes(const Mesh *mesh, int n, bool with_boundary)
{
    double unknowns = 0;
    Star star = {0};
    for (CellId cell = 0; cell < mesh->cell_count; cell++) {
        mesh_star(mesh, cell, &star);
        PartSet counted = with_boundary ? 0 : mesh->boundary[cell];
        for (int i = 0; star.items[i].cell < cell; i++)
            counted |= parts_within(star.items[i].shared);
        for (Part part = PART_FIRST; part < PART_LIMIT; part++)
            if (!parts_hold(counted, part))
                unknowns += (double)lattice_inner_size(part_dimension(part), n);
    }
    free(star.items);
    return unknowns;
}

double mesh_unknowns(const Mesh *mesh, int n)
{
    return count_nodes(mesh, n, false);
}

double mesh_nodes(const Mesh *mesh, int n)
{
    return count_nodes(mesh, n, true);
}

void mesh_star(const Mesh *mesh, CellId cell, Star *star)
{
    const CellId *next[4];
    const CellId *end[4];
    int most = 0;
    for (int i = 0; i < 4; i++) {
        const int *first = mesh->first_around + mesh->cells[cell].corner[i];
        next[i] = mesh->around + first[0];
        end[i] = mesh->around + first[1];
        most += first[1] - first[0];
    }
    if (!star->items || most > star->capacity) {
        star->capacity = most;
        star->items = memory_resized(star->items, (size_t)most, sizeof *star->items);
    }
    /* A merge of the four corners' ascending lists. */
    for (star->count = 0;; star->count++) {
        CellId heads[4];
        Neighbour lowest = {INT_MAX, 0};
        for (int i = 0; i < 4; i++) {
            heads[i] = next[i] < end[i] ? *next[i] : INT_MAX;
            lowest.cell = heads[i] < lowest.cell ? heads[i] : lowest.cell;
        }
        if (lowest.cell == INT_MAX)
            return;
        for (unsigned i = 0; i < 4; i++) {
            unsigned has = heads[i] == lowest.cell;
            lowest.shared |= has << i;
            next[i] += has;
        }
        star->items[star->count] = lowest;
    }
}
