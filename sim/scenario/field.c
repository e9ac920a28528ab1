#include "sim/scenario/field.h"

#include "sim/base/literal.h"
#include "sim/base/text.h"
#include "sim/scenario/value_json.h"

#include <math.h>
#include <string.h>

static void store_number(const Key *key, void *record, double number)
{
    void *field = key_field(key, record);
    if (key->type == KEY_NUMBER || key->type == KEY_DURATION)
        *(double *)field = number;
    else if (key->type == KEY_INTEGER || key->type == KEY_CHOICE || key->type == KEY_FLAG ||
             key->type == KEY_TRIPLE)
        *(int *)field = (int)number;
}

void field_unset(const Key *key, void *record)
{
    size_t item_bytes = key->type == KEY_RECORDS   ? key->record_bytes
                        : key->type == KEY_TEXTS   ? sizeof(char *)
                        : key->type == KEY_CHOICES ? sizeof(int)
                                                   : 0;
    if (item_bytes > 0)
        *(GArray **)key_field(key, record) = g_array_new(false, true, (guint)item_bytes);
    store_number(key, record, UNSET);
}

static bool read_number(const Key *key, const Value *value, double *number)
{
    if (value->kind != VALUE_TEXT)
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
static char *resolve_path(const ScenarioSource *source, const Value *value)
{
    g_autofree char *origin = g_canonicalize_filename(source->origin, NULL);
    g_autofree char *folder = g_path_get_dirname(origin);
    g_autofree char *path = g_canonicalize_filename(value->text, folder);
    if (value->overrides && !g_file_test(path, G_FILE_TEST_EXISTS) &&
        g_file_test(value->text, G_FILE_TEST_EXISTS))
        return g_canonicalize_filename(value->text, NULL);
    return g_steal_pointer(&path);
}

static int find_word(const char *const *words, const Value *value)
{
    if (value->kind != VALUE_TEXT)
        return -1;
    g_autofree char *word = g_strstrip(g_strdup(value->text));
    return text_find_word(words, g_ascii_strcasecmp(word, "center") == 0 ? "centre" : word);
}

static bool read_keyword(const Key *key, const Value *value, void *record)
{
    for (const Keyword *keyword = key->keywords; keyword && *keyword; keyword++)
        if (find_word(KEYWORD_WORDS, value) == (int)*keyword) {
            *key_keyword(key, record) = *keyword;
            return true;
        }
    return false;
}

static bool read_flag(const Value *value, int *flag)
{
    int word = value->kind == VALUE_TEXT
                   ? text_find_word(WORDS("false", "true", "no", "yes", "off", "on"), value->text)
                   : -1;
    *flag = word % 2;
    return word >= 0;
}

static bool read_list(const Key *key, const Value *value, GArray *list)
{
    bool alone = value->kind == VALUE_TEXT;
    unsigned seen = 0;
    for (guint i = 0; i < (alone ? 1 : value_count(value)); i++) {
        const Value *item = alone ? value : value_child(value, i);
        if (item->kind != VALUE_TEXT)
            return false;
        if (key->type == KEY_TEXTS) {
            g_array_append_val(list, item->text);
            continue;
        }
        int word = find_word(key->words, item);
        if (word < 0 || seen >> word & 1)
            return false;
        g_array_append_val(list, word);
        seen |= 1U << word;
    }
    return alone || value->kind == VALUE_LIST;
}

static bool read_text(const ScenarioSource *source, const Key *key, const Value *value,
                      const char **text)
{
    if (value->kind != VALUE_TEXT)
        return false;
    g_autofree char *path = key->type == KEY_PATH ? resolve_path(source, value) : NULL;
    *text = g_string_chunk_insert(source->texts, path ? path : value->text);
    return true;
}

static bool try_read(const ScenarioSource *source, const Key *key, const Value *value, void *record)
{
    if (read_keyword(key, value, record))
        return true;
    void *field = key_field(key, record);
    double number = 0;
    switch (key->type) {
    case KEY_CHOICE:
        *(int *)field = find_word(key->words, value);
        return *(int *)field >= 0;
    case KEY_CHOICES:
    case KEY_TEXTS:
        return read_list(key, value, *(GArray **)field);
    case KEY_FLAG:
        return read_flag(value, field);
    case KEY_TRIPLE:
        return read_triple(key, value, field);
    case KEY_TREE:
        *(const Value **)field = value;
        return value->kind == VALUE_MAP;
    case KEY_TEXT:
    case KEY_PATH:
        return read_text(source, key, value, field);
    default:
        if (!read_number(key, value, &number))
            return false;
        store_number(key, record, number);
        return true;
    }
}

bool field_read(const ScenarioSource *source, const Key *key, const char *name, const Value *value,
                void *record, GError **error)
{
    if (try_read(source, key, value, record))
        return true;
    g_autofree char *wanted = key_describe(key);
    if (value->kind == VALUE_EMPTY)
        return FAIL(error, "%s: '%s' has no value; give %s", value->place, name, wanted);
    g_autoptr(json_t) given = value_to_json(value);
    g_autofree char *shown = value->text ? g_strdup(value->text) : literal_show(given);
    return FAIL(error, "%s: '%s' must be %s, not '%.80s'", value->place, name, wanted, shown);
}
