#include "sim/faults/trace.h"

#include "sim/base/text.h"
#include "sim/faults/distribution.h"

typedef enum { OURS, BLUE_GENE, NOT_COMPUTE, FOREIGN, MISSING, READING_COUNT } Reading;

typedef struct {
    const Platform *platform;
    const Placement *placement;
    GRegex *blue_gene, *other_hardware;
    GHashTable *foreign; /* the first fault with each name that the platform lacks */
    bool numbers_are_ours;
    gsl_rng *generator;
} Placer;

static int host_by_number(const Placer *placer, const char *location)
{
    gint64 number = -1;
    g_ascii_string_to_signed(location, 10, 0, placer->platform->host_count - 1, &number, NULL);
    return (int)number;
}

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

static Reading place_on_platform(const Placer *placer, const char *location, Fault *fault)
{
    const Platform *platform = placer->platform;
    fault->index = placer->numbers_are_ours ? host_by_number(placer, location)
                                            : platform_find_host(platform, location, "", NULL);
    if (fault->index >= 0)
        return OURS;
    fault->index = blue_gene_host(placer, location, &fault->domain);
    if (fault->index >= 0 && fault->index < platform->host_count)
        return BLUE_GENE;
    if (fault->index < 0 && g_regex_match(placer->other_hardware, location, 0, NULL))
        return NOT_COMPUTE;
    return *location ? FOREIGN : MISSING;
}

/* The platform's places have positive numbers, and the others negative ones. A fault at one of
 * those aims at a rank, so that it follows that rank's work to wherever a spare has taken it. */
static Reading place(const Placer *placer, char *location, Fault *fault)
{
    Reading reading = place_on_platform(placer, location, fault);
    if (reading != FOREIGN && reading != MISSING) {
        fault->location = 1 + DOMAIN_COUNT * fault->index + (int)fault->domain;
        return reading;
    }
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
        g_hash_table_insert(placer->foreign, location, g_memdup2(fault, sizeof *fault));
    return reading;
}

/* Bare numbers count the platform's hosts only if all of them can. */
static bool numbers_are_ours(const Placer *placer, const Log *log)
{
    for (guint i = 0; i < log->events->len; i++) {
        const char *location = g_array_index(log->events, LogEvent, i).location;
        if (*location && host_by_number(placer, location) < 0)
            return false;
    }
    return true;
}

static void explain(const int counts[READING_COUNT], int boards, int outside, GPtrArray *notes)
{
    static const char *const READINGS[] = {
        [OURS] = "named a host of the platform",
        [BLUE_GENE] = "had the location of a Blue Gene/Q node or board of the platform",
        [NOT_COMPUTE] =
            "were dropped, since they name I/O nodes, link chips, or power or service cards",
        [FOREIGN] = "named a place that the platform lacks; each name got a random node of the job",
        [MISSING] = "had no location, and each struck a random node of the job",
    };
    for (int reading = 0; reading < READING_COUNT; reading++)
        if (counts[reading] > 0)
            notes_add(notes, "Of the log's events, %s %s.", text_count(counts[reading]).text,
                      READINGS[reading]);
    if (boards > 0)
        notes_add(notes, "Of the log's events, %s took a whole board.", text_count(boards).text);
    if (outside > 0)
        notes_add(notes, "Of the log's events, %s struck none of the job's working nodes.",
                  text_count(outside).text);
}

Trace trace_place(const Log *log, const Machine *machine, double time_scale, int seed,
                  GPtrArray *notes)
{
    g_autoptr(GRegex) blue_gene =
        g_regex_new("^R([0-9A-F]{2})-M([01])-N(0\\d|1[0-5])(?:-J([0-2]\\d|3[01]))?$",
                    G_REGEX_CASELESS, 0, NULL);
    g_autoptr(GRegex) other_hardware = g_regex_new(
        "^(Q\\w\\w-\\w|R\\w\\w-([BIKL]|M[01]-(S|N\\d\\d-[DOU])))", G_REGEX_CASELESS, 0, NULL);
    g_autoptr(GHashTable) foreign = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
    Placer placer = {machine->platform,
                     machine->placement,
                     blue_gene,
                     other_hardware,
                     foreign,
                     false,
                     random_generator(seed, USE_TRACE_PLACES)};
    placer.numbers_are_ours = numbers_are_ours(&placer, log);

    Trace trace = {g_array_new(false, false, sizeof(Fault)), 0, 0};
    int counts[READING_COUNT] = {0};
    int boards = 0;
    int hits = 0;
    for (guint i = 0; i < log->events->len; i++) {
        const LogEvent *event = &g_array_index(log->events, LogEvent, i);
        Fault fault = {TRIGGER_TIME, event->time_s * time_scale, .target = TARGET_HOST,
                       .domain = DOMAIN_NODE};
        Reading reading = place(&placer, event->location, &fault);
        counts[reading]++;
        trace.period_s = fault.at_s;
        if (reading == NOT_COMPUTE)
            continue;
        boards += fault.domain == DOMAIN_BOARD;
        hits += fault_rank_count(&fault, machine) > 0;
        g_array_append_val(trace.faults, fault);
    }
    gsl_rng_free(placer.generator);
    /* If the log starts with an event, one more gap leads round to it. */
    if (g_array_index(log->events, LogEvent, 0).time_s == 0)
        trace.period_s *= (double)log->events->len / MAX(log->events->len - 1, 1);
    trace.mtbf_s = hits > 0 ? trace.period_s / hits : 0;
    notes_add_all(notes, log->notes);
    explain(counts, boards, (int)trace.faults->len - hits, notes);
    return trace;
}
