/* traffic PATTERN BYTES ROUNDS, as a user's program. */
#include "patterns.h"

#include <mpi.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    MPI_Init(&argc, &argv);
    pattern_run(argv[1], (int)strtol(argv[2], NULL, 10), (int)strtol(argv[3], NULL, 10));
    return MPI_Finalize();
}
