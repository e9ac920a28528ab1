#include "sim/scenario/writer.h"

#include "sim/base/text.h"
#include "sim/scenario/value_json.h"

#include <string.h>

static json_t *record_to_json(const Key *table, const void *record);

static json_t *list_to_json(const Key *key, const GArray *list)
{
    json_t *items = json_array();
    for (guint i = 0; i < list->len; i++)
        json_array_append_new(
            items, key->type == KEY_RECORDS
                       ? record_to_json(key->fields, list->data + i * key->record_bytes)
                   : key->type == KEY_TEXTS ? json_text(g_array_index(list, char *, i))
                                            : json_string(key->words[g_array_index(list, int, i)]));
    return items;
}

static json_t *field_to_json(const Key *key, const void *record)
{
    if (key->keywords && *key_keyword(key, record) != KEYWORD_NONE)
        return json_string(KEYWORD_WORDS[*key_keyword(key, record)]);
    const void *field = key_field(key, record);
    const int *whole = field;
    switch (key->type) {
    case KEY_INTEGER:
        return json_integer(*whole);
    case KEY_NUMBER:
        return json_plain(*(const double *)field);
    case KEY_DURATION:
        return json_sprintf("%ss", text_exact(*(const double *)field).text);
    case KEY_CHOICE:
        return json_string(key->words[*whole]);
    case KEY_FLAG:
        return json_boolean(*whole);
    case KEY_TRIPLE:
        return json_pack("[iii]", whole[0], whole[1], whole[2]);
    case KEY_TEXT:
    case KEY_PATH:
        return json_text(*(const char *const *)field);
    case KEY_TREE:
        return value_to_json(*(const Value *const *)field);
    default:
        return list_to_json(key, *(GArray *const *)field);
    }
}

static bool applies(const Key *key, Scenario *scenario)
{
    return !scenario_is_program(scenario) || !key_is_solvers(key);
}

/* Keys nest at their dots. A list of records is written even if it is empty. */
static json_t *record_to_json(const Key *table, const void *record)
{
    json_t *root = json_object();
    for (const Key *key = table; key->name; key++) {
        if ((key->type != KEY_RECORDS && !key_has_value(key, record)) ||
            (table == SCENARIO_KEYS && !applies(key, record)))
            continue;
        g_auto(GStrv) steps = text_path_steps(key->name);
        json_t *parent = root;
        char **step = steps;
        for (; step[1]; step++) {
            if (!json_object_get(parent, *step))
                json_object_set_new(parent, *step, json_object());
            parent = json_object_get(parent, *step);
        }
        json_object_set_new(parent, *step, field_to_json(key, record));
    }
    return root;
}

json_t *scenario_to_json(Scenario *scenario)
{
    return record_to_json(SCENARIO_KEYS, scenario);
}

Literal *scenario_value(Scenario *scenario, const Key *key)
{
    return key_has_value(key, scenario) && applies(key, scenario) ? field_to_json(key, scenario)
                                                                  : json_null();
}

char *scenario_lines(Scenario *scenario)
{
    g_autoptr(json_t) json = scenario_to_json(scenario);
    GString *text = g_string_new(NULL);
    const char *key = NULL;
    json_t *section = NULL;
    json_object_foreach(json, key, section) {
        g_autofree char *value = json_dumps(section, JSON_ENCODE_ANY);
        g_string_append_printf(text, "%s: %s\n", key, value);
    }
    return g_string_free(text, false);
}

char *scenario_pretty(Scenario *scenario)
{
    g_autoptr(json_t) json = scenario_to_json(scenario);
    return json_pretty(json);
}

char *scenario_exact(Scenario *scenario)
{
    g_autoptr(json_t) json = scenario_to_json(scenario);
    return json_exact(json);
}

static bool is_key_or_section(const char *name)
{
    for (const Key *key = SCENARIO_KEYS; key->name; key++)
        if (g_str_has_prefix(key->name, name) && strchr(".", key->name[strlen(name)]))
            return true;
    return false;
}

static void drop_if_default(json_t *whole, const Key *key)
{
    const json_t *value = json_at(whole, key->name);
    const char *dot = strrchr(key->name, '.');
    g_autofree char *section = g_strndup(key->name, (gsize)(dot - key->name));
    if (json_is_number(value) ? json_number_value(value) == g_ascii_strtod(key->fallback, NULL)
                              : g_strcmp0(json_string_value(value), key->fallback) == 0)
        json_object_del(json_at(whole, section), dot + 1);
}

char *scenario_signature(Scenario *scenario, const char *const *names)
{
    g_autoptr(json_t) whole = scenario_to_json(scenario);
    for (const Key *key = SCENARIO_KEYS; key->name; key++)
        if (key->is_addition)
            drop_if_default(whole, key);
    g_autoptr(json_t) chosen = json_object();
    for (; *names; names++) {
        g_assert(is_key_or_section(*names));
        if (json_at(whole, *names))
            json_object_set(chosen, *names, json_at(whole, *names));
    }
    return json_exact(chosen);
}
