/* What a command reports. docs/results.md says what each figure means. One that does not exist is
 * NaN. format.h has the JSON, and frees and copies results. */
#pragma once

#include "sim/result/outcome.h"
#include "sim/scenario/expect.h"
#include "sim/scenario/grid.h"

/* What was really computed, and what modelled. */
typedef struct {
    char *mesh_file; /* NULL for the cube */
    MeshSize size;
    double unknowns;
    bool is_whole_mesh;
    char *computed, *modelled;
    GPtrArray *proxy_fields; /* may be NULL; see result_is_proxys */
} Fidelity;

typedef struct {
    Engine engine;
    int ranks, nodes, spare_nodes;
    double cores, unknowns;
    Fidelity fidelity;
    Scenario *scenario;
} JobFigures;

/* An estimate, and the bounds within which the truth is expected. */
typedef struct {
    double value, low, high;
} Interval;

/* The real job's figures, whatever was computed. */
typedef struct {
    Interval cycles, time_s; /* what the faults add; the cycles are fractional */
    Interval baseline_cycles, baseline_time_s;
    char *computed; /* the probes behind an estimate; NULL if there were none */
} CostFigures;

typedef struct {
    SolveFigures solve;
    Convergence baseline;
    CostFigures cost;
    bool has_cost; /* false in a result that was stored without it; `cost` is then the timed solve's
                    */
    /* These exist only if both converged. */
    double extra_cycles, extra_cycles_fractional, extra_s, kappa;
} RunFigures;

typedef struct {
    ProgramFigures figures;
    double baseline_s,
        extra_s; /* only if it also ran without the scenario's faults, and succeeded */
} ProgramRunFigures;

/* Of a figure over a campaign's replicas; `ci95` is half the width of the mean's interval. */
typedef struct {
    double mean, ci95, p05, p95;
} Statistics;

typedef struct {
    double mean, ci95, low, high;
} Proportion;

typedef enum {
    LOST_CHECKPOINT, /* standing still for writes */
    LOST_DETECTION,
    LOST_RESTART,  /* reading checkpoints */
    LOST_RECOVERY, /* beyond the cycles that it counts for */
    LOST_CYCLES,   /* repeated or added */
    LOST_SPARES,   /* waiting for a repair */
    LOST_CAUSE_COUNT
} LostCause;

extern const char *const LOST_CAUSE_WORDS[];

/* The parts of a mean's 95% interval: two of sampling, and the bound from the `cost` intervals. */
typedef struct {
    double replicas, places, cost;
} Uncertainty;

typedef enum { NEEDED_P50, NEEDED_P95, NEEDED_P99, NEEDED_COUNT } SpareQuantile;
extern const char *const NEEDED_WORDS[];

typedef struct {
    Strategy strategy;
    int finished; /* replicas; the statistics are theirs */
    Statistics time_s, efficiency, faults, energy_j, spares_used, spares_peak;
    bool has_mean_time;
    Interval mean_time_s; /* the interval of `time_s`, with each side as wide as it needs to be */
    Proportion out_of_spares;
    bool has_checkpoints;
    CheckpointPolicy checkpoints;

    bool has_causes; /* false in a result that was stored without the rest */
    double lost_s[LOST_CAUSE_COUNT], lost_ci95_s[LOST_CAUSE_COUNT];
    double *lost_quantiles_s; /* evenly from the least to the most that a replica lost */
    int lost_quantile_count;
    Uncertainty uncertainty_s; /* of `time_s` */
    double checkpoints_lost;   /* in a replica */
    double spares_needed[NEEDED_COUNT];
} StrategyFigures;

/* The first strategy's time minus the second's, in the replicas that both finished. */
typedef struct {
    Strategy first, second;
    int replicas;
    Statistics time_s;
    Uncertainty uncertainty_s;
    bool is_clear; /* the interval leaves out zero, and no replica was given up */
    Strategy better;
} Difference;

/* One solve with one fault. */
typedef struct {
    Strategy strategy;
    FailureDomain domain;
    bool short_handed;
    int after_cycle;
    FaultPlace where;
    double extra_cycles, extra_s; /* of the timed solve */
    bool has_cost;
    Interval cycles, time_s; /* of the real job */
} FaultCost;

