#include "sim/job/inputs.h"

#include "sim/base/text.h"
#include "sim/meshes/partition.h"
#include "sim/platform/reader.h"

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

char *inputs_signature(const Scenario *scenario, const char *const *keys)
{
    g_autoptr(json_t) whole = scenario_to_json(scenario);
    g_autoptr(json_t) chosen = json_object();
    for (; *keys; keys++)
        if (json_at(whole, *keys))
            json_object_set(chosen, *keys, json_at(whole, *keys));
    return json_exact(chosen);
}

static void *remember(GHashTable *table, const char *key, void *made)
{
    if (made)
        g_hash_table_insert(table, g_strdup(key), made);
    return made;
}

const Platform *inputs_platform(Inputs *inputs, const Scenario *scenario, GError **error)
{
    g_autofree char *path =
        scenario->platform.file
            ? g_strdup(scenario->platform.file)
            : platform_builtin_path(scenario->platform.name,
                                    scenario_place(scenario, "platform.name"), error);
    if (!path)
        return NULL;
    const Platform *known = g_hash_table_lookup(inputs->platforms, path);
    return known ? known : remember(inputs->platforms, path, platform_read(path, error));
}

const Log *inputs_log(Inputs *inputs, const Scenario *scenario, GError **error)
{
    const TraceKeys *keys = &scenario->faults.trace;
    g_autoptr(GPtrArray) filters = g_ptr_array_new();
    for (int i = 0; i < keys->where.count; i++)
        g_ptr_array_add(filters, ((char **)keys->where.items)[i]);
    LogOptions options = {
        keys->time_column, keys->location_column, keys->time_unit, keys->date_order, filters, true};
    g_autofree char *key = inputs_signature(scenario, WORDS("faults.trace"));
    const Log *known = g_hash_table_lookup(inputs->logs, key);
    return known ? known : remember(inputs->logs, key, log_read(keys->file, &options, error));
}

const BaseMesh *inputs_mesh(Inputs *inputs, const Scenario *scenario, GError **error)
{
    g_autofree char *key = inputs_signature(scenario, WORDS("mesh.cubes", "mesh.file"));
    const BaseMesh *known = g_hash_table_lookup(inputs->meshes, key);
    if (known)
        return known;
    return remember(inputs->meshes, key,
                    scenario->mesh.file ? gmsh_read(scenario->mesh.file, error)
                                        : base_mesh_of_cubes(scenario->mesh.cubes));
}

const Layout *inputs_layout(Inputs *inputs, const Scenario *scenario, const Mesh *mesh)
{
    g_autofree char *key =
        inputs_signature(scenario, WORDS("mesh.cubes", "mesh.file", "job.ranks"));
    const Layout *known = g_hash_table_lookup(inputs->layouts, key);
    return known ? known
                 : remember(inputs->layouts, key,
                            (scenario->mesh.file ? partition_mesh
                                                 : layout_blocks)(mesh, scenario->job.ranks));
}

const Placement *inputs_placement(Inputs *inputs, const Scenario *scenario,
                                  const Platform *platform, const Layout *layout, GError **error)
{
    g_autofree char *key = inputs_signature(
        scenario, WORDS("platform.name", "platform.file", "mesh.cubes", "mesh.file", "job",
                        scenario->job.mapping == MAPPING_RANDOM ? "seed" : NULL));
    const Placement *known = g_hash_table_lookup(inputs->placements, key);
    return known ? known
                 : remember(inputs->placements, key,
                            placement_create(scenario, platform, layout, error));
}
