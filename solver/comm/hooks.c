#include "solver/comm/hooks.h"

#include <assert.h>

static void exchange_nothing(void *context, Exchange *exchange)
{
    assert(exchange->count == 0);
    (void)context;
    (void)exchange;
}

static void reduce_alone(void *context, const Team *team, Sum *sums, int count)
{
    (void)context;
    (void)team;
    (void)sums;
    (void)count;
}

Hooks hooks_serial(void)
{
    return (Hooks){.post = exchange_nothing, .complete = exchange_nothing, .reduce = reduce_alone};
}
