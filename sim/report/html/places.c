#include "sim/base/text.h"
#include "sim/report/html/figures.h"
#include "sim/report/slice_code.h"

#include <math.h>
#include <string.h>

/* Cuts runs of hosts at the ends of the picture's rows. */
static json_t *segments_of(const json_t *runs, const char *role, double columns)
{
    enum { MOST_SEGMENTS = 20000 };
    json_t *rows = json_array();
    for (size_t i = 0; i < json_array_size(runs); i++) {
        double first = json_number_at(json_array_get(runs, i), "0");
        for (double end = first + json_number_at(json_array_get(runs, i), "1");
             first < end && json_array_size(rows) < MOST_SEGMENTS;) {
            double count = fmin(end - first, columns - fmod(first, columns));
            json_array_append_new(rows,
                                  json_pack("{s:s, s:o, s:o, s:o, s:o}", "role", role, "first_host",
                                            json_plain(first), "hosts", json_plain(count), "column",
                                            json_plain(fmod(first, columns)), "row",
                                            json_plain(floor(first / columns))));
            first += count;
        }
    }
    return rows;
}

static void machine_figure(Page *page, const json_t *machine)
{
    double columns = json_number_at(machine, "columns");
    double height = ceil(json_number_at(machine, "hosts") / columns);
    if (!(columns >= 1 && height >= 1 && columns * height < 1e9))
        return;
    Plot *plot = plot_create(860, (int)(110 + fmin(500, 760 * height / columns)));
    g_autoptr(json_t) rows = json_array();
    for (const char *const *role = WORDS("working", "spare", "failed"); *role; role++) {
        g_autoptr(json_t) segments = segments_of(json_object_get(machine, *role), *role, columns);
        json_array_extend(rows, segments);
        json_array_append_new(segments, json_object()); /* gnuplot refuses an empty block */
        plot_data(plot, *role, segments, WORDS("column", "row", "hosts"));
    }
    plot_command(plot,
                 "unset grid; set border 15; set key above horizontal; set xrange [0:%.0f]; set "
                 "yrange [%.0f:0]",
                 columns, height);
    plot_command(
        plot,
        "set object rect from graph 0,0 to graph 1,1 behind fc rgb '#F3F4F6' fs solid noborder");
    plot_command(plot, "set xlabel 'host number modulo %.0f'; set ylabel 'host number / %.0f'",
                 columns, columns);
    plot_command(plot, "box = 'using 1:2:1:($1+$3):2:($2+1) with boxxyerror'; mark = 'using "
                       "($1+$3/2):($2+0.5) with points'");
    plot_command(plot, "plot $working @box lc rgb '#9CC7E4' title 'working', $spare @box ls 3 "
                       "title 'spare', $spare @mark ls 3 pt 5 notitle, "
                       "$failed @mark ls 2 pt 2 ps 1.6 lw 3 title 'fault'");
    page_figure(
        page, "machine", "In the machine",
        "Every host of the platform, in its order. On a torus a row holds its first dimensions.",
        plot, rows);
}

static json_t *slice_rows(const json_t *slices)
{
    json_t *rows = json_array();
    const json_t *after = json_object_get(slices, "after_fault");
    size_t size = MIN(json_array_size(after), 2 * SLICE_PIXELS);
    double step = json_number_at(slices, "side") / (double)size;
    for (size_t j = 0; j < size; j++) {
        const char *lines[] = {
            json_string_value(json_array_get(after, j)),
            json_string_value(json_array_get(json_object_get(slices, "next_cycle"), j))};
        if (!lines[0] || !lines[1] || strlen(lines[0]) != size || strlen(lines[1]) != size)
            break;
        for (size_t i = 0; i < size; i++)
            json_array_append_new(
                rows,
                json_pack("{s:o, s:o, s:o, s:o}", "x",
                          json_finite(json_number_at(slices, "x") + ((double)i + 0.5) * step), "y",
                          json_finite(json_number_at(slices, "y") + ((double)j + 0.5) * step),
                          "after_fault", json_finite(slice_decode(lines[0][i])), "next_cycle",
                          json_finite(slice_decode(lines[1][i]))));
    }
    return rows;
}

static void slice_figure(Page *page, const json_t *slices)
{
    g_autoptr(json_t) rows = slice_rows(slices);
    if (json_array_size(rows) == 0)
        return;
    Plot *plot = plot_create(860, 390);
    plot_data(plot, "slice", rows, WORDS("x", "y", "after_fault", "next_cycle"));
    plot_command(plot, "stats $slice using 3 nooutput; set cbrange [floor(STATS_lo_quartile) - "
                       "1:ceil(STATS_max)]");
    plot_command(plot, "unset grid; unset key; set autoscale fix; set size square; set xlabel 'x'; "
                       "set cblabel 'log10 |residual|'");
    plot_command(
        plot,
        "set palette defined (0 '#440154', 1 '#3B528B', 2 '#21918C', 3 '#5EC962', 4 '#FDE725')");
    plot_command(plot, "set multiplot layout 1,2 margins 0.07,0.87,0.18,0.9 spacing 0.06");
    plot_command(plot, "unset colorbox; set ylabel 'y'; set title 'just after the fault'; plot "
                       "$slice using 1:2:3 with image");
    plot_command(plot, "set colorbox; unset ylabel; set title 'one global cycle later'; plot "
                       "$slice using 1:2:4 with image; unset multiplot");
    g_autofree char *caption = g_strdup_printf(
        "Without recovery, one cycle spreads the damage over the healthy domain; DD and DN prevent "
        "that. The plane z = %.3g through the "
        "first loss, relative to the first residual's norm, from a separate solve with %s "
        "unknowns.",
        json_number_at(slices, "z"), text_count(json_number_at(slices, "unknowns")).text);
    page_figure(page, "pollution", "In the mesh", caption, plot, rows);
}

void figures_of_places(Page *page, const json_t *result)
{
    machine_figure(page, json_object_get(result, "machine"));
    slice_figure(page, json_object_get(result, "slices"));
}
