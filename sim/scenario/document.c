#include "sim/scenario/document.h"

#include "sim/base/files.h"

#include <string.h>
#include <yaml.h>

static void free_any(void *value)
{
    value_free(value);
}

Value *value_new(ValueKind kind, const char *place)
{
    Value *value = g_new0(Value, 1);
    value->kind = kind;
    value->place = g_strdup(place);
    value->children = g_ptr_array_new_with_free_func(free_any);
    return value;
}

void value_free(Value *value)
{
    if (!value)
        return;
    g_ptr_array_unref(value->children);
    g_free(value->key);
    g_free(value->text);
    g_free(value->place);
    g_free(value);
}

Value *value_copy(const Value *value)
{
    Value *copy = value_new(value->kind, value->place);
    copy->key = g_strdup(value->key);
    copy->text = g_strdup(value->text);
    copy->overrides = value->overrides;
    for (guint i = 0; i < value_count(value); i++)
        g_ptr_array_add(copy->children, value_copy(value_child(value, i)));
    return copy;
}

Value *value_get(const Value *map, const char *key)
{
    for (guint i = 0; map->kind == VALUE_MAP && i < value_count(map); i++)
        if (strcmp(value_child(map, i)->key, key) == 0)
            return value_child(map, i);
    return NULL;
}

typedef struct {
    yaml_parser_t parser;
    yaml_event_t event;
    const char *name;
    bool is_file, has_no_break_space;
    GHashTable *anchors; /* of copies */
    size_t weight;       /* of all values made so far */
    GError **error;
} Reader;

enum { MOST_KEYS = 1000, TEXT_BYTES_PER_VALUE = 100 };

static char *place_of(const Reader *reader, yaml_mark_t mark)
{
    return reader->is_file ? g_strdup_printf("%s:%zu", reader->name, mark.line + 1)
                           : g_strdup(reader->name);
}

static bool advance(Reader *reader)
{
    yaml_event_delete(&reader->event);
    if (yaml_parser_parse(&reader->parser, &reader->event))
        return true;
    const yaml_parser_t *parser = &reader->parser;
    g_autofree char *place = place_of(reader, parser->problem_mark);
    return FAIL(
        reader->error,
        "%s: not valid YAML: %s%s%s; check brackets, quotes and indentation "
        "(spaces, not tabs%s)",
        place, parser->problem, parser->context ? " " : "", parser->context ? parser->context : "",
        reader->has_no_break_space ? ", nor the no-break space U+00A0 that this text has" : "");
}

/* Counts a value and its copies towards the limits; long text counts as several. */
static bool admit(Reader *reader, const Value *value, int depth, const char *place)
{
    size_t bytes = (value->text ? strlen(value->text) : 0) + (value->key ? strlen(value->key) : 0);
    reader->weight += 1 + bytes / TEXT_BYTES_PER_VALUE;
    if (depth > DOCUMENT_MOST_DEPTH)
        return FAIL(reader->error, "%s: nested more than %d deep", place, DOCUMENT_MOST_DEPTH);
    if (reader->weight > DOCUMENT_MOST_VALUES)
        return FAIL(reader->error, "%s: more than %d values, counting what aliases repeat", place,
                    DOCUMENT_MOST_VALUES);
    for (guint i = 0; i < value_count(value); i++)
        if (!admit(reader, value_child(value, i), depth + 1, place))
            return false;
    return true;
}

static Value *read_value(Reader *reader, int depth);

static Value *read_scalar(const yaml_event_t *event, const char *place)
{
    static const char *const NULLS[] = {"~", "null", "Null", "NULL", NULL};
    const char *text = (const char *)event->data.scalar.value;
    Value *value = value_new(VALUE_TEXT, place);
    value->text = g_strdup(text);
    if (event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE && !*text)
        value->kind = VALUE_EMPTY;
    else if (event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE && g_strv_contains(NULLS, text))
        value->kind = VALUE_NULL;
    return value;
}

static bool read_items(Reader *reader, Value *list, int depth)
{
    while (advance(reader)) {
        if (reader->event.type == YAML_SEQUENCE_END_EVENT)
            return true;
        Value *item = read_value(reader, depth + 1);
        if (!item)
            return false;
        g_ptr_array_add(list->children, item);
    }
    return false;
}

/* YAML's "<<: *other" brings in the keys that the map lacks. Of a list, the first counts most. */
static void merge_defaults(Value *map)
{
    Value *merge = value_get(map, "<<");
    bool is_list = merge && merge->kind == VALUE_LIST;
    guint count = is_list ? value_count(merge) : merge != NULL;
    for (guint source = 0; source < count; source++) {
        const Value *defaults = is_list ? value_child(merge, source) : merge;
        if (defaults->kind != VALUE_MAP)
            return;
        for (guint i = 0; i < value_count(defaults) && value_count(map) <= MOST_KEYS; i++)
            if (!value_get(map, value_child(defaults, i)->key))
                g_ptr_array_add(map->children, value_copy(value_child(defaults, i)));
    }
    g_ptr_array_remove(map->children, merge);
}

