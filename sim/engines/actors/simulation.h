/* What the simulated engines do alike: their ranks' clocks and timers, how those learn of a fault,
 * and how spares wait for one. */
#pragma once

#include "sim/engines/actors/allreduce.h"
#include "sim/engines/actors/interrupter.h"
#include "sim/engines/actors/world.h"

/* The parts in which the engines differ. Each function gets `context`. */
typedef struct {
    void *context;
    const int *host_of_rank;
    int ranks;
    bool times_messages; /* if not, they only order events */
    VictimsActor *actor_of;
    AllreducePrice *allreduce_price;
    /* Done once for each response, by the first rank that learns of it. */
    void (*announce)(void *context, const FaultResponse *response);
    RankBody body;
} EngineParts;

typedef struct {
    Network *network;
    Execution *execution;
    EngineParts engine;
    Blocking *blocking;
    Matching *matching; /* this and the next are NULL without instant timing */
    Interrupter *interrupter;
    Allreduces *allreduces;
    const FaultResponse *announced;
    const FaultResponse *loss; /* the latest with an incident */
    bool is_over;
} Simulation;

typedef struct {
    Simulation *simulation;
    Endpoint endpoint;
    RankTimer timer;
    const FaultResponse *loss; /* the latest that it knows of */
} Actor;

/* Runs the engine's ranks, which may use `simulation` meanwhile. */
bool simulation_run(Simulation *simulation, Network *network, Execution *execution,
                    EngineParts engine, GError **error);

/* At the start of a rank's body, and at its end with what solve_run gave. */
Actor actor_start(Simulation *simulation, Rank rank);
void actor_finish(Actor *actor, SolveStatus status, Region *region);

/* The rank's time since the first residual; minus infinity before that is known. */
double actor_elapsed_s(const Actor *actor);

/* For the Supervisor's functions of the same names. Each gives the response, or NULL. If that has
 * an incident, the caller must move the rank's clock to the end of its pause. */
const FaultResponse *actor_review(Actor *actor, const SolveState *state);
const FaultResponse *actor_regroup(Actor *actor, SolveState *state, bool has_cycled);

/* The engine's `announce` wakes a spare whose fate has changed. */
typedef enum { SPARE_WAITS, SPARE_IS_CALLED, SPARE_HAS_FAILED } SpareFate;
const FaultResponse *actor_stand_by(Actor *actor, SolveState *state,
                                    SpareFate (*fate)(const Actor *actor));

/* Moves the rank's clock to a time since the first residual. */
void actor_move_to(Actor *actor, double time_s);

/* The Hooks' `proceed`, for a step that takes effect so many seconds after the rank's present. */
bool actor_proceed(Actor *actor, const Operation *operation, double after_s);
