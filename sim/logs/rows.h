/* A table of text read from CSV, JSON or JSON Lines, whichever the content is. */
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
} Rows;

/* Recognises a CSV file's header, which may come after a title and comments. */
typedef bool (*HeaderTest)(const GPtrArray *fields, const void *context);

/* Finds the separator by itself. Without a header, columns are called 1, 2, 3 and so on. */
Rows *rows_parse(const char *name, const char *text, HeaderTest is_header, const void *context,
                 GError **error);
void rows_free(Rows *rows);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rows, rows_free)

/* Trimmed; "" if the row is too short or the column is -1. */
const char *rows_field(const Rows *rows, guint row, int column);

/* For the two readers. */
void rows_append(Rows *rows, int line, GPtrArray *fields);
bool rows_read_csv(Rows *rows, const char *text, HeaderTest is_header, const void *context,
                   GError **error);
bool rows_read_json(Rows *rows, const char *text, GError **error);
