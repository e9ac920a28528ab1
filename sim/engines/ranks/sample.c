#include "sim/engines/ranks/sample.h"

#include "sim/engines/ranks/runtime.h"
#include "sim/faults/distribution.h"

enum { KEPT = 192, KEPT_AT_ENDS = 32 };

typedef struct {
    CallInstant kept[KEPT];
    double offered;
} Reservoir;

static struct {
    Reservoir reservoirs[2];
    CallInstant first[KEPT_AT_ENDS], last[KEPT_AT_ENDS];
    guint64 offered;
} sample;

void sample_restart(void)
{
    sample.reservoirs[0].offered = sample.reservoirs[1].offered = 0;
    sample.offered = 0;
}

void sample_offer(CallInstant instant)
{
    static gsl_rng *generator;
    if (!generator)
        generator = random_generator(runtime.job->faults.seed, USE_EXPLORATION);
    Reservoir *reservoir = &sample.reservoirs[instant.is_recovery];
    double slot = reservoir->offered++;
    slot = slot < KEPT ? slot : gsl_rng_uniform(generator) * reservoir->offered;
    if (slot < KEPT)
        reservoir->kept[(int)slot] = instant;
    if (sample.offered < KEPT_AT_ENDS)
        sample.first[sample.offered] = instant;
    sample.last[sample.offered++ % KEPT_AT_ENDS] = instant;
}

CallInstant *sample_instants(int *count)
{
    GArray *all = g_array_new(false, false, sizeof(CallInstant));
    for (int i = 0; i < 2; i++)
        g_array_append_vals(all, sample.reservoirs[i].kept,
                            (guint)MIN(sample.reservoirs[i].offered, KEPT));
    g_array_append_vals(all, sample.first, (guint)MIN(sample.offered, KEPT_AT_ENDS));
    g_array_append_vals(all, sample.last, (guint)MIN(sample.offered, KEPT_AT_ENDS));
    *count = (int)all->len;
    return (CallInstant *)(void *)g_array_free(all, false);
}
