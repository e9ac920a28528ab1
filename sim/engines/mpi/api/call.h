/* What every call of MPI does as it begins and ends. */
#pragma once

#include "sim/engines/mpi/progress.h"

#include <setjmp.h>

/* After its longjmp a rejected call reads only its Call. */
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wclobbered"
#endif

typedef struct Call {
    jmp_buf rejection;
    struct Call *outer; /* from whose callback the program has made this one */
    const char *name;
    Process *self;
    MpiState *mpi;
    Comm *comm; /* whose handler takes its error */
    int error;
    char *cause;
} Call;

/* Declares `call`. The function returns here if an argument is rejected, so it checks all of them
 * before it takes anything. */
#define CALL_BEGIN_AT_ANY_TIME(function) \
    Call call; \
    call_begin(&call, function); \
    if (_setjmp(call.rejection)) \
    return call_end(call.error)

/* The same for a call that must stand between MPI_Init and MPI_Finalize. */
#define CALL_BEGIN(function) \
    CALL_BEGIN_AT_ANY_TIME(function); \
    call_check_order(&call)

/* `function` is the PMPI_ name. */
void call_begin(Call *call, const char *function);
void call_check_order(const Call *call);

/* The rest is for the running rank's present call. The error handler comes last in this one, since
 * it may leave by longjmp or an exception. */
int call_end(int error);

/* Errors go to the handler of the first communicator that is named here; or to the world's. */
void call_concerns(Comm *comm);

_Noreturn void call_reject(int error, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Makes a nonblocking call, which gets this as its request, stand for a blocking function. */
MPI_Request *call_blocking(const char *function);

/* Ends a call by giving the program a request; or by waiting for it, after call_blocking. */
int call_end_with(Request *request, MPI_Request *handle);
