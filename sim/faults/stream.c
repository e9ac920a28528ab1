#include "sim/faults/stream.h"

#include "sim/base/heap.h"
#include "sim/faults/distribution.h"

#include <gsl/gsl_randist.h>
#include <math.h>

/* The whole job is one renewal process, or each node is. First failures are drawn in rising order,
 * one at a time, so that a hundred thousand nodes cost nothing until they fail. */
typedef struct {
    Distribution gaps;
    gsl_rng *generator;
    int units;
    GHashTable *started;
    double log_survival; /* of the steady-state wait, at the latest first failure */
    Heap failures;       /* the tag is set on a unit's first */
} Renewal;

struct Stream {
    const Job *job;
    Renewal working;
    gsl_rng *spare_generator;
    double spare_gap_s, spare_s;
    guint logged;      /* the next of the trace */
    double log_zero_s; /* when the present lap of the log began */
    bool laps;
};

static void start_next_unit(Renewal *renewal)
{
    int waiting = renewal->units - (int)g_hash_table_size(renewal->started);
    if (waiting == 0)
        return;
    int unit = 0;
    do
        unit = (int)gsl_rng_uniform_int(renewal->generator, (unsigned long)renewal->units);
    while (!g_hash_table_add(renewal->started, GINT_TO_POINTER(unit)));
    renewal->log_survival += log(gsl_rng_uniform_pos(renewal->generator)) / waiting;
    heap_push(&renewal->failures,
              (HeapItem){distribution_steady_wait(&renewal->gaps, -expm1(renewal->log_survival)),
                         true, unit});
}

static void start_random(Stream *stream)
{
    const Scenario *scenario = stream->job->scenario;
    int nodes = stream->job->placement->node_count;
    bool per_node = scenario->faults.random.node_mtbf_s != UNSET;
    double mean_s =
        per_node ? scenario->faults.random.node_mtbf_s : scenario->faults.random.system_mtbf_s;
    Renewal *working = &stream->working;
    working->gaps = distribution_with_mean((Family)scenario->faults.random.distribution,
                                           scenario->faults.random.shape, mean_s);
    working->units = per_node ? nodes : 1;
    start_next_unit(working);
    if (scenario->spares.nodes > 0) {
        stream->spare_gap_s = mean_s * nodes / working->units / scenario->spares.nodes;
        stream->spare_s = gsl_ran_exponential(stream->spare_generator, stream->spare_gap_s);
    }
}

static double logged_s(const Stream *stream)
{
    const GArray *strikes = stream->job->trace.strikes;
    return strikes && stream->logged < strikes->len
               ? stream->log_zero_s + g_array_index(strikes, Strike, stream->logged).at_s
               : HUGE_VAL;
}

static void advance_log(Stream *stream)
{
    const PlacedLog *trace = &stream->job->trace;
    if (++stream->logged == trace->strikes->len && stream->laps) {
        stream->logged = 0;
        stream->log_zero_s += trace->period_s;
    }
}

static void start_log(Stream *stream, int replica)
{
    const PlacedLog *trace = &stream->job->trace;
    const Scenario *scenario = stream->job->scenario;
    double start_s = scenario->faults.trace.start_s * scenario->faults.trace.time_scale;
    stream->laps = replica != SINGLE_RUN && trace->period_s > 0;
    if (stream->laps && replica > 0)
        start_s = trace->period_s * gsl_rng_uniform(stream->working.generator);
    stream->log_zero_s = -start_s;
    while (logged_s(stream) < 0)
        advance_log(stream);
}

Stream *stream_create(const Job *job, int replica)
{
    int use = USE_REPLICAS + 2 * (replica + 1);
    Stream *stream = g_new0(Stream, 1);
    *stream = (Stream){job,
                       {.generator = random_generator(job->scenario->seed, use),
                        .started = g_hash_table_new(NULL, NULL)},
                       random_generator(job->scenario->seed, use + 1),
                       .spare_s = HUGE_VAL};
    if (scenario_has_random_faults(job->scenario))
        start_random(stream);
    if (job->trace.strikes)
        start_log(stream, replica);
    return stream;
}

void stream_free(Stream *stream)
{
    if (!stream)
        return;
    gsl_rng_free(stream->working.generator);
    gsl_rng_free(stream->spare_generator);
    g_hash_table_unref(stream->working.started);
    g_free(stream->working.failures.items);
    g_free(stream);
}

double stream_next_s(const Stream *stream)
{
    return fmin(heap_lowest_key(&stream->working.failures),
                fmin(stream->spare_s, logged_s(stream)));
}

/* It aims at a rank, so that it follows that rank's work to wherever a spare has taken it. */
static Strike take_working(Stream *stream)
{
    Renewal *renewal = &stream->working;
    HeapItem failure = heap_pop(&renewal->failures);
    heap_push(&renewal->failures,
              (HeapItem){failure.key + distribution_sample(&renewal->gaps, renewal->generator),
                         false, failure.index});
    if (failure.tag)
        start_next_unit(renewal);
    const Placement *placement = stream->job->placement;
    int node = renewal->units > 1 ? failure.index
                                  : (int)gsl_rng_uniform_int(renewal->generator,
                                                             (unsigned long)placement->node_count);
    int count = 0;
    const int *ranks = placement_ranks_on(placement, placement->host_of_node[node], &count);
    return (Strike){UNSET, failure.key, TARGET_RANK,
                    ranks[gsl_rng_uniform_int(renewal->generator, (unsigned long)count)],
                    (Domain)stream->job->scenario->faults.random.domain};
}

static Strike take_spare(Stream *stream)
{
    const Scenario *scenario = stream->job->scenario;
    int spare =
        (int)gsl_rng_uniform_int(stream->spare_generator, (unsigned long)scenario->spares.nodes);
    Strike strike = {UNSET, stream->spare_s, TARGET_IDLE_SPARE,
                     stream->job->placement->node_count + spare, DOMAIN_NODE};
    stream->spare_s += gsl_ran_exponential(stream->spare_generator, stream->spare_gap_s);
    return strike;
}

Strike stream_take(Stream *stream)
{
    double next_s = stream_next_s(stream);
    if (next_s == stream->spare_s)
        return take_spare(stream);
    if (next_s != logged_s(stream))
        return take_working(stream);
    Strike strike = g_array_index(stream->job->trace.strikes, Strike, stream->logged);
    strike.at_s = next_s;
    advance_log(stream);
    return strike;
}
