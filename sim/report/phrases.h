/* A result in words, for the terminal and for reports. The caller frees each. */
#pragma once

#include "sim/base/json.h"

/* The answer in one sentence. */
char *phrase_answer(const json_t *result);

char *phrase_job(const json_t *result);
char *phrase_campaign(const json_t *result);
char *phrase_log(const json_t *result);

/* NULL without a policy. */
char *phrase_checkpoints(const json_t *policy);

char *phrase_fault(const json_t *fault);

/* NULL if there was nothing to recover. */
char *phrase_recovery(const json_t *fault);

/* "extra_cycles is 4, expected at most 1" */
char *phrase_expectation(const json_t *verdict);

/* A sweep's result's varied keys, as "recovery.eta=4, ...". */
char *phrase_setting(const json_t *result);

/* The platform's name, or its file's. */
char *phrase_platform(const json_t *scenario);
