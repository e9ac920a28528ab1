/* Results as text for a terminal. */
#pragma once

#include "sim/base/json.h"

void summary_of_run(GString *out, const json_t *result);
/* Shows one result field, or with NULL the cost of the faults. */
void summary_of_sweep(GString *out, const json_t *results, const char *field);

void summary_of_campaign(GString *out, const json_t *result);
void summary_of_fit(GString *out, const json_t *result);

void summary_of_check(GString *out, const json_t *result);

/* Hop counts and the busiest link, if any message leaves its node. */
void summary_network(GString *out, const json_t *result);

/* The scenario, the job, and what was computed and modelled. */
void summary_heading(GString *out, const json_t *result);

/* A labelled line of a summary, folded on a terminal and whole in a pipe. Takes over `text`. */
void summary_line(GString *out, const char *label, char *text);

/* The result's notes and expectations. */
void summary_remarks(GString *out, const json_t *result);
