/* The summary of `exafault check`. */
#include "sim/base/text.h"
#include "sim/report/summary.h"

#include <math.h>

enum { MOST_KINDS_SHOWN = 8 };

static char *phrase_hosts(const CheckFigures *check, int index)
{
    const HostTally *kind = &check->host_kinds[index];
    return g_strdup_printf("%s with %d core%s of %s; %s", text_count(kind->count).text, kind->cores,
                           text_plural(kind->cores), text_si(kind->flop_per_s, "flop/s").text,
                           kind->topology);
}

static char *phrase_links(const CheckFigures *check, int index)
{
    const LinkTally *kind = &check->link_kinds[index];
    return g_strdup_printf("%s: %s (%.0f bytes per second), %s, %s", kind->role,
                           text_si(kind->bytes_per_s, "B/s").text, kind->bytes_per_s,
                           text_duration(kind->latency_s).text, kind->sharing);
}

static void list_kinds(GString *out, const char *label, const CheckFigures *check, int count,
                       char *(*phrase)(const CheckFigures *check, int index))
{
    for (int i = 0; i < MIN(count, MOST_KINDS_SHOWN); i++)
        summary_line(out, i == 0 ? label : "", phrase(check, i));
    if (count > MOST_KINDS_SHOWN)
        summary_line(
            out, "",
            g_strdup_printf("and %d more kinds; --json lists all", count - MOST_KINDS_SHOWN));
}

static char *phrase_placement(Scenario *scenario)
{
    NumberOrKeyword per_node = scenario->job.ranks_per_node;
    return g_strdup_printf("%s mapping, ranks per node: %s", MAPPING_WORDS[scenario->job.mapping],
                           per_node.keyword == KEYWORD_NONE ? text_exact(per_node.whole).text
                                                            : KEYWORD_WORDS[per_node.keyword]);
}

void summary_of_check(GString *out, const Result *result)
{
    const CheckFigures *check = &result->check;
    summary_line(out, "Platform",
                 g_strdup_printf("%s: %s hosts, %s cores", check->platform_file,
                                 text_count(check->hosts).text, text_count(check->cores).text));
    list_kinds(out, "Hosts", check, check->host_kind_count, phrase_hosts);
    list_kinds(out, "Links", check, check->link_kind_count, phrase_links);
    if (check->has_job) {
        summary_heading(out, &result->job);
        summary_line(out, "Placement", phrase_placement(result->job.scenario));
        if (check->has_network)
            summary_network(out, &check->network);
        summary_line(out, "Expect",
                     scenario_is_program(result->job.scenario)
                         ? g_strdup("'run' to start this program with your rights; 'check' has not")
                         : g_strdup_printf("about %s of memory and %s for each solve",
                                           text_si(check->estimate.memory_bytes, "B").text,
                                           text_duration(ceil(check->estimate.wall_s)).text));
    }
    summary_remarks(out, result);
    summary_line(
        out, "Result",
        check->sweep_cells > 1
            ? g_strdup_printf("No error in any of the sweep's %d cells; the first is shown.",
                              check->sweep_cells)
            : g_strdup("No error found."));
}
