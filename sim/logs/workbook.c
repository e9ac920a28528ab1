#include "sim/logs/workbook.h"

#include "sim/base/packing.h"
#include "sim/base/text.h"

#include <libxml/xmlreader.h>
#include <math.h>
#include <string.h>

enum { MOST_ROWS = 1048576, MOST_COLUMNS = 16384 };

/* How a cell's number is shown. Dates and times are numbers of days. */
typedef enum { SHOWN_PLAIN, SHOWN_DATE, SHOWN_CLOCK } Shown;

typedef struct {
    const char *name;
    GHashTable *members;
    int sheet_count;
    char *sheet_name, *sheet_id;
    char *paths[3]; /* by Part */
    bool counts_from_1904;
    GPtrArray *strings;
    GHashTable *formats; /* the workbook's own: Shown, by number */
    GArray *styles;      /* of Shown */
    bool is_in_cell_styles, is_in_text, is_phonetic;
    GString *text; /* of the open string or cell */
    char *cell_type;
    Shown cell_shown;
    int row, column;
    GString *csv;
} Workbook;

typedef enum { PART_STRINGS, PART_STYLES, PART_SHEET } Part;

/* Called for the start and the end of each element. */
typedef void Visit(Workbook *workbook, xmlTextReader *reader, const char *tag, bool is_start);

/* Whatever its namespace; "" if it is absent. The caller frees it. */
static char *attribute(xmlTextReader *reader, const char *name)
{
    char *value = NULL;
    while (!value && xmlTextReaderMoveToNextAttribute(reader) == 1)
        if (g_strcmp0((const char *)xmlTextReaderConstLocalName(reader), name) == 0)
            value = g_strdup((const char *)xmlTextReaderConstValue(reader));
    xmlTextReaderMoveToElement(reader);
    return value ? value : g_strdup("");
}

static int whole_attribute(xmlTextReader *reader, const char *name)
{
    g_autofree char *text = attribute(reader, name);
    gint64 number = 0;
    g_ascii_string_to_signed(text, 10, 0, MOST_ROWS, &number, NULL);
    return (int)number;
}

static void visit_workbook(Workbook *workbook, xmlTextReader *reader, const char *tag,
                           bool is_start)
{
    if (is_start && g_str_equal(tag, "workbookPr")) {
        g_autofree char *flag = attribute(reader, "date1904");
        workbook->counts_from_1904 = g_strv_contains(WORDS("1", "true"), flag);
    }
    if (!is_start || !g_str_equal(tag, "sheet"))
        return;
    g_autofree char *state = attribute(reader, "state");
    if (g_strv_contains(WORDS("", "visible"), state) && workbook->sheet_count++ == 0) {
        workbook->sheet_name = attribute(reader, "name");
        workbook->sheet_id = attribute(reader, "id");
    }
}

static void visit_relations(Workbook *workbook, xmlTextReader *reader, const char *tag,
                            bool is_start)
{
    if (!is_start || !g_str_equal(tag, "Relationship"))
        return;
    g_autofree char *id = attribute(reader, "Id");
    g_autofree char *type = attribute(reader, "Type");
    g_autofree char *target = attribute(reader, "Target");
    const bool is_part[] = {[PART_STRINGS] = g_str_has_suffix(type, "/sharedStrings"),
                            [PART_STYLES] = g_str_has_suffix(type, "/styles"),
                            [PART_SHEET] = g_strcmp0(id, workbook->sheet_id) == 0};
    for (Part part = 0; part <= PART_SHEET; part++)
        if (is_part[part] && !workbook->paths[part])
            workbook->paths[part] =
                *target == '/' ? g_strdup(target + 1) : g_strconcat("xl/", target, NULL);
}

static void visit_strings(Workbook *workbook, xmlTextReader *reader, const char *tag, bool is_start)
{
    (void)reader;
    if (g_str_equal(tag, "si") && is_start)
        g_string_truncate(workbook->text, 0);
    else if (g_str_equal(tag, "si"))
        g_ptr_array_add(workbook->strings, g_strdup(workbook->text->str));
}

/* Text in quotes or brackets, or after a backslash, shows no part of a date. */
static Shown shown_by_code(const char *code)
{
    g_autoptr(GRegex) literal =
        g_regex_new("\"[^\"]*\"|\\\\.|\\[(?![hms]+\\])[^]]*\\]", 0, 0, NULL);
    g_autofree char *rest = g_regex_replace_literal(literal, code, -1, 0, "", 0, NULL);
    return !rest                   ? SHOWN_PLAIN
           : strpbrk(rest, "yYdD") ? SHOWN_DATE
           : strpbrk(rest, "hHsS") ? SHOWN_CLOCK
                                   : SHOWN_PLAIN;
}

