/* SimGrid's actors, as a program's simulation uses them.
 *
 * Other actors run during every call of SimGrid. So whatever wakes, starts or ends an actor is only
 * queued here, and done when the caller next waits. Between two waits nothing else runs. */
#pragma once

#include "sim/engines/actors/blocking.h"

#include <simgrid/forward.h>
#include <stddef.h>

typedef void (*Callback)(void *context);

typedef struct {
    Blocking *blocking;
    sg_actor_t actor;
    Callback body;
    void *context;
    size_t stack_bytes; /* 0 for a usual size */
    bool is_background; /* its timed waits do not keep a standstill off */
    bool is_woken, is_idle;
} Fiber;

/* Before any other function. Every actor lives on `home`, since none computes there.
 * `on_standstill` is called when no fiber has anything left to wait for. */
void scheduler_init(sg_host_t home, void (*on_standstill)(void));

/* Runs the fibers. It returns only if SimGrid has lost them. */
void scheduler_run(void);

/* Calls back at a time. Equal times keep no order, but the same one in every run. */
void scheduler_call_at(double time_s, Callback callback, void *context);

/* The caller has set `body`, which must not return, and leaves the fiber in place for good. */
void fiber_start(Fiber *fiber);

/* Ends its present wait, or else its next one. */
void fiber_wake(Fiber *fiber);

/* For the fiber itself: waits until it is woken or the time has come, which may be never. True in
 * the second case. */
bool fiber_wait_until(Fiber *fiber, double time_s);

/* For the fiber itself, before it waits inside SimGrid. Other fibers run meanwhile. */
void fiber_yield(void);

/* Ends another fiber, which is waiting inside SimGrid. Should that wait end first, the fiber must
 * call fiber_await_end at once. */
void fiber_end(Fiber *fiber);
_Noreturn void fiber_await_end(Fiber *fiber);
