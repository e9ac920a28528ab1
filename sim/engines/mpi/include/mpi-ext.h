/* Open MPI declares ULFM here, and MPICH in mpi.h. A program may include either. */
#include "mpi.h"
