/* Runs a collective on `in` and `out` in both its forms, and shows `out` after each. */
#pragma once

#include "conformance.h"

#include <stdlib.h>
#include <string.h>

#define BOTH(Name, name, ...) \
    do { \
        MPI_Request request = MPI_REQUEST_NULL; \
        memcpy(out, in + 1, room * sizeof *out); \
        MPI_##Name(__VA_ARGS__); \
        show_bytes(#Name, out, room * sizeof *out); \
        memcpy(out, in + 2, room * sizeof *out); \
        MPI_I##name(__VA_ARGS__, &request); \
        MPI_Wait(&request, MPI_STATUS_IGNORE); \
        show_bytes("I" #name, out, room * sizeof *out); \
    } while (0)

enum { MOST_RANKS = 64 };

/* These sizes reach each algorithm. */
#define COUNTS ((const int[]){0, 3, 700, 20001})
enum { COUNT_KINDS = 4 };
