#include "sim/report/html/grid.h"

Plot *grid_plot(const Pivot *pivot, int box_width, int box_height)
{
    Plot *plot = plot_create(MAX(860, 300 + box_width * (int)pivot->columns->len),
                             90 + box_height * (int)pivot->rows->len);
    plot_categories(plot, "x", pivot->columns);
    plot_categories(plot, "y", pivot->rows);
    plot_command(
        plot,
        "unset grid; unset key; unset border; set xrange [-0.5:%u-0.5]; set yrange [%u-0.5:-0.5]",
        pivot->columns->len, pivot->rows->len);
    return plot;
}
