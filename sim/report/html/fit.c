/* The figure of a fit. */
#include "sim/base/text.h"
#include "sim/report/html/figures.h"

void figures_of_fit(Page *page, const FitFigures *fit)
{
    if (fit->curve_count == 0)
        return;
    g_autoptr(Dataset) rows = dataset_create();
    for (int i = 0; i < fit->curve_count; i++) {
        dataset_add_row(rows);
        dataset_real(rows, "gap", fit->curves[i].gap_s);
        dataset_real(rows, "observed", fit->curves[i].observed);
        for (Family family = 0; family < FAMILY_COUNT; family++)
            dataset_real(rows, FAMILY_WORDS[family], fit->curves[i].fitted[family]);
    }
    Plot *plot = plot_create(860, 400);
    plot_data(plot, "curves", rows,
              WORDS("gap", "observed", "exponential", "weibull", "lognormal", "gamma"));
    plot_command(plot,
                 "set logscale x; set format x '%%g'; set key top left; set yrange [0:1]; set "
                 "xlabel 'gap between failures (h)'; set ylabel 'share of gaps up to this'");
    plot_command(plot, "plot $curves using ($1/3600):2 with points lc rgb 'black' pt 6 ps 0.5 "
                       "title 'the log', for [i=1:4] '' using ($1/3600):i+2 "
                       "with lines ls i title word('exponential Weibull lognormal gamma', i)");
    page_figure(
        page, "fit", "The log against the fits",
        "Cumulative distributions, fitted by maximum likelihood. The data has gaps in seconds.",
        plot, rows);
}
