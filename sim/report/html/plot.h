/* A figure drawn by gnuplot, as SVG. Only numbers and our own commands reach gnuplot; users' text
 * goes in as placeholders, which are replaced, escaped, in the finished picture. */
#pragma once

#include "sim/report/dataset.h"

/* Okabe and Ito's colours, which stay apart for colour-blind readers. */
#define BLUE "rgb '#0072B2'"
#define RED "rgb '#D55E00'"
#define GREEN "rgb '#009E73'"
#define ORANGE "rgb '#E69F00'"
#define GREY "rgb '#8A8F98'"

typedef struct Plot Plot;

/* Line styles 1 to 6 have distinct colours. */
Plot *plot_create(int width, int height);

/* Adds a line to the script. */
void plot_command(Plot *plot, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Some text as a gnuplot string, quotes included. The plot owns it. */
const char *plot_text(Plot *plot, const char *text);

/* Defines the data block $name from the listed columns of rows. What is no number is NaN. */
void plot_data(Plot *plot, const char *name, const Dataset *rows, const char *const *columns);

/* Labels positions 0, 1, 2 ... of the axis "x" or "y". */
void plot_categories(Plot *plot, const char *axis, const GPtrArray *labels);

/* Writes text of ours at a point of the first axes; `style` is gnuplot's, such as "center". */
void plot_label(Plot *plot, double x, double y, const char *text, const char *style);

/* Frees the plot. Returns the <svg> element, or NULL if `draws` is false or gnuplot fails. */
char *plot_finish(Plot *plot, bool draws);
