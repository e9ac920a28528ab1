/* The summary of `compare`. */
#include "sim/base/text.h"
#include "sim/report/summary.h"
#include "sim/report/table.h"

#include <math.h>

/* A longer setting, such as a list of faults, gets lines of its own below the table. */
enum { LONGEST_SETTING = 36 };

static Short number_text(double number, FigureUnit unit)
{
    Short out = unit == UNIT_SECONDS  ? text_duration(number)
                : unit == UNIT_JOULES ? text_si(number, "J")
                                      : text_count(number);
    if (unit == UNIT_SHARE)
        g_snprintf(out.text, sizeof out.text, "%.*g%%", number > 0.5 ? 6 : 3, 100 * number);
    else if (unit == UNIT_CYCLES || (unit == UNIT_NONE && number != round(number)))
        g_snprintf(out.text, sizeof out.text, "%.3g", number);
    return out;
}

/* A duration is rounded only if that loses nothing. */
static char *word_text(const Literal *word, FigureUnit unit)
{
    if (literal_is_null(word))
        return g_strdup("-");
    g_autofree char *text = literal_show(word);
    double seconds = 0;
    double rounded_s = 0;
    if (unit == UNIT_SECONDS && text_to_duration(text, &seconds) &&
        text_to_duration(text_duration(seconds).text, &rounded_s) &&
        fabs(rounded_s - seconds) <= 1e-12 * seconds)
        return g_strdup(text_duration(seconds).text);
    return g_strdelimit(text_printable(text), "\n", ' ');
}

static char *value_text(const ComparedValue *value, FigureUnit unit)
{
    Interval number = value->number;
    if (value->word || isnan(number.value))
        return word_text(value->word, unit);
    if (!(number.low < number.high))
        return g_strdup(number_text(number.value, unit).text);
    return g_strdup_printf("%s (%s to %s)", number_text(number.value, unit).text,
                           number_text(number.low, unit).text, number_text(number.high, unit).text);
}

static void set_names(Table *table, guint row, const char *title, const GPtrArray *names)
{
    table_set(table, row, 0, g_strdup(title));
    for (guint i = 0; i < names->len; i++)
        table_set(table, row, 1 + i, g_strdelimit(text_printable(names->pdata[i]), "\n", ' '));
}

static void print_settings(GString *out, const ResultComparison *comparison)
{
    if (comparison->setting_count == 0) {
        g_string_append(out, "No setting differs.\n\n");
        return;
    }
    Table *table = table_create(1);
    g_autoptr(GString) below = g_string_new("\n");
    set_names(table, 0, "setting", comparison->names);
    for (guint row = 1; row <= (guint)comparison->setting_count; row++) {
        const ComparedRow *setting = &comparison->settings[row - 1];
        table_set(table, row, 0, g_strdup(setting->name));
        for (guint i = 0; i < comparison->names->len; i++) {
            g_autofree char *text = value_text(&setting->values[i], setting->unit);
            g_autofree char *name = text_printable(comparison->names->pdata[i]);
            bool is_long = g_utf8_strlen(text, -1) > LONGEST_SETTING;
            if (is_long)
                g_string_append_printf(below, "  %s of %s: %s\n", setting->name, name, text);
            table_set(table, row, 1 + i, g_strdup(is_long ? "see below" : text));
        }
    }
    table_print(table, out);
    g_string_append_printf(out, "%s%s", below->str, below->len > 1 ? "\n" : "");
}

/* Of the second result against the first. */
static char *change_text(const ComparedRow *figure)
{
    double change = figure->values[1].number.value - figure->values[0].number.value;
    if (isnan(change) || change == 0)
        return g_strdup("");
    return g_strconcat(change > 0 ? "+" : "-", number_text(fabs(change), figure->unit).text, NULL);
}

static bool is_all_zero(const ComparedRow *figure)
{
    bool is_zero = true;
    for (int i = 0; i < figure->count; i++)
        is_zero &= !figure->values[i].word && !(fabs(figure->values[i].number.value) > 0);
    return is_zero;
}

void summary_of_comparison(GString *out, const ResultComparison *comparison)
{
    print_settings(out, comparison);
    guint count = comparison->names->len;
    Table *table = table_create(1);
    set_names(table, 0, "figure", comparison->names);
    if (count == 2)
        table_set(table, 0, 1 + count, g_strdup("change"));
    guint row = 0;
    for (const ComparedRow *figure = comparison->figures;
         figure < comparison->figures + comparison->figure_count; figure++) {
        if (is_all_zero(figure))
            continue;
        table_set(table, ++row, 0, g_strdup(figure->name));
        for (guint i = 0; i < count; i++) {
            g_autofree char *text = value_text(&figure->values[i], figure->unit);
            table_set(table, row, 1 + i,
                      g_strconcat(figure->values[i].is_distinct ? "* " : "", text, NULL));
        }
        if (count == 2)
            table_set(table, row, 1 + count, change_text(figure));
    }
    table_print(table, out);
    g_string_append(out, "\n* differs from the first result, beyond any intervals of the two.\n");
}
