#include "sim/scenario/field.h"

#include "sim/base/text.h"

#include <math.h>
#include <string.h>

void *scenario_own(Scenario *scenario, void *block)
{
    g_ptr_array_add(scenario->owned, block);
    return block;
}

static void store_number(const Key *key, void *record, double number)
{
    void *field = (char *)record + key->offset;
    if (key->type == KEY_NUMBER || key->type == KEY_DURATION)
        *(double *)field = number;
    else if (key->type == KEY_INTEGER || key->type == KEY_CHOICE || key->type == KEY_FLAG ||
             key->type == KEY_TRIPLE)
        *(int *)field = (int)number;
}

void field_unset(const Key *key, void *record)
{
    store_number(key, record, UNSET);
}

static bool read_number(const Key *key, const Value *value, double *number)
{
    if (value->kind != VALUE_TEXT || key->type == KEY_CHOICE)
        return false;
    bool whole = key->type == KEY_INTEGER || key->type == KEY_TRIPLE;
    return (key->type == KEY_DURATION ? text_to_duration : text_to_number)(value->text, number) &&
           *number >= key->least && *number <= key->most && (!whole || *number == floor(*number));
}

static bool read_triple(const Key *key, const Value *value, int *triple)
{
    if (value->kind != VALUE_LIST || value_count(value) != 3)
        return false;
    for (guint i = 0; i < 3; i++) {
        double number = 0;
        if (!read_number(key, value_child(value, i), &number))
            return false;
        triple[i] = (int)number;
    }
    return true;
}

/* A path from the command line may also start from the working folder, as a shell completes it. */
static char *resolve_path(const Scenario *scenario, const Value *value)
{
    g_autofree char *origin = g_canonicalize_filename(scenario->origin, NULL);
    g_autofree char *folder = g_path_get_dirname(origin);
    g_autofree char *path = g_canonicalize_filename(value->text, folder);
    if (value->overrides && !g_file_test(path, G_FILE_TEST_EXISTS) &&
        g_file_test(value->text, G_FILE_TEST_EXISTS))
        return g_canonicalize_filename(value->text, NULL);
    return g_steal_pointer(&path);
}

static int find_word(const Key *key, const Value *value)
{
    if (value->kind != VALUE_TEXT)
        return -1;
    g_autofree char *word = g_strstrip(g_strdup(value->text));
    return text_find_word(key->words, g_ascii_strcasecmp(word, "center") == 0 ? "centre" : word);
}

static bool read_flag(const Value *value, int *flag)
{
    int word = value->kind == VALUE_TEXT
                   ? text_find_word(WORDS("false", "true", "no", "yes", "off", "on"), value->text)
                   : -1;
    *flag = word % 2;
    return word >= 0;
}

static bool read_list(Scenario *scenario, const Key *key, const Value *value, List *list)
{
    bool alone = value->kind == VALUE_TEXT;
    guint count = alone ? 1 : value_count(value);
    *list = (List){scenario_own(scenario, g_new0(const char *, count + 1)), (int)count};
    unsigned seen = 0;
    for (guint i = 0; i < count; i++) {
        const Value *item = alone ? value : value_child(value, i);
        int word = find_word(key, item);
        if (item->kind != VALUE_TEXT ||
            (key->type == KEY_CHOICES && (word < 0 || seen >> word & 1)))
            return false;
        if (key->type == KEY_TEXTS) {
            ((const char **)list->items)[i] = item->text;
            continue;
        }
        ((int *)list->items)[i] = word;
        seen |= 1U << word;
    }
    return alone || value->kind == VALUE_LIST;
}

static bool try_read(Scenario *scenario, const Key *key, const Value *value, void *record)
{
    void *field = (char *)record + key->offset;
    if (key->type == KEY_CHOICES || key->type == KEY_TEXTS)
        return read_list(scenario, key, value, field);
    int word = find_word(key, value);
    if (word >= 0) {
        store_number(key, record, key->type == KEY_CHOICE ? word : WORD(word));
        return true;
    }
    double number = 0;
    switch (key->type) {
    case KEY_FLAG:
        return read_flag(value, field);
    case KEY_TRIPLE:
        return read_triple(key, value, field);
    case KEY_TREE:
        *(const Value **)field = value;
        return value->kind == VALUE_MAP;
    case KEY_TEXT:
    case KEY_PATH:
        if (value->kind != VALUE_TEXT)
            return false;
        *(const char **)field =
            scenario_own(scenario, key->type == KEY_PATH ? resolve_path(scenario, value)
                                                         : g_strdup(value->text));
        return true;
    default:
        if (!read_number(key, value, &number))
            return false;
        store_number(key, record, number);
        return true;
    }
}

