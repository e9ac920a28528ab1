/* Everything about one fault that all ranks must agree on: what is lost, who takes over, and which
 * values travel. Built from the mesh alone, never changed, and shared like a layout. */
#pragma once

#include "solver/mesh/pieces.h"
#include "solver/recovery/copy.h"
#include "solver/recovery/strategy.h"

typedef struct {
    Strategy strategy;
    const CellId *lost; /* ascending */
    const Rank *heirs;  /* per lost cell, the rank that holds it afterwards */
    int lost_count;
    const Rank *supermen; /* none if there is no local solve */
    int superman_count;
    int splits;
    bool follows_interruption; /* so the survivors' copies of the interface may differ */
    int fixed_rounds;          /* if above 0, the healthy cycles, whatever the settings say */
} Loss;

typedef struct {
    Strategy strategy;
    bool follows_interruption;
    int fixed_rounds;
    CellId *lost;
    int lost_count;
    Layout *healthy; /* without the lost cells */
    Layout *after;   /* with them, on their heirs */
    Copies rejoin;

    /* The local problem; `local` is NULL without supermen. */
    Mesh *local_mesh;
    Layout *local;
    uint16_t *local_boundary; /* per child, its parts on the domain's surface */
    Team everyone;            /* healthy ranks and supermen */
    Copies rescue, handback;

    /* Only with a multiplier: the pieces of the lost cells, and whether two touch along an edge or
     * at a vertex; and per lost cell and per child, the parts that a healthy cell has too. */
    Pieces pieces;
    bool pieces_touch;
    uint16_t *interface, *local_interface;
} Incident;

/* DN becomes DD if the lost cells enclose healthy ones, whose Neumann problem is singular. */
Incident *incident_create(const Layout *before, const Loss *loss);
void incident_destroy(Incident *incident);

/* True for a rank that is healthy, a superman or an heir. */
bool incident_involves(const Incident *incident, Rank rank);

/* Unknowns of which no copy survives, with n intervals per edge. */
double incident_lost_unknowns(const Equation *equation, const Mesh *mesh, const CellId *lost,
                              int lost_count, int n);

/* The coarsest refinement of the supermen's mesh. */
int incident_local_coarsest(int splits, int refinements);
