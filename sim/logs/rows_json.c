#include "sim/base/json.h"
#include "sim/base/literal.h"
#include "sim/base/text.h"
#include "sim/logs/rows.h"

#include <string.h>

enum { MOST_COLUMNS = 1000 };

static void flatten(Rows *rows, GHashTable *positions, const char *path, json_t *value,
                    GPtrArray *fields)
{
    const char *key = NULL;
    json_t *member = NULL;
    json_object_foreach(value, key, member) {
        g_autofree char *inner = g_strconcat(path, *path ? "." : "", key, NULL);
        flatten(rows, positions, inner, member, fields);
    }
    if (json_is_object(value) || json_is_null(value))
        return;
    const char *name = *path ? path : "time";
    if (!g_hash_table_contains(positions, name)) {
        if (rows->columns->len == MOST_COLUMNS)
            return;
        g_ptr_array_add(rows->columns, g_strdup(name));
        g_hash_table_insert(positions, rows->columns->pdata[rows->columns->len - 1],
                            GUINT_TO_POINTER(rows->columns->len));
    }
    guint column = GPOINTER_TO_UINT(g_hash_table_lookup(positions, name)) - 1;
    g_ptr_array_set_size(fields, (int)MAX(fields->len, column + 1));
    g_autofree char *text = json_is_real(value) ? g_strdup(text_exact(json_real_value(value)).text)
                                                : literal_show(value);
    g_free(fields->pdata[column]);
    fields->pdata[column] = text_trimmed(text);
}

/* The list of records: the document itself, or the one list of maps in it. */
static json_t *find_records(json_t *document)
{
    json_t *found = json_is_array(document) ? document : NULL;
    const char *key = NULL;
    json_t *member = NULL;
    json_object_foreach(document, key, member) {
        json_t *inner = find_records(member);
        if (!json_is_object(json_array_get(inner, 0)))
            continue;
        if (found)
            return NULL;
        found = inner;
    }
    return found;
}

/* Every JSON value in the text, one after the other. */
static json_t *parse_sequence(const Rows *rows, const char *text, GError **error)
{
    g_autoptr(json_t) values = json_array();
    const char *end = text + strlen(text);
    for (const char *at = text; *(at += strspn(at, " \t\n"));) {
        json_error_t problem;
        json_t *value = json_loadb(at, (size_t)(end - at),
                                   JSON_DISABLE_EOF_CHECK | JSON_REJECT_DUPLICATES, &problem);
        if (!value) {
            int line = MAX(problem.line, 1);
            for (const char *before = text; before < at; before++)
                line += *before == '\n';
            error_set(error, EXIT_BAD_INPUT, "%s:%d: not valid JSON: %s", rows->name, line,
                      problem.text);
            return NULL;
        }
        json_array_append_new(values, value);
        at += problem.position;
    }
    return g_steal_pointer(&values);
}

bool rows_read_json(Rows *rows, const char *text, GError **error)
{
    g_autoptr(json_t) values = parse_sequence(rows, text, error);
    if (!values)
        return false;
    json_t *records =
        json_array_size(values) == 1 ? find_records(json_array_get(values, 0)) : values;
    if (!records)
        return FAIL(error,
                    "%s: expected one list of records, such as [{\"time\": ...}, ...], or one "
                    "record on each line",
                    rows->name);
    rows->row_word = "record";
    g_autoptr(GHashTable) positions = g_hash_table_new(g_str_hash, g_str_equal);
    for (size_t i = 0; i < json_array_size(records); i++) {
        GPtrArray *fields = g_ptr_array_new_with_free_func(g_free);
        flatten(rows, positions, "", json_array_get(records, i), fields);
        rows_append(rows, (int)i + 1, fields);
    }
    return true;
}
