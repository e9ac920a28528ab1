/* One run, campaign or program, as something that asks for solves until it has its result. */
#pragma once

#include "sim/job/inputs.h"
#include "sim/result/result.h"
#include "sim/runner/solve_cache.h"

typedef struct Study Study;

/* What the studies of one command share. It must outlive them. */
typedef struct {
    Inputs *inputs;
    SolveCache *cache;   /* may be NULL if nothing is to be solved */
    ResultKind kind;     /* a run, a campaign or a program */
    bool elsewhere;      /* native solves run under a launcher */
    bool skips_baseline; /* of a program */
} StudyContext;

/* The kind that a scenario's keys ask for. */
ResultKind study_kind(Scenario *scenario);

/* Checks the scenario and makes its job; NULL on bad input. */
Study *study_create(Scenario *scenario, const StudyContext *context, GError **error);
void study_free(void *study); /* untyped, to fit GLib's lists */
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Study, study_free)

/* The study keeps it. */
const Job *study_job(const Study *study);

/* Has a run make these, before it is first tried. It borrows their paths. */
void study_export(Study *study, Exports exports);

/* The result, which the study keeps; or NULL, with an error or after asking the cache for the
 * solves that are missing. */
Result *study_try(Study *study, GError **error);
