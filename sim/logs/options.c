#include "sim/logs/options.h"

#include "sim/base/text.h"
#include "sim/logs/dates.h"

const char *log_option_name(const LogOptions *options, const char *option)
{
    g_autofree char *name =
        g_strconcat(options->in_scenario ? "faults.trace." : "--", option, NULL);
    return g_intern_string(options->in_scenario ? g_strdelimit(name, "-", '_') : name);
}

const char *const LOG_DATE_ORDERS[] = {
    [ORDER_DMY] = "dmy", [ORDER_MDY] = "mdy", [ORDER_YMD] = "ymd", NULL};

static bool check_unit(const LogOptions *options, const char *option, const char *unit,
                       GError **error)
{
    return !unit || text_time_unit(unit) > 0 ||
           FAIL(error, "%s must be " DURATION_UNITS ", not '%s'", log_option_name(options, option),
                unit);
}

static bool check_word(const LogOptions *options, const char *option, const char *word,
                       const char *const *words, GError **error)
{
    g_autofree char *choices = text_list_words(words);
    return !word || text_find_word(words, word) >= 0 ||
           FAIL(error, "%s must be %s, not '%s'", log_option_name(options, option), choices, word);
}

bool log_options_check(const LogOptions *options, GError **error)
{
    return check_unit(options, "time-unit", options->time_unit, error) &&
           check_unit(options, "repair-unit", options->repair_unit, error) &&
           check_word(options, "date-order", options->date_order, LOG_DATE_ORDERS, error) &&
           check_word(options, "time-kind", options->time_kind, WORDS("times", "gaps"), error);
}
