#include "sim/engines/ranks/clock.h"

#include <math.h>
#include <simgrid/engine.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

static const double MOST_AHEAD_S = 1e-6, READING_S = 2e-8;
static const double MOST_BLOCKS = 1e15;

/* The running rank may execute so many basic blocks before it reaches the horizon. */
static volatile int64_t blocks_left = INT64_MAX;
static int64_t blocks_granted = INT64_MAX;
static double resumed_cpu_s;

/* engines/libc has replaced clock_gettime. */
static double cpu_s(void)
{
    struct timespec now = {0};
    syscall(SYS_clock_gettime, CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void advance(Process *self, double flop)
{
    double seconds = flop / self->flop_per_s;
    self->clock_s +=
        runtime.slowdowns.count > 0
            ? slowdowns_compute_s(&runtime.slowdowns, self->host, self->clock_s, seconds)
            : seconds;
}

static void charge(Process *self)
{
    const ProgramKeys *keys = &runtime.job->program.keys;
    int64_t blocks = blocks_granted - blocks_left;
    blocks_granted -= blocks;
    self->blocks += blocks;
    if (keys->compute == COMPUTE_COUNTED) {
        advance(self, (double)blocks * keys->block_flop);
    } else if (keys->compute == COMPUTE_MEASURED) {
        double from_s = resumed_cpu_s;
        resumed_cpu_s = cpu_s();
        advance(self, self->call || self->is_loading
                          ? 0
                          : (resumed_cpu_s - from_s) * keys->host_flop_per_s);
    }
}

static void grant(const Process *self)
{
    const ProgramKeys *keys = &runtime.job->program.keys;
    double blocks = MOST_BLOCKS;
    if (keys->compute == COMPUTE_COUNTED && !self->is_loading)
        blocks = (runtime.horizon_s - self->clock_s) * self->flop_per_s *
                 slowdowns_speed(&runtime.slowdowns, self->host, self->clock_s) / keys->block_flop;
    if (keys->compute == COMPUTE_MEASURED)
        resumed_cpu_s = cpu_s();
    blocks_left = blocks_granted = (int64_t)CLAMP(blocks, 0, MOST_BLOCKS);
}

void clock_resume(Process *self)
{
    if (runtime.job->program.keys.compute == COMPUTE_COUNTED)
        charge(self);
    grant(self);
}

void clock_set_activity(Process *process, Activity activity, double time_s)
{
    timeline_add(runtime.timeline, process->rank, process->activity, process->activity_since_s,
                 time_s);
    process->activity = activity;
    process->activity_since_s = MAX(time_s, process->activity_since_s);
    if (process->state == PROCESS_RUNNING)
        paje_set(runtime.paje, process->activity_since_s, process->rank, PAJE_ACTIVITY,
                 activity != ACTIVITY_COMPUTE && process->call ? process->call
                                                               : ACTIVITY_WORDS[activity]);
}

static void enter(Process *self)
{
    while (self->state != PROCESS_RUNNING)
        fiber_wait_until(&self->fiber, HUGE_VAL);
    running_process = self;
    self->clock_s = MAX(self->clock_s, simgrid_get_clock());
    grant(self);
    libc_state_restore(&self->libc);
}

void clock_start(Process *self)
{
    enter(self);
    clock_set_activity(self, ACTIVITY_COMPUTE, self->clock_s);
}

static bool switch_away(Process *self, double time_s)
{
    if (self->is_loading && self->state == PROCESS_RUNNING)
        runtime_stop(PROGRAM_ABORTED,
                     "rank %d waits before main, in a constructor, which cannot be simulated; move "
                     "that call into main",
                     self->rank);
    libc_state_save(&self->libc);
    running_process = NULL;
    bool has_come = fiber_wait_until(&self->fiber, time_s);
    enter(self);
    return has_come;
}

static void catch_up(Process *self)
{
    double time_s = self->clock_s;
    while (time_s > simgrid_get_clock() && !switch_away(self, time_s))
        continue;
}

void clock_synchronise(Process *self)
{
    charge(self);
    if (!self->is_loading)
        catch_up(self);
}

double clock_now_s(Process *self)
{
    runtime_check_wall_time();
    charge(self);
    if (self->clock_s >= MIN(runtime.horizon_s, simgrid_get_clock() + MOST_AHEAD_S) &&
        !self->is_loading)
        catch_up(self);
    return self->clock_s;
}

double clock_read_s(void)
{
    Process *self = running_process;
    if (!self)
        return simgrid_get_clock();
    self->clock_s += READING_S;
    double now_s = clock_now_s(self);
    clock_resume(self);
    return now_s;
}

void clock_add_s(Process *self, double seconds)
{
    self->clock_s += seconds;
}

void clock_add_flop(Process *self, double flop)
{
    advance(self, flop);
}

void clock_spend(Process *self, double seconds, Activity activity)
{
    timeline_add(runtime.timeline, self->rank, self->activity, self->activity_since_s,
                 self->clock_s);
    timeline_add(runtime.timeline, self->rank, activity, self->clock_s, self->clock_s + seconds);
    self->activity_since_s = self->clock_s += seconds;
}

bool clock_wait_until(Process *self, double time_s, Activity activity)
{
    charge(self);
    clock_set_activity(self, activity, self->clock_s);
    bool has_come = switch_away(self, time_s);
    clock_set_activity(self, ACTIVITY_COMPUTE, self->clock_s);
    return has_come;
}

void clock_sleep(Process *self, double seconds, Activity activity)
{
    double until_s = clock_now_s(self) + seconds;
    while (!clock_wait_until(self, until_s, activity))
        continue;
}

void clock_interrupt(void)
{
    blocks_granted -= blocks_left;
    blocks_left = 0;
}

static void __attribute__((noinline)) reach_horizon(void)
{
    Process *self = running_process;
    if (self) {
        clock_now_s(self);
        grant(self);
    }
}

/* exafault-cc has the compiler call this in every basic block. */
void count_block(void) __asm__("__sanitizer_cov_trace_pc");
void count_block(void)
{
    if (--blocks_left < 0)
        reach_horizon();
}
