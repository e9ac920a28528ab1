/* The summary of `exafault check`. */
#include "sim/base/text.h"
#include "sim/report/summary.h"

#include <math.h>

enum { MOST_KINDS_SHOWN = 8 };

static char *phrase_hosts(const json_t *kind)
{
    double cores = json_number_at(kind, "cores");
    return g_strdup_printf(
        "%s with %.0f core%s of %s; %s", text_count(json_number_at(kind, "count")).text, cores,
        text_plural(cores), text_si(json_number_at(kind, "speed"), "flop/s").text,
        json_text_at(kind, "topology"));
}

static char *phrase_links(const json_t *kind)
{
    double bytes_per_s = json_number_at(kind, "bandwidth");
    return g_strdup_printf("%s: %s (%.0f bytes per second), %s", json_text_at(kind, "role"),
                           text_si(bytes_per_s, "B/s").text, bytes_per_s,
                           text_duration(json_number_at(kind, "latency")).text);
}

static void list_kinds(GString *out, const char *label, const json_t *kinds,
                       char *(*phrase)(const json_t *kind))
{
    size_t count = json_array_size(kinds);
    for (size_t i = 0; i < MIN(count, MOST_KINDS_SHOWN); i++)
        summary_line(out, i == 0 ? label : "", phrase(json_array_get(kinds, i)));
    if (count > MOST_KINDS_SHOWN)
        summary_line(
            out, "",
            g_strdup_printf("and %zu more kinds; --json lists all", count - MOST_KINDS_SHOWN));
}

void summary_of_check(GString *out, const json_t *result)
{
    const json_t *platform = json_object_get(result, "platform");
    summary_line(out, "Platform",
                 g_strdup_printf("%s: %s hosts, %s cores", json_text_at(platform, "file"),
                                 text_count(json_number_at(platform, "hosts")).text,
                                 text_count(json_number_at(platform, "cores")).text));
    list_kinds(out, "Hosts", json_object_get(platform, "host_kinds"), phrase_hosts);
    list_kinds(out, "Links", json_object_get(platform, "link_kinds"), phrase_links);
    if (json_object_get(result, "scenario")) {
        summary_heading(out, result);
        g_autofree char *per_node = json_brief(json_at(result, "scenario.job.ranks_per_node"));
        summary_line(out, "Placement",
                     g_strdup_printf("%s mapping, ranks per node: %s",
                                     json_text_at(result, "scenario.job.mapping"), per_node));
        summary_network(out, result);
        summary_line(out, "Expect",
                     g_strdup_printf(
                         "about %s of memory and %s for each solve",
                         text_si(json_number_at(result, "estimate.memory_bytes"), "B").text,
                         text_duration(ceil(json_number_at(result, "estimate.wall_time"))).text));
    }
    summary_remarks(out, result);
    double cells = json_number_at(result, "sweep_cells");
    summary_line(out, "Result",
                 cells > 1
                     ? g_strdup_printf(
                           "No error in any of the sweep's %.0f cells; the first is shown.", cells)
                     : g_strdup("No error found."));
}
