/* A scenario: what the user wrote, checked key by key. keys.c lists the keys, and docs/scenario.md
 * is made from that list.
 *
 * A Scenario never changes. To get one that differs, assign it to a ScenarioDraft, change that, and
 * pass it to scenario_copy. */
#pragma once

#include "sim/scenario/choices.h"
#include "sim/scenario/document.h"

enum { FORMAT_VERSION = 1 };

/* A number or a choice that was not given and has no fixed default. A text is NULL instead. */
enum { UNSET = -1 };

/* The longest duration that a key takes. */
#define CENTURY_S 3.1536e9

/* The value of a key that takes a keyword in place of a number. */
typedef struct {
    Keyword keyword; /* the number counts only with KEYWORD_NONE */
    union {
        int whole;
        double seconds;
        int triple[3];
    };
} NumberOrKeyword;

/* Items of lists begin with the place where they were written. */
typedef struct {
    const char *place;
    int kind; /* a FaultKind */
    int after_cycle, exchange;
    double at_s;
    NumberOrKeyword cube;
    int tet, rank, node, board, rack;
    const char *host, *link, *from, *to;
    double speed_scale, bandwidth_scale, duration_s;
    int bit;
} EventKeys;

typedef struct {
    const char *place;
    const char *host;
    double speed_scale;
} SlowHostKeys;

typedef struct {
    const char *place;
    const char *link, *from, *to;
    double bandwidth_scale, latency_scale;
} WeakLinkKeys;

typedef struct {
    CheckpointStorage storage;
    NumberOrKeyword interval;
    double write_s, restart_s, overlap;
    double filesystem_interval_s, filesystem_s;
} CheckpointKeys;

typedef struct {
    int kind;         /* a FaultKind */
    int distribution; /* a Family */
    int domain;       /* a FailureDomain */
    double shape, system_mtbf_s, node_mtbf_s;
} RandomKeys;

typedef struct {
    const char *file, *time_column, *location_column, *time_unit, *date_order;
    const char *time_kind, *repair_column, *repair_unit;
    int nodes;
    GArray *where; /* of char * */
    double start_s, time_scale;
} TraceKeys;

typedef struct {
    double work_s;
    int replicas, places;
    int chained;        /* true or false */
    GArray *strategies; /* of Strategy */
} CampaignKeys;

typedef struct {
    const char *path;
    GArray *args; /* of char * */
    int compute;  /* a ComputeModel */
    double block_flop, host_flop_per_s;
    int eager_bytes;
    double spawn_s, time_limit_s, wall_limit_s;
} ProgramKeys;

/* What a scenario and its copies share. */
typedef struct {
    char *origin; /* the file's name */
    Value *document;
    GHashTable *places; /* of the keys that were given */
    GStringChunk *texts;
} ScenarioSource;

typedef struct {
    int version, seed;
    Engine engine;
    const char *name;
    struct {
        int cubes, refinements;
        const char *file;
    } mesh;
    ProgramKeys program;
    struct {
        int cubes, refinements, effort, window;
    } folded;
    struct {
        EquationKind equation;
        Solution solution;
    } problem;
    struct {
        double tolerance, coarse_tolerance, pressure_weight, omega;
        int max_cycles, pre, post;
        Method cycle;
        Start start;
    } solver;
    struct {
        const char *name, *file;
        double bandwidth_scale, latency_scale, speed_scale;
        GArray *slow_hosts; /* of SlowHostKeys */
        GArray *weak_links; /* of WeakLinkKeys */
    } platform;
    struct {
        int ranks;
        NumberOrKeyword ranks_per_node;
        int mapping; /* a Mapping; never UNSET once read */
        const char *hostfile;
    } job;
    struct {
        int nodes;
        SparePlacement placement;
        NumberOrKeyword repair_time;
        double speed_scale;
    } spares;
    struct {
        Strategy strategy;
        NumberOrKeyword n_healthy;
        int n_faulty;
        Method local;
        double eta;
        NumberOrKeyword communicator_time, setup_time;
        CorruptionPolicy corruption;
        CheckpointKeys checkpoint;
    } recovery;
    struct {
        FaultTiming timing;
        double detection_s;
        GArray *events; /* of EventKeys */
        RandomKeys random;
        TraceKeys trace;
    } faults;
    CampaignKeys campaign;
    const Value *expect, *sweep;
    ScenarioSource *source;
} ScenarioDraft;

typedef const ScenarioDraft Scenario;

/* For the reader: a zeroed scenario with a copy of the document as its source. */
ScenarioDraft *scenario_allocate(const Value *document, const char *origin);

/* A scenario with these values. It copies the lists and shares the source; a text from elsewhere
 * must outlive it. */
Scenario *scenario_copy(const ScenarioDraft *values);

/* Takes NULL. */
void scenario_free(Scenario *scenario);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Scenario, scenario_free)

/* Where a key was given, or else the file's name. */
const char *scenario_place(Scenario *scenario, const char *key);

/* False for a key that has its default, or no value. */
bool scenario_gives(Scenario *scenario, const char *key);

/* True if it gives a rate of random faults. */
static inline bool scenario_has_random_faults(Scenario *scenario)
{
    return scenario->faults.random.system_mtbf_s != UNSET ||
           scenario->faults.random.node_mtbf_s != UNSET;
}

/* True if it gives a campaign's work. */
static inline bool scenario_is_campaign(Scenario *scenario)
{
    return scenario->campaign.work_s != UNSET;
}

/* True if a user's program runs in place of the solver. */
static inline bool scenario_is_program(Scenario *scenario)
{
    return scenario->program.path != NULL;
}

/* True if the event names a cube. */
static inline bool scenario_event_has_cube(const EventKeys *event)
{
    return event->cube.keyword == KEYWORD_CENTRE || event->cube.triple[0] != UNSET;
}
