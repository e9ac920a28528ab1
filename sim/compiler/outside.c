/* libexafault-mpi, against which programs are linked. Under the simulator nothing in it is called,
 * since exafault-ranks defines the same names and comes first. */
#include "sim/engines/mpi/include/mpi.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

/* Every call of mpi.h is another name for this. */
void exafault_refuse_call(void);
void exafault_refuse_call(void)
{
    fprintf(stderr,
            "This program is built for exafault's simulated MPI; start it with: exafault mpirun -n "
            "N %s\n",
            program_invocation_name);
    exit(2);
}

void exafault_compute(double flop)
{
    (void)flop;
}

void exafault_ignore_block(void) __asm__("__sanitizer_cov_trace_pc");
void exafault_ignore_block(void)
{
}
