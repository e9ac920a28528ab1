/* Hands out a schedule's faults as they fall due during one solve. */
#pragma once

#include "sim/faults/stream.h"

/* At an absurd rate all is lost long before this many have struck. */
enum { MOST_FAULTS_AT_ONCE = 100000 };

typedef struct {
    GArray *pending;     /* of Fault: the listed ones that are yet to strike */
    GQueue *drawn;       /* of Fault: taken from the stream, but not yet due */
    FaultStream *stream; /* the others; NULL if it injects nothing */
} FaultInjector;

/* Injects nothing if `schedule` is NULL. */
FaultInjector injector_create(const FaultSchedule *schedule, const Machine *machine);
void injector_clear(FaultInjector *injector);

/* Appends to `due` the listed faults that are due by then, in their order. */
void injector_take_listed(FaultInjector *injector, SolvePoint point, GArray *due);

/* Takes the next random or logged fault that is due by this time; false if there is none. */
bool injector_take_drawn(FaultInjector *injector, double time_s, Fault *fault);

typedef bool FaultTest(const void *context, const Fault *fault);

/* When the first fault strikes that passes a test; infinite if none is due by `until`. One that
 * waits for a cycle counts as striking at 0. The injector keeps them all. */
double injector_find_s(FaultInjector *injector, SolvePoint until, FaultTest *passes,
                       const void *context);

/* When the next fault is due, among those that wait for a cycle and among those that wait for a
 * time; NaN if there is none. */
double injector_next_cycle(const FaultInjector *injector);
double injector_next_s(const FaultInjector *injector);