static bool read_entries(Reader *reader, Value *map, int depth)
{
    while (advance(reader)) {
        if (reader->event.type == YAML_MAPPING_END_EVENT) {
            merge_defaults(map);
            return true;
        }
        g_autoptr(Value) key = read_value(reader, depth + 1);
        if (!key)
            return false;
        if (!key->text)
            return FAIL(reader->error, "%s: a key must be a word, not a list or a map", key->place);
        const Value *earlier = value_get(map, key->text);
        if (earlier)
            return FAIL(reader->error, "%s: '%s' is given twice, first at %s; keep one", key->place,
                        key->text, earlier->place);
        if (value_count(map) == MOST_KEYS)
            return FAIL(reader->error, "%s: more than %d keys in a map", key->place, MOST_KEYS);
        Value *value = advance(reader) ? read_value(reader, depth + 1) : NULL;
        if (!value)
            return false;
        value->key = g_steal_pointer(&key->text);
        g_free(value->place);
        value->place = g_steal_pointer(&key->place);
        g_ptr_array_add(map->children, value);
    }
    return false;
}

static Value *read_alias(Reader *reader, int depth, const char *place)
{
    const char *anchor = (const char *)reader->event.data.alias.anchor;
    const Value *original = g_hash_table_lookup(reader->anchors, anchor);
    if (!original)
        error_set(reader->error, EXIT_BAD_INPUT, "%s: *%s has no &%s before it", place, anchor,
                  anchor);
    return original && admit(reader, original, depth, place) ? value_copy(original) : NULL;
}

/* Reads the value that begins with the current event. */
static Value *read_value(Reader *reader, int depth)
{
    const yaml_event_t *event = &reader->event;
    g_autofree char *place = place_of(reader, event->start_mark);
    if (event->type == YAML_ALIAS_EVENT)
        return read_alias(reader, depth, place);

    bool is_scalar = event->type == YAML_SCALAR_EVENT;
    bool is_list = event->type == YAML_SEQUENCE_START_EVENT;
    const yaml_char_t *label =
        is_list ? event->data.sequence_start.anchor : event->data.mapping_start.anchor;
    g_autofree char *anchor =
        g_strdup((const char *)(is_scalar ? event->data.scalar.anchor : label));
    g_autoptr(Value) value =
        is_scalar ? read_scalar(event, place) : value_new(is_list ? VALUE_LIST : VALUE_MAP, place);
    if (!admit(reader, value, depth, place))
        return NULL;
    if (!is_scalar && !(is_list ? read_items : read_entries)(reader, value, depth))
        return NULL;
    if (anchor) {
        if (!admit(reader, value, depth, place))
            return NULL;
        g_hash_table_insert(reader->anchors, g_steal_pointer(&anchor), value_copy(value));
    }
    return g_steal_pointer(&value);
}

static Value *read_stream(Reader *reader)
{
    g_autoptr(Value) root = value_new(VALUE_EMPTY, reader->name);
    while (advance(reader)) {
        if (reader->event.type == YAML_STREAM_END_EVENT)
            return g_steal_pointer(&root);
        if (reader->event.type != YAML_DOCUMENT_START_EVENT)
            continue;
        g_autoptr(Value) document = advance(reader) ? read_value(reader, 0) : NULL;
        if (!document)
            return NULL;
        if (document->kind == VALUE_EMPTY)
            continue;
        if (root->kind != VALUE_EMPTY) {
            error_set(reader->error, EXIT_BAD_INPUT,
                      "%s: a second YAML document; keep one in each file", document->place);
            return NULL;
        }
        value_free(root);
        root = g_steal_pointer(&document);
    }
    return NULL;
}

static gboolean join_surrogates(const GMatchInfo *match, GString *out, void *context)
{
    (void)context;
    g_autofree char *escape = g_match_info_fetch(match, 0);
    if (escape[1] == 'u')
        g_string_append_unichar(
            out, 0x10000 + (gunichar)((g_ascii_strtoull(escape + 2, NULL, 16) & 0x3FF) << 10 |
                                      (g_ascii_strtoull(escape + 8, NULL, 16) & 0x3FF)));
    else
        g_string_append(out, escape);
    return false;
}

/* JSON writes a character beyond U+FFFF as two escapes, which libyaml refuses. */
static char *without_surrogates(const char *text)
{
    if (!strstr(text, "\\ud") && !strstr(text, "\\uD"))
        return g_strdup(text);
    g_autoptr(GRegex) escapes = g_regex_new(
        "\\\\(\\\\|u(?i)d[89ab][0-9a-f]{2}\\\\ud[c-f][0-9a-f]{2})", G_REGEX_RAW, 0, NULL);
    char *joined = g_regex_replace_eval(escapes, text, -1, 0, 0, join_surrogates, NULL, NULL);
    return joined ? joined : g_strdup(text);
}

Value *document_parse(const char *text, const char *name, bool is_file, GError **error)
{
    g_autoptr(GHashTable) anchors =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_any);
    Reader reader = {.name = name,
                     .is_file = is_file,
                     .has_no_break_space = strstr(text, "\u00A0"),
                     .anchors = anchors,
                     .error = error};
    yaml_parser_initialize(&reader.parser);
    g_autofree char *yaml = without_surrogates(text);
    yaml_parser_set_input_string(&reader.parser, (const unsigned char *)yaml, strlen(yaml));
    Value *root = read_stream(&reader);
    yaml_event_delete(&reader.event);
    yaml_parser_delete(&reader.parser);
    return root;
}

Value *document_read(const char *path, GPtrArray *notes, GError **error)
{
    g_autofree char *text = file_read_text(path, DOCUMENT_MOST_BYTES, notes, error);
    return text ? document_parse(text, path, true, error) : NULL;
}
