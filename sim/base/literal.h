/* A value whose type the user chooses: a sweep's setting, what an expectation compares, a table's
 * cell. It is shown and passed on, never computed with. It never changes, so it can be shared. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct json_t Literal;

/* Each gives a new reference. NaN and infinities become null; a count is written without a point
 * if it is whole. */
Literal *literal_of_real(double number);
Literal *literal_of_count(double number);
Literal *literal_of_text(const char *text);
Literal *literal_of_flag(bool flag);

/* Both take NULL. */
Literal *literal_ref(Literal *literal);
void literal_unref(Literal *literal);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Literal, literal_unref)

/* True for null and for NULL. */
bool literal_is_null(const Literal *literal);

/* True for a number that was not written as a whole one. */
bool literal_is_real(const Literal *literal);

/* NaN unless it is a number. */
double literal_number(const Literal *literal);

/* As JSON with 15 digits; the second shows text without its quotes. The caller frees it. */
char *literal_quote(const Literal *literal);
char *literal_show(const Literal *literal);
