/* What made a stored solve. Its figures hold only for the same program, and wall-clock times only
 * for the same computer and launcher. */
#pragma once

#include "sim/base/codec.h"

typedef struct {
    char *build;               /* a digest; NULL in a file that does not say */
    char *computer, *launcher; /* NULL unless the solve is native */
} Origin;

/* Of a solve that this process would start. `launcher` may be NULL. */
Origin origin_here(bool is_native, const char *launcher);
void origin_clear(Origin *origin);

/* The member "origin", which may be missing. */
void origin_describe(Codec *codec, Origin *origin);

/* Why a stored solve is not reused, to follow "because"; NULL if it is. */
const char *origin_mismatch(const Origin *stored, const Origin *here);
