/* The figures of a user's program. */
#include "sim/base/text.h"
#include "sim/report/html/figures.h"

#include <string.h>

static const char *name_of(int activity)
{
    return activity == LANE_DEAD ? "dead" : ACTIVITY_WORDS[activity];
}

static void add_spans(Dataset *rows, const Lane *lane, int position, double end_s)
{
    double part_s = end_s / (double)MAX(strlen(lane->letters), 1);
    for (size_t first = 0, length = 0; lane->letters[first]; first += length) {
        length = strspn(lane->letters + first, (char[]){lane->letters[first], 0});
        int activity = (int)strcspn(LANE_LETTERS, (char[]){lane->letters[first], 0});
        if (activity >= LANE_ABSENT)
            continue;
        dataset_add_row(rows);
        dataset_count(rows, "rank", lane->rank);
        dataset_text(rows, "activity", name_of(activity));
        dataset_real(rows, "start", (double)first * part_s);
        dataset_real(rows, "end", (double)(first + length) * part_s);
        dataset_count(rows, "lane", position);
        dataset_count(rows, "activity_number", activity);
    }
}

static void timeline_figure(Page *page, const ProgramFigures *figures)
{
    static const char *const COLOURS[] = {[ACTIVITY_COMPUTE] = BLUE,
                                          [ACTIVITY_COMMUNICATION] = "rgb '#C9CED6'",
                                          [ACTIVITY_REPAIR] = ORANGE,
                                          [ACTIVITY_SLEEP] = GREEN,
                                          [LANE_DEAD] = RED};
    g_autoptr(Dataset) rows = dataset_create();
    g_autoptr(GPtrArray) labels = g_ptr_array_new_with_free_func(g_free);
    for (int i = 0; i < figures->lane_count; i++) {
        add_spans(rows, &figures->lanes[i], i, figures->time_s);
        g_ptr_array_add(labels, g_strdup_printf("%d", figures->lanes[i].rank));
    }
    if (rows->rows->len == 0 || figures->time_s == 0)
        return;
    const char *unit = text_fitting_unit(figures->time_s);
    Plot *plot = plot_create(860, 130 + 16 * MIN(figures->lane_count, 100));
    plot_data(plot, "spans", rows, WORDS("start", "end", "lane", "activity_number"));
    plot_categories(plot, "y", labels);
    plot_command(plot,
                 "unset grid; set key above horizontal; set xlabel 'time (%s)'; set ylabel 'rank'",
                 unit);
    plot_command(plot, "unit = %s; set xrange [0:%s / unit]; set yrange [%d - 0.4:-0.6]",
                 text_exact(text_time_unit(unit)).text, text_exact(figures->time_s).text,
                 figures->lane_count);
    g_autoptr(GString) layers = g_string_new("plot ");
    for (int activity = 0; activity <= LANE_DEAD; activity++)
        g_string_append_printf(
            layers,
            "$spans using ($1/unit):($4 == %d ? $3 : NaN):($1/unit):($2/unit):($3-0.4):($3+0.4) "
            "with boxxyerror lc %s title '%s', ",
            activity, COLOURS[activity], name_of(activity));
    plot_command(plot, "%s", layers->str);
    page_figure(page, "timeline", "What the ranks did",
                "What each mostly did in equal parts of the run. A large job shows a sample, with "
                "the first "
                "ranks that died or were spawned; --paje has every call.",
                plot, rows);
}

void figures_of_program(Page *page, const ProgramFigures *figures)
{
    timeline_figure(page, figures);
    if (figures->output && *figures->output)
        page_details(page, "The end of the program's output", figures->output);
}
