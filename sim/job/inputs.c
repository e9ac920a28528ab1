#include "sim/job/inputs.h"

#include "sim/base/text.h"
#include "sim/meshes/partition.h"
#include "sim/platform/reader.h"
#include "sim/scenario/writer.h"
#include "sim/workload/workload.h"

struct Inputs {
    GHashTable *platforms, *logs, *meshes, *layouts, *placements;
};

static void free_platform(void *platform)
{
    platform_free(platform);
}

static void free_log(void *log)
{
    log_free(log);
}

static void free_layout(void *layout)
{
    layout_destroy(layout);
}

static void free_placement(void *placement)
{
    placement_free(placement);
}

Inputs *inputs_create(void)
{
    Inputs *inputs = g_new0(Inputs, 1);
    inputs->platforms = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_platform);
    inputs->logs = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_log);
    inputs->meshes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, base_mesh_free);
    inputs->layouts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_layout);
    inputs->placements = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_placement);
    return inputs;
}

void inputs_free(Inputs *inputs)
{
    g_hash_table_unref(inputs->platforms);
    g_hash_table_unref(inputs->logs);
    g_hash_table_unref(inputs->layouts);
    g_hash_table_unref(inputs->meshes);
    g_hash_table_unref(inputs->placements);
    g_free(inputs);
}

static void *remember(GHashTable *table, const char *key, void *made)
{
    if (made)
        g_hash_table_insert(table, g_strdup(key), made);
    return made;
}

const Platform *inputs_platform(Inputs *inputs, Scenario *scenario, GError **error)
{
    g_autofree char *path =
        scenario->platform.file
            ? g_strdup(scenario->platform.file)
            : platform_builtin_path(scenario->platform.name,
                                    scenario_place(scenario, "platform.name"), error);
    if (!path)
        return NULL;
    bool names_hosts = scenario->job.hostfile != NULL;
    g_autofree char *key = g_strdup_printf("%d %s", names_hosts, path);
    const Platform *known = g_hash_table_lookup(inputs->platforms, key);
    return known ? known
                 : remember(inputs->platforms, key, platform_read(path, names_hosts, error));
}

const BaseMesh *inputs_mesh(Inputs *inputs, Scenario *scenario, GError **error)
{
    g_autofree char *key = scenario_signature(scenario, WORDS("mesh.cubes", "mesh.file"));
    const BaseMesh *known = g_hash_table_lookup(inputs->meshes, key);
    if (known)
        return known;
    return remember(inputs->meshes, key,
                    scenario->mesh.file ? gmsh_read(scenario->mesh.file, error)
                                        : base_mesh_of_cubes(scenario->mesh.cubes));
}

static const Log *find_log(void *context, Scenario *scenario, GError **error)
{
    const Inputs *inputs = context;
    const TraceKeys *keys = &scenario->faults.trace;
    g_autoptr(GPtrArray) filters = g_ptr_array_new();
    for (guint i = 0; i < keys->where->len; i++)
        g_ptr_array_add(filters, g_array_index(keys->where, char *, i));
    LogOptions options = {
        keys->time_column, keys->location_column, keys->time_unit,  keys->date_order, filters, true,
        keys->time_kind,   keys->repair_column,   keys->repair_unit};
    g_autofree char *key = scenario_signature(scenario, WORDS("faults.trace"));
    const Log *known = g_hash_table_lookup(inputs->logs, key);
    return known ? known : remember(inputs->logs, key, log_read(keys->file, &options, error));
}

LogSource inputs_logs(Inputs *inputs)
{
    return (LogSource){find_log, inputs};
}

const Layout *inputs_layout(Inputs *inputs, Scenario *scenario, const Mesh *mesh, int ranks)
{
    EquationKind equation = scenario->problem.equation;
    g_autofree char *key = g_strdup_printf("%p %d %d", (const void *)mesh, ranks, equation);
    const Layout *known = g_hash_table_lookup(inputs->layouts, key);
    return known ? known
                 : remember(inputs->layouts, key,
                            region_fit_layout(
                                (scenario->mesh.file ? partition_mesh : layout_blocks)(mesh, ranks),
                                equation_of_kind(equation)));
}

const Placement *inputs_placement(Inputs *inputs, const PlacementRequest *request,
                                  const Platform *platform, const Layout *layout, GError **error)
{
    g_autofree char *key = g_strdup_printf(
        "%p %p %d %d %d %s %d %s", (const void *)platform, (const void *)layout, request->ranks,
        request->ranks_per_node, request->is_per_node_given, MAPPING_WORDS[request->mapping],
        request->mapping == MAPPING_RANDOM ? request->seed : 0,
        request->hostfile ? request->hostfile : "");
    const Placement *known = g_hash_table_lookup(inputs->placements, key);
    if (known)
        return known;
    g_autofree float *positions =
        request->mapping == MAPPING_TOPOLOGY ? workload_rank_positions(layout) : NULL;
    return remember(inputs->placements, key, placement_create(request, platform, positions, error));
}
