/* MPI ranks, and groups of them. */
#pragma once

typedef int Rank;
enum { NO_RANK = -1 };

/* Ranks that reduce together, in ascending order. */
typedef struct {
    Rank *ranks;
    int count;
} Team;

/* Position of a rank in a team, or -1. */
int team_find(const Team *team, Rank rank);
