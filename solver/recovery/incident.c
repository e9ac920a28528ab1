#include "solver/recovery/incident.h"

#include "solver/support/memory.h"

#include <stdlib.h>

enum { NO_CELL = -1 };

/* For each part of a lost cell, the lowest healthy cell that has a copy of it. */
static void find_donors(const Layout *healthy, CellId lost, Star *star, CellId donors[PART_LIMIT])
{
    mesh_star(healthy->mesh, lost, star);
    for (Part part = 0; part < PART_LIMIT; part++)
        donors[part] = NO_CELL;
    for (int i = star->count - 1; i >= 0; i--) {
        Neighbour other = star->items[i];
        for (Part part = PART_FIRST; part < PART_CELL; part++)
            if (part_within(part, other.shared) && healthy->rank_of[other.cell] != NO_RANK)
                donors[part] = other.cell;
    }
}

/* The parent's part in whose interior a part of a child lies. */
static Part enclosing_part(const SplitCell *child, Part part)
{
    Part enclosing = 0;
    for (unsigned i = 0; i < 4; i++)
        for (unsigned j = 0; j < 4; j++)
            if ((part >> i & 1) && child->corner[i].of[j] > 0)
                enclosing |= 1U << j;
    return enclosing;
}

/* The parts of a child that lie within some of its parent's. */
static uint16_t parts_of_child(const SplitCell *child, PartSet of_parent)
{
    PartSet parts = 0;
    for (Part part = PART_FIRST; part < PART_CELL; part++)
        parts |= (PartSet)parts_hold(of_parent, enclosing_part(child, part)) << part;
    return (uint16_t)parts;
}

/* A copy of a child's part out of `source`, which is the child's parent or a neighbour of it. */
static Copy copy_part(const Mesh *mesh, CellId parent, const SplitCell *child, Part part,
                      Patch source, Patch target)
{
    Copy copy = {part_dimension(part), source, target};
    int next = 0;
    for (unsigned i = 0; i < 4; i++) {
        if (!(part >> i & 1))
            continue;
        copy.to.corner[next][i] = SPLIT_GRID;
        for (unsigned j = 0; j < 4; j++)
            if (child->corner[i].of[j] > 0) {
                int same = __builtin_ctz(mesh_same_part(mesh, parent, 1U << j, source.cell));
                copy.from.corner[next][same] = (uint8_t)child->corner[i].of[j];
            }
        next++;
    }
    return copy;
}

/* The interface values that the lost cells need, split `splits` times and held as in `target`.
 * Without splits the target may be a layout of the base mesh. */
static Copies plan_interface(const Incident *incident, const Layout *target, int splits)
{
    const Layout *healthy = incident->healthy;
    const Mesh *mesh = healthy->mesh;
    int children = split_children(splits);
    Copies copies = {.splits = splits};
    Star star = {0};
    for (int i = 0; i < incident->lost_count; i++) {
        CellId parent = incident->lost[i];
        CellId donors[PART_LIMIT];
        find_donors(healthy, parent, &star, donors);
        for (int index = 0; index < children; index++) {
            SplitCell child = split_child(splits, index);
            CellId cell = target->mesh == mesh ? parent : i * children + index;
            for (Part part = PART_FIRST; part < PART_CELL; part++) {
                Part enclosing = enclosing_part(&child, part);
                CellId donor = donors[enclosing];
                if (donor == NO_CELL ||
                    (parts_hold(mesh->boundary[parent], enclosing) && !healthy->shares_all_parts))
                    continue;
                *APPEND(copies.items, copies.count) =
                    copy_part(mesh, parent, &child, part,
                              (Patch){.rank = healthy->rank_of[donor], .cell = donor},
                              (Patch){.rank = target->rank_of[cell], .cell = cell});
            }
        }
    }
    free(star.items);
    copies_sort(&copies);
    return copies;
}

static void plan_children(Incident *incident, const Loss *loss)
{
    const Mesh *mesh = incident->healthy->mesh;
    int children = split_children(loss->splits);
    int count = incident->local_mesh->cell_count;
    incident->local_boundary = NEW(uint16_t, count);
    incident->handback = (Copies){NEW(Copy, count), count, loss->splits};
    for (CellId cell = 0; cell < count; cell++) {
        CellId parent = loss->lost[cell / children];
        SplitCell child = split_child(loss->splits, cell % children);
        incident->local_boundary[cell] = parts_of_child(&child, mesh->boundary[parent]);
        Copy out = copy_part(mesh, parent, &child, PART_CELL,
                             (Patch){.rank = loss->heirs[cell / children], .cell = parent},
                             (Patch){.rank = incident->local->rank_of[cell], .cell = cell});
        incident->handback.items[cell] = (Copy){CELL, out.to, out.from};
    }
    copies_sort(&incident->handback);
}

static Team team_union(const Team *a, const Team *b)
{
    Team team = {NEW(Rank, a->count + b->count), 0};
    for (int i = 0, j = 0; i < a->count || j < b->count;)
        team.ranks[team.count++] = j == b->count || (i < a->count && a->ranks[i] < b->ranks[j])
                                       ? a->ranks[i++]
                                       : b->ranks[j++];
    return team;
}

