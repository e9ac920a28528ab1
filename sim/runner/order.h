/* A native solve, or the run of a program, as the arguments of the processes that do it. */
#pragma once

#include "sim/engines/request.h"

typedef struct {
    int task;
    bool with_faults;
    Exports exports;
    Scenario *scenario;
} Order;

/* A new list of arguments. */
GPtrArray *order_to_arguments(const SolveRequest *request, int task);

/* Reads them back. What the order points to lives until the process ends. */
bool order_from_arguments(char **arguments, Order *order, GError **error);
