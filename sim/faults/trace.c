#include "sim/faults/trace.h"

#include "sim/base/node_list.h"
#include "sim/base/text.h"
#include "sim/faults/distribution.h"

#include <math.h>
#include <string.h>

typedef enum { OURS, BLUE_GENE, FOREIGN, MISSING, NOT_COMPUTE, BEYOND, READING_COUNT } Reading;

enum { MOST_FAULTS = 20000000 };

typedef struct {
    const Platform *platform;
    const Placement *placement;
    const Machine *machine;
    GRegex *blue_gene, *other_hardware;
    GHashTable *foreign; /* the first fault with each name that the platform lacks */
    bool is_of_another_machine;
    gsl_rng *generator;
    int counts[READING_COUNT], boards, outside;
} Placer;

/* R1A-M0-N07-J12 is node 12 of board 7 in midplane 0 of rack 0x1A. Without J it is the board.
 * Returns the host's number on a Blue Gene/Q, or -1. */
static int blue_gene_host(const Placer *placer, const char *location, FailureDomain *domain)
{
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(placer->blue_gene, location, 0, &match))
        return -1;
    gint64 parts[4] = {0};
    for (int i = 0; i < 4; i++) {
        g_autofree char *digits = g_match_info_fetch(match, i + 1);
        parts[i] = digits ? g_ascii_strtoll(digits, NULL, i == 0 ? 16 : 10) : 0;
    }
    *domain = g_match_info_get_match_count(match) > 4 ? DOMAIN_NODE : DOMAIN_BOARD;
    return (int)(((parts[0] * 2 + parts[1]) * 16 + parts[2]) * 32 + parts[3]);
}

static int random_node(const Placer *placer)
{
    return (int)gsl_rng_uniform_int(placer->generator,
                                    (unsigned long)placer->placement->node_count);
}

/* Each place is read by itself: as a host's name, as its number, or as a Blue Gene's. */
static Reading place_on_platform(const Placer *placer, const char *location, Fault *fault)
{
    const Platform *platform = placer->platform;
    if (!*location)
        return MISSING;
    if (g_regex_match(placer->other_hardware, location, 0, NULL) &&
        platform_match_host(platform, location) < 0)
        return NOT_COMPUTE;
    int blue_gene = blue_gene_host(placer, location, &fault->domain);
    if (placer->is_of_another_machine)
        return FOREIGN;
    fault->index = platform_match_host(platform, location);
    if (fault->index >= 0) {
        fault->domain = DOMAIN_NODE;
        return OURS;
    }
    bool is_number = !location[strspn(location, "0123456789")];
    double host = is_number ? g_ascii_strtod(location, NULL) : blue_gene;
    if (host < 0 || host >= platform->host_count)
        return is_number ? BEYOND : FOREIGN;
    fault->index = (int)host;
    return is_number ? OURS : BLUE_GENE;
}

/* The platform's places have positive numbers, and the others negative ones. A fault at one of
 * those aims at a rank, so that it follows that rank's work to wherever a spare has taken it. */
static Reading place(const Placer *placer, const char *location, Fault *fault)
{
    Reading reading = place_on_platform(placer, location, fault);
    if (reading == OURS || reading == BLUE_GENE)
        fault->location = 1 + DOMAIN_COUNT * fault->index + (int)fault->domain;
    if (reading != FOREIGN && reading != MISSING)
        return reading;
    const Fault *first = g_hash_table_lookup(placer->foreign, location);
    int count = 0;
    fault->target = TARGET_RANK;
    fault->is_placed_at_random = true;
    fault->index =
        first ? first->index
              : *placement_ranks_on(placer->placement,
                                    placer->placement->host_of_node[random_node(placer)], &count);
    fault->location = first                ? first->location
                      : reading == FOREIGN ? -1 - (int)g_hash_table_size(placer->foreign)
                                           : 0;
    if (!first && reading == FOREIGN)
        g_hash_table_insert(placer->foreign, g_strdup(location), g_memdup2(fault, sizeof *fault));
    return reading;
}

static void explain(const Placer *placer, GPtrArray *notes)
{
    static const char *const READINGS[] = {
        [OURS] = "named a host of the platform",
        [BLUE_GENE] = "had the location of a Blue Gene/Q node or board of the platform",
        [FOREIGN] = "named a place that the platform lacks; each name got a random node of the job",
        [MISSING] = "had no location, and each struck a random node of the job",
        [NOT_COMPUTE] =
            "were dropped, since they name I/O nodes, link chips, or power or service cards",
        [BEYOND] =
            ("were dropped, since their numbers are beyond the platform's hosts; if the log is "
             "of another machine, give its size as faults.trace.nodes"),
    };
    for (int reading = 0; reading < READING_COUNT; reading++)
        if (placer->counts[reading] > 0 && !(placer->is_of_another_machine && reading == FOREIGN))
            notes_add(notes, "Of the log's events, %s %s.",
                      text_count(placer->counts[reading]).text, READINGS[reading]);
    if (placer->boards > 0)
        notes_add(notes, "Of the log's events, %s took a whole board.",
                  text_count(placer->boards).text);
    if (placer->outside > 0)
        notes_add(notes, "Of the log's events, %s struck none of the job's working nodes.",
                  text_count(placer->outside).text);
}

