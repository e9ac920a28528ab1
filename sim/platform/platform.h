/* A machine as its SimGrid platform file describes it. Hosts are numbered in the file's order. */
#pragma once

#include "sim/base/error.h"

enum { PLATFORM_MOST_HOSTS = 2000000, TORUS_MOST_DIMENSIONS = 8, TREE_MOST_LEVELS = 8 };

/* SimGrid's power model: `loaded_w` at full load, falling linearly to `lightest_w` at almost none.
 */
typedef struct {
    bool known;
    double idle_w, lightest_w, loaded_w, off_w;
} Wattage;

typedef enum { TOPOLOGY_STAR, TOPOLOGY_TORUS, TOPOLOGY_FAT_TREE, TOPOLOGY_DRAGONFLY } Topology;

/* By level, from the hosts up: a switch's children, their parents, and the links between two. */
typedef struct {
    int levels;
    int down[TREE_MOST_LEVELS], up[TREE_MOST_LEVELS], parallel[TREE_MOST_LEVELS];
} FatTree;

/* Each count is within one of the kind before it. The links are those between two of a kind. */
typedef struct {
    int groups, chassis, routers, nodes;
    int group_links, chassis_links, router_links;
    bool is_spread; /* we wire it, with the global links over all chassis */
} Dragonfly;

/* The chassis of a group that hold links to one other group. */
static inline int dragonfly_bundles(const Dragonfly *dragonfly)
{
    return dragonfly->is_spread ? MIN(dragonfly->group_links, dragonfly->chassis) : 1;
}

/* Hosts that are alike: a <cluster>, or one <host>. */
typedef struct {
    int first, count;
    char *cluster; /* its id; NULL outside one */
    char *prefix, *suffix;
    int *numbers; /* between prefix and suffix; NULL for a single named host */
    int cores;
    double flop_per_s;   /* of one core */
    double memory_bytes; /* 0 if not given */
    Wattage wattage;
    char *topology; /* in words; NULL outside a cluster */
    Topology kind;
    FatTree tree;
    Dragonfly dragonfly;
    int dimensions[TORUS_MOST_DIMENSIONS], dimension_count; /* of a torus */
} HostGroup;

/* What our own properties say of the whole machine. */
typedef struct {
    double message_latency_s; /* of the MPI software, paid before each batch of sends */
    bool reduces_in_hardware;
    double allreduce_stage_s;      /* if so, for each doubling of the ranks */
    double filesystem_bytes_per_s; /* 0 if not given */
    int nodes_per_board, nodes_per_rack;
    /* The cost of other work, in interior flops, and a core's speed when all are busy. */
    double surface_cost, coarse_cost, visit_cost, loaded_speed;
    bool has_own_properties;
    bool has_packaging; /* false if those are defaults */
} PlatformProperties;

/* Some links of one element, as SimGrid gets them. */
typedef struct {
    const char *role;
    double bytes_per_s, latency_s;
    const char *sharing; /* shared, duplex (each way by itself) or fatpipe (not at all) */
} LinkKind;

typedef struct {
    char *name;
    struct ZoneTree *zones;
    LinkKind loopback; /* of a host that the file gives none */
    bool has_limiters;
    GHashTable *left_out; /* the names of hosts that nothing reaches */
    GArray *groups;       /* of HostGroup */
    GArray *links;        /* of LinkKind */
    int host_count;
    bool has_coordinates; /* a Vivaldi zone adds latency that is on no link */
    bool has_bits;        /* a bandwidth was given in bits */
    PlatformProperties properties;
    GHashTable *by_name; /* host numbers plus one */
    char *digest;        /* of the file, to tell a changed one */
    char *xml;           /* as SimGrid is given it */
    GPtrArray *notes;    /* defaults that were supplied, and warnings */
} Platform;

/* Takes NULL. */
void platform_free(Platform *platform);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Platform, platform_free)

/* A host's group and its number; the cores of all hosts; a host's name, which the caller frees. */
const HostGroup *platform_group(const Platform *platform, int host);
guint platform_group_number(const Platform *platform, int host);
double platform_cores(const Platform *platform);
char *platform_host_name(const Platform *platform, int host);

/* The host that a cluster's own files mean by a name, which may have a domain, or zeros before its
 * number that SimGrid's names lack; or -1. */
int platform_match_host(const Platform *platform, const char *name);

/* The number of a named host; -1 and an error, which begins with `place`, if there is none. */
int platform_find_host(const Platform *platform, const char *name, const char *place,
                       GError **error);