static Shown shown_by_number(const Workbook *workbook, int number)
{
    void *own = NULL;
    if (g_hash_table_lookup_extended(workbook->formats, GINT_TO_POINTER(number), NULL, &own))
        return (Shown)GPOINTER_TO_INT(own);
    if ((number >= 18 && number <= 21) || (number >= 45 && number <= 47))
        return SHOWN_CLOCK;
    return (number >= 14 && number <= 36) || (number >= 50 && number <= 58) ? SHOWN_DATE
                                                                            : SHOWN_PLAIN;
}

static void visit_styles(Workbook *workbook, xmlTextReader *reader, const char *tag, bool is_start)
{
    if (g_str_equal(tag, "cellXfs"))
        workbook->is_in_cell_styles = is_start;
    if (is_start && g_str_equal(tag, "numFmt") && workbook->styles->len == 0) {
        g_autofree char *code = attribute(reader, "formatCode");
        g_hash_table_insert(workbook->formats, GINT_TO_POINTER(whole_attribute(reader, "numFmtId")),
                            GINT_TO_POINTER(shown_by_code(code)));
    }
    if (is_start && g_str_equal(tag, "xf") && workbook->is_in_cell_styles)
        g_array_append_vals(
            workbook->styles,
            &(Shown){shown_by_number(workbook, whole_attribute(reader, "numFmtId"))}, 1);
}

/* Midnight is left out, so that a column of days is seen to be one. */
static char *show_days(const Workbook *workbook, double days)
{
    gint64 ms = (gint64)round(days * 86400e3);
    if (workbook->cell_shown == SHOWN_CLOCK && days < 10000)
        return g_strdup_printf("%" G_GINT64_FORMAT ":%02d:%02d", ms / 3600000,
                               (int)(ms / 60000 % 60), (int)(ms / 1000 % 60));
    g_autoptr(GDateTime) zero = workbook->counts_from_1904
                                    ? g_date_time_new_utc(1904, 1, 1, 0, 0, 0)
                                    : g_date_time_new_utc(1899, 12, 30, 0, 0, 0);
    g_autoptr(GDateTime) moment = g_date_time_add(zero, ms * 1000);
    return g_date_time_format(moment, ms % 86400000 == 0 ? "%F"
                                      : ms % 1000 == 0   ? "%F %T"
                                                         : "%F %T.%f");
}

static char *cell_text(const Workbook *workbook)
{
    const char *text = workbook->text->str;
    double number = 0;
    bool is_number = text_to_number(text, &number) && number >= 0;
    if (g_strcmp0(workbook->cell_type, "s") == 0)
        return g_strdup(is_number && number < workbook->strings->len
                            ? workbook->strings->pdata[(guint)number]
                            : "");
    bool is_days = is_number && number < 1e6 && workbook->cell_shown != SHOWN_PLAIN &&
                   g_strv_contains(WORDS("", "n"), workbook->cell_type);
    return is_days ? show_days(workbook, number) : g_strdup(text);
}

static void begin_cell(Workbook *workbook, xmlTextReader *reader)
{
    g_autofree char *place = attribute(reader, "r");
    int column = 0;
    for (const char *at = place; g_ascii_isupper(*at) && column <= MOST_COLUMNS; at++)
        column = 26 * column + *at - 'A' + 1;
    for (column = MAX(MIN(column, MOST_COLUMNS), workbook->column + 1); workbook->column < column;
         workbook->column++)
        if (workbook->column > 0)
            g_string_append_c(workbook->csv, '\t');
    g_free(workbook->cell_type);
    workbook->cell_type = attribute(reader, "t");
    guint style = (guint)whole_attribute(reader, "s");
    workbook->cell_shown =
        style < workbook->styles->len ? g_array_index(workbook->styles, Shown, style) : SHOWN_PLAIN;
    g_string_truncate(workbook->text, 0);
}

static void visit_sheet(Workbook *workbook, xmlTextReader *reader, const char *tag, bool is_start)
{
    if (is_start && g_str_equal(tag, "row")) {
        int given = whole_attribute(reader, "r");
        for (int row = MAX(given, workbook->row + 1); workbook->row < row; workbook->row++)
            if (workbook->row > 0)
                g_string_append_c(workbook->csv, '\n');
        workbook->column = 0;
    } else if (is_start && g_str_equal(tag, "c")) {
        begin_cell(workbook, reader);
    } else if (g_str_equal(tag, "c")) {
        g_autofree char *text = cell_text(workbook);
        g_string_append_c(workbook->csv, '"');
        for (const char *at = g_strdelimit(text, "\t\r\n", ' '); *at; at++)
            g_string_append_len(workbook->csv, *at == '"' ? "\"\"" : at, 1 + (*at == '"'));
        g_string_append_c(workbook->csv, '"');
    }
}