/* Gives the number of its places that have working ranks. */
static int add_faults(Placer *placer, const char *const *locations, guint count, double at_s,
                      GArray *faults)
{
    int hits = 0;
    for (guint i = 0; i < count; i++) {
        Fault fault = {TRIGGER_TIME, at_s, .target = TARGET_HOST, .domain = DOMAIN_NODE};
        Reading reading = place(placer, locations[i], &fault);
        placer->counts[reading]++;
        if (reading >= NOT_COMPUTE)
            continue;
        bool is_hit = fault_rank_count(&fault, placer->machine) > 0;
        hits += is_hit;
        placer->outside += !is_hit;
        placer->boards += fault.domain == DOMAIN_BOARD;
        g_array_append_val(faults, fault);
    }
    return hits;
}

/* If the log gives only their day, failures are spread evenly over it. Those of the latest
 * day go from `first` to before `end`, which start at 0. */
static double time_of_event_s(const Log *log, guint i, guint *first, guint *end)
{
    const LogEvent *events = &g_array_index(log->events, LogEvent, 0);
    if (i == *end)
        for (*first = i; *end < log->events->len && events[*end].time_s == events[i].time_s;)
            ++*end;
    return events[i].time_s + (log->has_days_only ? 86400.0 * (i - *first) / (*end - *first) : 0);
}

static bool place_events(Placer *placer, const TraceRequest *request, Trace *trace,
                         GPtrArray *notes, GError **error)
{
    const Log *log = request->log;
    int hits = 0;
    double nodes = 0;
    guint lists = 0;
    for (guint i = 0, first = 0, end = 0; i < log->events->len; i++) {
        const char *location = g_array_index(log->events, LogEvent, i).location;
        bool is_list =
            node_list_is_one(location) && platform_match_host(placer->platform, location) < 0;
        g_autoptr(GPtrArray) names =
            is_list ? node_list_expand(location, PLATFORM_MOST_HOSTS) : NULL;
        nodes += names ? names->len : 1;
        if (is_list && (!names || nodes > MOST_FAULTS))
            return FAIL(
                error,
                "%s: the node list '%.80s' is cut short, malformed or beyond the limit of %s "
                "nodes in a log; write it as in n[1-3,7]",
                request->name, location, text_count(MOST_FAULTS).text);
        lists += is_list;
        trace->period_s = time_of_event_s(log, i, &first, &end) * request->time_scale;
        int own = add_faults(placer, names ? (const char *const *)names->pdata : &location,
                             names ? names->len : 1, trace->period_s, trace->faults);
        hits += own > 0;
        trace->mean_nodes += own;
        trace->most_nodes = fmax(trace->most_nodes, own);
    }
    if (trace->faults->len == 0 && placer->counts[BEYOND] > 0)
        return FAIL(
            error,
            "%s: the places in '%s' are numbers, and the platform's hosts go only from 0 to %d; "
            "give the size of the logged machine as faults.trace.nodes",
            request->name, log->columns.location, placer->platform->host_count - 1);
    /* If the log starts with an event, one more gap leads round to it. */
    if (g_array_index(log->events, LogEvent, 0).time_s == 0)
        trace->period_s *= (double)log->events->len / MAX(log->events->len - 1, 1);
    trace->mtbf_s = hits > 0 ? trace->period_s / hits : 0;
    trace->mean_nodes = hits > 0 ? trace->mean_nodes / hits : 1;
    if (lists > 0)
        notes_add(notes,
                  "%u of the log's rows list several nodes, and each node counts as an event.",
                  lists);
    if (log->has_days_only)
        notes_add(notes,
                  "The log has no times of day, so each day's failures are spread evenly over it.");
    return true;
}

bool trace_place(const TraceRequest *request, const Machine *machine, Trace *trace,
                 GPtrArray *notes, GError **error)
{
    g_autoptr(GRegex) blue_gene =
        g_regex_new("^R([0-9A-F]{2})-M([01])-N(0\\d|1[0-5])(?:-J([0-2]\\d|3[01]))?$",
                    G_REGEX_CASELESS, 0, NULL);
    g_autoptr(GRegex) other_hardware = g_regex_new(
        "^(Q\\w\\w-\\w|R\\w\\w-([BIKL]|M[01]-(S|N\\d\\d-[DOU])))", G_REGEX_CASELESS, 0, NULL);
    g_autoptr(GHashTable) foreign = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    Placer placer = {machine->platform,
                     machine->placement,
                     machine,
                     blue_gene,
                     other_hardware,
                     foreign,
                     request->is_of_another_machine,
                     .generator = random_generator(request->seed, USE_TRACE_PLACES)};
    *trace = (Trace){.faults = g_array_new(false, false, sizeof(Fault))};
    notes_add_all(notes, request->log->notes);
    bool is_placed = place_events(&placer, request, trace, notes, error);
    gsl_rng_free(placer.generator);
    explain(&placer, notes);
    return is_placed;
}
