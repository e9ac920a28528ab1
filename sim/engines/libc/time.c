/* Clocks and sleeps follow the rank's simulated time. */
#include "sim/engines/libc/replace.h"
#include "sim/engines/ranks/clock.h"

#include <math.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <time.h>

static const double SHORTEST_SLEEP_S = 1e-6;

/* The calendar starts in 2020, plus the seed, so that `srand(time(NULL))` follows the seed. */
static const time_t CALENDAR_START_S = 1577836800;

static struct timespec read_clock(bool is_calendar)
{
    double now_s = clock_read_s();
    time_t start_s = is_calendar ? CALENDAR_START_S + runtime.job->faults.seed : 0;
    return (struct timespec){start_s + (time_t)now_s, (long)(1e9 * (now_s - floor(now_s)))};
}

static bool is_calendar(clockid_t clock)
{
    return clock == CLOCK_REALTIME || clock == CLOCK_REALTIME_COARSE || clock == CLOCK_TAI;
}

static double seconds_of(struct timespec time)
{
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

REPLACE(int, clock_gettime, (clockid_t clock, struct timespec *now))
{
    if (!running_process)
        return ORIGINAL(clock_gettime)(clock, now);
    *now = read_clock(is_calendar(clock));
    return 0;
}

REPLACE(int, timespec_get, (struct timespec * now, int base))
{
    return own_clock_gettime(CLOCK_REALTIME, now) == 0 ? base : 0;
}

static struct timeval coarse_time(clockid_t clock)
{
    struct timespec now = {0};
    own_clock_gettime(clock, &now);
    return (struct timeval){now.tv_sec, now.tv_nsec / 1000};
}

REPLACE(int, gettimeofday, (struct timeval * now, struct timezone *zone))
{
    if (now)
        *now = coarse_time(CLOCK_REALTIME);
    if (zone)
        *zone = (struct timezone){0};
    return 0;
}

REPLACE(time_t, time, (time_t * copy))
{
    time_t now = coarse_time(CLOCK_REALTIME).tv_sec;
    if (copy)
        *copy = now;
    return now;
}

REPLACE(clock_t, clock, (void))
{
    struct timeval used = coarse_time(CLOCK_PROCESS_CPUTIME_ID);
    return used.tv_sec * CLOCKS_PER_SEC + used.tv_usec;
}

REPLACE(int, getrusage, (int who, struct rusage *usage))
{
    if (!running_process)
        return ORIGINAL(getrusage)(who, usage);
    *usage = (struct rusage){.ru_utime = coarse_time(CLOCK_PROCESS_CPUTIME_ID)};
    return 0;
}

static int sleep_for(double seconds)
{
    clock_sleep(running_process, fmax(seconds, SHORTEST_SLEEP_S), ACTIVITY_SLEEP);
    return 0;
}

REPLACE(int, clock_nanosleep,
        (clockid_t clock, int flags, const struct timespec *time, struct timespec *left))
{
    if (!running_process)
        return ORIGINAL(clock_nanosleep)(clock, flags, time, left);
    struct timespec from = {0};
    if (flags & TIMER_ABSTIME)
        own_clock_gettime(clock, &from);
    return sleep_for(
        seconds_of((struct timespec){time->tv_sec - from.tv_sec, time->tv_nsec - from.tv_nsec}));
}

REPLACE(int, nanosleep, (const struct timespec *time, struct timespec *left))
{
    return running_process ? sleep_for(seconds_of(*time)) : ORIGINAL(nanosleep)(time, left);
}

REPLACE(unsigned, sleep, (unsigned seconds))
{
    return running_process ? (unsigned)sleep_for(seconds) : ORIGINAL(sleep)(seconds);
}

REPLACE(int, usleep, (unsigned microseconds))
{
    return running_process ? sleep_for(1e-6 * microseconds) : ORIGINAL(usleep)(microseconds);
}

REPLACE(int, pause, (void))
{
    return running_process ? sleep_for(2 * runtime.job->program.keys.time_limit_s)
                           : ORIGINAL(pause)();
}
