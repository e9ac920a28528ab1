#include "sim/engines/actors/allreduce.h"

typedef struct {
    Sum sums[2][REDUCE_MOST]; /* in turn, so that a fast rank cannot overtake a slow one */
    int turn, arrived;
    double delay_s;
    Rank arrivals[]; /* in each turn; they go on in that order */
} Allreduce;

struct Allreduces {
    AllreducePrice *price;
    void *context;
    GHashTable *by_team;
    GPtrArray *all; /* a forgotten team's last ranks may yet have to read its sums */
};

Allreduces *allreduces_create(AllreducePrice *price, void *context)
{
    return g_memdup2(&(Allreduces){price, context, g_hash_table_new(NULL, NULL),
                                   g_ptr_array_new_with_free_func(g_free)},
                     sizeof(Allreduces));
}

void allreduces_free(Allreduces *allreduces)
{
    g_hash_table_unref(allreduces->by_team);
    g_ptr_array_unref(allreduces->all);
    g_free(allreduces);
}

static Allreduce *allreduce_of(const Allreduces *allreduces, const Team *team)
{
    Allreduce *allreduce = g_hash_table_lookup(allreduces->by_team, team);
    if (allreduce)
        return allreduce;
    allreduce = g_malloc0(sizeof(Allreduce) + 2 * (size_t)team->count * sizeof(Rank));
    allreduce->delay_s = allreduces->price(allreduces->context, team);
    g_ptr_array_add(allreduces->all, allreduce);
    g_hash_table_insert(allreduces->by_team, GSIZE_TO_POINTER(team), allreduce);
    return allreduce;
}

bool allreduces_reduce(Allreduces *allreduces, Endpoint *endpoint, const Team *team, Sum *sums,
                       int count)
{
    if (!endpoint_synchronise(endpoint))
        return false;
    Allreduce *allreduce = allreduce_of(allreduces, team);
    int turn = allreduce->turn;
    for (int i = 0; i < count; i++) {
        if (allreduce->arrived == 0)
            allreduce->sums[turn][i] = (Sum){0};
        sum_merge(&allreduce->sums[turn][i], sums[i]);
    }
    Rank rank = endpoint->transport.rank;
    Rank *arrivals = allreduce->arrivals + turn * team->count;
    arrivals[allreduce->arrived] = rank;
    if (++allreduce->arrived == team->count) {
        allreduce->arrived = 0;
        allreduce->turn = 1 - turn;
        for (int i = 0; i < team->count; i++)
            blocking_wake(endpoint->blocking, arrivals[i]);
    }
    while (allreduce->turn == turn && blocking_goes_on(endpoint->blocking, rank))
        blocking_wait(endpoint->blocking, rank);
    for (int i = 0; i < count; i++)
        sums[i] = allreduce->sums[turn][i];
    endpoint->ahead_s += allreduce->delay_s;
    return blocking_goes_on(endpoint->blocking, rank);
}

void allreduces_forget_teams(Allreduces *allreduces)
{
    g_hash_table_remove_all(allreduces->by_team);
}
