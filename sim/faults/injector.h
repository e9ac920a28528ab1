/* Hands out a schedule's faults as they fall due during one solve. */
#pragma once

#include "sim/faults/stream.h"

typedef struct {
    GArray *pending;     /* of Fault: the listed ones that are yet to strike */
    GQueue *drawn;       /* of Fault: taken from the stream, but not yet due */
    FaultStream *stream; /* the others; NULL if it injects nothing */
} FaultInjector;

/* Injects nothing if `schedule` is NULL. */
FaultInjector injector_create(const FaultSchedule *schedule, const Machine *machine);
void injector_clear(FaultInjector *injector);

/* Appends to `due` the listed faults that are due by this cycle and time, in their order. */
void injector_take_listed(FaultInjector *injector, int cycles, double time_s, GArray *due);

/* Takes the next random or logged fault that is due by this time; false if there is none. */
bool injector_take_drawn(FaultInjector *injector, double time_s, Fault *fault);

/* The random or logged fault that comes after `skipped` others, if it is due by this time; else
 * NULL. The injector keeps it. */
const Fault *injector_peek_drawn(FaultInjector *injector, guint skipped, double time_s);

/* When the next fault is due, among those that wait for a cycle and among those that wait for a
 * time; NaN if there is none. */
double injector_next_cycle(const FaultInjector *injector);
double injector_next_s(const FaultInjector *injector);
