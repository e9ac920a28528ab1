/* Crashes at any instant. A timer halts each victim at its time. The others run on until they need
 * it, and when the loss is known the timer revokes all waits. The ranks unwind, and meet here. */
#pragma once

#include "sim/engines/actors/endpoint.h"
#include "sim/engines/execution.h"

typedef struct Interrupter Interrupter;

/* The simulated rank that stops for a victim. */
typedef Rank VictimsActor(const Victim *victim);

/* All `ranks` start as busy. Free it only after the simulation; that takes NULL. */
Interrupter *interrupter_create(Execution *execution, Matching *matching, Blocking *blocking,
                                int ranks, VictimsActor *actor_of);
void interrupter_free(Interrupter *interrupter);

/* Sets the timer to the execution's next loss; call it after each review. */
void interrupter_arm(Interrupter *interrupter);

/* The solve is over. */
void interrupter_disarm(Interrupter *interrupter);

/* A rank becomes busy, or with -1 stands by or returns. Only busy ones are waited for. */
void interrupter_count_busy(Interrupter *interrupter, int change);

/* The Hooks' `proceed`, for a step that would take effect at this time. */
bool interrupter_allows(Interrupter *interrupter, Endpoint *endpoint, const Operation *operation,
                        double clock_s);

/* Waits for all busy ranks, and gives the response. The arguments are the Supervisor's `regroup`'s.
 */
const FaultResponse *interrupter_regroup(Interrupter *interrupter, Endpoint *endpoint,
                                         const SolveState *state, bool has_cycled);
