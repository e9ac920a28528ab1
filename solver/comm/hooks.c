#include "solver/comm/hooks.h"

#include <assert.h>

static void post_nothing(void *context, Exchange *exchange)
{
    assert(exchange->count == 0);
    (void)context;
    (void)exchange;
}

static bool complete_nothing(void *context, Exchange *exchange)
{
    post_nothing(context, exchange);
    return true;
}

static bool reduce_alone(void *context, const Team *team, Sum *sums, int count)
{
    (void)context;
    (void)team;
    (void)sums;
    (void)count;
    return true;
}

Hooks hooks_serial(void)
{
    return (Hooks){.post = post_nothing, .complete = complete_nothing, .reduce = reduce_alone};
}
