#include "sim/scenario/scenario.h"

#include "sim/base/text.h"
#include "sim/scenario/field.h"

#include <string.h>

/* Binds one map to one table of keys: the scenario itself, or an item of a list. */
typedef struct {
    Scenario *scenario;
    const Key *table;
    const char *prefix;  /* of the keys' names in messages */
    const Value **given; /* by position in the table */
    GError **error;
} Binder;

static bool bind_table(Scenario *scenario, const Key *table, const char *prefix, const Value *map,
                       void *record, GError **error);

static const char *last_step(const char *name)
{
    const char *dot = strrchr(name, '.');
    return dot ? dot + 1 : name;
}

/* The names that may follow `section`, which is empty or ends in a dot. */
static GStrv names_in(const Key *table, const char *section)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    for (const Key *key = table; key->name; key++)
        if (g_str_has_prefix(key->name, section)) {
            const char *rest = key->name + strlen(section);
            notes_add(names, "%.*s", (int)strcspn(rest, "."), rest);
        }
    g_ptr_array_add(names, NULL);
    return (GStrv)g_ptr_array_steal(names, NULL);
}

static bool unknown_key(const Binder *binder, const char *name, const Value *value)
{
    g_autofree char *section = g_strndup(name, (gsize)(last_step(name) - name));
    g_auto(GStrv) siblings = names_in(binder->table, section);
    const char *meant = NULL;
    for (const Key *key = binder->table; key->name && !meant; key++)
        if (strcmp(last_step(key->name), last_step(name)) == 0)
            meant = key->name;
    if (!meant)
        meant = text_nearest((const char *const *)siblings, last_step(name));
    if (meant)
        return FAIL(binder->error, "%s: unknown key '%s%s'; did you mean '%s'?", value->place,
                    binder->prefix, name, meant);
    g_autofree char *choices = text_list_words((const char *const *)siblings);
    return FAIL(binder->error, "%s: unknown key '%s%s'; %s%s", value->place, binder->prefix, name,
                *choices ? "here you can use " : "'exafault help keys' lists them", choices);
}

static bool collect(const Binder *binder, const char *section, const Value *map)
{
    for (guint i = 0; i < value_count(map); i++) {
        const Value *value = value_child(map, i);
        g_autofree char *name = g_strconcat(section, value->key, NULL);
        const Key *key = key_find(binder->table, name);
        if (key) {
            const Value **slot = &binder->given[key - binder->table];
            if (*slot && (*slot)->overrides == value->overrides)
                return FAIL(binder->error, "%s: '%s%s' is given twice, first at %s; keep one",
                            value->place, binder->prefix, name, (*slot)->place);
            *slot = !*slot || value->overrides ? value : *slot;
            continue;
        }
        g_autofree char *inner = g_strconcat(name, ".", NULL);
        g_auto(GStrv) names = names_in(binder->table, inner);
        if (!*names)
            return unknown_key(binder, name, value);
        if (value->kind == VALUE_TEXT || value->kind == VALUE_LIST)
            return FAIL(binder->error, "%s: '%s' must be a map, such as %s: {%s: ...}",
                        value->place, name, value->key, *names);
        if (!collect(binder, inner, value))
            return false;
    }
    return true;
}

/* Another given key of the same group, or NULL. */
static const Key *rival_of(const Binder *binder, const Key *key)
{
    for (const Key *other = binder->table; key->group && other->name; other++)
        if (other != key && binder->given[other - binder->table] &&
            g_strcmp0(other->group, key->group) == 0)
            return other;
    return NULL;
}

static bool settle_rivals(const Binder *binder)
{
    for (const Key *key = binder->table; key->name; key++) {
        const Value **value = &binder->given[key - binder->table];
        if (*value && (*value)->kind == VALUE_NULL)
            *value = NULL;
    }
    for (const Key *key = binder->table; key->name; key++) {
        const Value **value = &binder->given[key - binder->table];
        for (const Key *rival = NULL; *value && (rival = rival_of(binder, key));) {
            const Value **other = &binder->given[rival - binder->table];
            if ((*value)->overrides == (*other)->overrides)
                return FAIL(binder->error, "%s: '%s%s' and '%s' exclude each other; keep one",
                            (*other)->place, binder->prefix, key->name, rival->name);
            *((*value)->overrides ? other : value) = NULL;
        }
    }
    return true;
}

