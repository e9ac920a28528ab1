#include "sim/report/program_phrases.h"

#include "sim/base/text.h"
#include "sim/report/phrases.h"

#include <math.h>

enum { MOST_SHOWN = 8, MOST_BLOCKED_SHOWN = 32 };

char *phrase_program_cell(const ProgramRunFigures *run, bool has_faults)
{
    const ProgramFigures *figures = &run->figures;
    if (figures->status != PROGRAM_COMPLETED)
        return g_strdup(PROGRAM_STATUS_WORDS[figures->status]);
    if (figures->exit_code != 0)
        return g_strdup_printf("exit %d", figures->exit_code);
    if (!has_faults)
        return g_strdup(text_duration(figures->time_s).text);
    return g_strdup(isnan(run->extra_s) ? "no baseline" : text_duration(run->extra_s).text);
}

static char *phrase_breakdown(const ProgramFigures *figures)
{
    double total_s = 0;
    for (Activity activity = 0; activity < ACTIVITY_COUNT; activity++)
        total_s += figures->breakdown_s[activity];
    GString *text = g_string_new(NULL);
    for (Activity activity = 0; activity < ACTIVITY_COUNT; activity++)
        if (figures->breakdown_s[activity] > 0)
            g_string_append_printf(text, "%.3g%% %s, ",
                                   100 * figures->breakdown_s[activity] / total_s,
                                   ACTIVITY_WORDS[activity]);
    g_string_append_printf(text, "%s message%s of %s in all", text_count(figures->messages).text,
                           text_plural(figures->messages), text_si(figures->bytes, "B").text);
    return g_string_free(text, false);
}

static char *phrase_program_fault(const ProgramFault *fault)
{
    g_autofree char *where = phrase_place(&fault->where);
    g_autofree char *lost =
        g_strdup_printf("%d rank%s lost", fault->lost_ranks, text_plural(fault->lost_ranks));
    return g_strdup_printf("at %s, %s: %s", text_duration(fault->time_s).text, where,
                           fault->kind == KIND_SLOWDOWN ? "a slowdown begins" : lost);
}

static void add_rest(FactSink sink, int count, int shown)
{
    if (count > shown)
        sink.add(sink.context, "",
                 g_strdup_printf("and %d more; the JSON lists all", count - shown));
}

void facts_of_program(FactSink sink, const ProgramFigures *figures)
{
    sink.add(sink.context, "Ranks", phrase_breakdown(figures));
    for (int i = 0; i < MIN(figures->fault_count, MOST_SHOWN); i++)
        sink.add(sink.context, "Fault", phrase_program_fault(&figures->faults[i]));
    add_rest(sink, figures->fault_count, MOST_SHOWN);
    for (int i = 0; i < MIN(figures->death_count, MOST_SHOWN); i++) {
        const Death *death = &figures->deaths[i];
        sink.add(sink.context, "Death",
                 g_strdup_printf("at %s, rank %d on %s %s", text_duration(death->time_s).text,
                                 death->rank, death->host, death->cause));
    }
    add_rest(sink, figures->death_count, MOST_SHOWN);
    if (figures->spawned > 0)
        sink.add(sink.context, "Spawned",
                 g_strdup_printf("%d rank%s", figures->spawned, text_plural(figures->spawned)));
    for (int i = 0; i < MIN(figures->blocked_count, MOST_BLOCKED_SHOWN); i++) {
        const BlockedRank *blocked = &figures->blocked[i];
        sink.add(sink.context, "Blocked",
                 g_strdup_printf("rank %d in %s on %s waits for %s", blocked->rank, blocked->call,
                                 blocked->communicator, blocked->waits_for));
    }
    add_rest(sink, figures->blocked_count, MOST_BLOCKED_SHOWN);
}
