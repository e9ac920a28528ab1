#include "sim/meshes/msh.h"

#include "sim/meshes/scanner.h"

#include <string.h>

enum { TETRAHEDRON = 4 };

typedef struct {
    Scanner scanner;
    bool is_version_2;
    GArray *nodes, *tetrahedra;
} Reader;

/* How many nodes an element has; fails for all volume elements but the linear tetrahedron. */
static int nodes_of_type(Scanner *scanner, gint64 type, gint64 tag)
{
    static const int NODES[] = {[1] = 2,   [2] = 3,   [3] = 4,   [4] = 4,  [8] = 3,   [9] = 6,
                                [10] = 9,  [15] = 1,  [16] = 8,  [20] = 9, [21] = 10, [22] = 12,
                                [23] = 15, [24] = 15, [25] = 21, [26] = 4, [27] = 5,  [28] = 6};
    static const char *const SHAPES[] = {[5] = "a hexahedron",
                                         [6] = "a prism",
                                         [7] = "a pyramid",
                                         [11] = "a second-order tetrahedron"};
    if (type > 0 && type < (gint64)G_N_ELEMENTS(NODES) && NODES[type] > 0)
        return NODES[type];
    const char *shape = type > 0 && type < (gint64)G_N_ELEMENTS(SHAPES) ? SHAPES[type] : NULL;
    scanner_fail(scanner,
                 "element %" G_GINT64_FORMAT " is %s (type %" G_GINT64_FORMAT
                 "); only 4-node tetrahedra can be "
                 "solved on, so mesh at order 1 and without recombination",
                 tag, shape ? shape : "no linear tetrahedron", type);
    return 0;
}

static void read_element_nodes(Reader *reader, gint64 type, gint64 tag)
{
    Scanner *scanner = &reader->scanner;
    MshTetrahedron element = {tag, {0}};
    for (int i = 0, count = nodes_of_type(scanner, type, tag); i < count; i++)
        element.nodes[i % 4] = reader->is_version_2 ? scanner_int(scanner) : scanner_size(scanner);
    if (type == TETRAHEDRON)
        g_array_append_val(reader->tetrahedra, element);
}

static Point read_point(Scanner *scanner)
{
    Point at;
    at.x = scanner_double(scanner);
    at.y = scanner_double(scanner);
    at.z = scanner_double(scanner);
    return at;
}

/* In version 2 a section's count is text even in a binary file. */
static gint64 read_count_line(Scanner *scanner)
{
    gint64 count = scanner_check_count(scanner, scanner_text_number(scanner));
    if (scanner->is_binary)
        scanner_skip_line(scanner);
    return count;
}

/* A parametric node also has its entity's dimension and number, and a parameter on a curve or two
 * on a surface. */
static void read_nodes_2(Reader *reader, bool is_parametric)
{
    Scanner *scanner = &reader->scanner;
    for (gint64 left = read_count_line(scanner); left > 0 && scanner_ok(scanner); left--) {
        MshNode node = {.tag = scanner_int(scanner)};
        node.at = read_point(scanner);
        g_array_append_val(reader->nodes, node);
        if (!is_parametric)
            continue;
        gint64 dimension = scanner_int(scanner);
        scanner_int(scanner);
        for (gint64 parameter = 0; dimension <= 2 && parameter < dimension; parameter++)
            scanner_double(scanner);
    }
}

/* Text gives each element's type and number of labels; binary gives them for a run of elements. */
static void read_elements_2(Reader *reader)
{
    Scanner *scanner = &reader->scanner;
    gint64 type = 0;
    gint64 labels = 0;
    for (gint64 left = read_count_line(scanner), run = 0; left > 0 && scanner_ok(scanner);
         left--, run--) {
        if (scanner->is_binary && run <= 0) {
            type = scanner_int(scanner);
            run = scanner_int(scanner);
            labels = scanner_int(scanner);
        }
        gint64 tag = scanner_int(scanner);
        if (!scanner->is_binary) {
            type = scanner_int(scanner);
            labels = scanner_int(scanner);
        }
        for (gint64 i = scanner_check_count(scanner, (double)labels); i > 0 && scanner_ok(scanner);
             i--)
            scanner_int(scanner);
        read_element_nodes(reader, type, tag);
    }
}

static gint64 read_block_count(Scanner *scanner)
{
    gint64 blocks = scanner_check_count(scanner, (double)scanner_size(scanner));
    for (int totals = 0; totals < 3; totals++)
        scanner_size(scanner);
    return blocks;
}

typedef struct {
    gint64 dimension, kind, count;
} Block;

