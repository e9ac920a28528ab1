/* The course of a campaign's work without faults: cycles of equal length, and the checkpoints
 * between them. A position counts cycles; the clock is the time that they and their writes take. */
#pragma once

#include "sim/resilience/checkpoint.h"

typedef struct {
    double cycle_s;
    double task_cycles; /* between points that no fault can undo; infinite in a chain */
    double last;        /* the position at which the work ends, if that is between writes */
    struct {
        double cycles; /* between two, counted from the task's start; infinite if it has none */
        CheckpointWrite write;
    } levels[MOST_LEVELS];
} Course;

/* With first-level checkpoints so many cycles apart, which may be infinite. */
Course course_create(double cycle_s, double task_cycles, const CheckpointPolicy *policy,
                     double interval_cycles);

/* The clock when the job leaves a whole position, having written what is due there; and when it
 * arrives at any position beyond 0. */
double course_leaves_s(const Course *course, double position);
double course_arrives_s(const Course *course, double position);

/* The last whole position that the job has left by this clock. */
double course_position(const Course *course, double clock_s);

/* The part of the clock for which the job has stood still for writes. */
double course_writing_s(const Course *course, double clock_s);

/* Where the task that goes on from this position began. */
double course_task_start(const Course *course, double position);

/* The level's latest checkpoint that is safe by this clock; the task's start if it has none. */
double course_safe_position(const Course *course, int level, double clock_s);
