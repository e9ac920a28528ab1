#include "sim/base/text.h"
#include "sim/report/html/figures.h"
#include "sim/result/slice_code.h"

#include <math.h>

/* Cuts runs of hosts at the ends of the picture's rows. */
static Dataset *segments_of(const MachineMap *map, HostRole role)
{
    enum { MOST_SEGMENTS = 20000 };
    Dataset *rows = dataset_create();
    double columns = map->columns;
    for (int i = 0; i < map->run_counts[role]; i++) {
        double first = map->runs[role][i].first;
        double end = first + map->runs[role][i].count;
        while (first < end && rows->rows->len < MOST_SEGMENTS) {
            double count = fmin(end - first, columns - fmod(first, columns));
            dataset_add_row(rows);
            dataset_text(rows, "role", ROLE_WORDS[role]);
            dataset_count(rows, "first_host", first);
            dataset_count(rows, "hosts", count);
            dataset_count(rows, "column", fmod(first, columns));
            dataset_count(rows, "row", floor(first / columns));
            first += count;
        }
    }
    return rows;
}

static void machine_figure(Page *page, const MachineMap *map)
{
    double columns = map->columns;
    double height = ceil(map->hosts / columns);
    Plot *plot = plot_create(860, (int)(110 + fmin(500, 760 * height / columns)));
    g_autoptr(Dataset) rows = dataset_create();
    for (HostRole role = 0; role < ROLE_COUNT; role++) {
        g_autoptr(Dataset) segments = segments_of(map, role);
        dataset_append(rows, segments);
        const char *const *drawn = WORDS("column", "row", "hosts");
        dataset_add_row(segments); /* gnuplot refuses an empty block */
        for (const char *const *column = drawn; *column; column++)
            dataset_real(segments, *column, nan(""));
        plot_data(plot, ROLE_WORDS[role], segments, drawn);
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

static Dataset *slice_rows(const Slices *slices)
{
    Dataset *rows = dataset_create();
    guint size = slices->after_fault->len;
    double step = slices->side / size;
    for (guint j = 0; j < size && size <= 2 * SLICE_PIXELS; j++) {
        const char *after_fault = slices->after_fault->pdata[j];
        const char *next_cycle = slices->next_cycle->pdata[j];
        for (guint i = 0; i < size; i++) {
            dataset_add_row(rows);
            dataset_real(rows, "x", slices->x + (i + 0.5) * step);
            dataset_real(rows, "y", slices->y + (j + 0.5) * step);
            dataset_real(rows, "after_fault", slice_decode(after_fault[i]));
            dataset_real(rows, "next_cycle", slice_decode(next_cycle[i]));
        }
    }
    return rows;
}

static void slice_figure(Page *page, const Slices *slices)
{
    g_autoptr(Dataset) rows = slice_rows(slices);
    if (rows->rows->len == 0)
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
        slices->z, text_count(slices->unknowns).text);
    page_figure(page, "pollution", "In the mesh", caption, plot, rows);
}

void figures_of_places(Page *page, const SolveFigures *solve)
{
    if (solve->has_machine_map)
        machine_figure(page, &solve->machine_map);
    if (solve->has_slices)
        slice_figure(page, &solve->slices);
}