static bool bind_records(const Binder *binder, const Key *key, const Value *value, List *list)
{
    if (value->kind != VALUE_LIST && value->kind != VALUE_EMPTY)
        return FAIL(binder->error, "%s: '%s' must be a list; begin each item with '- '",
                    value->place, key->name);
    list->count = (int)value_count(value);
    list->items =
        scenario_own(binder->scenario, g_malloc0_n(value_count(value), key->record_bytes));
    for (guint i = 0; i < value_count(value); i++) {
        const Value *item = value_child(value, i);
        g_autofree char *prefix = g_strdup_printf("%s[%u].", key->name, i);
        void *record = (char *)list->items + i * key->record_bytes;
        *(const char **)record = item->place;
        if (item->kind != VALUE_MAP)
            return FAIL(binder->error, "%s: each item of '%s' must be a map, such as {%s: ...}",
                        item->place, key->name, key->fields->name);
        if (!bind_table(binder->scenario, key->fields, prefix, item, record, binder->error))
            return false;
    }
    return true;
}

static bool bind_key(const Binder *binder, const Key *key, void *record)
{
    const Value *value = binder->given[key - binder->table];
    g_autofree char *name = g_strconcat(binder->prefix, key->name, NULL);
    field_unset(key, record);
    if (!value) {
        if (!key->fallback || rival_of(binder, key))
            return true;
        g_autoptr(Value) fallback = document_parse(key->fallback, "default", false, NULL);
        return field_read(binder->scenario, key, name, fallback, record, binder->error);
    }
    g_hash_table_insert(binder->scenario->places, g_strdup(name), value->place);
    if (key->type == KEY_RECORDS)
        return bind_records(binder, key, value, (void *)((char *)record + key->offset));
    return field_read(binder->scenario, key, name, value, record, binder->error);
}

static bool bind_table(Scenario *scenario, const Key *table, const char *prefix, const Value *map,
                       void *record, GError **error)
{
    size_t count = 0;
    while (table[count].name)
        count++;
    g_autofree const Value **given = g_new0(const Value *, count + 1);
    Binder binder = {scenario, table, prefix, given, error};
    bool bound = collect(&binder, "", map) && settle_rivals(&binder);
    for (const Key *key = table; bound && key->name; key++)
        bound = bind_key(&binder, key, record);
    return bound;
}

static bool check_essentials(Scenario *scenario, GError **error)
{
    if (scenario->job.mapping == UNSET)
        scenario->job.mapping = scenario->job.hostfile ? MAPPING_HOSTFILE : MAPPING_BLOCK;
    if (scenario->job.mapping == MAPPING_HOSTFILE && !scenario->job.hostfile)
        return FAIL(error, "%s: the mapping 'hostfile' needs job.hostfile",
                    scenario_place(scenario, "job.mapping"));
    if (scenario->mesh.cubes == UNSET && !scenario->mesh.file)
        return FAIL(error,
                    "%s: the mesh is missing; add a line such as "
                    "'mesh: {cubes: 2, refinements: 5}'",
                    scenario->origin);
    if (scenario->solver.pre + scenario->solver.post == 0)
        return FAIL(error,
                    "%s: a cycle without smoothing cannot converge; raise solver.pre or "
                    "solver.post",
                    scenario_place(scenario, "solver.post"));
    return true;
}

Scenario *scenario_bind(const Value *document, const char *origin, GError **error)
{
    if (document->kind == VALUE_TEXT || document->kind == VALUE_LIST) {
        error_set(error, EXIT_BAD_INPUT,
                  "%s: a scenario is a map of keys, such as "
                  "'mesh: {cubes: 2, refinements: 5}'",
                  document->place);
        return NULL;
    }
    g_autoptr(Scenario) scenario = g_new0(Scenario, 1);
    scenario->owned = g_ptr_array_new_with_free_func(g_free);
    scenario->places = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    scenario->document = value_copy(document);
    scenario->origin = scenario_own(scenario, g_strdup(origin));
    if (!bind_table(scenario, SCENARIO_KEYS, "", scenario->document, scenario, error) ||
        !check_essentials(scenario, error))
        return NULL;
    return g_steal_pointer(&scenario);
}

Scenario *scenario_parse(const char *text, const char *origin, GError **error)
{
    g_autoptr(Value) document = document_parse(text, origin, true, error);
    return document ? scenario_bind(document, origin, error) : NULL;
}

void scenario_free(Scenario *scenario)
{
    if (!scenario)
        return;
    g_ptr_array_unref(scenario->owned);
    g_hash_table_unref(scenario->places);
    value_free(scenario->document);
    g_free(scenario);
}

json_t *scenario_to_json(const Scenario *scenario)
{
    return fields_to_json(SCENARIO_KEYS, scenario);
}

const char *scenario_place(const Scenario *scenario, const char *key)
{
    const char *place = g_hash_table_lookup(scenario->places, key);
    return place ? place : scenario->origin;
}

const char *scenario_word(const char *key, int value)
{
    return key_find(SCENARIO_KEYS, key)->words[value];
}

const char *scenario_first_given(const Scenario *scenario, const char *prefix)
{
    for (const Key *key = SCENARIO_KEYS; key->name; key++)
        if (g_str_has_prefix(key->name, prefix) &&
            g_hash_table_contains(scenario->places, key->name))
            return key->name;
    return NULL;
}
