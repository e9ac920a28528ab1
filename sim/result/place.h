/* Where a fault struck, in the keys of a scenario's event. */
#pragma once

#include "sim/base/codec.h"
#include "sim/job/job.h"

typedef enum {
    PLACE_CUBE,
    PLACE_TET,
    PLACE_RANK,
    PLACE_NODE,
    PLACE_HOST,
    PLACE_BOARD,
    PLACE_RACK
} PlaceKind;

extern const char *const PLACE_WORDS[];

typedef struct {
    PlaceKind kind;
    int number;  /* of what `kind` names; in a cube, of its tetrahedron */
    int cube[3]; /* with PLACE_CUBE */
    char *host;  /* with PLACE_HOST, and else NULL */
} FaultPlace;

/* For a fault that was aimed at `host`. The caller frees the place's own `host`. */
FaultPlace place_of_fault(const Job *job, const Fault *fault, int host);

/* An event there, without a time. */
EventKeys place_event(const FaultPlace *place);

/* Its JSON, as the member `where`. */
void place_describe(Codec *codec, FaultPlace *place);
