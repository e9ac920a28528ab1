/* The operators of reductions. */
#pragma once

#include "sim/engines/mpi/datatype.h"

typedef struct {
    MPI_Op handle;
    MPI_User_function *function; /* NULL for one of mpi.h's */
    bool commutes;
} Operator;

/* False if MPI does not define one of its own operators for a type. */
bool operator_takes(const Operator *op, const Datatype *type);

/* Sets each item of `inout` to that of `in`, combined with its own in this order. */
void operator_apply(const Operator *op, Buffer in, Buffer inout);
