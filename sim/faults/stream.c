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

struct FaultStream {
    const FaultSchedule *schedule;
    const Machine *machine;
    Renewal working;
    gsl_rng *spare_generator;
    gsl_rng *own_generator; /* only a replica has one */
    int spare_nodes;
    double spare_gap_s, spare_s;
    guint logged;      /* the next of the trace */
    double log_zero_s; /* when the present lap of the log began */
    bool laps;
    double repair_s;
    GHashTable *down_until; /* of doubles, by logged location */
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

static void start_random(FaultStream *stream)
{
    const RandomFaults *random = &stream->schedule->random;
    int nodes = stream->machine->placement->node_count;
    int spare_nodes = stream->spare_nodes;
    Renewal *working = &stream->working;
    working->gaps = distribution_with_mean(random->family, random->shape, random->mean_gap_s);
    working->units = random->is_per_node ? nodes : 1;
    start_next_unit(working);
    if (spare_nodes > 0 && random->kind == KIND_CRASH) {
        stream->spare_gap_s = random->mean_gap_s * nodes / working->units / spare_nodes;
        stream->spare_s = gsl_ran_exponential(stream->spare_generator, stream->spare_gap_s);
    }
}

static double logged_s(const FaultStream *stream)
{
    const GArray *faults = stream->schedule->logged.trace.faults;
    return faults && stream->logged < faults->len
               ? stream->log_zero_s + g_array_index(faults, Fault, stream->logged).at_s
               : HUGE_VAL;
}

static void advance_log(FaultStream *stream)
{
    const Trace *trace = &stream->schedule->logged.trace;
    if (++stream->logged == trace->faults->len && stream->laps) {
        stream->logged = 0;
        stream->log_zero_s += trace->period_s;
    }
}

static void start_log(FaultStream *stream, bool laps, bool anywhere)
{
    const LoggedFaults *logged = &stream->schedule->logged;
    stream->laps = laps && logged->trace.period_s > 0;
    stream->log_zero_s = stream->laps && anywhere
                             ? -logged->trace.period_s * gsl_rng_uniform(stream->working.generator)
                             : -logged->skipped_s;
    while (logged_s(stream) < 0)
        advance_log(stream);
}

/* Streams with different numbers are independent. */
static FaultStream *stream_create(const FaultSchedule *schedule, const Machine *machine,
                                  int spare_nodes, int number)
{
    int use = USE_STREAMS + 3 * number;
    FaultStream *stream = g_new0(FaultStream, 1);
    *stream = (FaultStream){schedule,
                            machine,
                            {.generator = random_generator(schedule->seed, use),
                             .started = g_hash_table_new(NULL, NULL)},
                            random_generator(schedule->seed, use + 1),
                            number > 0 ? random_generator(schedule->seed, use + 2) : NULL,
                            spare_nodes,
                            .spare_s = HUGE_VAL,
                            .repair_s = number > 0 ? schedule->repair_s : HUGE_VAL,
                            .down_until = g_hash_table_new_full(NULL, NULL, NULL, g_free)};
    if (schedule->has_random)
        start_random(stream);
    return stream;
}

FaultStream *stream_of_run(const FaultSchedule *schedule, const Machine *machine)
{
    FaultStream *stream = stream_create(schedule, machine, machine->spares.nodes, 0);
    if (schedule->has_logged)
        start_log(stream, false, false);
    return stream;
}

FaultStream *stream_of_replica(const FaultSchedule *schedule, const Machine *machine,
                               int spare_nodes, int replica)
{
    FaultStream *stream = stream_create(schedule, machine, spare_nodes, 1 + replica);
    if (schedule->has_logged)
        start_log(stream, true, replica > 0 && !schedule->logged.has_start);
    return stream;
}

void stream_free(FaultStream *stream)
{
    if (!stream)
        return;
    gsl_rng_free(stream->working.generator);
    gsl_rng_free(stream->spare_generator);
    gsl_rng_free(stream->own_generator);
    g_hash_table_unref(stream->down_until);
    g_hash_table_unref(stream->working.started);
    g_free(stream->working.failures.items);
    g_free(stream);
}

double stream_next_s(const FaultStream *stream)
{
    return fmin(heap_lowest_key(&stream->working.failures),
                fmin(stream->spare_s, logged_s(stream)));
}

/* It aims at a rank, so that it follows that rank's work to wherever a spare has taken it. */
static Fault take_working(FaultStream *stream)
{
    Renewal *renewal = &stream->working;
    HeapItem failure = heap_pop(&renewal->failures);
    heap_push(&renewal->failures,
              (HeapItem){failure.key + distribution_sample(&renewal->gaps, renewal->generator),
                         false, failure.index});
    if (failure.tag)
        start_next_unit(renewal);
    const Placement *placement = stream->machine->placement;
    int node = renewal->units > 1 ? failure.index
                                  : (int)gsl_rng_uniform_int(renewal->generator,
                                                             (unsigned long)placement->node_count);
    int count = 0;
    const int *ranks = placement_ranks_on(placement, placement->host_of_node[node], &count);
    Fault fault = {TRIGGER_TIME, failure.key, .target = TARGET_RANK,
                   .index = ranks[gsl_rng_uniform_int(renewal->generator, (unsigned long)count)],
                   .domain = stream->schedule->random.domain};
    if (stream->schedule->random.kind == KIND_BIT_FLIP)
        fault_draw_bit_flip(&fault, renewal->generator);
    return fault;
}

static Fault take_spare(FaultStream *stream)
{
    int spare =
        (int)gsl_rng_uniform_int(stream->spare_generator, (unsigned long)stream->spare_nodes);
    Fault fault = {TRIGGER_TIME, stream->spare_s, .target = TARGET_IDLE_SPARE,
                   .index = stream->machine->placement->node_count + spare, .domain = DOMAIN_NODE};
    stream->spare_s += gsl_ran_exponential(stream->spare_generator, stream->spare_gap_s);
    return fault;
}

/* Logs repeat themselves about a place that is already down. */
static bool is_repeat(const FaultStream *stream, const Fault *fault)
{
    void *key = GINT_TO_POINTER(fault->location);
    const double *until_s = g_hash_table_lookup(stream->down_until, key);
    if (until_s && *until_s > fault->at_s)
        return true;
    if (fault->location != 0)
        g_hash_table_insert(stream->down_until, key,
                            g_memdup2(&(double){fault->at_s + stream->repair_s}, sizeof(double)));
    return false;
}

static Fault take_logged(FaultStream *stream)
{
    Fault fault = g_array_index(stream->schedule->logged.trace.faults, Fault, stream->logged);
    fault.at_s = logged_s(stream);
    fault.is_repeat = is_repeat(stream, &fault);
    const Placement *placement = stream->machine->placement;
    int count = 0;
    if (fault.is_placed_at_random && stream->own_generator)
        fault.index = *placement_ranks_on(
            placement,
            placement->host_of_node[(int)(stream_uniform(stream) * placement->node_count)], &count);
    advance_log(stream);
    return fault;
}

double stream_uniform(FaultStream *stream)
{
    return gsl_rng_uniform(stream->own_generator);
}

Fault stream_take(FaultStream *stream)
{
    double next_s = stream_next_s(stream);
    if (next_s == stream->spare_s)
        return take_spare(stream);
    return next_s == logged_s(stream) ? take_logged(stream) : take_working(stream);
}
