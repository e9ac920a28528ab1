/* Writing platform files. Each is commented XML that plain SimGrid loads too. */
#pragma once

enum { BGQ_MOST_RACKS = 1024 };

/* A Blue Gene/Q partition of a whole number of midplanes, which are half a rack each. */
char *design_bgq(int midplanes);

/* Blue Gene/Q's nodes and links on a torus of any shape. */
char *design_torus(const int *dimensions, int count);

/* What was measured of this computer. */
typedef struct {
    double flop_per_s;                            /* of one core, in the interior of large cells */
    double surface_cost, visit_cost, coarse_cost; /* in such flops */
    double misfit;                                /* of those rates to the timings, relative */
    double loaded_speed;                          /* a core's share when all are busy */
    double latency_s, bytes_per_s;                /* of MPI between two processes */
} Calibration;

/* This computer, as a cluster of one node. */
char *design_measured(const Calibration *measured, int cores);
