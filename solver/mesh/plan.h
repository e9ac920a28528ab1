/* One rank's exchange plan: its vertex, edge and face containers, and the messages that sum their
 * matrix rows over the adjacent cells.
 *
 * Every rank keeps a copy of each container that its cells touch. Each cell computes its share of
 * a container's rows. In a first phase the shares of a face cross to the other side, and those of
 * an edge or vertex go to the rank of its lowest cell. In a second that rank returns the total.
 * Shares are added in the order of their cells, so every copy gets the same bits on any number of
 * ranks. A plan serves all levels, since it counts containers and not values. */
#pragma once

#include "solver/mesh/layout.h"

/* A number of vertices, edges and faces: the length of a message, or a place in the buffer. */
typedef struct {
    int count[3];
} Extent;

/* The inner nodes of those containers on a level of n intervals. */
static inline size_t extent_values(Extent extent, int n)
{
    return (size_t)extent.count[VERTEX] + (size_t)extent.count[EDGE] * lattice_inner_size(EDGE, n) +
           (size_t)extent.count[FACE] * lattice_inner_size(FACE, n);
}

/* True if it has no container. */
static inline bool extent_is_empty(Extent extent)
{
    return extent.count[VERTEX] + extent.count[EDGE] + extent.count[FACE] == 0;
}

typedef struct {
    CellId cell;
    Part part;
    Extent slot; /* set if the share passes through this rank */
} Share;

typedef struct {
    int first_share, share_count; /* of all its cells in the layout, ascending */
    bool owned;                   /* its lowest cell is here, so it counts here in dot products */
    bool summed_here;
    bool is_fixed; /* it has Dirichlet values, and is there for another component */
    Extent total;  /* where the sum of the shares ends up */
    int rim[3];    /* the container opposite each corner; -1 if that has Dirichlet values */
} Container;

/* One vertex, edge or face of a local cell. */
typedef struct {
    int container; /* among those of its dimension */
    Orientation orientation;
    Extent slot;
} CellPart;

typedef struct {
    CellId id;
    Sharing sharing;
    CellPart parts[PART_CELL]; /* valid for sharing.shared */
} PlannedCell;

typedef enum { PHASE_SHARES, PHASE_TOTALS, PHASE_COUNT } Phase;

typedef struct {
    Rank peer;
    bool outgoing;
    Extent start, length;
} PlannedMessage;

/* A total that must be copied into an outgoing message. */
typedef struct {
    int dimension;
    Extent from, to;
} Forward;

typedef struct {
    int cell_count, share_count, forward_count;
    PlannedCell *cells;
    Share *shares;
    Forward *forwards;
    int container_count[3];
    Container *containers[3];
    int message_count[PHASE_COUNT];
    PlannedMessage *messages[PHASE_COUNT];
    Extent buffer;
} Plan;

/* One rank's plan; empty if it holds no cell. */
Plan plan_create(const Layout *layout, Rank rank);
void plan_clear(Plan *plan);

/* What one rank sends to a peer in the first phase, and gets back from it in the second. Over all
 * ranks this lists every message of the plans once, at a fraction of the cost of building them. */
typedef struct {
    Rank peer;
    Extent shares, totals;
} PeerTraffic;

typedef struct {
    PeerTraffic *peers;
    int count, capacity;
    Star star;
} RankTraffic;

/* `traffic` starts zeroed and may be reused until plan_traffic_clear. */
void plan_traffic(const Layout *layout, Rank rank, RankTraffic *traffic);
void plan_traffic_clear(RankTraffic *traffic);
