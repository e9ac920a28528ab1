/* Quantities as SimGrid's platform files spell them. */
#pragma once

#include <stdbool.h>

typedef enum { UNIT_TIME, UNIT_BANDWIDTH, UNIT_SPEED, UNIT_SIZE, UNIT_NONE } UnitKind;

/* Gives seconds, bytes per second, flop per second or bytes. A bare number is in those units. */
bool units_parse(UnitKind kind, const char *text, double *value);

/* Some spellings, for an error message. */
const char *units_examples(UnitKind kind);
