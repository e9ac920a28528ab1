/* Results as text for a terminal. Each function appends to `out`. */
#pragma once

#include "sim/report/comparison.h"

/* The whole summary of one kind of result. */
void summary_of_run(GString *out, const Result *result);
void summary_of_program(GString *out, const Result *result);
void summary_of_campaign(GString *out, const Result *result);
void summary_of_fit(GString *out, const Result *result);
void summary_of_check(GString *out, const Result *result);

/* Stored results side by side. */
void summary_of_comparison(GString *out, const ResultComparison *comparison);

/* Shows one result field, or with NULL the cost of the faults. */
void summary_of_sweep(GString *out, const Results *results, const char *field);

/* The table of that field alone, which may be one that each strategy of a campaign has. */
void summary_of_field(GString *out, const Results *results, const char *field);

/* Hop counts and the busiest link, if any message leaves its node. */
void summary_network(GString *out, const NetworkFigures *network);

/* The scenario, the job, and what was computed and modelled. */
void summary_heading(GString *out, const JobFigures *job);

/* A labelled line of a summary, folded on a terminal and whole in a pipe. Takes over `text`. */
void summary_line(GString *out, const char *label, char *text);

/* The result's notes and expectations. */
void summary_remarks(GString *out, const Result *result);
