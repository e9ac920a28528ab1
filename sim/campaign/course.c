#include "sim/campaign/course.h"

#include <math.h>

Course course_create(double cycle_s, double task_cycles, const CheckpointPolicy *policy,
                     double interval_cycles)
{
    Course course = {cycle_s, task_cycles, HUGE_VAL, {{.cycles = HUGE_VAL}, {.cycles = HUGE_VAL}}};
    double cycles[] = {[FIRST_LEVEL] = interval_cycles,
                       [SECOND_LEVEL] = interval_cycles * checkpoint_second_level_period(
                                                              policy, interval_cycles * cycle_s)};
    for (int level = 0; level < MOST_LEVELS && cycles[level] < task_cycles; level++) {
        course.levels[level].cycles = cycles[level];
        course.levels[level].write = checkpoint_write(policy, level, cycles[level] * cycle_s);
    }
    return course;
}

/* From a task's start, as if it had no end. */
static double within_task_s(const Course *course, double position)
{
    double clock_s = position * course->cycle_s;
    for (int level = 0; level < MOST_LEVELS; level++)
        clock_s +=
            floor(position / course->levels[level].cycles) * course->levels[level].write.blocking_s;
    return clock_s;
}

/* No checkpoint follows a task's last cycle. */
static double task_s(const Course *course)
{
    return isinf(course->task_cycles)
               ? HUGE_VAL
               : within_task_s(course, course->task_cycles - 1) + course->cycle_s;
}

static double round_down(double position, double period)
{
    return isinf(period) ? 0 : floor(position / period) * period;
}

double course_task_start(const Course *course, double position)
{
    return round_down(position, course->task_cycles);
}

double course_leaves_s(const Course *course, double position)
{
    double start = course_task_start(course, position);
    return (start > 0 ? start / course->task_cycles * task_s(course) : 0) +
           within_task_s(course, position - start);
}

double course_arrives_s(const Course *course, double position)
{
    double before = ceil(position) - 1;
    return course_leaves_s(course, before) + (position - before) * course->cycle_s;
}

/* Takes whole periods off the clock, but fewer than make up the `outer` one, and gives their
 * cycles. */
static double take_periods(double *clock_s, double period_s, double cycles, double outer)
{
    if (isinf(cycles))
        return 0;
    double count = fmax(0, fmin(floor(*clock_s / period_s), ceil(outer / cycles) - 1));
    *clock_s -= count * period_s;
    return count * cycles;
}

double course_position(const Course *course, double clock_s)
{
    double outer = course->task_cycles;
    double position = take_periods(&clock_s, task_s(course), outer, HUGE_VAL);
    for (int level = MOST_LEVELS - 1; level >= 0; level--) {
        double cycles = course->levels[level].cycles;
        position += take_periods(&clock_s, within_task_s(course, cycles), cycles, outer);
        outer = fmin(outer, cycles);
    }
    return fmin(position + take_periods(&clock_s, course->cycle_s, 1, outer),
                ceil(course->last) - 1);
}

double course_writing_s(const Course *course, double clock_s)
{
    if (course->levels[FIRST_LEVEL].write.blocking_s +
            course->levels[SECOND_LEVEL].write.blocking_s ==
        0)
        return 0;
    double position = course_position(course, clock_s);
    double running_s = fmin(course->cycle_s, clock_s - course_leaves_s(course, position));
    return clock_s - fmin(position * course->cycle_s + running_s, course->last * course->cycle_s);
}

double course_safe_position(const Course *course, int level, double clock_s)
{
    double start = course_task_start(course, course_position(course, clock_s));
    double left =
        fmax(start, course_position(course, clock_s - course->levels[level].write.hidden_s));
    return start + round_down(left - start, course->levels[level].cycles);
}
