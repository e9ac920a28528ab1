/* The labelled lines that a summary and a report have in common. */
#pragma once

#include "sim/result/result.h"

/* Where the lines go. `add` takes over `text`, and does nothing if that is NULL. */
typedef struct {
    void (*add)(void *context, const char *label, char *text);
    void *context;
    const char *failed_label; /* of an expectation that does not hold */
} FactSink;

/* The first faults of a solve, each with its recovery. Returns how many are left out. */
int facts_of_faults(FactSink sink, const SolveFigures *solve);

/* The result's notes and expectations. */
void facts_of_remarks(FactSink sink, const Result *result);

/* For a run on a proxy: what its `cost` comes from, and the real job's baseline. */
void facts_of_estimate(FactSink sink, const Result *result);

/* A line for each figure of a run that a newcomer would not expect. */
void facts_of_surprises(FactSink sink, const Result *result);
