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
    PLACE_RACK,
    PLACE_LINK,
    PLACE_ROUTES
} PlaceKind;

extern const char *const PLACE_WORDS[];

typedef struct {
    PlaceKind kind;
    int number;  /* of what `kind` names; in a cube, of its tetrahedron */
    int cube[3]; /* with PLACE_CUBE */
    char *name;  /* of a host or link, or of the host where routes begin; else NULL */
    char *to;    /* the host where they end */
} FaultPlace;

static inline bool place_is_links(const FaultPlace *place)
{
    return place->kind >= PLACE_LINK;
}

/* For a fault that was aimed at `host`. The caller frees the place's texts, here and below. */
FaultPlace place_of_fault(const Job *job, const Fault *fault, int host);

FaultPlace place_of_links(const Platform *platform, const WeakLink *links);

/* A crash there, without a time. */
EventKeys place_event(const FaultPlace *place);

/* Its JSON, as the member `where`. */
void place_describe(Codec *codec, FaultPlace *place);