static Block read_block_head(Scanner *scanner)
{
    Block block = {.dimension = scanner_int(scanner)};
    scanner_int(scanner);
    block.kind = scanner_int(scanner);
    block.count = scanner_check_count(scanner, (double)scanner_size(scanner));
    return block;
}

static void read_nodes_4(Reader *reader)
{
    Scanner *scanner = &reader->scanner;
    for (gint64 blocks = read_block_count(scanner); blocks > 0 && scanner_ok(scanner); blocks--) {
        Block block = read_block_head(scanner);
        guint first = reader->nodes->len;
        for (gint64 i = 0; i < block.count && scanner_ok(scanner); i++) {
            MshNode node = {.tag = scanner_size(scanner)};
            g_array_append_val(reader->nodes, node);
        }
        for (guint i = first; i < reader->nodes->len && scanner_ok(scanner); i++) {
            g_array_index(reader->nodes, MshNode, i).at = read_point(scanner);
            for (gint64 parameter = 0; block.kind && parameter < MIN(block.dimension, 3);
                 parameter++)
                scanner_double(scanner);
        }
    }
}

static void read_elements_4(Reader *reader)
{
    Scanner *scanner = &reader->scanner;
    for (gint64 blocks = read_block_count(scanner); blocks > 0 && scanner_ok(scanner); blocks--) {
        Block block = read_block_head(scanner);
        for (gint64 i = 0; i < block.count && scanner_ok(scanner); i++)
            read_element_nodes(reader, block.kind, scanner_size(scanner));
    }
}

static void read_format(Reader *reader)
{
    Scanner *scanner = &reader->scanner;
    double version = scanner_text_number(scanner);
    bool is_binary = scanner_text_number(scanner) != 0;
    double size_bytes = scanner_text_number(scanner);
    reader->is_version_2 = version >= 2 && version <= 2.2;
    if ((!reader->is_version_2 && version != 4.1) || (size_bytes != 4 && size_bytes != 8))
        scanner_fail(scanner, "MSH %g is not read; export it with -format msh41 or msh22", version);
    if (!is_binary || !scanner_ok(scanner))
        return;
    scanner_skip_line(scanner);
    scanner->is_binary = true;
    scanner->size_bytes = (size_t)size_bytes;
    gint64 one = scanner_int(scanner);
    scanner->swaps_bytes = one != 1;
    if (one != 1 && one != 1 << 24)
        scanner_fail(scanner, "the binary data is damaged, perhaps by a conversion of line ends; "
                              "export the mesh again");
}

static void read_section(Reader *reader, const char *name)
{
    Scanner *scanner = &reader->scanner;
    g_autofree char *closing = g_strconcat("$End", name + 1, NULL);
    if (scanner->is_binary)
        scanner_skip_line(scanner);
    if (strcmp(name, "$MeshFormat") == 0) {
        read_format(reader);
    } else if (reader->is_version_2 &&
               (strcmp(name, "$Nodes") == 0 || strcmp(name, "$ParametricNodes") == 0)) {
        read_nodes_2(reader, strcmp(name, "$Nodes") != 0);
    } else if (strcmp(name, "$Nodes") == 0) {
        read_nodes_4(reader);
    } else if (strcmp(name, "$Elements") == 0) {
        (reader->is_version_2 ? read_elements_2 : read_elements_4)(reader);
    } else {
        const char *found =
            memmem(scanner->at, (size_t)(scanner->end - scanner->at), closing, strlen(closing));
        scanner->at = found ? found : scanner->end;
    }
    g_autofree char *word = scanner_word(scanner);
    if (strcmp(word, closing) != 0)
        scanner_fail(scanner,
                     "expected %.40s, not '%.40s'; a count is wrong or the file is cut short",
                     closing, word);
}

bool msh_parse(const char *name, const char *bytes, size_t length, GArray *nodes,
               GArray *tetrahedra, GError **error)
{
    GError *problem = NULL;
    Reader reader = {
        {name, bytes, bytes, bytes + length, .error = &problem}, false, nodes, tetrahedra};
    for (bool has_format = false; !problem;) {
        g_autofree char *word = scanner_word(&reader.scanner);
        if (!*word && has_format && reader.scanner.at == reader.scanner.end)
            return true;
        has_format |= strcmp(word, "$MeshFormat") == 0;
        if (!has_format && strcmp(word, "$Comments") != 0)
            scanner_fail(&reader.scanner,
                         "not a Gmsh mesh, which begins with $MeshFormat; make one with 'gmsh -3'");
        else if (*word != '$')
            scanner_fail(&reader.scanner, "expected a section such as $Nodes, not '%.40s'", word);
        else
            read_section(&reader, word);
    }
    g_propagate_error(error, problem);
    return false;
}
