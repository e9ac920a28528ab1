/* What runs on the machine, unless a program does: a multigrid solve, and how it recovers. Its
 * subdomains are the cells of the base mesh. */
#pragma once

#include "sim/faults/events.h"
#include "sim/meshes/gmsh.h"
#include "sim/resilience/checkpoint.h"
#include "solver/recovery/solve.h"

typedef struct {
    int cubes; /* per side; 0 for a mesh from a file */
    int refinements;
} MeshSize;

/* A duration that the scenario gives, or leaves to the model. */
typedef struct {
    bool is_automatic;
    double seconds;
} RepairTime;

typedef struct {
    const BaseMesh *base;
    const Mesh *mesh;      /* the base's */
    const char *mesh_file; /* NULL for the cube */
    const Layout *layout;  /* before any fault */
    MeshSize size;
    MeshSize computed; /* smaller if the folded engine takes a proxy */
    double unknowns;
    Problem problem;
    CycleSettings cycle;
    double tolerance;
    int max_cycles;
    Strategy strategy;
    RecoverySettings recovery;
    RepairTime communicator_time, setup_time;
    bool detects_corruption;
    CheckpointSettings checkpoints; /* zero unless some strategy of the job takes them */
} Workload;

/* Checks the scenario's solver and recovery, and borrows its texts. The whole mesh is computed. */
bool workload_init(Workload *workload, Scenario *scenario, const BaseMesh *base,
                   const Layout *layout, GError **error);

/* The solver's settings for the whole mesh; the caller adds the rank, hooks and supervisor. */
SolveSetup workload_solve_setup(const Workload *workload);

/* The unknowns at another size. */
double workload_unknowns(const Workload *workload, MeshSize size);

/* On the finest grid, in one cycle. Each has an exchange. */
int workload_finest_sweeps(const Workload *workload);

/* Of one cell's solution. */
size_t workload_cell_values(const Workload *workload);

/* True if lost cells are rebuilt by supermen. */
bool workload_solves_locally(const Workload *workload);

/* Spare ranks that take over from each lost one, with this strategy. */
int workload_spares_per_rank(const Workload *workload, Strategy strategy);

/* Seconds that a rank on this host takes for some of the solver's work. */
double workload_seconds(const Machine *machine, int host, Work work);

/* The share of a cycle's computing, with its norm, that follows the finest grid's correction. */
double workload_share_after_correction(const Workload *workload, const Machine *machine);

/* x, y and z of the middle of each rank's cells. The caller frees them. */
float *workload_rank_positions(const Layout *layout);

/* Bytes of solution on each working node. The caller frees them. */
double *workload_node_bytes(const Workload *workload, const Machine *machine);

/* The policy for checkpoints of the whole solution; the times are those of a SavedState. */
CheckpointPolicy workload_checkpoint_policy(const Workload *workload, const Machine *machine,
                                            const FaultSchedule *faults, double partner_copy_s,
                                            double cycle_s);

/* Finds the cells that events name. The workload must outlive it. */
SubdomainLocator workload_locator(const Workload *workload);

/* A new array of the cells that a fault would strike before any other. */
GArray *workload_struck_cells(const Workload *workload, const Machine *machine, const Fault *fault);
