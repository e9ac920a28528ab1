#include "sim/campaign/places.h"

#include "sim/faults/distribution.h"
#include "sim/workload/proxy.h"

#include <math.h>

/* So many places stand for all that random faults strike, and so many cells for all that one loses.
 */
enum { RANDOM_PLACES = 2048, MOST_CELLS = 32 };

/* Fewer places say too little about their own scatter. */
enum { LEAST_PLACES = 10 };

/* Steps of this size spread the cycles' draws evenly, however many there are. */
static const double GOLDEN_STEP = 0.6180339887498949;

typedef struct {
    Rank rank;
    double weight, loss;
} Candidate;

/* A node that is taken twice shows what the cycle of its early fault matters. */
PlaceDesign places_design(const Job *job, int cycles)
{
    int count = MAX(LEAST_PLACES, cycles) * job->scenario->campaign.places;
    int nodes = job->machine.placement->node_count;
    if (job->faults.has_logged || job->faults.random.domain != DOMAIN_NODE ||
        nodes > MIN(count, RANDOM_PLACES / 8))
        return (PlaceDesign){count, 0};
    int per_node = MAX(2, count / nodes);
    return (PlaceDesign){per_node * nodes, per_node};
}

/* A log that is played from its start strikes only where it has come to by the end of the work. */
static bool is_played(const Job *job, const Fault *fault)
{
    const LoggedFaults *logged = &job->faults.logged;
    double after_start_s = fault->at_s - logged->start_s * logged->time_scale;
    return !logged->has_start ||
           (after_start_s < 0 ? after_start_s + logged->trace.period_s : after_start_s) <=
               job->scenario->campaign.work_s;
}

/* Adds the log's own places. Gives the faults in a lap of it that strike anywhere. */
static double add_logged(const Job *job, FailureDomain domain, GArray *candidates)
{
    const GArray *faults = job->faults.logged.trace.faults;
    double anywhere = 0;
    for (guint i = 0; faults && i < faults->len; i++) {
        const Fault *fault = &g_array_index(faults, Fault, i);
        if (fault->domain != domain || fault_rank_count(fault, &job->machine) == 0 ||
            !is_played(job, fault))
            continue;
        if (fault->is_placed_at_random)
            anywhere++;
        else
            g_array_append_vals(candidates,
                                &(Candidate){*fault_ranks(fault, &job->machine), .weight = 1}, 1);
    }
    return anywhere;
}

/* One from each of equal runs of the job's nodes. */
static void add_random(const Job *job, double weight, const gsl_rng *generator, GArray *candidates)
{
    const Placement *placement = job->machine.placement;
    for (int i = 0; i < RANDOM_PLACES; i++) {
        double at = (i + gsl_rng_uniform(generator)) / RANDOM_PLACES * placement->node_count;
        int count = 0;
        const int *ranks = placement_ranks_on(placement, placement->host_of_node[(int)at], &count);
        g_array_append_vals(
            candidates,
            &(Candidate){ranks[(int)(fmod(at, 1) * count)], .weight = weight / RANDOM_PLACES}, 1);
    }
}

static GArray *list_candidates(const Job *job, FailureDomain domain, const gsl_rng *generator)
{
    const FaultSchedule *faults = &job->faults;
    GArray *candidates = g_array_new(false, false, sizeof(Candidate));
    double anywhere = add_logged(job, domain, candidates);
    if (faults->has_random && faults->random.domain == domain)
        anywhere += schedule_random_rate(faults, &job->machine) * faults->logged.trace.period_s;
    if (anywhere > 0 || candidates->len == 0)
        add_random(job, candidates->len == 0 ? 1 : anywhere, generator, candidates);
    return candidates;
}

/* The norm of the values that a fault loses. */
static double loss_of(const Job *job, const Fault *fault)
{
    g_autoptr(GArray) cells = workload_struck_cells(&job->workload, &job->machine, fault);
    CellId some[MOST_CELLS];
    guint count = MIN(cells->len, MOST_CELLS);
    for (guint i = 0; i < count; i++)
        some[i] = g_array_index(cells, CellId, (size_t)i * cells->len / count);
    return proxy_lost_rms(&job->workload, some, (int)count) * sqrt(cells->len);
}

static int compare_candidates(const void *left, const void *right)
{
    const Candidate *a = left;
    const Candidate *b = right;
    return a->loss != b->loss ? (a->loss > b->loss) - (a->loss < b->loss) : a->rank - b->rank;
}

/* Gives their total weight. A domain is named by its first rank. */
static double sort_by_loss(const Job *job, FailureDomain domain, GArray *candidates)
{
    g_autoptr(GHashTable) first_at = g_hash_table_new(NULL, NULL);
    double total = 0;
    for (guint i = 0; i < candidates->len; i++) {
        Candidate *own = &g_array_index(candidates, Candidate, i);
        Fault fault = {.target = TARGET_RANK, .index = own->rank, .domain = domain};
        own->rank = *fault_ranks(&fault, &job->machine);
        const Candidate *first = g_hash_table_lookup(first_at, GINT_TO_POINTER(own->rank));
        own->loss = first ? first->loss : loss_of(job, &fault);
        g_hash_table_insert(first_at, GINT_TO_POINTER(own->rank), own);
        total += own->weight;
    }
    g_array_sort(candidates, compare_candidates);
    return total;
}

SampledPlace *places_sample(const Job *job, FailureDomain domain, PlaceDesign design)
{
    int count = design.count;
    gsl_rng *generator = random_generator(job->faults.seed, USE_COST_PLACES);
    g_autoptr(GArray) candidates = list_candidates(job, domain, generator);
    double total = sort_by_loss(job, domain, candidates);
    const Candidate *next = &g_array_index(candidates, Candidate, 0);
    const Candidate *last = next + candidates->len - 1;
    SampledPlace *places = g_new0(SampledPlace, (guint)count);
    double first_draw = gsl_rng_uniform(generator);
    double passed = 0;
    for (int i = 0; i < count; i++) {
        double goal =
            (i + (design.per_node > 0 ? 0.5 : gsl_rng_uniform(generator))) / count * total;
        for (; next < last && passed + next->weight <= goal; next++)
            passed += next->weight;
        places[i] = (SampledPlace){next->rank, fmod(first_draw + i * GOLDEN_STEP, 1)};
    }
    gsl_rng_free(generator);
    return places;
}
