#include "sim/export/vtk.h"

#include "solver/multigrid/data.h"
#include "solver/support/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

enum { MOST_NODES = 2500000, VTK_TETRA = 10 };
enum {
    PRIMAL,
    PRIMAL_RESIDUAL,
    MULTIPLIER,
    MULTIPLIER_RESIDUAL,
    OWNER,
    POINTS,
    CONNECTIVITY,
    OFFSETS,
    TYPES,
    ARRAY_COUNT
};

typedef struct {
    int descriptor, n;
    size_t nodes, elements; /* of one cell */
    size_t cell_bytes[ARRAY_COUNT], start[ARRAY_COUNT + 1];
    int32_t *connectivity; /* within one cell */
    char *header;
    int problem; /* an errno */
} File;

int vtk_refinements(int cell_count, int refinements)
{
    while (refinements > 0 &&
           (double)cell_count * (double)lattice_size(CELL, 1 << refinements) > MOST_NODES)
        refinements--;
    return refinements;
}

/* An element is a path of three steps along the axes. Odd paths get two nodes swapped, so that all
 * elements of a cell turn the same way. */
static int32_t *list_elements(int n)
{
    static const int PATHS[6][3] = {{DX, DY, DZ}, {DY, DZ, DX}, {DZ, DX, DY},
                                    {DX, DZ, DY}, {DY, DX, DZ}, {DZ, DY, DX}};
    int32_t *connectivity = NEW(int32_t, 4 * n * n * n);
    int32_t *next = connectivity;
    for (Walk w = lattice_walk(CELL, n, false); w.more; lattice_advance(&w))
        for (int path = 0; path < 6; path++) {
            Node nodes[4] = {w.node};
            bool inside = true;
            for (int i = 0; i < 3; i++) {
                nodes[i + 1] = lattice_step(nodes[i], PATHS[path][i]);
                inside &= lattice_part(n, nodes[i + 1]) != 0;
            }
            for (int i = 0; inside && i < 4; i++)
                *next++ = (int32_t)lattice_index(n, nodes[path >= 3 && i < 2 ? 1 - i : i]);
        }
    return connectivity;
}

#define ARRAY(attributes) "<DataArray " attributes " format=\"appended\" offset=\"%zu\"/>\n"

/* The caller frees it. */
static char *describe_point_data(const Equation *equation, const size_t *start)
{
    /* clang-format off */
    if (equation->multipliers == 0)
        return g_strdup_printf(
            "<PointData Scalars=\"solution\">\n"
            ARRAY("type=\"Float64\" Name=\"solution\"")
            ARRAY("type=\"Float64\" Name=\"residual\""),
            start[PRIMAL], start[PRIMAL_RESIDUAL]);
    return g_strdup_printf(
        "<PointData Vectors=\"velocity\" Scalars=\"pressure\">\n"
        ARRAY("type=\"Float64\" Name=\"velocity\" NumberOfComponents=\"3\"")
        ARRAY("type=\"Float64\" Name=\"velocity_residual\" NumberOfComponents=\"3\"")
        ARRAY("type=\"Float64\" Name=\"pressure\"")
        ARRAY("type=\"Float64\" Name=\"pressure_residual\""),
        start[PRIMAL], start[PRIMAL_RESIDUAL], start[MULTIPLIER], start[MULTIPLIER_RESIDUAL]);
    /* clang-format on */
}

static void lay_out(File *file, const Equation *equation, int cell_count)
{
    size_t nodes = file->nodes;
    size_t elements = file->elements;
    size_t primal = 8 * nodes * (size_t)equation->primal;
    size_t multiplier = 8 * nodes * (size_t)equation->multipliers;
    const size_t cell_bytes[] = {primal,     primal,        multiplier,   multiplier, 4 * elements,
                                 24 * nodes, 16 * elements, 4 * elements, elements};
    size_t *start = file->start;
    for (int array = 0; array < ARRAY_COUNT; array++) {
        file->cell_bytes[array] = cell_bytes[array];
        start[array + 1] = start[array] + (cell_bytes[array] > 0) * sizeof(uint64_t) +
                           (size_t)cell_count * cell_bytes[array];
    }
    g_autofree char *point_data = describe_point_data(equation, start);
    /* clang-format off */
    file->header = g_strdup_printf(
        "<?xml version=\"1.0\"?>\n"
        "<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"%s\" header_type=\"UInt64\">\n"
        "<UnstructuredGrid><Piece NumberOfPoints=\"%zu\" NumberOfCells=\"%zu\">\n"
        "%s</PointData><CellData>\n"
        ARRAY("type=\"Int32\" Name=\"owner\"")
        "</CellData><Points>\n"
        ARRAY("type=\"Float64\" Name=\"Points\" NumberOfComponents=\"3\"")
        "</Points><Cells>\n"
        ARRAY("type=\"Int32\" Name=\"connectivity\"")
        ARRAY("type=\"Int32\" Name=\"offsets\"")
        ARRAY("type=\"UInt8\" Name=\"types\"")
        "</Cells></Piece></UnstructuredGrid>\n<AppendedData encoding=\"raw\">\n_",
        G_BYTE_ORDER == G_LITTLE_ENDIAN ? "LittleEndian" : "BigEndian",
        (size_t)cell_count * nodes, (size_t)cell_count * elements,
        point_data, start[OWNER], start[POINTS], start[CONNECTIVITY], start[OFFSETS], start[TYPES]);
    /* clang-format on */
}

