#include "sim/logs/fields.h"

#include "sim/base/text.h"
#include "sim/logs/dates.h"

#include <string.h>

bool field_is_missing(const char *text)
{
    return !*text ||
           text_find_word(WORDS("-", "?", "na", "n/a", "nan", "null", "(null)", "none", "unknown"),
                          text) >= 0;
}

bool field_number(const char *text, bool decimal_commas, double *number, double *unit_s)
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

bool field_clock_length(const char *text, double *seconds)
{
    static const double UNITS_S[] = {86400, 3600, 60, 1};
    static const char AFTER[] = "-::";
    *seconds = 0;
    int part = strchr(text, '-') ? 0 : 1;
    for (char *end = NULL; g_ascii_isdigit(*text); text = end + 1, part++) {
        *seconds += UNITS_S[part] * g_ascii_strtod(text, &end);
        if (!*end || *end != AFTER[part])
            return !*end && part >= 2 && *seconds < 1e15;
    }
    return false;
}

static bool is_clock(const char *text)
{
    size_t hours = strspn(text, "0123456789");
    const char *rest = text + strspn(text, "0123456789:., ");
    return hours >= 1 && hours <= 2 && text[hours] == ':' && g_ascii_isdigit(text[hours + 1]) &&
           text_find_word(WORDS("", "am", "pm", "z", "utc"), rest) >= 0;
}

FieldKind field_kind(const char *text)
{
    if (field_is_missing(text))
        return FIELD_MISSING;
    for (DateOrder order = 0; order < ORDER_COUNT; order++) {
        Moment moment;
        if (date_parse(text, order, &moment))
            return moment.has_clock ? FIELD_MOMENT : FIELD_DAY;
    }
    double number = 0;
    double unit_s = 0;
    if (field_number(text, false, &number, &unit_s) || field_number(text, true, &number, &unit_s))
        return FIELD_NUMBER;
    return is_clock(text) ? FIELD_CLOCK : FIELD_TEXT;
}

const char *field_stamp_unit(double least, double most)
{
    static const char *const UNITS[] = {"s", "ms", "us", "ns"};
    for (size_t i = 0; i < G_N_ELEMENTS(UNITS); i++)
        if (least * text_time_unit(UNITS[i]) >= 1e9 && most * text_time_unit(UNITS[i]) < 4e9)
            return UNITS[i];
    return NULL;
}
