/* Dates and times of day, as logs spell them. */
#pragma once

#include <stdbool.h>

/* How to read a date such as 01/02/03. A year of four digits or a month's name settles its own
 * place. */
typedef enum { ORDER_DMY, ORDER_MDY, ORDER_YMD, ORDER_COUNT } DateOrder;

typedef struct {
    double unix_s; /* a time without a zone is taken as UTC */
    bool has_clock, has_zone;
} Moment;

/* False unless the whole text is a date, with or without a time of day. */
bool date_parse(const char *text, DateOrder order, Moment *moment);
