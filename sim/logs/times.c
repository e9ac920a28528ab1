#include "sim/logs/times.h"

#include "sim/base/text.h"
#include "sim/logs/dates.h"
#include "sim/logs/fields.h"
#include "sim/logs/names.h"

#include <math.h>
#include <string.h>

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
    int given = column->options->date_order
                    ? text_find_word(LOG_DATE_ORDERS, column->options->date_order)
                    : -1;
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

/* From the option, the column's name, or the size of Unix time stamps. */
static double column_unit_s(const TimeColumn *column, double least, double most)
{
    if (column->unit)
        return text_time_unit(column->unit);
    const char *unit = name_time_unit(column->column);
    if (unit)
        notes_add(column->notes, "The numbers in '%s' are in '%s', as that name says.",
                  column->column, unit);
    else if ((unit = field_stamp_unit(least, most)))
        notes_add(column->notes, "Times were read as Unix time stamps in %s; %s overrides that.",
                  unit, log_option_name(column->options, column->unit_option));
    return unit ? text_time_unit(unit) : 0;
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
        if (!field_number(text_at(column, i), decimal_commas, &seconds[i], &units_s[i]))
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
                    log_option_name(column->options, column->unit_option));
    for (guint i = 0; i < column->texts->len; i++) {
        seconds[i] *= units_s[i] > 0 ? units_s[i] : unit_s;
        seconds[i] = fabs(seconds[i]) < 1e15 ? seconds[i] : nan("");
    }
    return true;
}

double *times_read(const TimeColumn *column, FieldKind *kind, GError **error)
{
    int counts[FIELD_KIND_COUNT] = {0};
    for (guint i = 0, seen = 0; i < column->texts->len && seen < 1000; i++) {
        FieldKind own = field_kind(text_at(column, i));
        counts[own]++;
        seen += own != FIELD_MISSING;
    }
    *kind = counts[FIELD_NUMBER] > counts[FIELD_DAY] + counts[FIELD_MOMENT] ? FIELD_NUMBER
            : counts[FIELD_MOMENT] > 0                                      ? FIELD_MOMENT
                                                                            : FIELD_DAY;
    g_autofree double *seconds = g_new0(double, column->texts->len + 1);
    return (*kind == FIELD_NUMBER ? settle_numbers : settle_dates)(column, seconds, error)
               ? g_steal_pointer(&seconds)
               : NULL;
}

/* Times in no order lie about evenly from first to last, while most gaps are far below the longest.
 * A few numbers under a name that says nothing do not show which they are. */
static bool may_be_gaps(const TimeColumn *column, const double *seconds)
{
    double count = 0;
    double rises = 0;
    double falls = 0;
    double sum_s = 0;
    double least_s = HUGE_VAL;
    double most_s = 0;
    double before_s = nan("");
    for (guint i = 0; i < column->texts->len; i++) {
        if (isnan(seconds[i]))
            continue;
        count++;
        rises += seconds[i] > before_s;
        falls += seconds[i] < before_s;
        sum_s += before_s = seconds[i];
        least_s = fmin(least_s, seconds[i]);
        most_s = fmax(most_s, seconds[i]);
    }
    bool is_named =
        name_has(column->column, WORDS("time", "timestamp", "t", "at", "when", "start"));
    return count > 3 && least_s >= 0 && least_s < 1e9 &&
           fmin(rises, falls) > 0.25 * (rises + falls) &&
           (sum_s / count < 0.45 * most_s || (count < 30 && !is_named));
}

bool times_name_gaps(const char *name)
{
    return name_has(name, WORDS("tbf", "mtbf", "gap", "gaps", "between", "interarrival", "inter",
                                "interval", "delta")) ||
           (name_has(name, WORDS("since")) && name_has(name, WORDS("last", "previous", "prev")));
}

bool times_are_gaps(const TimeColumn *column, FieldKind kind, const double *seconds, bool *are_gaps,
                    GError **error)
{
    const char *given = column->options->time_kind;
    const char *option = log_option_name(column->options, "time-kind");
    *are_gaps = given ? g_ascii_strcasecmp(given, "gaps") == 0
                      : kind == FIELD_NUMBER && times_name_gaps(column->column);
    if (*are_gaps && kind != FIELD_NUMBER)
        return FAIL(error, "%s: '%s' holds dates, which cannot be gaps; remove %s", column->file,
                    column->column, option);
    return given || *are_gaps || kind != FIELD_NUMBER || !may_be_gaps(column, seconds) ||
           FAIL(error,
                "%s: the numbers in '%s' are in no order, so they may be the gaps between failures "
                "and not their times; set %s to gaps or times",
                column->file, column->column, option);
}
