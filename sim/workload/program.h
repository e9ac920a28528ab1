/* The other thing that can run on the machine: a user's own MPI program. */
#pragma once

#include "sim/faults/events.h"

/* With all that it spawns. Each rank maps its copy of the program and its stack, and Linux allows
 * about 65,000 mappings. */
enum { PROGRAM_MOST_RANKS = 8192 };

typedef struct {
    ProgramKeys keys; /* with their defaults; without a path, the job is the solver's */
    char *digest;     /* of its file, and of those that its arguments name */
    char *sanitizer;  /* a library that must be loaded before all others; or NULL */
    bool spawns;
} Program;

/* Checks the scenario's keys and the program's file, and borrows the scenario's texts. Clear the
 * program also after a failure. */
bool program_init(Program *program, Scenario *scenario, GPtrArray *notes, GError **error);
void program_clear(Program *program);

/* A program has no subdomains, and program_init has refused events that name one. */
SubdomainLocator program_locator(const Program *program);
