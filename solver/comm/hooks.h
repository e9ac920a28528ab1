/* Everything that the numerics need from their surroundings. The solver has no other contact with
 * MPI, clocks or machines, so every engine runs the same code. */
#pragma once

#include "solver/comm/method.h"
#include "solver/comm/work.h"
#include "solver/mesh/layout.h"
#include "solver/support/sum.h"

typedef enum {
    EXCHANGE_SHARES, /* the two phases of an exchange plan */
    EXCHANGE_TOTALS,
    EXCHANGE_RESCUE,   /* interface values, from survivors to supermen */
    EXCHANGE_UPDATE,   /* the same again after a healthy cycle; the sender does not wait */
    EXCHANGE_HANDBACK, /* recovered cells, from supermen to the ranks that keep them */
    EXCHANGE_REJOIN,   /* interface values, from survivors to those ranks */
    EXCHANGE_KIND_COUNT
} ExchangeKind;

typedef struct {
    Rank peer;
    bool outgoing;
    double *values;
    size_t count;
} Message;

/* Messages that travel together: at most one to and one from each peer. */
typedef struct {
    ExchangeKind kind;
    int n; /* intervals per edge of the level */
    Message *messages;
    int count;
    int components; /* values for each node */
    void *pending;  /* belongs to the transport between post and complete */
} Exchange;

enum { REDUCE_MOST = 32 };

/* One call of the multigrid interface, as far as its cost goes. */
typedef struct {
    const Layout *layout;
    Method method;
    int repeats;                          /* or the sums of METHOD_SUM */
    int coarse_solves, coarse_iterations; /* totals */
    int sweeps, corrections;              /* of the finest iterate */
    bool is_checked, found_corruption;    /* it ends early if it finds any */
    int pieces;                           /* in which a multiplier is free up to a constant */
    bool makes_solvable; /* it first fits the right-hand side to new boundary data */
} Operation;

/* A hook that returns false interrupts the rank: it leaves its operation without another exchange,
 * and reads none of the messages that it was waiting for. The last four may be NULL. */
typedef struct {
    void *context;
    void (*post)(void *context, Exchange *exchange);
    /* Also if it fails, the transport is done with the messages' values. */
    bool (*complete)(void *context, Exchange *exchange);
    /* Replaces each sum by its total over the team; the same bits on every member. */
    bool (*reduce)(void *context, const Team *team, Sum *sums, int count);
    /* This rank does `per_cell` on each of `cells` cells. */
    void (*charge)(void *context, Work per_cell, int cells);
    void (*coarse_solve)(void *context, bool begins);
    /* Of an operation that was not interrupted. */
    void (*performed)(void *context, const Operation *operation);
    /* Asked when no message is under way: before a sweep or a correction changes the finest
     * iterate, with that step already counted, and before a norm is returned. */
    bool (*proceed)(void *context, const Operation *operation);
} Hooks;

/* For a rank that works alone. */
Hooks hooks_serial(void);
