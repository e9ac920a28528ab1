#include "solver/support/team.h"

#include "solver/support/memory.h"

int team_find(const Team *team, Rank rank)
{
    if (rank >= 0 && rank < team->count && team->ranks[rank] == rank)
        return rank;
    return sorted_find(team->ranks, team->count, rank);
}
