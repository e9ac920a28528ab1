/* The engine that runs a user's program: every rank, with every message on SimGrid's network. */
#pragma once

#include "sim/engines/request.h"
#include "sim/result/outcome.h"

/* How the run's end leaves this process. One of them is called, perhaps in a signal handler. */
typedef struct {
    void (*outcome)(Outcome *outcome);
    void (*error)(const GError *error);
    void (*last_words)(const char *text); /* see watchdog_start */
} ProgramListener;

/* Loads the platform, runs the program, and ends the process. */
_Noreturn void program_run(const SolveRequest *request, ProgramListener listener);
