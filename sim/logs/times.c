#include "sim/logs/times.h"

#include "sim/base/text.h"
#include "sim/logs/columns.h"
#include "sim/logs/dates.h"

#include <math.h>
#include <string.h>

static const char *const ORDERS[] = {"dmy", "mdy", "ymd", NULL};

static const char *text_at(const TimeColumn *column, guint i)
{
    return column->texts->pdata[i];
}

/* Returns how many could be read. */
static guint read_dates(const TimeColumn *column, DateOrder order, double *seconds, guint *zoned)
{
    guint read = 0;
    *zoned = 0;
    for (guint i = 0; i < column->texts->len; i++) {
        Moment moment = {nan(""), false, false};
        read += date_parse(text_at(column, i), order, &moment);
        *zoned += moment.has_zone;
        seconds[i] = moment.unix_s;
    }
    return read;
}

static bool refuse_order(const TimeColumn *column, const char *example, GError **error)
{
    return FAIL(error,
                "%s: in dates such as '%.60s' it is not clear which is the day and which the "
                "month; set %s to dmy, mdy or ymd",
                column->file, example, log_option_name(column->options, "date-order"));
}

/* Takes the one order in which every date makes sense that makes sense in any. */
static bool settle_dates(const TimeColumn *column, double *seconds, GError **error)
{
    guint count = column->texts->len;
    g_autofree double *by_order = g_new0(double, (gsize)ORDER_COUNT *count);
    guint zoned[ORDER_COUNT];
    guint read[ORDER_COUNT];
    DateOrder best = ORDER_DMY;
    for (DateOrder order = 0; order < ORDER_COUNT; order++) {
        read[order] = read_dates(column, order, by_order + (gsize)order * count, &zoned[order]);
        best = read[order] > read[best] ? order : best;
    }
    int given =
        column->options->date_order ? text_find_word(ORDERS, column->options->date_order) : -1;
    best = given >= 0 ? (DateOrder)given : best;
    memcpy(seconds, by_order + (gsize)best * count, count * sizeof *seconds);
    for (DateOrder order = 0; given < 0 && order < ORDER_COUNT; order++)
        for (guint i = 0; i < count; i++) {
            double other = by_order[(gsize)order * count + i];
            if (!isnan(other) &&
                (isnan(seconds[i]) || (read[order] == read[best] && other != seconds[i])))
                return refuse_order(column, text_at(column, i), error);
        }
    if (zoned[best] > 0 && zoned[best] < read[best])
        notes_add(column->notes, "Only %u of %u times have a zone; the others were taken as UTC.",
                  zoned[best], read[best]);
    return true;
}

/* "1.234,5" or "3,8955": a column has decimal commas if some value can be read in no other way. */
static bool has_decimal_commas(const TimeColumn *column, bool *ambiguous)
{
    bool has_commas = false;
    for (guint i = 0; i < column->texts->len; i++) {
        const char *text = text_at(column, i);
        const char *comma = strrchr(text, ',');
        if (!comma || !g_ascii_isdigit(comma[1]))
            continue;
        has_commas = true;
        *ambiguous = false;
        if (strchr(comma, '.') || comma != strchr(text, ','))
            return false;
        if (strchr(text, '.') || strspn(comma + 1, "0123456789") != 3 || comma - text > 3 ||
            *text == '0')
            return true;
    }
    *ambiguous = has_commas;
    return false;
}

/* Gives the number and its own unit, which is 0 if it has none. */
static bool read_number(const char *text, bool decimal_commas, double *number, double *unit_s)
{
    g_autoptr(GString) plain = g_string_new(text);
    g_string_replace(plain, decimal_commas ? "." : ",", "", 0);
    g_string_replace(plain, ",", ".", 0);
    const char *rest = NULL;
    if (!text_split_number(plain->str, number, &rest))
        return false;
    *unit_s = *rest ? text_time_unit(rest) : 0;
    return !*rest || *unit_s > 0;
}

