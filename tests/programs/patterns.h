/* Point-to-point traffic that runs on any MPI, to compare their times. */
#pragma once

/* `name` is pingpong, funnel or halo. */
void pattern_run(const char *name, int bytes, int rounds);
