#include "sim/scenario/reader.h"

#include "sim/base/text.h"
#include "sim/scenario/field.h"

#include <string.h>

/* Binds one map to one table of keys: the scenario itself, or an item of a list. */
typedef struct {
    const ScenarioSource *source;
    const Key *table;
    const char *prefix;  /* of the keys' names in messages */
    const Value **given; /* by position in the table */
    GError **error;
} Binder;

static bool bind_table(const ScenarioSource *source, const Key *table, const char *prefix,
                       const Value *map, void *record, GError **error);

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

static bool resolve_groups(const Binder *binder)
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

static bool bind_records(const Binder *binder, const Key *key, const Value *value, GArray *list)
{
    if (value->kind != VALUE_LIST && value->kind != VALUE_EMPTY)
        return FAIL(binder->error, "%s: '%s' must be a list; begin each item with '- '",
                    value->place, key->name);
    g_array_set_size(list, value_count(value));
    for (guint i = 0; i < value_count(value); i++) {
        const Value *item = value_child(value, i);
        g_autofree char *prefix = g_strdup_printf("%s[%u].", key->name, i);
        void *record = list->data + i * key->record_bytes;
        *(const char **)record = item->place;
        if (item->kind != VALUE_MAP)
            return FAIL(binder->error, "%s: each item of '%s' must be a map, such as {%s: ...}",
                        item->place, key->name, key->fields->name);
        if (!bind_table(binder->source, key->fields, prefix, item, record, binder->error))
            return false;
    }
    return true;
}

static bool bind_key(const Binder *binder, const Key *key, void *record)
{
    const Value *value = binder->given[key - binder->table];
    g_autofree char *name = g_strconcat(binder->prefix, key->name, NULL);
    if (!value) {
        if (!key->fallback || rival_of(binder, key))
            return true;
        g_autoptr(Value) fallback = document_parse(key->fallback, "default", false, NULL);
        return field_read(binder->source, key, name, fallback, record, binder->error);
    }
    g_hash_table_insert(binder->source->places, g_strdup(name), value->place);
    if (key->type == KEY_RECORDS)
        return bind_records(binder, key, value, *(GArray **)key_field(key, record));
    return field_read(binder->source, key, name, value, record, binder->error);
}

static bool bind_table(const ScenarioSource *source, const Key *table, const char *prefix,
                       const Value *map, void *record, GError **error)
{
    size_t count = 0;
    while (table[count].name)
        count++;
    g_autofree const Value **given = g_new0(const Value *, count + 1);
    Binder binder = {source, table, prefix, given, error};
    for (const Key *key = table; key->name; key++)
        field_unset(key, record);
    bool bound = collect(&binder, "", map) && resolve_groups(&binder);
    for (const Key *key = table; bound && key->name; key++)
        bound = bind_key(&binder, key, record);
    return bound;
}

static bool check_essentials(ScenarioDraft *scenario, GError **error)
{
    if (scenario->job.mapping == UNSET)
        scenario->job.mapping = scenario->job.hostfile ? MAPPING_HOSTFILE : MAPPING_BLOCK;
    if (scenario->job.mapping == MAPPING_HOSTFILE && !scenario->job.hostfile)
        return FAIL(error, "%s: the mapping 'hostfile' needs job.hostfile",
                    scenario_place(scenario, "job.mapping"));
    const char *program_key = scenario_first_given(scenario, "program.");
    if (program_key && !scenario_is_program(scenario))
        return FAIL(error, "%s: '%s' needs program.path, in place of the mesh",
                    scenario_place(scenario, program_key), program_key);
    if (scenario->mesh.cubes == UNSET && !scenario->mesh.file && !program_key)
        return FAIL(error,
                    "%s: the mesh is missing; add a line such as "
                    "'mesh: {cubes: 2, refinements: 5}'",
                    scenario->source->origin);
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
    ScenarioDraft *draft = scenario_allocate(document, origin);
    if (bind_table(draft->source, SCENARIO_KEYS, "", draft->source->document, draft, error) &&
        check_essentials(draft, error))
        return draft;
    scenario_free(draft);
    return NULL;
}

Scenario *scenario_parse(const char *text, const char *origin, GError **error)
{
    g_autoptr(Value) document = document_parse(text, origin, true, error);
    return document ? scenario_bind(document, origin, error) : NULL;
}

Scenario *scenario_defaults(void)
{
    g_autoptr(Value) empty = value_new(VALUE_EMPTY, "default");
    ScenarioDraft *draft = scenario_allocate(empty, "default");
    bind_table(draft->source, SCENARIO_KEYS, "", empty, draft, NULL);
    return draft;
}

EventKeys scenario_empty_event(void)
{
    EventKeys event = {0};
    for (const Key *key = EVENT_KEYS; key->name; key++)
        field_unset(key, &event);
    return event;
}

const char *scenario_first_given(Scenario *scenario, const char *prefix)
{
    for (const Key *key = SCENARIO_KEYS; key->name; key++)
        if (g_str_has_prefix(key->name, prefix) && key_has_value(key, scenario))
            return key->name;
    return NULL;
}
