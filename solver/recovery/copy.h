/* Moving finest-level values between the cells of different layouts, by message. */
#pragma once

#include "solver/multigrid/region.h"
#include "solver/recovery/split.h"

/* A simplex within a cell; its corners are barycentric weights out of SPLIT_GRID. */
typedef struct {
    Rank rank;
    CellId cell;
    uint8_t corner[4][4];
} Patch;

/* The inner nodes of a vertex, edge or face, or all nodes of a tetrahedron. */
typedef struct {
    int dimension;
    Patch from, to;
} Copy;

typedef struct {
    Copy *items; /* after copies_sort, those of one message are consecutive */
    int count;
    int splits; /* a patch's edge is a base edge halved this often */
} Copies;

/* By sender and receiver. */
void copies_sort(Copies *copies);

/* The message that starts at item `first`: returns the item after its last, and its nodes when a
 * base edge has `refinements` refinements. */
int copies_message(const Copies *copies, int first, int refinements, size_t *nodes);

/* Arrays in the shape of a region's finest cells. Without a region the rank has no part on that
 * side of a transfer. */
typedef struct {
    const Region *region;
    double *const *arrays;
} CellArrays;

/* A region's own values. Takes NULL. */
static inline CellArrays copy_values_of(const Region *region)
{
    return (CellArrays){region, region ? region_finest(region)->u.cells : NULL};
}

/* One rank's part in a list of copies, between its start and its finish. */
typedef struct {
    const Copies *copies;
    const Hooks *hooks;
    CellArrays to;
    Rank rank;
    int refinements;
    Exchange exchange;
    double *kept; /* what the rank copies to itself */
} Transfer;

/* Packs the first components of what `from` gives, and posts the messages. `setup` is the rank's
 * setup for the base mesh. */
Transfer transfer_start(const RegionSetup *setup, ExchangeKind kind, const Copies *copies,
                        int components, CellArrays from, CellArrays to);

/* Waits for the messages and writes them into the cells of `to`, but not into its containers.
 * False, having written nothing, if the hooks fail. */
bool transfer_finish(Transfer *transfer);
