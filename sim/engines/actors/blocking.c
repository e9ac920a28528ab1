#include "sim/engines/actors/blocking.h"

#include <glib.h>
#include <math.h>
#include <simgrid/engine.h>
#include <simgrid/semaphore.h>

typedef struct {
    sg_sem_t wakeup;
    bool is_waiting, is_halted;
} Sleeper;

struct Blocking {
    Sleeper *ranks;
    int count;
    bool is_revoked;
};

Blocking *blocking_create(int ranks)
{
    Blocking *blocking = g_new0(Blocking, 1);
    *blocking = (Blocking){g_new0(Sleeper, (gsize)ranks), .count = ranks};
    for (Rank rank = 0; rank < ranks; rank++)
        blocking->ranks[rank].wakeup = sg_sem_init(0);
    return blocking;
}

/* SimGrid aborts over a semaphore on which an actor was ended, so that one is left to it. */
void blocking_free(Blocking *blocking)
{
    for (Rank rank = 0; rank < blocking->count; rank++)
        if (!blocking->ranks[rank].is_waiting)
            sg_sem_destroy(blocking->ranks[rank].wakeup);
    g_free(blocking->ranks);
    g_free(blocking);
}

void blocking_wait(Blocking *blocking, Rank rank)
{
    blocking_wait_for(blocking, rank, HUGE_VAL);
}

/* To SimGrid a timeout of 0 is none. */
bool blocking_wait_for(Blocking *blocking, Rank rank, double seconds)
{
    Sleeper *sleeper = &blocking->ranks[rank];
    if (seconds <= 0)
        return true;
    sleeper->is_waiting = true;
    bool has_passed = sg_sem_acquire_timeout(sleeper->wakeup, isinf(seconds) ? -1 : seconds);
    sleeper->is_waiting = false;
    return has_passed;
}

void blocking_wake(Blocking *blocking, Rank rank)
{
    Sleeper *sleeper = &blocking->ranks[rank];
    if (!sleeper->is_waiting)
        return;
    sleeper->is_waiting = false;
    sg_sem_release(sleeper->wakeup);
}

bool blocking_goes_on(Blocking *blocking, Rank rank)
{
    while (blocking->ranks[rank].is_halted && !blocking->is_revoked)
        blocking_wait(blocking, rank);
    return !blocking->is_revoked;
}

bool blocking_sleep_until(Blocking *blocking, Rank rank, double clock_s)
{
    while (!blocking->is_revoked &&
           !blocking_wait_for(blocking, rank, clock_s - simgrid_get_clock()))
        continue;
    return blocking_goes_on(blocking, rank);
}

bool blocking_is_stopped(const Blocking *blocking, Rank rank)
{
    return blocking->is_revoked || blocking->ranks[rank].is_halted;
}

void blocking_halt(Blocking *blocking, Rank rank)
{
    blocking->ranks[rank].is_halted = true;
}

void blocking_revoke(Blocking *blocking)
{
    blocking->is_revoked = true;
    for (Rank rank = 0; rank < blocking->count; rank++)
        blocking_wake(blocking, rank);
}

void blocking_resume(Blocking *blocking)
{
    blocking->is_revoked = false;
    for (Rank rank = 0; rank < blocking->count; rank++)
        blocking->ranks[rank].is_halted = false;
}
