/* The residual in a plane through the first loss. */
#include "sim/base/text.h"
#include "sim/report/html/figures.h"
#include "sim/result/slice_code.h"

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

void figure_of_slices(Page *page, const Slices *slices)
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