/* From the option, the column's name, or the size of Unix time stamps from 2001 to 2096. */
static double column_unit_s(const TimeColumn *column, double least, double most)
{
    if (column->options->time_unit)
        return text_time_unit(column->options->time_unit);
    g_auto(GStrv) words = columns_words(column->column);
    for (char **word = words; *word; word++)
        if (text_time_unit(*word) > 0) {
            notes_add(column->notes, "Times are in '%s', as the name of their column says.", *word);
            return text_time_unit(*word);
        }
    for (const char *const *unit = WORDS("s", "ms", "us", "ns"); *unit; unit++)
        if (least * text_time_unit(*unit) >= 1e9 && most * text_time_unit(*unit) < 4e9) {
            notes_add(column->notes,
                      "Times were read as Unix time stamps in %s; %s overrides that.", *unit,
                      log_option_name(column->options, "time-unit"));
            return text_time_unit(*unit);
        }
    return 0;
}

static bool settle_numbers(const TimeColumn *column, double *seconds, GError **error)
{
    bool ambiguous = false;
    bool decimal_commas = has_decimal_commas(column, &ambiguous);
    if (ambiguous)
        return FAIL(error,
                    "%s: in '%s' a comma could mark decimals or thousands; write the numbers with "
                    "a decimal point and no commas",
                    column->file, column->column);
    g_autofree double *units_s = g_new0(double, column->texts->len + 1);
    double least = HUGE_VAL;
    double most = -HUGE_VAL;
    for (guint i = 0; i < column->texts->len; i++) {
        if (!read_number(text_at(column, i), decimal_commas, &seconds[i], &units_s[i]))
            seconds[i] = nan("");
        least = units_s[i] == 0 ? fmin(least, seconds[i]) : least;
        most = units_s[i] == 0 ? fmax(most, seconds[i]) : most;
    }
    double unit_s = least <= most ? column_unit_s(column, least, most) : 1;
    if (unit_s == 0)
        return FAIL(error,
                    "%s: the times in '%s' are bare numbers, from %g to %g; set %s to their "
                    "unit: " DURATION_UNITS,
                    column->file, column->column, least, most,
                    log_option_name(column->options, "time-unit"));
    for (guint i = 0; i < column->texts->len; i++) {
        seconds[i] *= units_s[i] > 0 ? units_s[i] : unit_s;
        seconds[i] = fabs(seconds[i]) < 1e15 ? seconds[i] : nan("");
    }
    return true;
}

static bool check_options(const LogOptions *options, GError **error)
{
    if (options->time_unit && text_time_unit(options->time_unit) == 0)
        return FAIL(error, "%s must be " DURATION_UNITS ", not '%s'",
                    log_option_name(options, "time-unit"), options->time_unit);
    if (options->date_order && text_find_word(ORDERS, options->date_order) < 0)
        return FAIL(error, "%s must be dmy, mdy or ymd, not '%s'",
                    log_option_name(options, "date-order"), options->date_order);
    return true;
}

double *times_read(const TimeColumn *column, bool *are_dates, GError **error)
{
    int dates_over_numbers = 0;
    for (guint i = 0; i < MIN(column->texts->len, 1000); i++) {
        Moment moment;
        double number = 0;
        double unit_s = 0;
        const char *text = text_at(column, i);
        if (date_parse(text, ORDER_DMY, &moment) || date_parse(text, ORDER_MDY, &moment) ||
            date_parse(text, ORDER_YMD, &moment))
            dates_over_numbers++;
        else
            dates_over_numbers -= read_number(text, false, &number, &unit_s) ||
                                  read_number(text, true, &number, &unit_s);
    }
    *are_dates = dates_over_numbers >= 0;
    g_autofree double *seconds = g_new0(double, column->texts->len + 1);
    if (!check_options(column->options, error) ||
        !(*are_dates ? settle_dates : settle_numbers)(column, seconds, error))
        return NULL;
    return g_steal_pointer(&seconds);
}
