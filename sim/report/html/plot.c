#include "sim/report/html/plot.h"

#include "sim/base/files.h"
#include "sim/base/text.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

enum { LONGEST_TEXT = 60 };

struct Plot {
    GString *script;
    GPtrArray *texts, *placeholders;
};

Plot *plot_create(int width, int height)
{
    static const char *const COLOURS[] = {BLUE, RED, GREEN, ORANGE, "rgb '#CC79A7'", GREY};
    Plot *plot = g_new0(Plot, 1);
    *plot = (Plot){g_string_new(NULL), g_ptr_array_new_with_free_func(g_free),
                   g_ptr_array_new_with_free_func(g_free)};
    plot_command(
        plot,
        "set terminal svg size %d,%d dynamic noenhanced font 'sans-serif,13' background 'white'",
        width, height);
    plot_command(plot, "set border 3 lc " GREY
                       "; set tics nomirror out scale 0.5 textcolor rgb '#333333'");
    plot_command(plot,
                 "set grid ytics lt 1 lc rgb '#ECEEF1'; set key top right reverse Left samplen 2");
    plot_command(plot, "set style fill solid noborder");
    for (size_t i = 0; i < G_N_ELEMENTS(COLOURS); i++)
        plot_command(plot, "set style line %zu lc %s lw 2 pt 7 ps 0.6", i + 1, COLOURS[i]);
    return plot;
}

void plot_command(Plot *plot, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_string_append_vprintf(plot->script, format, arguments);
    va_end(arguments);
    g_string_append_c(plot->script, '\n');
}

/* The placeholder is as long as the text, so that gnuplot leaves the right room. */
const char *plot_text(Plot *plot, const char *text)
{
    g_autofree char *printable = text_printable(text);
    g_autofree char *shown =
        g_utf8_substring(printable, 0, MIN(g_utf8_strlen(printable, -1), LONGEST_TEXT));
    GString *placeholder = g_string_new(NULL);
    g_string_printf(placeholder, "'~%u", plot->texts->len);
    while ((glong)placeholder->len < g_utf8_strlen(shown, -1))
        g_string_append_c(placeholder, 'x');
    g_ptr_array_add(plot->texts, g_markup_escape_text(shown, -1));
    g_ptr_array_add(plot->placeholders, g_string_free(g_string_append(placeholder, "~'"), false));
    return plot->placeholders->pdata[plot->placeholders->len - 1];
}

void plot_data(Plot *plot, const char *name, const Dataset *rows, const char *const *columns)
{
    plot_command(plot, "$%s << END", name);
    for (guint row = 0; row < rows->rows->len; row++) {
        for (const char *const *column = columns; *column; column++) {
            double number = dataset_number(rows, row, *column);
            g_string_append_printf(plot->script, "%s ",
                                   isnan(number) ? "NaN" : text_exact(number).text);
        }
        g_string_append_c(plot->script, '\n');
    }
    plot_command(plot, "END");
}

void plot_categories(Plot *plot, const char *axis, const GPtrArray *labels)
{
    plot_command(plot, "set %stics (); set %stics scale 0", axis, axis);
    for (guint i = 0; i < labels->len; i++)
        plot_command(plot, "set %stics add (%s %u)", axis, plot_text(plot, labels->pdata[i]), i);
}

void plot_label(Plot *plot, double x, double y, const char *text, const char *style)
{
    g_autoptr(GString) typeset = g_string_new(text);
    g_string_replace(typeset, " +- ", " ± ", 0);
    plot_command(plot, "set label %s at %s, %s front font ',11' %s", plot_text(plot, typeset->str),
                 text_exact(x).text, text_exact(y).text, style);
}

static gboolean restore_text(const GMatchInfo *match, GString *out, void *context)
{
    const Plot *plot = context;
    g_autofree char *digits = g_match_info_fetch(match, 1);
    guint64 index = g_ascii_strtoull(digits, NULL, 10);
    g_string_append(out, index < plot->texts->len ? (const char *)plot->texts->pdata[index] : "");
    return false;
}

static char *draw(Plot *plot)
{
    int script = file_in_memory(plot->script->str);
    g_autofree char *command =
        g_strdup_printf("gnuplot --default-settings /proc/%d/fd/%d", getpid(), script);
    g_autofree char *output = NULL;
    g_autofree char *complaints = NULL;
    int status = 0;
    bool drawn = script >= 0 &&
                 g_spawn_command_line_sync(command, &output, &complaints, &status, NULL) &&
                 status == 0;
    close(script);
    if (complaints && *complaints)
        g_debug("gnuplot: %s", complaints); /* shown with G_MESSAGES_DEBUG=all */
    if (!drawn || !strstr(output, "<svg"))
        return NULL;
    /* gnuplot's titles would show as tooltips, and its ids would clash between figures. */
    g_autoptr(GRegex) clutter =
        g_regex_new("<title>.*?</title>|<desc>.*?</desc>| id=\"gnuplot_\\w+\"", 0, 0, NULL);
    g_autoptr(GRegex) placeholder = g_regex_new("~(\\d+)x*~", 0, 0, NULL);
    g_autofree char *svg =
        g_regex_replace_literal(clutter, strstr(output, "<svg"), -1, 0, "", 0, NULL);
    return g_regex_replace_eval(placeholder, svg, -1, 0, 0, restore_text, plot, NULL);
}

char *plot_finish(Plot *plot, bool draws)
{
    char *svg = draws ? draw(plot) : NULL;
    g_string_free(plot->script, true);
    g_ptr_array_unref(plot->texts);
    g_ptr_array_unref(plot->placeholders);
    g_free(plot);
    return svg;
}
