#include "sim/campaign/spares_needed.h"

#include <math.h>

/* Each number is tried on the campaign's replicas, and on at least USUAL_REPLICAS. Long replicas
 * make do with fewer. */
enum {
    LEAST_REPLICAS = 200,
    USUAL_REPLICAS = 1000,
    MOST_REPLICAS = 20000,
    ENOUGH_EVENTS = 1000000
};

/* Beyond the platform and this many times the job's nodes, no more spares are tried. */
enum { MOST_SPARES_PER_NODE = 100 };

static const double WAITING_SHARES[] = {
    [NEEDED_P50] = 0.5, [NEEDED_P95] = 0.05, [NEEDED_P99] = 0.01};

typedef struct {
    ReplicaSetup setup;
    int replicas;
    GArray *trials; /* of Trial */
} Search;

/* Replicas are run only until the answer is clear, and more of them if it is asked again. */
typedef struct {
    int nodes, run, waited;
} Trial;

static Trial *trial_of(const Search *search, int nodes)
{
    guint i = 0;
    while (i < search->trials->len && g_array_index(search->trials, Trial, i).nodes != nodes)
        i++;
    if (i == search->trials->len)
        g_array_append_vals(search->trials, &(Trial){.nodes = nodes}, 1);
    return &g_array_index(search->trials, Trial, i);
}

static bool is_enough(Search *search, int nodes, double share)
{
    Trial *trial = trial_of(search, nodes);
    double allowed = share * search->replicas;
    search->setup.spare_nodes = nodes;
    while (trial->waited <= allowed && trial->waited + search->replicas - trial->run > allowed)
        trial->waited += replica_run(&search->setup, trial->run++).measures[MEASURE_RAN_OUT] > 0;
    return trial->waited <= allowed;
}

/* From a number that is known to be too few, which may be -1. */
static double fewest(Search *search, int too_few, double share)
{
    const Machine *machine = &search->setup.job->machine;
    int most = (int)fmin(1e7, fmax(machine->platform->host_count,
                                   (double)MOST_SPARES_PER_NODE * machine->placement->node_count));
    int enough = too_few + 1;
    for (int step = 1; !is_enough(search, enough, share); step *= 2) {
        if (enough == most)
            return nan("");
        too_few = enough;
        enough = MIN(most, enough + step);
    }
    while (enough - too_few > 1) {
        int middle = too_few + (enough - too_few) / 2;
        *(is_enough(search, middle, share) ? &enough : &too_few) = middle;
    }
    return enough;
}

void spares_needed_find(const ReplicaSetup *setup, double events, double nodes[NEEDED_COUNT])
{
    int asked = setup->job->scenario->campaign.replicas;
    double affordable = fmax(MIN(asked, LEAST_REPLICAS), ENOUGH_EVENTS / fmax(1, events));
    g_autoptr(GArray) trials = g_array_new(false, false, sizeof(Trial));
    Search search = {*setup, (int)fmin(affordable, CLAMP(asked, USUAL_REPLICAS, MOST_REPLICAS)),
                     trials};
    search.setup.ends_at_wait = true;
    double least = 0;
    for (SpareQuantile quantile = 0; quantile < NEEDED_COUNT; quantile++) {
        least = isnan(least) ? least : fewest(&search, (int)least - 1, WAITING_SHARES[quantile]);
        nodes[quantile] = least;
    }
}
