/* How simulated ranks wait, and how a fault ends their waiting. Each sleeps on one semaphore, and
 * nothing polls.
 *
 * A halted rank stands still. A revocation ends every wait, also a halted rank's, and makes all
 * later ones fail at once until the ranks resume. */
#pragma once

#include "solver/support/team.h"

#include <stdbool.h>

typedef struct Blocking Blocking;

/* Free it only after the simulation. */
Blocking *blocking_create(int ranks);
void blocking_free(Blocking *blocking);

/* Both wait until the rank is woken, which may be for no reason. The second returns true if the
 * seconds have passed first. */
void blocking_wait(Blocking *blocking, Rank rank);
bool blocking_wait_for(Blocking *blocking, Rank rank, double seconds);

/* Does nothing if the rank is not waiting. Other actors may run before it returns. */
void blocking_wake(Blocking *blocking, Rank rank);

/* False if there is a revocation. A halted rank first waits for one. */
bool blocking_goes_on(Blocking *blocking, Rank rank);

/* The same after sleeping until SimGrid's clock has got here, which may be never. */
bool blocking_sleep_until(Blocking *blocking, Rank rank, double clock_s);

/* True if the rank is halted, or there is a revocation. */
bool blocking_is_stopped(const Blocking *blocking, Rank rank);

void blocking_halt(Blocking *blocking, Rank rank);
void blocking_revoke(Blocking *blocking);

/* Ends the revocation, and every halt. */
void blocking_resume(Blocking *blocking);
