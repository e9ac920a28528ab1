/* exafault's solver as a library: multigrid for -Laplace u = f on a refined tetrahedral mesh, which
 * recovers from lost ranks on spare ones. Link with `pkg-config exafault` or exafault::solver. */
#ifndef EXAFAULT_H
#define EXAFAULT_H

#include <mpi.h>

/* The MPI that the library is built against: 1 for MPICH and those that share its ABI, 2 for Open
 * MPI, 0 for any other. With another's mpi.h a program would link, and then crash. */
#ifndef EXAFAULT_MPI_FAMILY
#define EXAFAULT_MPI_FAMILY 1
#endif
#if EXAFAULT_MPI_FAMILY == 1 && !defined(MPICH_VERSION)
#error \
    "exafault is built for MPICH, and this is another mpi.h; use the flags of pkg-config exafault"
#elif EXAFAULT_MPI_FAMILY == 2 && !defined(OPEN_MPI)
#error \
    "exafault is built for Open MPI, and this is another mpi.h; use the flags of pkg-config exafault"
#elif EXAFAULT_MPI_FAMILY == 0 && (defined(MPICH_VERSION) || defined(OPEN_MPI))
#error "exafault is built for another MPI than this mpi.h; use the flags of pkg-config exafault"
#endif

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

typedef struct ExafaultMesh ExafaultMesh;

/* The unit cube in cubes_per_side^3 cubes of six tetrahedra; NULL unless that is from 1 to 200. */
ExafaultMesh *exafault_mesh_of_cubes(int cubes_per_side);

/* Copies x, y, z of each vertex and the four vertex numbers, from 0, of each tetrahedron. NULL if a
 * number is out of range, there are 2^29 tetrahedra or more, or one is flat, repeated or overlaps
 * another. */
ExafaultMesh *exafault_mesh_create(const double *coordinates, int vertex_count,
                                   const int *tetrahedra, int tetrahedron_count);
void exafault_mesh_destroy(ExafaultMesh *mesh);

typedef enum {
    EXAFAULT_DO_NOTHING,
    EXAFAULT_LOCAL,
    EXAFAULT_DIRICHLET_DIRICHLET,
    EXAFAULT_DIRICHLET_NEUMANN
} ExafaultStrategy;

enum { EXAFAULT_NO_FAULT = -1 };

/* Start from exafault_default_options(), so that fields added later get their defaults. */
typedef struct {
    int refinements; /* 2^refinements intervals on each base edge; from 2 to 10 */
    double tolerance;
    int max_cycles;

    int spare_ranks; /* the communicator's last ones; the others share the mesh */
    ExafaultStrategy strategy;
    int healthy_cycles; /* for which the domains stay apart */
    int supermen;       /* spare ranks that rebuild a lost rank; from 1 to 64 */

    void *user; /* passed to each callback */
    double (*boundary)(void *user, double x, double y, double z);
    double (*source)(void *user, double x, double y, double z); /* NULL for zero */
    /* Asked on every working rank after each coupled cycle; all must give the same answer: a
     * working rank that has lost its data, or EXAFAULT_NO_FAULT. That rank must stay alive; one
     * that really dies needs no callback. May be NULL. */
    int (*failed_rank)(void *user, int cycle, double residual);
    /* Gets this rank's final nodes; one that tetrahedra share comes once for each. May be NULL. */
    void (*visit)(void *user, double x, double y, double z, double value);
} ExafaultOptions;

/* The caller must still set `boundary`. */
ExafaultOptions exafault_default_options(void);

typedef enum {
    EXAFAULT_CONVERGED,
    EXAFAULT_NOT_CONVERGED,
    EXAFAULT_OUT_OF_SPARES,
    EXAFAULT_BAD_ARGUMENT
} ExafaultStatus;

typedef struct {
    ExafaultStatus status;
    int cycles, recoveries;
    double residual; /* relative to the first */
} ExafaultResult;

/* Collective, with the same mesh and options on every rank; every rank gets the same result. Aborts
 * with a message if memory runs out, or if one message would hold 2^31 values or more.
 *
 * If the MPI has ULFM, ranks may die before the call or at any instant of it, and spares take their
 * places. `comm` is neither revoked nor repaired. A rank that dies once all have agreed on the end
 * takes its nodes with it, unvisited. */
ExafaultResult exafault_solve(MPI_Comm comm, const ExafaultMesh *mesh,
                              const ExafaultOptions *options);

/* The Stokes system, -Laplace u + grad p = force and div u = 0, with the velocity given on the
 * boundary. Start from exafault_default_stokes(). The callbacks get the options' `user`. */
typedef struct {
    void (*boundary)(void *user, double x, double y, double z, double velocity[3]);
    void (*force)(void *user, double x, double y, double z, double force[3]); /* NULL for zero */
    /* As the options' `visit`. The pressure has the mean zero. */
    void (*visit)(void *user, double x, double y, double z, const double velocity[3],
                  double pressure);
    double pressure_weight; /* of the smoother; above 0, and at most 1 */
} ExafaultStokes;

/* The caller must still set `boundary`. */
ExafaultStokes exafault_default_stokes(void);

/* As exafault_solve, but without the options' `boundary`, `source` and `visit`. Any net outflow of
 * the boundary data becomes a uniform divergence. */
ExafaultResult exafault_solve_stokes(MPI_Comm comm, const ExafaultMesh *mesh,
                                     const ExafaultOptions *options, const ExafaultStokes *stokes);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