static void put(File *file, size_t offset, const void *bytes, size_t count)
{
    for (size_t done = 0; done < count && !file->problem;) {
        ssize_t written = pwrite(file->descriptor, (const char *)bytes + done, count - done,
                                 (off_t)(offset + done));
        file->problem = written < 0 ? errno : 0;
        done += (size_t)MAX(written, 0);
    }
}

static void put_frame(File *file, int cell_count)
{
    static const char FOOTER[] = "\n</AppendedData>\n</VTKFile>\n";
    size_t base = strlen(file->header);
    put(file, 0, file->header, base);
    for (int array = 0; array < ARRAY_COUNT; array++)
        if (file->cell_bytes[array] > 0)
            put(file, base + file->start[array],
                &(uint64_t){(size_t)cell_count * file->cell_bytes[array]}, sizeof(uint64_t));
    put(file, base + file->start[ARRAY_COUNT], FOOTER, strlen(FOOTER));
}

static void fill_nodes(const File *file, const Region *region, int local, const Point corners[4],
                       void **arrays)
{
    const Level *level = region_finest(region);
    const double *residual = data_last_residual(region, local);
    size_t primal = (size_t)region->equation->primal;
    size_t components = (size_t)equation_components(region->equation);
    int stride = level->n / file->n;
    size_t i = 0;
    for (Walk w = lattice_walk(CELL, file->n, false); w.more; lattice_advance(&w), i++) {
        ptrdiff_t index = lattice_index(
            level->n, (Node){stride * w.node.x, stride * w.node.y, stride * w.node.z});
        Point at = lattice_position(corners, file->n, w.node);
        double values[MOST_COMPONENTS];
        data_at_node(region, local, (size_t)index, values);
        for (size_t j = 0; j < components; j++) {
            int array = j < primal ? PRIMAL : MULTIPLIER;
            size_t entry = j < primal ? primal * i + j : i;
            ((double *)arrays[array])[entry] = values[j];
            ((double *)arrays[array + 1])[entry] =
                residual[(size_t)(region->stride * index) + j] / level->n;
        }
        memcpy((double *)arrays[POINTS] + 3 * i, (double[]){at.x, at.y, at.z}, 3 * sizeof(double));
    }
}

static void put_cell(File *file, const Region *region, int local, Rank owner)
{
    size_t cell = (size_t)region->plan.cells[local].id;
    Point corners[4];
    mesh_corners(region->setup.layout->mesh, (CellId)cell, corners);
    void *arrays[ARRAY_COUNT];
    for (int array = 0; array < ARRAY_COUNT; array++)
        arrays[array] = NEW(char, file->cell_bytes[array]);
    fill_nodes(file, region, local, corners, arrays);
    size_t mirrored = point_determinant(corners) < 0;
    for (size_t element = 0; element < file->elements; element++) {
        for (size_t i = 0; i < 4; i++)
            ((int32_t *)arrays[CONNECTIVITY])[4 * element + i] =
                (int32_t)(cell * file->nodes) +
                file->connectivity[4 * element + (i < 2 ? i ^ mirrored : i)];
        ((int32_t *)arrays[OFFSETS])[element] =
            (int32_t)(4 * (cell * file->elements + element + 1));
        ((int32_t *)arrays[OWNER])[element] = owner;
        ((uint8_t *)arrays[TYPES])[element] = VTK_TETRA;
    }
    for (int array = 0; array < ARRAY_COUNT; array++) {
        put(file,
            strlen(file->header) + file->start[array] + sizeof(uint64_t) +
                cell * file->cell_bytes[array],
            arrays[array], file->cell_bytes[array]);
        g_free(arrays[array]);
    }
}

bool vtk_write(const char *path, const Region *region, const Rank *owners, GError **error)
{
    int cell_count = region->setup.layout->mesh->cell_count;
    int n = 1 << vtk_refinements(cell_count, region->setup.finest);
    File file = {open(path, O_WRONLY | O_CLOEXEC), n, lattice_size(CELL, n), (size_t)(n * n * n),
                 .connectivity = list_elements(n)};
    file.problem = file.descriptor < 0 ? errno : 0;
    lay_out(&file, region->equation, cell_count);
    for (int local = 0; local < region->plan.cell_count; local++) {
        CellId cell = region->plan.cells[local].id;
        if (cell == 0)
            put_frame(&file, cell_count);
        put_cell(&file, region, local, owners ? owners[cell] : cell);
    }
    if (file.descriptor >= 0 && close(file.descriptor) != 0)
        file.problem = errno;
    g_free(file.connectivity);
    g_free(file.header);
    return !file.problem ||
           FAIL_INTERNAL(error, "cannot write the VTK file: %s", g_strerror(file.problem));
}
