/* A table of text read from CSV, aligned columns, JSON or JSON Lines, whichever the content is. */
#pragma once

#include "sim/base/error.h"

typedef struct {
    int line; /* in JSON, the record's number */
    GPtrArray *fields;
} Row;

typedef struct {
    const char *name;
    const char *row_word; /* "line" or "record" */
    GPtrArray *columns;   /* nested JSON keys are joined by dots */
    GArray *rows;
    GPtrArray *notes; /* on the lines that are no rows */
} Rows;

/* Recognises a header by its names. It may come after a title and comments. */
typedef struct {
    bool (*holds)(const GPtrArray *fields, const void *context);
    const void *context;
} HeaderTest;

/* Finds the separator by itself. Without a header, columns are called 1, 2, 3 and so on. */
Rows *rows_parse(const char *name, const char *text, HeaderTest test, GError **error);
void rows_free(Rows *rows);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rows, rows_free)

/* Trimmed; "" if the row is too short or the column is -1. */
const char *rows_field(const Rows *rows, guint row, int column);

static inline const char *rows_column_name(const Rows *rows, int column)
{
    return rows->columns->pdata[column];
}

/* By its name in any case and spacing, or by its number from 1. `option` is for the error. */
bool rows_find_column(const Rows *rows, const char *name, const char *option, int *column,
                      GError **error);

/* The names of the first columns, between commas. The caller frees them. */
char *rows_list_columns(const Rows *rows);

/* The rest is for the readers. The header is looked for among this many lines. */
enum { ROWS_PREAMBLE = 50 };
bool rows_read_csv(Rows *rows, const char *text, HeaderTest test, GError **error);
bool rows_read_json(Rows *rows, const char *text, GError **error);
void rows_read_aligned(Rows *rows, const char *text, HeaderTest test); /* none without a header */

void rows_append(Rows *rows, int line, GPtrArray *fields);

/* True if some field is a date, a time of day or a number, as none in a header is. */
bool rows_have_figures(const GPtrArray *fields);

/* True for a line such as "---+---". */
bool rows_is_rule(const char *text);

/* Says that some lines were no rows. */
void rows_note_skipped(Rows *rows, int count, const char *what, int first_line);
