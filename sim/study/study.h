/* One run or one campaign, as something that asks for solves until it has its result. */
#pragma once

#include "sim/study/agenda.h"

typedef struct Study Study;

typedef struct {
    Inputs *inputs;
    Agenda *agenda;
    bool is_campaign;
    bool elsewhere; /* native solves run under a launcher */
} StudyContext;

/* Checks the scenario, and takes it over. */
Study *study_create(Scenario *scenario, const StudyContext *context, GError **error);
void study_free(void *study); /* untyped, to fit GLib's lists */
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Study, study_free)

Job *study_job(const Study *study);

/* The result, which the study keeps; or NULL, with the missing solves on the agenda or an error. */
json_t *study_try(Study *study, GError **error);

/* The top-level fields of the results. */
const char *const *study_fields(const StudyContext *context);
