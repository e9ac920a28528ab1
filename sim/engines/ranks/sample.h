/* A seeded sample of the moments at which ranks communicate, from which `explore` chooses its next
 * fault. Ordinary moments and those of a recovery are sampled apart, since the second are few. */
#pragma once

#include "sim/result/program.h"

/* Forgets all so far, as when a fault strikes. */
void sample_restart(void);

/* Every moment of its kind is equally likely to stay. The first and last few stay too, since a
 * program starts and ends with code of its own. */
void sample_offer(CallInstant instant);

/* The caller frees it. */
CallInstant *sample_instants(int *count);