static void visit_node(Workbook *workbook, xmlTextReader *reader, Visit *visit)
{
    int type = xmlTextReaderNodeType(reader);
    const char *value = (const char *)xmlTextReaderConstValue(reader);
    if (value && type != XML_READER_TYPE_COMMENT && workbook->is_in_text && !workbook->is_phonetic)
        g_string_append(workbook->text, value);
    if (type != XML_READER_TYPE_ELEMENT && type != XML_READER_TYPE_END_ELEMENT)
        return;
    const char *tag = (const char *)xmlTextReaderConstLocalName(reader);
    bool stays_open = type == XML_READER_TYPE_ELEMENT && !xmlTextReaderIsEmptyElement(reader);
    workbook->is_in_text = stays_open && g_strv_contains(WORDS("t", "v"), tag);
    workbook->is_phonetic = g_str_equal(tag, "rPh") ? stays_open : workbook->is_phonetic;
    if (type == XML_READER_TYPE_ELEMENT)
        visit(workbook, reader, tag, true);
    if (!stays_open)
        visit(workbook, reader, tag, false);
}

/* Shared strings can make a small sheet a very large table. No part has a DTD, nor so an entity. */
static bool read_part(Workbook *workbook, const char *path, Visit *visit, GError **error)
{
    const GString *xml = path ? g_hash_table_lookup(workbook->members, path) : NULL;
    xmlTextReader *reader =
        xml ? xmlReaderForMemory(xml->str, (int)xml->len, NULL, NULL,
                                 XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING)
            : NULL;
    int status = -1;
    while (reader && workbook->csv->len <= PACKING_MOST_BYTES &&
           (status = xmlTextReaderRead(reader)) == 1 &&
           xmlTextReaderNodeType(reader) != XML_READER_TYPE_DOCUMENT_TYPE)
        visit_node(workbook, reader, visit);
    xmlFreeTextReader(reader);
    if (workbook->csv->len > PACKING_MOST_BYTES)
        return FAIL(error, "%s: it unpacks to more than the limit of %s", workbook->name,
                    text_si(PACKING_MOST_BYTES, "B").text);
    return status == 0 ||
           FAIL(error,
                "%s: not a workbook, or a damaged one, since '%.80s' is %s; save the table as "
                ".xlsx or CSV",
                workbook->name, path ? path : "a sheet", xml ? "unreadable" : "missing");
}

static bool read_parts(Workbook *workbook, GError **error)
{
    char *const *paths = workbook->paths;
    return read_part(workbook, "xl/workbook.xml", visit_workbook, error) &&
           read_part(workbook, "xl/_rels/workbook.xml.rels", visit_relations, error) &&
           (!paths[PART_STRINGS] ||
            read_part(workbook, paths[PART_STRINGS], visit_strings, error)) &&
           (!paths[PART_STYLES] || read_part(workbook, paths[PART_STYLES], visit_styles, error)) &&
           read_part(workbook, paths[PART_SHEET], visit_sheet, error);
}

bool workbook_is_one(const GString *bytes)
{
    return packing_is_archive(bytes) || g_str_has_prefix(bytes->str, "\xD0\xCF\x11\xE0");
}

char *workbook_first_sheet(const char *name, const GString *bytes, GPtrArray *notes, GError **error)
{
    if (!packing_is_archive(bytes)) {
        error_set(error, EXIT_BAD_INPUT,
                  "%s: a workbook in the old format, or with a password, is not read; save it as "
                  ".xlsx or CSV",
                  name);
        return NULL;
    }
    g_autoptr(GHashTable) members = packing_members(name, bytes, PACKING_MOST_BYTES, error);
    g_autoptr(GPtrArray) strings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GHashTable) formats = g_hash_table_new(NULL, NULL);
    g_autoptr(GArray) styles = g_array_new(false, false, sizeof(Shown));
    g_autoptr(GString) text = g_string_new(NULL);
    Workbook workbook = {name,
                         members,
                         .strings = strings,
                         .formats = formats,
                         .styles = styles,
                         .text = text,
                         .csv = g_string_new(NULL)};
    bool is_read = members && read_parts(&workbook, error);
    if (is_read && workbook.sheet_count > 1)
        notes_add(notes, "Read only '%s', the first of the workbook's %d sheets.",
                  workbook.sheet_name, workbook.sheet_count);
    for (Part part = 0; part <= PART_SHEET; part++)
        g_free(workbook.paths[part]);
    g_free(workbook.sheet_name);
    g_free(workbook.sheet_id);
    g_free(workbook.cell_type);
    return g_string_free(workbook.csv, !is_read);
}
