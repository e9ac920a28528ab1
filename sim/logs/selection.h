/* The rows of a log that count as failures. */
#pragma once

#include "sim/logs/fields.h"
#include "sim/logs/options.h"
#include "sim/logs/rows.h"

typedef struct {
    const Rows *rows;
    const LogOptions *options;
    GPtrArray *notes;
    GArray *kept;      /* of guint: rows, ascending; never none */
    bool *is_filtered; /* by column: the user has said which of its values count */
} Selection;

/* Starts with all rows. The arguments must outlive it. */
Selection selection_create(const Rows *rows, const LogOptions *options, GPtrArray *notes);
void selection_clear(Selection *selection);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Selection, selection_clear)

static inline guint selection_row(const Selection *selection, guint i)
{
    return g_array_index(selection->kept, guint, i);
}

/* A field of the i-th row that is kept. */
const char *selection_field(const Selection *selection, guint i, int column);

/* Applies the user's filters. An error also if a column says that only some rows are failures. */
bool selection_filter(Selection *selection, GError **error);

/* Keeps the rows whose flag is set, of which there must be one. Gives how many went. */
guint selection_keep(Selection *selection, const bool *keeps);

/* A column's different values in order of appearance, but no more than `most` + 1. */
GPtrArray *selection_values(const Selection *selection, int column, guint most);

/* The option that keeps the rows with these values, such as "--where 'a=b|c'". Interned. */
const char *selection_advice(const Selection *selection, int column, const char *values);

/* Notes each column that shows the rows to be of several machines, or of several sorts. */
void selection_note_mixtures(const Selection *selection);

/* What most of a column's first values are, leaving out those that are missing. */
typedef struct {
    FieldKind kind;
    bool is_constant; /* of several values */
    const char *example;
} ColumnContents;

ColumnContents selection_contents(const Selection *selection, int column);
