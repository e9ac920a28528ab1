/* A rank's own time: what its computing costs, and how it waits.
 *
 * A rank's clock may run a microsecond ahead of SimGrid's, so that a row of calls costs no switch
 * of context. It never runs across a fault. All functions are for the running rank. */
#pragma once

#include "sim/engines/ranks/runtime.h"

/* As the rank starts. It does not return if the rank is already dead. */
void clock_start(Process *self);

/* Charges what it has computed so far, and gives its time. SimGrid catches up if it must. */
double clock_now_s(Process *self);

/* The same as the program reads it, which takes a moment so that a loop that watches a clock ends.
 * Outside a rank it gives SimGrid's time. */
double clock_read_s(void);

/* As clock_now_s, after which SimGrid's time is the rank's. */
void clock_synchronise(Process *self);

/* Adds time for the simulator's own calls, or for counted operations. The third books it too. */
void clock_add_s(Process *self, double seconds);
void clock_add_flop(Process *self, double flop);
void clock_spend(Process *self, double seconds, Activity activity);

/* Before the program's code goes on. */
void clock_resume(Process *self);

/* Waits until the rank is woken or the time has come, which may be never. True in the second case.
 * It does not return if the rank dies meanwhile. */
bool clock_wait_until(Process *self, double time_s, Activity activity);

/* Lets this long pass, whatever wakes the rank. */
void clock_sleep(Process *self, double seconds, Activity activity);

/* For any rank: records what it has done until this time, and begins another activity. */
void clock_set_activity(Process *process, Activity activity, double time_s);

/* Makes the running rank look at its limits soon. Safe in a signal handler. */
void clock_interrupt(void);