static void find_pieces(Incident *incident, int splits)
{
    incident->pieces =
        pieces_of_cells(incident->healthy->mesh, incident->lost, incident->lost_count);
    Pieces enclosed = pieces_enclosed(incident->local);
    incident->pieces_touch = enclosed.count < incident->pieces.count;
    free(enclosed.of_cell);
    int children = split_children(splits);
    incident->interface = NEW(uint16_t, incident->lost_count);
    incident->local_interface = NEW(uint16_t, incident->local_mesh->cell_count);
    Star star = {0};
    for (int i = 0; i < incident->lost_count; i++) {
        CellId donors[PART_LIMIT];
        find_donors(incident->healthy, incident->lost[i], &star, donors);
        for (Part part = PART_FIRST; part < PART_CELL; part++)
            incident->interface[i] |= (uint16_t)((donors[part] != NO_CELL) << part);
        for (int index = 0; index < children; index++) {
            SplitCell child = split_child(splits, index);
            incident->local_interface[i * children + index] =
                parts_of_child(&child, incident->interface[i]);
        }
    }
    free(star.items);
}

static void plan_local_solve(Incident *incident, const Loss *loss)
{
    Mesh *mesh = split_mesh(incident->healthy->mesh, loss->lost, loss->lost_count, loss->splits);
    Rank *rank_of = NEW(Rank, mesh->cell_count);
    for (CellId cell = 0; cell < mesh->cell_count; cell++)
        rank_of[cell] = loss->supermen[(int64_t)cell * loss->superman_count / mesh->cell_count];
    incident->local_mesh = mesh;
    incident->local = layout_create(mesh, rank_of, CUT_DIRICHLET);
    incident->local->shares_all_parts = incident->healthy->shares_all_parts;
    if (incident->local->shares_all_parts)
        find_pieces(incident, loss->splits);
    incident->everyone = team_union(&incident->healthy->team, &incident->local->team);
    incident->rescue = plan_interface(incident, incident->local, loss->splits);
    plan_children(incident, loss);
}

static Layout *reassigned(const Layout *before, const Loss *loss, const Rank *heirs, Cut cut)
{
    Rank *rank_of = memory_copied(before->rank_of, (size_t)before->mesh->cell_count, sizeof(Rank));
    for (int i = 0; i < loss->lost_count; i++)
        rank_of[loss->lost[i]] = heirs ? heirs[i] : NO_RANK;
    Layout *layout = layout_create(before->mesh, rank_of, cut);
    layout->shares_all_parts = before->shares_all_parts;
    return layout;
}

Incident *incident_create(const Layout *before, const Loss *loss)
{
    Incident *incident = NEW(Incident, 1);
    incident->strategy = loss->strategy;
    incident->follows_interruption = loss->follows_interruption;
    incident->fixed_rounds = loss->fixed_rounds;
    incident->lost = memory_copied(loss->lost, (size_t)loss->lost_count, sizeof(CellId));
    incident->lost_count = loss->lost_count;
    incident->healthy =
        reassigned(before, loss, NULL, loss->strategy == STRATEGY_DN ? CUT_NEUMANN : CUT_DIRICHLET);
    if (loss->strategy == STRATEGY_DN && !layout_is_anchored(incident->healthy)) {
        incident->strategy = STRATEGY_DD;
        incident->healthy->cut = CUT_DIRICHLET;
    }
    incident->after = reassigned(before, loss, loss->heirs, CUT_NEUMANN);
    if (!strategy_rolls_back(loss->strategy))
        incident->rejoin = plan_interface(incident, incident->after, 0);
    if (loss->superman_count > 0)
        plan_local_solve(incident, loss);
    return incident;
}

void incident_destroy(Incident *incident)
{
    if (!incident)
        return;
    layout_destroy(incident->healthy);
    layout_destroy(incident->after);
    layout_destroy(incident->local);
    mesh_destroy(incident->local_mesh);
    free(incident->lost);
    free(incident->interface);
    free(incident->local_interface);
    free(incident->pieces.of_cell);
    free(incident->local_boundary);
    free(incident->everyone.ranks);
    free(incident->rejoin.items);
    free(incident->rescue.items);
    free(incident->handback.items);
    free(incident);
}

bool incident_involves(const Incident *incident, Rank rank)
{
    return team_find(&incident->after->team, rank) >= 0 ||
           team_find(&incident->everyone, rank) >= 0;
}

/* The nodes on the mesh's boundary that only lost cells have. */
static double lost_boundary_nodes(const Mesh *mesh, const CellId *lost, int lost_count, int n)
{
    double nodes = 0;
    Star star = {0};
    for (int i = 0; i < lost_count; i++) {
        PartSet parts = mesh->boundary[lost[i]];
        mesh_star(mesh, lost[i], &star);
        for (int j = 0; j < star.count; j++) {
            Neighbour other = star.items[j];
            if (other.cell < lost[i] || sorted_find(lost, lost_count, other.cell) < 0)
                parts &= ~parts_within(other.shared);
        }
        for (; parts; parts &= parts - 1)
            nodes += (double)lattice_inner_size(part_dimension(parts_first(parts)), n);
    }
    free(star.items);
    return nodes;
}

double incident_lost_unknowns(const Equation *equation, const Mesh *mesh, const CellId *lost,
                              int lost_count, int n)
{
    Mesh *region = split_mesh(mesh, lost, lost_count, 0);
    double inner = mesh_unknowns(region, n);
    mesh_destroy(region);
    return equation_unknowns(equation, inner,
                             inner + lost_boundary_nodes(mesh, lost, lost_count, n));
}

/* The base mesh's own coarsest grid, but not below two intervals per child: a level of two would
 * be smoothed by Jacobi steps alone, since none of its containers has two nodes. */
int incident_local_coarsest(int splits, int refinements)
{
    int coarsest = splits == 0 ? COARSEST_REFINEMENT : 1;
    return coarsest < refinements - splits ? coarsest : refinements - splits;
}
