/* Heat in a rod, which goes on with fewer ranks when some die.
 *
 *     exafault-cc -O2 heat.c -lm -o heat
 *     exafault mpirun -n 8 --scenario heat.yaml ./heat 100
 *
 * After every few steps all ranks get a copy of the rod. If anything fails on the way there, the
 * survivors shrink their communicator, share out the last copy anew, and repeat those steps. */
#include <mpi.h>

#include <mpi-ext.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { POINTS = 1024, STEPS_PER_CHECKPOINT = 10, MOST_RANKS = POINTS };

/* The ends are held at zero. */
typedef struct {
    double at[POINTS + 2];
} Rod;

static int first_point(int rank, int size)
{
    return 1 + rank * POINTS / size;
}

static int exchange(MPI_Comm comm, double *outgoing, int to, double *incoming, int from)
{
    return MPI_Sendrecv(outgoing, 1, MPI_DOUBLE, to, 0, incoming, 1, MPI_DOUBLE, from, 0, comm,
                        MPI_STATUS_IGNORE);
}

/* Does some steps on this rank's part, and then gathers the whole. False if a call fails. */
static int advance(MPI_Comm comm, Rod *rod, int steps)
{
    int rank = 0;
    int size = 0;
    MPI_Comm_rank(comm, &rank);
    MPI_Comm_size(comm, &size);
    int first = first_point(rank, size);
    int last = first_point(rank + 1, size) - 1;
    int left = rank > 0 ? rank - 1 : MPI_PROC_NULL;
    int right = rank < size - 1 ? rank + 1 : MPI_PROC_NULL;
    double *u = rod->at;
    for (int step = 0; step < steps; step++) {
        if (exchange(comm, &u[first], left, &u[last + 1], right) != MPI_SUCCESS ||
            exchange(comm, &u[last], right, &u[first - 1], left) != MPI_SUCCESS)
            return 0;
        double before = u[first - 1];
        for (int i = first; i <= last; i++) {
            double old = u[i];
            u[i] = (before + 2 * old + u[i + 1]) / 4;
            before = old;
        }
    }
    static int counts[MOST_RANKS];
    static int firsts[MOST_RANKS];
    for (int r = 0; r < size; r++) {
        firsts[r] = first_point(r, size);
        counts[r] = first_point(r + 1, size) - firsts[r];
    }
    return MPI_Allgatherv(MPI_IN_PLACE, 0, MPI_DOUBLE, u, counts, firsts, MPI_DOUBLE, comm) ==
           MPI_SUCCESS;
}

/* A sine keeps its shape, and every step shrinks it by the same factor. */
static double exact(int point, int steps)
{
    double angle = 40 * acos(-1) / (POINTS + 1);
    return pow((1 + cos(angle)) / 2, steps) * sin(angle * point);
}

int main(int argc, char **argv)
{
    MPI_Init(&argc, &argv);
    int steps = argc > 1 ? (int)strtol(argv[1], NULL, 10) : 100;
    MPI_Comm comm = MPI_COMM_WORLD;
    MPI_Comm_set_errhandler(comm, MPI_ERRORS_RETURN);
    int size = 0;
    MPI_Comm_size(comm, &size);
    if (size > MOST_RANKS)
        MPI_Abort(comm, 2);
    static Rod checkpoint;
    for (int i = 1; i <= POINTS; i++)
        checkpoint.at[i] = exact(i, 0);

    for (int done = 0; done < steps;) {
        int more = steps - done < STEPS_PER_CHECKPOINT ? steps - done : STEPS_PER_CHECKPOINT;
        Rod rod = checkpoint;
        int is_good = advance(comm, &rod, more);
        if (!is_good)
            MPIX_Comm_revoke(comm);      /* frees the ranks that wait for this one */
        MPIX_Comm_agree(comm, &is_good); /* since a call may fail on some ranks only */
        if (is_good) {
            checkpoint = rod;
            done += more;
        } else {
            MPIX_Comm_shrink(comm, &comm);
        }
    }

    int rank = 0;
    MPI_Comm_rank(comm, &rank);
    MPI_Comm_size(comm, &size);
    double error = 0;
    for (int i = 1; i <= POINTS; i++)
        error = fmax(error, fabs(checkpoint.at[i] - exact(i, steps)));
    if (rank == 0)
        printf("%d steps, %d ranks left, largest error %.1e\n", steps, size, error);
    MPI_Finalize();
    return error > 1e-12;
}
