/* Results of one kind side by side: the settings in which they differ, and their main figures. */
#pragma once

#include "sim/result/result.h"

typedef enum { UNIT_NONE, UNIT_SECONDS, UNIT_CYCLES, UNIT_JOULES, UNIT_SHARE } FigureUnit;

/* One result's. A figure is a number with its interval, or else a word or null. */
typedef struct {
    Interval number;
    Literal *word;
    bool is_distinct; /* from the first result's, beyond both intervals */
} ComparedValue;

typedef struct {
    char *name;
    FigureUnit unit;
    ComparedValue *values; /* by result */
    int count;
} ComparedRow;

typedef struct {
    GPtrArray *names;
    ComparedRow *settings, *figures;
    int setting_count, figure_count;
} ResultComparison;

/* As `compare --json` prints it. It also clears one. */
extern const CodecType COMPARISON_FORMAT;

/* Of two or more results, with a name for each. */
ResultComparison comparison_create(const Results *results, GPtrArray *names);
