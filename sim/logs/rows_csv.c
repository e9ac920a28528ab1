#include "sim/logs/rows.h"

#include "sim/base/text.h"

#include <string.h>

/* The header is looked for among this many rows. */
enum { PREAMBLE_ROWS = 50 };

typedef struct {
    const char *at;
    char separator;
    int line;
    bool unclosed;
} Cursor;

static char *read_field(Cursor *cursor)
{
    g_autoptr(GString) field = g_string_new(NULL);
    const char *at = cursor->at + strspn(cursor->at, " ");
    bool quoted = *at == '"';
    for (at += quoted; *at && (quoted || (*at != cursor->separator && *at != '\n')); at++) {
        cursor->line += *at == '\n';
        if (quoted && *at == '"' && at[1] != '"')
            quoted = false;
        else
            g_string_append_c(field, *at == '"' && quoted ? *at++ : *at);
    }
    cursor->unclosed |= quoted;
    cursor->at = at;
    return text_trimmed(field->str);
}

/* NULL for a comment or a row with nothing in it. */
static GPtrArray *read_row(Cursor *cursor)
{
    g_autoptr(GPtrArray) fields = g_ptr_array_new_with_free_func(g_free);
    bool has_content = false;
    if (*cursor->at == '#' && cursor->at[1] != cursor->separator)
        cursor->at += strcspn(cursor->at, "\n");
    for (bool more = true; more; cursor->at += *cursor->at != '\0') {
        char *field = read_field(cursor);
        has_content |= *field != '\0';
        g_ptr_array_add(fields, field);
        more = *cursor->at == cursor->separator;
    }
    cursor->line++;
    return has_content ? g_steal_pointer(&fields) : NULL;
}

/* The separator that splits the most of the first rows into the same number of fields. Of equals,
 * a comma comes last, since it also stands in numbers and dates. */
static char find_separator(const char *text)
{
    char best = ',';
    int most = 0;
    for (const char *separator = "\t;|,"; *separator; separator++) {
        int rows_with[64] = {0};
        Cursor cursor = {text, *separator, 1, false};
        for (int row = 0; row < PREAMBLE_ROWS && *cursor.at;) {
            g_autoptr(GPtrArray) fields = read_row(&cursor);
            row += fields != NULL;
            if (!fields || fields->len < 2)
                continue;
            int agreeing = ++rows_with[fields->len % G_N_ELEMENTS(rows_with)];
            best = (char)(agreeing > most ? *separator : best);
            most = MAX(most, agreeing);
        }
    }
    return best;
}

static guint filled_width(const GPtrArray *fields)
{
    guint width = fields->len;
    while (width > 0 && !*(const char *)fields->pdata[width - 1])
        width--;
    return width;
}

/* Of the rows that look like a header, the first of the widest; -1 if there is none. */
static int find_header(const Rows *rows, HeaderTest is_header, const void *context)
{
    int header = -1;
    guint widest = 0;
    for (guint i = 0; i < MIN(rows->rows->len, PREAMBLE_ROWS); i++) {
        const GPtrArray *fields = g_array_index(rows->rows, Row, i).fields;
        if (filled_width(fields) > widest && is_header(fields, context)) {
            header = (int)i;
            widest = filled_width(fields);
        }
    }
    return header;
}

/* A row that is wider than the header has an unquoted separator in it, and its fields are shifted.
 */
static bool check_widths(const Rows *rows, char separator, GError **error)
{
    for (guint i = 0; i < rows->rows->len; i++) {
        const Row *row = &g_array_index(rows->rows, Row, i);
        if (filled_width(row->fields) > rows->columns->len)
            return FAIL(error,
                        "%s:%d: %u fields where the header has %u; put quotes around a field that "
                        "contains '%c'",
                        rows->name, row->line, filled_width(row->fields), rows->columns->len,
                        separator);
    }
    return true;
}

bool rows_read_csv(Rows *rows, const char *text, HeaderTest is_header, const void *context,
                   GError **error)
{
    Cursor cursor = {text, find_separator(text), 1, false};
    if (g_str_has_prefix(text, "sep=") && text[4] && text[4] != '\n' &&
        text[5] == '\n') /* from Excel */
        cursor = (Cursor){text + 6, text[4], 2, false};
    while (*cursor.at) {
        int line = cursor.line;
        GPtrArray *fields = read_row(&cursor);
        if (fields)
            rows_append(rows, line, fields);
        if (cursor.unclosed)
            return FAIL(error, "%s:%d: a quote is never closed", rows->name, line);
    }
    if (rows->rows->len == 0)
        return true;
    int header = find_header(rows, is_header, context);
    const GPtrArray *first = g_array_index(rows->rows, Row, MAX(header, 0)).fields;
    for (guint i = 0; i < first->len; i++)
        g_ptr_array_add(rows->columns,
                        header < 0 ? g_strdup_printf("%u", i + 1) : g_strdup(first->pdata[i]));
    g_array_remove_range(rows->rows, 0, (guint)(header + 1));
    return check_widths(rows, cursor.separator, error);
}
