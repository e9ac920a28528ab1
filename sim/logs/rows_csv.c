#include "sim/logs/rows.h"

#include "sim/base/text.h"
#include "sim/logs/fields.h"

#include <string.h>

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

/* NULL for a row with nothing in it. */
static GPtrArray *read_fields(Cursor *cursor)
{
    g_autoptr(GPtrArray) fields = g_ptr_array_new_with_free_func(g_free);
    bool has_content = false;
    for (bool more = true; more; cursor->at += *cursor->at != '\0') {
        char *field = read_field(cursor);
        has_content |= *field != '\0';
        g_ptr_array_add(fields, field);
        more = *cursor->at == cursor->separator;
    }
    cursor->line++;
    return has_content ? g_steal_pointer(&fields) : NULL;
}

/* The same. A line that begins with '#' may be a comment, so its quotes end with it. */
static GPtrArray *read_row(Cursor *cursor)
{
    bool is_rule = rows_is_rule(cursor->at);
    if (*cursor->at != '#' && !is_rule)
        return read_fields(cursor);
    g_autofree char *line = g_strndup(cursor->at, strcspn(cursor->at, "\n"));
    cursor->at += strlen(line);
    cursor->at += *cursor->at != '\0';
    cursor->line++;
    return is_rule ? NULL : read_fields(&(Cursor){.at = line, .separator = cursor->separator});
}

/* A '#' by itself is the name of a column. */
static bool is_marked(const GPtrArray *fields)
{
    const char *first = fields->pdata[0];
    return *first == '#' && (first[1] || fields->len == 1);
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
        for (int row = 0; row < ROWS_PREAMBLE && *cursor.at;) {
            g_autoptr(GPtrArray) fields = read_row(&cursor);
            if (!fields || (is_marked(fields) && !g_ascii_isdigit(((char *)fields->pdata[0])[1])))
                continue;
            row++;
            if (fields->len < 2)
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

static const Row *row_at(const Rows *rows, guint row)
{
    return &g_array_index(rows->rows, Row, row);
}

/* From 0 for no header. Known names count most. Other words will do above the first data, and so
 * will a comment that names each column of the next row. */
static int header_grade(const Rows *rows, guint row, guint widest_data, HeaderTest test)
{
    const GPtrArray *fields = row_at(rows, row)->fields;
    bool is_named = test.holds(fields, test.context);
    if (!is_marked(fields) && is_named)
        return 3;
    if (row + 1 == rows->rows->len || filled_width(fields) <= widest_data ||
        rows_have_figures(fields))
        return 0;
    const GPtrArray *next = row_at(rows, row + 1)->fields;
    if (is_marked(fields))
        return is_named && fields->len > 1 && next->len == fields->len && rows_have_figures(next);
    return 2 * (rows_have_figures(next) && filled_width(fields) >= filled_width(next));
}

/* Of the rows with the best grade, the first of the widest; -1 if there is none. A title may have a
 * known name in it, so one field alone counts for least above wider rows. */
static int find_header(const Rows *rows, HeaderTest test)
{
    int header = -1;
    guint best = 0;
    guint widest_data = 0;
    for (guint i = 0, seen = 0; i < rows->rows->len && seen < ROWS_PREAMBLE; i++) {
        const GPtrArray *fields = row_at(rows, i)->fields;
        guint width = MIN(filled_width(fields), 0xFFFF);
        guint grade = (guint)header_grade(rows, i, widest_data, test);
        guint score = grade == 0 ? 0 : ((guint)(width > 1) << 20) + (grade << 16) + width;
        header = score > best ? (int)i : header;
        best = MAX(best, score);
        if (!is_marked(fields) && rows_have_figures(fields))
            widest_data = MAX(widest_data, width);
        seen += !is_marked(fields);
    }
    return header;
}

/* "#101" begins a row if it has all the columns. A date after the '#' is a row that was struck out.
 */
static bool is_comment(const Rows *rows, const GPtrArray *fields)
{
    const char *first = fields->pdata[0];
    return is_marked(fields) && (fields->len != rows->columns->len || fields->len == 1 ||
                                 strchr(" #", first[1]) || field_kind(first + 1) >= FIELD_DAY);
}

static void name_columns(Rows *rows, int header)
{
    guint first = (guint)MAX(header, 0);
    while (header < 0 && first + 1 < rows->rows->len && is_marked(row_at(rows, first)->fields))
        first++;
    const GPtrArray *fields = row_at(rows, first)->fields;
    for (guint i = 0; i < fields->len; i++)
        g_ptr_array_add(rows->columns, header < 0 ? g_strdup_printf("%u", i + 1)
                                                  : text_trimmed((char *)fields->pdata[i] +
                                                                 (i == 0 && is_marked(fields))));
    rows_note_skipped(rows, header, "above the header", row_at(rows, 0)->line);
    g_array_remove_range(rows->rows, 0, (guint)(header + 1));
}

static void drop_comments(Rows *rows)
{
    Row *all = &g_array_index(rows->rows, Row, 0);
    guint kept = 0;
    int first_line = 0;
    for (guint i = 0; i < rows->rows->len; i++) {
        Row row = all[i];
        if (is_comment(rows, row.fields)) {
            first_line = first_line ? first_line : row.line;
            continue;
        }
        all[i] = all[kept];
        all[kept++] = row;
    }
    rows_note_skipped(rows, (int)(rows->rows->len - kept), "of comment, which begin with '#'",
                      first_line);
    g_array_set_size(rows->rows, kept);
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

bool rows_read_csv(Rows *rows, const char *text, HeaderTest test, GError **error)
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
    name_columns(rows, find_header(rows, test));
    drop_comments(rows);
    return check_widths(rows, cursor.separator, error);
}
