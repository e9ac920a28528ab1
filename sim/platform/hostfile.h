/* A hostfile, as MPI launchers take it: on each line HOST, HOST:COUNT or HOST slots=COUNT. */
#pragma once

#include "sim/platform/platform.h"

enum { HOSTFILE_MOST_BYTES = 500000000 };

typedef struct {
    int host, ranks, line;
} HostfileEntry;

/* The entries in order; never none. */
GArray *hostfile_parse(const char *name, const char *text, const Platform *platform,
                       GError **error);
