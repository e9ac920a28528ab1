/* One rank's portion of a multigrid problem: the containers of every level.
 *
 * The whole domain, the healthy domain with a Dirichlet or a Neumann cut, and a superman's share
 * of the lost cells are all regions; they differ only in their layout.
 *
 * Between operations a cell's ghost layer equals the adjacent containers, so the cells' finest
 * arrays are the complete state. Right-hand sides are kept unassembled: on its surface a cell
 * holds only its own share, which lets residuals be restricted without a message. */
#pragma once

#include "solver/comm/hooks.h"
#include "solver/kernels/kernels.h"
#include "solver/mesh/shapes.h"
#include "solver/multigrid/masses.h"
#include "solver/multigrid/problem.h"
#include "solver/multigrid/slabs.h"

/* The coarsest level of a base mesh has 4 intervals: the fewest with a node inside each cell. */
enum { COARSEST_REFINEMENT = 2, MOST_REFINEMENTS = 12 };

typedef struct {
    Method cycle;
    int pre_sweeps, post_sweeps; /* smoothing steps on the finest level */
    double coarse_tolerance;
    double multiplier_weight; /* damps its update in the smoother */
    double omega;             /* over-relaxes the sweeps */
    Start start;
} CycleSettings;

#define DEFAULT_CYCLE ((CycleSettings){METHOD_V, 3, 3, 1e-3, 0.3, 1, START_ZERO})

typedef struct {
    const Layout *layout;
    Rank rank;
    int coarsest, finest; /* in refinements of the layout's mesh */
    CycleSettings cycle;
    const Problem *problem;
    const Hooks *hooks;
} RegionSetup;

/* Only primal components have their values in containers. Each cell updates its own copies of a
 * multiplier. */
typedef struct {
    double **cells; /* each one's first value, in its bundle's array */
    Slabs slabs;
    double *containers[3];
} Field;

struct Level {
    int n;
    Field u;
    double **f;         /* per cell; on the finest level NULL stands for zero */
    Slabs f_slabs;      /* but on the finest level each bundle has an allocation of its own */
    double *divergence; /* per cell, as in RightSide */
    GhostMapCache ghost_maps;
};

typedef struct {
    Stencil of[PART_LIMIT];
} CellStencils;

struct Region {
    RegionSetup setup;
    const Equation *equation; /* the problem's */
    const BundleSteps *steps;
    int stride; /* the values at each node of a bundle's array */
    Plan plan;
    Kernels kernels;
    Shapes shapes;
    CellStencils *stencils; /* by shape */
    ContainerStencil *container_stencils[3];
    Masses masses;     /* zero without a multiplier */
    void *own;         /* the equation's */
    Level *levels;     /* indexed by refinement */
    double *buffer;    /* laid out by the plan */
    double **surfaces; /* per cell, for the smoother on any level */
    double *scratch;   /* one finest bundle */
    Slabs surface_slabs;
    Message *messages;
    Operation operation;     /* the one under way */
    const Operation *script; /* in a rehearsal, the coarse iterations to go through */
    bool is_solvable;        /* the finest right-hand side suits the present boundary data */
    double multiplier_mean;  /* at the last norm */
    /* A hook has failed. Every later operation does nothing, and the cells' copies of the interface
     * may differ from those of other ranks. */
    bool is_interrupted;
    double corruption_limit; /* on a sum of squared residuals, while it is checked; else 0 */
    bool *is_corrupt;        /* by own cell */
    CellId *corrupt;         /* ascending: what the last checked cycle found, on any rank */
    int corrupt_count;
};

/* Readies a new layout for an equation, and returns it. */
static inline Layout *region_fit_layout(Layout *layout, const Equation *equation)
{
    layout->shares_all_parts = equation->multipliers > 0;
    return layout;
}

/* Builds a rank's region. Cells that `previous` holds keep their values; the others start from
 * the problem's guess, with its source but without its boundary data. Destroys `previous`, which
 * may be NULL. Call interface_gather_finest once the cells have their values. */
Region *region_create(const RegionSetup *setup, Region *previous);
void region_destroy(Region *region);

/* Poisons a cell's values, and the containers' copies of them, as a fault does. The
 * region can then only lose more, be passed to region_create, or be destroyed. */
void region_lose(Region *region, CellId cell);

/* The finest values of a cell, or NULL if the region does not hold it. A node's components are
 * `stride` values after the last one's. */
double *region_values(const Region *region, CellId cell);

/* Copy the finest values of a cell that it holds to and from an array of that cell alone. NULL
 * stands for zeros. */
void region_read(const Region *region, CellId cell, double *values);
void region_write(Region *region, CellId cell, const double *values);

/* A cell's place among the region's own, or -1. */
int region_find_cell(const Region *region, CellId cell);

/* From here on, `cell` counts among the region's own cells. */
void region_corners(const Region *region, int cell, Point corners[4]);

/* What the cell adds to the rows of one of its parts. */
static inline const Stencil *region_stencil(const Region *region, int cell, Part part)
{
    return &region->stencils[region->shapes.of_cell[cell]].of[part];
}

/* The first cell of the bundle that holds this one. */
static inline int region_bundle(const Region *region, int cell)
{
    return cell - cell % region->steps->lanes;
}

/* The end of the bundle that begins with this cell. */
static inline int region_bundle_end(const Region *region, int cell)
{
    int end = cell + region->steps->lanes;
    return end < region->plan.cell_count ? end : region->plan.cell_count;
}

/* How far a cell's values are from its bundle's. */
static inline size_t region_lane_offset(const Region *region, int cell)
{
    return (size_t)(cell % region->steps->lanes) * (size_t)equation_components(region->equation);
}

/* In the array of a bundle with n intervals. */
static inline size_t region_array_values(const Region *region, int n)
{
    return (size_t)region->stride * lattice_size(CELL, n);
}

/* A cell's finest right-hand side, which is made of zeros if it has none. */
double *region_right_side(const Region *region, int cell);

/* Sets that of the cell's whole bundle to the lumped source, dropping any flux. */
void region_set_source(Region *region, int cell);

/* Frees that of the bundle that begins with this cell. */
void region_drop_right_side(Region *region, int first);

/* Gives a new cell its values, as region_create says. Cells must come in ascending order. */
void region_fill_cell(Region *region, int cell, Region *previous);

/* The level that holds the solution. */
static inline Level *region_finest(const Region *region)
{
    return &region->levels[region->setup.finest];
}

/* For a field on a level of n intervals. */
void field_zero_containers(const Region *region, Field *field, int n);

/* One container's values of the first primal component. The others' follow. */
static inline double *field_container(const Region *region, const Field *field, int dimension,
                                      int index, int n)
{
    return field->containers[dimension] +
           (size_t)index * (size_t)region->equation->primal * lattice_size(dimension, n);
}

static inline RightSide level_right_side(const Level *level, int cell)
{
    return (RightSide){level->f[cell], level->divergence[cell]};
}

/* Where a shared part of one of the region's own cells lies in that cell's array. */
static inline const GhostMap *region_ghost_map(const Region *region, Level *level, int cell,
                                               Part part)
{
    return ghost_map_get(&level->ghost_maps, region->plan.cells[cell].parts[part].orientation);
}

/* Bytes that a cell needs with its share of containers, for memory checks. */
double region_bytes_per_cell(const Problem *problem, int refinements);
