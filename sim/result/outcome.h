/* The outcome of one solve: what an engine hands back, before it is set beside its baseline.
 * docs/results.md says what each figure means. One that does not exist is NaN. */
#pragma once

#include "sim/result/program.h"

/* For the first three of SolveStatus, with which a job can end. */
extern const char *const STATUS_WORDS[];

typedef enum {
    TIME_COMPUTE,
    TIME_EXCHANGE,
    TIME_COARSE_SOLVE,
    TIME_DETECTION,
    TIME_RECOVERY,
    TIME_CHECKPOINT,
    TIME_ABANDONED, /* a stored result may lack these three */
    TIME_COMMUNICATOR,
    TIME_SETUP,
    TIME_PART_COUNT
} TimePart;

extern const char *const TIME_PART_WORDS[];

/* A value before the first cycle, and after each; NaN while the domains are apart. */
typedef struct {
    double *after;
    int count;
} CycleSeries;

/* What a solve and its baseline are compared by. */
typedef struct {
    SolveStatus status;
    int cycles;
    double time_s, energy_j, messages;
    CycleSeries residuals, times_s;
    double breakdown_s[TIME_PART_COUNT];
} Convergence;

typedef enum {
    FAULT_RECOVERED,
    FAULT_HARMLESS,
    FAULT_OUT_OF_SPARES,
    FAULT_UNDETECTED, /* a bit flip */
    FAULT_SLOWED,
} FaultOutcome;

typedef enum { RESTORED_MEMORY, RESTORED_FILESYSTEM, RESTORED_START } RestorePoint;

typedef struct {
    int n_healthy, n_faulty;
    double time_s, cycle_s, end_s, healthy_end_s;
} SupermanFigures;

typedef struct {
    FaultKind kind;
    int incident, after_cycle;
    double at_s, time_s;
    FaultPlace where;
    char *host; /* NULL for links */
    FaultOutcome outcome;
    int lost_ranks, lost_tetrahedra, lost_spares;
    double lost_unknowns;

    double scale, until_s; /* of a slowdown; the second is NaN if it is for good */
    bool is_false_alarm;   /* of the kind of a bit flip, but there was none */
    int bit;
    double detected_s; /* of a bit flip; NaN if it never was */

    /* The rest is zero unless it was recovered. */
    Strategy strategy;
    bool has_restore_point; /* with STRATEGY_CHECKPOINT */
    RestorePoint restored_from;
    bool is_interrupted; /* its own recovery; the figures are those of the one that ended */
    double recovery_s, rejoined_s, residual_after;
    double communicator_s, setup_s;
    int spares_used;
    GPtrArray *spare_hosts;
    bool has_superman;
    SupermanFigures superman;
} FaultFigures;

/* When it stopped the job, if it did. */
static inline double fault_figures_stop_s(const FaultFigures *fault)
{
    return fault->kind == KIND_BIT_FLIP && fault->outcome != FAULT_UNDETECTED ? fault->detected_s
                                                                              : fault->time_s;
}

typedef struct {
    double off_node_share, mean_hops;
    int max_hops;
    bool has_busiest_link;
    char *busiest_link;
    double busiest_bytes, busiest_s;
} NetworkFigures;

typedef struct {
    int first, count;
} HostRun;

typedef enum { ROLE_WORKING, ROLE_SPARE, ROLE_FAILED, ROLE_COUNT } HostRole;
extern const char *const ROLE_WORDS[];

typedef struct {
    int hosts, columns;
    HostRun *runs[ROLE_COUNT];
    int run_counts[ROLE_COUNT];
} MachineMap;

/* The residual in a square of the plane at z, as rows in the code of slice_code.h. */
typedef struct {
    double unknowns, x, y, z, side;
    GPtrArray *after_fault, *next_cycle;
} Slices;

/* The velocity's errors are the solve's own. */
typedef struct {
    double pressure_max_error, pressure_l2_error;
    CycleSeries velocity_residuals, pressure_residuals; /* the two parts of each residual */
} FlowFigures;

typedef struct {
    Convergence convergence;
    double coarse_iterations;
    double max_error, l2_error, at_centre;
    bool has_flow;
    FlowFigures flow;
    FaultFigures *faults;
    int fault_count;

    bool has_checkpoints;
    CheckpointPolicy checkpoints;
    int checkpoints_written;

    bool has_network; /* on a simulated machine */
    NetworkFigures network;
    double partner_copy_s;

    bool has_machine_map, has_slices; /* for the report of a single run */
    MachineMap machine_map;
    Slices slices;
} SolveFigures;

/* What a solve took of the computer that ran it. */
typedef struct {
    double wall_s, memory_bytes;
} ComputerUsage;

/* The data that one incident lost, and how the solve went on. */
typedef struct {
    int after_cycle;
    int rounds; /* the cycles that its recovery counts for */
    Strategy strategy;
    bool solves_locally;
    int splits;
    CellId *cells; /* of the job's mesh, ascending */
    int cell_count;
    double rejoined_s, residual_after;
    bool is_interruption;
    bool is_in_next_cycle; /* it needs the solve to go on beyond `after_cycle` */
    bool is_abandoned;     /* after its rounds the next loss came, with these cells among its own */
} LossRecord;

typedef struct {
    SolveFigures solve;
    /* Only a solve on a proxy has these, from which the real job's cost is found. */
    LossRecord *losses;
    int loss_count;
    double next_fault_cycle, next_fault_s; /* the earliest that did not strike, by either trigger */
    double
        late_slowdown; /* all the scales, multiplied, that later cycles may meet and the last not */

    double partner_copies_s[DOMAIN_COUNT]; /* by the domain that partners keep out of */
    double working_w;                      /* the power of the working nodes before any fault */

    bool is_program; /* which has these in place of all the above */
    ProgramFigures program;
    CallInstant *instants; /* a sample of those after its last fault */
    int instant_count;

    GPtrArray *notes;
    ComputerUsage usage;
} Outcome;