typedef struct {
    double work_s, mtbf_s;
    int replicas;
    double solve_s, partner_copy_s;
    int solve_cycles;
    bool has_best;
    Strategy best;
    StrategyFigures *strategies;
    int strategy_count;
    bool has_differences; /* false in a result that was stored without them */
    Difference *differences;
    int difference_count;
    Strategy *ties; /* that cannot be told from the best */
    int tie_count;
    FaultCost *fault_costs;
    int fault_cost_count;
} CampaignFigures;

typedef struct {
    double shape, scale_s, mean_s;
    double log_likelihood, aic, ks_statistic, p_value;
} FittedDistribution;

/* The share of gaps up to a length, in the log and by each fit. */
typedef struct {
    double gap_s, observed, fitted[FAMILY_COUNT];
} FitCurvePoint;

/* Of the outages whose length the log gives. */
typedef struct {
    int count;
    double mean_s, median_s, p95_s;
} RepairFigures;

typedef struct {
    char *file;
    char *time_column, *location_column, *repair_column; /* NULL if none was read */
    RepairFigures repair;
    int rows, events, gaps;
    double span_s, mtbf_s;
    FittedDistribution distributions[FAMILY_COUNT];
    Family best;
    char *snippet;
    FitCurvePoint *curves;
    int curve_count;
} FitFigures;

typedef struct {
    int count, cores;
    double flop_per_s;
    char *topology;
} HostTally;

typedef struct {
    int count;
    char *role;
    double bytes_per_s, latency_s;
    char *sharing; /* NULL if a stored result does not say */
} LinkTally;

typedef struct {
    char *platform_file;
    int hosts;
    double cores, message_latency_s;
    HostTally *host_kinds;
    int host_kind_count;
    LinkTally *link_kinds;
    int link_kind_count;

    bool has_job; /* false for a platform alone, which has none of the rest */
    ComputerUsage estimate;
    int sweep_cells;
    bool has_network;
    NetworkFigures network;
} CheckFigures;

typedef enum { RESULT_RUN, RESULT_CAMPAIGN, RESULT_FIT, RESULT_CHECK, RESULT_PROGRAM } ResultKind;
extern const char *const RESULT_KIND_WORDS[];

typedef struct {
    ResultKind kind;
    union {
        RunFigures run;
        CampaignFigures campaign;
        FitFigures fit;
        CheckFigures check;
        ProgramRunFigures program;
    };
    GPtrArray *notes;
    JobFigures job; /* a fit has none */

    /* Only runs, programs and campaigns have the rest. */
    ComputerUsage usage;
    Expectation *expectations;
    int expectation_count;
    bool is_sweep_cell;
    Setting *varied;
    int varied_count;
} Result;

/* One result, or the cells of a sweep, which are all of one kind. */
typedef struct {
    bool is_sweep;
    Result **items;
    int count;
} Results;

/* One that is known exactly. */
Interval interval_exact(double value);

/* The cost as the timed solves have it. That is the real job's if they computed the whole mesh. */
CostFigures result_timed_cost(const RunFigures *run);

/* The real job's time to solution: its baseline's and its faults' together. */
Interval result_job_time_s(const RunFigures *run);

/* A run's fields that follow the cycles or values of the computed mesh. The list ends with NULL. */
extern const char *const PROXY_FIELDS[];

/* True if this field, such as "solution.max_error", is only the proxy's and not the real job's. */
bool result_is_proxys(const Result *result, const char *field);

/* False if a solve did not converge, or a program did not succeed. */
bool result_has_succeeded(const Result *result);

/* True if every expectation holds. */
bool result_meets_expectations(const Result *result);

/* True if an expectation judges the way in which a program has failed: by `status`, or by
 * `exit_code` if it completed. */
bool result_may_fail(const Result *result);

/* True if it succeeded or may fail, and every expectation holds. */
bool result_is_as_expected(const Result *result);

/* True if the solve differs from its baseline by a fault or by checkpoints. */
bool result_has_disturbance(const RunFigures *run);

/* True if any of these is a run that had a fault. */
bool results_have_faults(const Results *results);

/* A campaign's figures for a strategy, or NULL if it did not try that one. */
const StrategyFigures *result_strategy(const CampaignFigures *campaign, Strategy strategy);

/* The mean time beyond the work, with its interval; NaN unless some replica finished. */
Interval result_lost_s(const CampaignFigures *campaign, const StrategyFigures *figures);

/* Those of its best strategy, or NULL if none finished every replica. */
const StrategyFigures *result_best_strategy(const CampaignFigures *campaign);
