/* A scenario, checked key by key. keys.c lists the keys; docs/scenario.md is made from that list.
 */
#pragma once

#include "sim/base/json.h"
#include "sim/scenario/document.h"

enum { FORMAT_VERSION = 1 };

/* A number that was not given. Where a key also takes words, the first is WORD(0), and so on. */
enum { UNSET = -1 };
#define WORD(index) (-2 - (index))

typedef enum { ENGINE_AUTO, ENGINE_SMPI, ENGINE_FOLDED, ENGINE_NATIVE } Engine;
typedef enum {
    MAPPING_BLOCK,
    MAPPING_ROUND_ROBIN,
    MAPPING_RANDOM,
    MAPPING_TOPOLOGY,
    MAPPING_HOSTFILE
} Mapping;

typedef struct {
    void *items;
    int count;
} List;

/* Items of lists begin with the place where they were written. */
typedef struct {
    const char *place;
    int after_cycle;
    double at_s;
    int cube[3], tet, rank, node, board, rack;
    const char *host;
} FaultEvent;

typedef struct {
    const char *place;
    const char *host;
    double speed_scale;
} SlowHost;

typedef struct {
    const char *place;
    const char *link, *from, *to;
    double bandwidth_scale, latency_scale;
} WeakLink;

enum { CUBE_CENTRE = WORD(0), PER_CORE = WORD(0), HEALTHY_AUTO = WORD(0), REPAIR_NEVER = WORD(0) };
enum { INTERVAL_YOUNG = WORD(0), INTERVAL_DALY = WORD(1) };
enum { SPARES_NEAR, SPARES_FAR };
enum { STORAGE_MEMORY, STORAGE_FILESYSTEM };

typedef struct {
    int storage;
    double interval_s, write_s, restart_s;
} CheckpointKeys;

typedef struct {
    int distribution, domain;
    double shape, system_mtbf_s, node_mtbf_s;
} RandomKeys;

typedef struct {
    const char *file, *time_column, *location_column, *time_unit, *date_order;
    List where;
    double start_s, time_scale;
} TraceKeys;

typedef struct {
    double work_s;
    int replicas, chained, places;
    List strategies;
} CampaignKeys;

typedef struct {
    int version, engine, seed;
    const char *name;
    struct {
        int cubes, refinements;
        const char *file;
    } mesh;
    struct {
        int cubes, refinements;
    } folded;
    struct {
        int solution;
    } problem;
    struct {
        double tolerance, coarse_tolerance;
        int max_cycles, cycle, pre, post;
    } solver;
    struct {
        const char *name, *file;
        double bandwidth_scale, latency_scale, speed_scale;
        List slow_hosts, weak_links;
    } platform;
    struct {
        int ranks, ranks_per_node, mapping;
        const char *hostfile;
    } job;
    struct {
        int nodes, placement;
        double repair_s, speed_scale;
    } spares;
    struct {
        int strategy, n_healthy, n_faulty, local;
        double eta;
        CheckpointKeys checkpoint;
    } recovery;
    struct {
        double detection_s;
        List events;
        RandomKeys random;
        TraceKeys trace;
    } faults;
    CampaignKeys campaign;
    const Value *expect, *sweep;

    const char *origin; /* the file's name */
    GHashTable *places; /* of the keys that were given */
    GPtrArray *owned;
    Value *document;
} Scenario;

/* Relative paths start from the folder of `origin`. */
Scenario *scenario_bind(const Value *document, const char *origin, GError **error);
Scenario *scenario_parse(const char *text, const char *origin, GError **error);
void scenario_free(Scenario *scenario);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Scenario, scenario_free)

/* Every key that has a value, in a form that binds again to the same scenario. */
json_t *scenario_to_json(const Scenario *scenario);

/* Where a key was given, or else the file's name. */
const char *scenario_place(const Scenario *scenario, const char *key);

/* The word for the value of a key that takes one of several. */
const char *scenario_word(const char *key, int value);

/* The name of a given key that begins with `prefix`, or NULL. */
const char *scenario_first_given(const Scenario *scenario, const char *prefix);

static inline bool scenario_has_random_faults(const Scenario *scenario)
{
    return scenario->faults.random.system_mtbf_s != UNSET ||
           scenario->faults.random.node_mtbf_s != UNSET;
}

static inline bool scenario_is_campaign(const Scenario *scenario)
{
    return scenario->campaign.work_s != UNSET;
}
