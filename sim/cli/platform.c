#include "sim/base/files.h"
#include "sim/base/text.h"
#include "sim/cli/commands.h"
#include "sim/cli/console.h"
#include "sim/platform/designs.h"
#include "sim/platform/reader.h"
#include "sim/report/table.h"

#include <math.h>
#include <string.h>

static char *list_builtins(GError **error)
{
    g_auto(GStrv) names = platform_builtin_names();
    Table *table = table_create(1);
    const char *const headings[] = {"name", "nodes", "cores"};
    for (guint i = 0; i < G_N_ELEMENTS(headings); i++)
        table_set(table, 0, i, g_strdup(headings[i]));
    for (guint i = 0; names[i] && !*error; i++) {
        g_autofree char *path = platform_builtin_path(names[i], "platform", error);
        g_autoptr(Platform) platform = platform_read(path, false, error);
        if (!platform)
            break;
        table_set(table, i + 1, 0, g_strdup(names[i]));
        table_set(table, i + 1, 1, g_strdup(text_count(platform->host_count).text));
        table_set(table, i + 1, 2, g_strdup(text_count(platform_cores(platform)).text));
    }
    GString *out = g_string_new(NULL);
    table_print(table, out);
    g_string_append(out,
                    "\n'exafault platform NAME' prints one, to edit and use as platform.file.\n");
    return g_string_free(out, *error != NULL);
}

static char *write_bgq(const char *racks_text, GError **error)
{
    double racks = 0;
    if (racks_text && text_to_number(racks_text, &racks) && racks > 0 && racks <= BGQ_MOST_RACKS &&
        2 * racks == floor(2 * racks))
        return design_bgq((int)(2 * racks));
    error_set(error, EXIT_BAD_INPUT,
              "'platform bgq' needs --racks N, from 0.5 to %d in steps of a half", BGQ_MOST_RACKS);
    return NULL;
}

static char *write_torus(const char *shape, GError **error)
{
    g_auto(GStrv) sides = g_strsplit_set(shape ? shape : "", ",x", -1);
    guint count = g_strv_length(sides);
    int dimensions[TORUS_MOST_DIMENSIONS];
    double nodes = 1;
    bool valid = count >= 1 && count <= TORUS_MOST_DIMENSIONS;
    for (guint i = 0; valid && i < count; i++) {
        gint64 side = 0;
        valid =
            g_ascii_string_to_signed(g_strstrip(sides[i]), 10, 1, PLATFORM_MOST_HOSTS, &side, NULL);
        dimensions[i] = (int)side;
        nodes *= (double)side;
    }
    if (valid && nodes <= PLATFORM_MOST_HOSTS)
        return design_torus(dimensions, (int)count);
    error_set(
        error, EXIT_BAD_INPUT,
        "'platform torus' needs --dims such as 4,4,2: up to %d sides, with at most %s nodes in all",
        TORUS_MOST_DIMENSIONS, text_count(PLATFORM_MOST_HOSTS).text);
    return NULL;
}

static char *platform_text(const Arguments *arguments, GError **error)
{
    const char *what = arguments->operand;
    bool is_bgq = strcmp(what, "bgq") == 0;
    bool is_torus = strcmp(what, "torus") == 0;
    if ((argument(arguments, OPTION_RACKS) && !is_bgq) ||
        (argument(arguments, OPTION_DIMS) && !is_torus)) {
        error_set(error, EXIT_BAD_INPUT,
                  "--racks goes with 'platform bgq', and --dims with 'platform torus'");
        return NULL;
    }
    if (is_bgq)
        return write_bgq(argument(arguments, OPTION_RACKS), error);
    if (is_torus)
        return write_torus(argument(arguments, OPTION_DIMS), error);
    if (strcmp(what, "list") == 0)
        return list_builtins(error);
    g_autofree char *path = platform_builtin_path(what, "platform", error);
    return path ? file_read_text(path, PLATFORM_MOST_BYTES, NULL, error) : NULL;
}

ExitStatus command_platform(const Arguments *arguments, GError **error)
{
    g_autofree char *text = platform_text(arguments, error);
    const char *output = argument(arguments, OPTION_OUTPUT);
    return text && console_emit(output, text, error) ? EXIT_DONE : EXIT_BAD_INPUT;
}
