/* A table of text with aligned columns. */
#pragma once

#include <glib.h>

typedef struct Table Table;

/* The first `label_columns` are aligned left, the others right. */
Table *table_create(guint label_columns);

/* Takes over `text`. Cells may be set in any order. */
void table_set(Table *table, guint row, guint column, char *text);

/* Sets row 0 from a list that ends with NULL. */
void table_set_headings(Table *table, const char *const *headings);

/* Appends the table and frees it. */
void table_print(Table *table, GString *out);
