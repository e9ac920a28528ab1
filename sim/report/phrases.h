/* A result in words, for the terminal and for reports. The caller frees each. */
#pragma once

#include "sim/result/result.h"

/* The answer of a run, a program, a campaign or a fit in one sentence. */
char *phrase_answer(const Result *result);

/* Its size and machine; a fitted log. */
char *phrase_job(const JobFigures *job);
char *phrase_log(const FitFigures *fit);

/* How often they are taken, and what they cost. */
char *phrase_checkpoints(const CheckpointPolicy *policy);

/* "rank 3", "tet 2 of cube [0, 1, 1]" */
char *phrase_place(const FaultPlace *place);

/* When and where it struck, and what was lost. */
char *phrase_fault(const FaultFigures *fault);

/* NULL if there was nothing to recover. */
char *phrase_recovery(const FaultFigures *fault);

/* "extra_cycles is 4, expected at most 1" */
char *phrase_expectation(const Expectation *expectation);

/* A sweep's cell's varied keys, as "recovery.eta=4, ...". */
char *phrase_setting(const Result *result);
