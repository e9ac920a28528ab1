/* A hostfile, as launchers take it and batch systems write it. Each line is one of:
 *
 *     HOST                                PBS; also a list as Slurm's, such as n[1-3,7] or n1*4
 *     HOST:COUNT ifhn=... binding=...     MPICH
 *     USER@HOST slots=COUNT max_slots=... Open MPI; and np=COUNT for Torque
 *     HOST COUNT QUEUE PROCESSORS         SGE */
#pragma once

#include "sim/platform/platform.h"

enum { HOSTFILE_MOST_BYTES = 500000000, HOSTFILE_MOST_ENTRIES = 50000000 };

typedef struct {
    int host, ranks, line;
} HostfileEntry;

/* The entries in order; never none. */
GArray *hostfile_parse(const char *name, const char *text, const Platform *platform,
                       GError **error);
