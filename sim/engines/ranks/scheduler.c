#include "sim/engines/ranks/scheduler.h"

#include "sim/base/heap.h"

#include <glib.h>
#include <malloc.h>
#include <math.h>
#include <simgrid/actor.h>
#include <simgrid/engine.h>

/* The allocator maps a block of this size by itself, so only the pages that are touched take
 * memory. */
enum { LEAST_STACK_BYTES = 1 << 20 };

typedef struct {
    Callback callback;
    void *context;
} Action;

static struct {
    sg_host_t home;
    void (*on_standstill)(void);
    int busy;       /* fibers that are not idle */
    GArray *queued; /* of Action */
    guint next;
    Fiber clock;
    Heap due;       /* its indices are those of `timers` */
    GArray *timers; /* of Action */
} scheduler;

static void queue(Callback callback, Fiber *fiber)
{
    g_array_append_vals(scheduler.queued, &(Action){callback, fiber}, 1);
}

void fiber_yield(void)
{
    while (scheduler.next < scheduler.queued->len) {
        Action action = g_array_index(scheduler.queued, Action, scheduler.next++);
        if (scheduler.next == scheduler.queued->len)
            scheduler.next = scheduler.queued->len = 0;
        action.callback(action.context);
    }
}

static void fiber_main(int argc, char **argv)
{
    (void)argc, (void)argv;
    const Fiber *fiber = sg_actor_self_get_data();
    fiber->body(fiber->context);
}

static void start_actor(void *context)
{
    Fiber *fiber = context;
    fiber->blocking = blocking_create(1);
    fiber->actor = sg_actor_init("fiber", scheduler.home);
    sg_actor_set_data(fiber->actor, fiber);
    sg_actor_set_stacksize(fiber->actor,
                           (unsigned)(MAX(fiber->stack_bytes, LEAST_STACK_BYTES) / 1024));
    sg_actor_start_(fiber->actor, fiber_main, 0, NULL);
}

void fiber_start(Fiber *fiber)
{
    scheduler.busy += !fiber->is_background;
    queue(start_actor, fiber);
}

static void wake_actor(void *context)
{
    const Fiber *fiber = context;
    if (fiber->is_woken && fiber->blocking)
        blocking_wake(fiber->blocking, 0);
}

void fiber_wake(Fiber *fiber)
{
    if (fiber->is_woken)
        return;
    scheduler.busy += fiber->is_idle;
    fiber->is_idle = false;
    fiber->is_woken = true;
    queue(wake_actor, fiber);
}

bool fiber_wait_until(Fiber *fiber, double time_s)
{
    fiber_yield();
    if (!fiber->is_woken && isinf(time_s) && !fiber->is_background) {
        fiber->is_idle = true;
        if (--scheduler.busy == 0)
            scheduler.on_standstill();
    }
    bool has_come = false;
    while (!fiber->is_woken && !has_come)
        has_come = blocking_wait_for(fiber->blocking, 0, time_s - simgrid_get_clock());
    fiber->is_woken = false;
    return has_come;
}

static void kill_actor(void *context)
{
    sg_actor_kill(((Fiber *)context)->actor);
}

void fiber_end(Fiber *fiber)
{
    scheduler.busy--;
    queue(kill_actor, fiber);
}

void fiber_await_end(Fiber *fiber)
{
    for (;;)
        blocking_wait(fiber->blocking, 0);
}

static void run_timers(void *context)
{
    (void)context;
    for (;;) {
        double time_s = heap_lowest_key(&scheduler.due);
        if (!fiber_wait_until(&scheduler.clock, time_s))
            continue;
        while (heap_lowest_key(&scheduler.due) <= time_s) {
            Action timer = g_array_index(scheduler.timers, Action, heap_pop(&scheduler.due).index);
            timer.callback(timer.context);
        }
        if (scheduler.due.count == 0)
            g_array_set_size(scheduler.timers, 0);
    }
}

void scheduler_call_at(double time_s, Callback callback, void *context)
{
    if (time_s < heap_lowest_key(&scheduler.due))
        fiber_wake(&scheduler.clock);
    heap_push(&scheduler.due, (HeapItem){time_s, .index = (int)scheduler.timers->len});
    g_array_append_vals(scheduler.timers, &(Action){callback, context}, 1);
}

void scheduler_init(sg_host_t home, void (*on_standstill)(void))
{
    mallopt(M_MMAP_THRESHOLD, LEAST_STACK_BYTES);
    scheduler.home = home;
    scheduler.on_standstill = on_standstill;
    scheduler.queued = g_array_new(false, false, sizeof(Action));
    scheduler.timers = g_array_new(false, false, sizeof(Action));
    scheduler.clock.body = run_timers;
    fiber_start(&scheduler.clock);
}

void scheduler_run(void)
{
    fiber_yield();
    simgrid_run();
}
