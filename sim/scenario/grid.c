#include "sim/scenario/grid.h"

#include "sim/base/text.h"
#include "sim/scenario/override.h"
#include "sim/scenario/reader.h"
#include "sim/scenario/value_json.h"

#include <string.h>

static void free_axis(void *axis)
{
    value_free(axis);
}

static bool is_cases(const Value *axis)
{
    return strcmp(axis->key, "cases") == 0;
}

static bool add_axis(Grid *grid, const char *path, const Value *values, GError **error)
{
    bool listed = values->kind == VALUE_LIST && value_count(values) > 0;
    for (guint i = 0; listed && strcmp(path, "cases") == 0 && i < value_count(values); i++)
        if (value_child(values, i)->kind != VALUE_MAP)
            return FAIL(error,
                        "%s: each case is a map of keys, such as {name: small, mesh.cubes: 2}",
                        values->place);
    if (!listed)
        return FAIL(error, "%s: give a list of values for '%s'", values->place, path);
    for (guint i = 0; i < grid->axes->len; i++)
        if (strcmp(((const Value *)grid->axes->pdata[i])->key, path) == 0)
            return FAIL(error, "%s: '%s' is varied twice; put its values in one list",
                        values->place, path);
    if ((double)grid->cell_count * value_count(values) > GRID_MOST_CELLS)
        return FAIL(error, "%s: the sweep has more than the limit of %s combinations; split it",
                    values->place, text_count(GRID_MOST_CELLS).text);
    grid->cell_count *= (int)value_count(values);
    Value *axis = value_copy(values);
    g_free(axis->key);
    axis->key = g_strdup(path);
    g_ptr_array_add(grid->axes, axis);
    return true;
}

static bool add_block(Grid *grid, const char *prefix, const Value *map, GError **error)
{
    if (map->kind != VALUE_MAP)
        return FAIL(error, "%s: 'sweep' must be a map of lists, such as {recovery.eta: [1, 2, 4]}",
                    map->place);
    for (guint i = 0; i < value_count(map); i++) {
        const Value *entry = value_child(map, i);
        g_autofree char *path =
            g_strconcat(prefix, entry->key, entry->kind == VALUE_MAP ? "." : "", NULL);
        if (entry->kind == VALUE_MAP
                ? !add_block(grid, path, entry, error)
                : !override_fixes(grid->base, path) && !add_axis(grid, path, entry, error))
            return false;
    }
    return true;
}

static bool add_variation(Grid *grid, const char *variation, GError **error)
{
    g_autofree char *place = g_strconcat("--vary ", variation, NULL);
    const char *equals = strchr(variation, '=');
    if (!equals)
        return FAIL(error, "%s: expected KEY=A,B,C, such as recovery.eta=1,2,4", place);
    g_autofree char *path = g_strstrip(g_strndup(variation, (gsize)(equals - variation)));
    g_autofree char *list = g_strconcat("[", equals + 1, "]", NULL);
    g_autoptr(Value) values = document_parse(list, place, false, error);
    return values && add_axis(grid, path, values, error);
}

Grid *grid_create(const Value *document, const GPtrArray *variations, GError **error)
{
    g_autoptr(Grid) grid = g_new0(Grid, 1);
    *grid = (Grid){value_copy(document), g_ptr_array_new_with_free_func(free_axis), 1};
    const Value *block = value_get(document, "sweep");
    g_ptr_array_remove(grid->base->children, value_get(grid->base, "sweep"));
    for (guint i = 0; i < variations->len; i++)
        if (!add_variation(grid, variations->pdata[i], error))
            return NULL;
    if (variations->len == 0 && block && block->kind != VALUE_NULL &&
        !add_block(grid, "", block, error))
        return NULL;
    return g_steal_pointer(&grid);
}

void grid_free(Grid *grid)
{
    value_free(grid->base);
    g_ptr_array_unref(grid->axes);
    g_free(grid);
}

static guint position_on(const Grid *grid, guint axis, int cell)
{
    guint rest = (guint)cell;
    for (guint later = grid->axes->len - 1; later > axis; later--)
        rest /= value_count(grid->axes->pdata[later]);
    return rest % value_count(grid->axes->pdata[axis]);
}

Scenario *grid_scenario(const Grid *grid, int cell, const char *origin, GError **error)
{
    g_autoptr(Value) document = value_copy(grid->base);
    for (guint i = 0; i < grid->axes->len; i++) {
        const Value *axis = grid->axes->pdata[i];
        const Value *value = value_child(axis, position_on(grid, i, cell));
        if (!is_cases(axis) && !override_set(document, axis->key, value, error))
            return NULL;
        for (guint j = 0; is_cases(axis) && j < value_count(value); j++)
            if (!override_set(document, value_child(value, j)->key, value_child(value, j), error))
                return NULL;
    }
    return scenario_bind(document, origin, error);
}

static Setting setting_on(const Grid *grid, guint index, int cell)
{
    const Value *axis = grid->axes->pdata[index];
    guint position = position_on(grid, index, cell);
    const Value *value = value_child(axis, position);
    if (!is_cases(axis))
        return (Setting){g_strdup(axis->key), value_to_json(value)};
    const Value *name = value_get(value, "name");
    return (Setting){g_strdup(CASE_KEY), name ? value_to_json(name) : json_integer(position + 1)};
}

Setting *grid_settings(const Grid *grid, int cell)
{
    Setting *settings = g_new0(Setting, grid->axes->len);
    for (guint i = 0; i < grid->axes->len; i++)
        settings[i] = setting_on(grid, i, cell);
    return settings;
}

char *grid_describe(const Grid *grid, int cell)
{
    g_autoptr(json_t) settings = json_object();
    for (guint i = 0; i < grid->axes->len; i++) {
        Setting setting = setting_on(grid, i, cell);
        json_object_set_new(settings, setting.key, setting.value);
        g_free(setting.key);
    }
    return literal_show(settings);
}
