/* The solves that a study needs. Equal ones, such as a shared baseline, are done once. With a
 * folder, each is stored as soon as it ends and is never done again: that is how a study resumes,
 * and how shards meet. */
#pragma once

#include "sim/engines/batch.h"

typedef struct Agenda Agenda;

/* `folder` may be NULL. */
Agenda *agenda_create(const char *folder);
void agenda_free(Agenda *agenda);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Agenda, agenda_free)

/* The solves of one run. The job must outlive the agenda. */
typedef struct {
    const Job *job;
    int faulty, baseline;
} Ticket;

Ticket agenda_add(Agenda *agenda, const Job *job);

/* Does the solves that are not stored yet. */
bool agenda_run(Agenda *agenda, const BatchOptions *options, GError **error);

/* The run's result, from memory or from the folder; NULL if a solve is still missing. */
json_t *agenda_result(Agenda *agenda, Ticket ticket);