bool field_read(Scenario *scenario, const Key *key, const char *name, const Value *value,
                void *record, GError **error)
{
    if (try_read(scenario, key, value, record))
        return true;
    g_autofree char *wanted = key_describe(key);
    if (value->kind == VALUE_EMPTY)
        return FAIL(error, "%s: '%s' has no value; give %s", value->place, name, wanted);
    g_autoptr(json_t) given = value_to_json(value);
    g_autofree char *shown = value->text ? g_strdup(value->text) : json_brief(given);
    return FAIL(error, "%s: '%s' must be %s, not '%.80s'", value->place, name, wanted, shown);
}

json_t *value_to_json(const Value *value)
{
    double number = 0;
    if (value->kind == VALUE_TEXT) {
        int truth = text_find_word(WORDS("false", "true"), value->text);
        if (truth >= 0)
            return json_boolean(truth);
        return text_to_number(value->text, &number) ? json_plain(number) : json_text(value->text);
    }
    if (value->kind != VALUE_LIST && value->kind != VALUE_MAP)
        return json_null();
    json_t *json = value->kind == VALUE_LIST ? json_array() : json_object();
    for (guint i = 0; i < value_count(value); i++) {
        const Value *child = value_child(value, i);
        if (value->kind == VALUE_LIST)
            json_array_append_new(json, value_to_json(child));
        else
            json_object_set_new(json, child->key, value_to_json(child));
    }
    return json;
}

static json_t *number_to_json(const Key *key, const void *field)
{
    const int *whole = field;
    bool is_double = key->type == KEY_NUMBER || key->type == KEY_DURATION;
    double number = is_double ? *(const double *)field : *whole;
    if (number == UNSET)
        return NULL;
    if (key->type == KEY_FLAG)
        return json_boolean(*whole);
    if (number < 0 || key->type == KEY_CHOICE)
        return json_string(key->words[number < 0 ? WORD((int)number) : *whole]);
    if (key->type == KEY_TRIPLE)
        return json_pack("[iii]", whole[0], whole[1], whole[2]);
    return key->type == KEY_DURATION ? json_sprintf("%ss", text_exact(number).text)
                                     : json_plain(number);
}

static json_t *records_to_json(const Key *key, const List *list)
{
    json_t *records = json_array();
    for (int i = 0; i < list->count; i++)
        json_array_append_new(
            records,
            fields_to_json(key->fields, (const char *)list->items + (size_t)i * key->record_bytes));
    return records;
}

static json_t *list_to_json(const Key *key, const List *list)
{
    json_t *items = list->count > 0 ? json_array() : NULL;
    for (int i = 0; i < list->count; i++)
        json_array_append_new(items, json_text(key->type == KEY_TEXTS
                                                   ? ((const char **)list->items)[i]
                                                   : key->words[((int *)list->items)[i]]));
    return items;
}

static json_t *field_to_json(const Key *key, const void *field)
{
    switch (key->type) {
    case KEY_TEXT:
    case KEY_PATH:
        return *(const char *const *)field ? json_text(*(const char *const *)field) : NULL;
    case KEY_TREE:
        return *(const Value *const *)field ? value_to_json(*(const Value *const *)field) : NULL;
    case KEY_CHOICES:
    case KEY_TEXTS:
        return list_to_json(key, field);
    case KEY_RECORDS:
        return records_to_json(key, field);
    default:
        return number_to_json(key, field);
    }
}

json_t *fields_to_json(const Key *table, const void *record)
{
    json_t *root = json_object();
    for (const Key *key = table; key->name; key++) {
        json_t *value = field_to_json(key, (const char *)record + key->offset);
        if (!value)
            continue;
        g_auto(GStrv) steps = json_path_steps(key->name);
        json_t *parent = root;
        char **step = steps;
        for (; step[1]; step++) {
            if (!json_object_get(parent, *step))
                json_object_set_new(parent, *step, json_object());
            parent = json_object_get(parent, *step);
        }
        json_object_set_new(parent, *step, value);
    }
    return root;
}
