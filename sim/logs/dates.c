#include "sim/logs/dates.h"

#include "sim/base/text.h"

#include <math.h>
#include <string.h>

static const char *const MONTHS[] = {"january",  "february", "march",  "april",     "may",
                                     "june",     "july",     "august", "september", "october",
                                     "november", "december", NULL};
static const char *const WEEKDAYS[] = {"monday", "tuesday",  "wednesday", "thursday",
                                       "friday", "saturday", "sunday",    NULL};

typedef struct {
    int numbers[3], digits[3], count; /* of the date, in the text's order */
    int month;                        /* if it is named; else 0 */
    double clock_s;
    bool has_clock, has_zone;
    int zone_s;
} Pieces;

static int read_digits(const char **at, int most, int *value)
{
    int digits = 0;
    for (*value = 0; digits < most && g_ascii_isdigit(**at); digits++)
        *value = 10 * *value + *(*at)++ - '0';
    return digits;
}

/* 22:40, 22:40:36.5, Blue Gene's 22.40.36.223930, or 224036. */
static bool read_clock(const char **at, Pieces *pieces)
{
    static const int UNITS_S[] = {3600, 60, 1};
    static const int LIMITS[] = {24, 59, 60};
    int parts = 0;
    for (int value = 0; parts < 3; parts++) {
        const char *next = *at + (parts > 0 && (**at == ':' || **at == '.'));
        if (!read_digits(&next, 2, &value))
            break;
        if (value > LIMITS[parts])
            return false;
        pieces->clock_s += value * UNITS_S[parts];
        *at = next;
    }
    if (parts == 3 && (**at == '.' || **at == ',') && g_ascii_isdigit((*at)[1]))
        for (int place = 1; g_ascii_isdigit(*++*at); place++)
            pieces->clock_s += (**at - '0') * pow(10, -place);
    pieces->has_clock = true;
    return parts >= 2 && !g_ascii_isdigit(**at);
}

static bool read_offset(const char **at, Pieces *pieces)
{
    int sign = *(*at)++ == '-' ? -1 : 1;
    int hours = 0;
    int minutes = 0;
    read_digits(at, 2, &hours);
    *at += **at == ':';
    read_digits(at, 2, &minutes);
    pieces->zone_s = sign * (3600 * hours + 60 * minutes);
    pieces->has_zone = true;
    return hours <= 14 && minutes < 60;
}

static int find_abbreviated(const char *const *names, const char *word)
{
    for (int i = 0; strlen(word) >= 3 && names[i]; i++)
        if (g_str_has_prefix(names[i], word))
            return i;
    return -1;
}

static bool read_word(const char **at, Pieces *pieces)
{
    static const char *const ZONES[] = {"z",   "utc", "gmt", "cet", "cest", "est", "edt",
                                        "cdt", "mst", "mdt", "pst", "pdt",  "jst", NULL};
    static const int ZONE_HOURS[] = {0, 0, 0, 1, 2, -5, -4, -5, -7, -6, -8, -7, 9};
    const char *start = *at;
    while (g_ascii_isalpha(**at))
        ++*at;
    g_autofree char *word = g_ascii_strdown(start, *at - start);
    int zone = text_find_word(ZONES, word);
    int half_day = text_find_word(WORDS("am", "pm"), word);
    if (zone >= 0) {
        pieces->has_zone = true;
        pieces->zone_s = 3600 * ZONE_HOURS[zone];
    } else if (half_day >= 0 && pieces->has_clock && pieces->clock_s < 13 * 3600) {
        pieces->clock_s = fmod(pieces->clock_s, 12 * 3600) + half_day * 12 * 3600;
    } else if (find_abbreviated(MONTHS, word) >= 0 && !pieces->month) {
        pieces->month = find_abbreviated(MONTHS, word) + 1;
    } else {
        return find_abbreviated(WEEKDAYS, word) >= 0 ||
               g_strv_contains(WORDS("t", "at", "st", "nd", "rd", "th"), word);
    }
    return true;
}

static bool read_number(const char **at, Pieces *pieces)
{
    size_t digits = strspn(*at, "0123456789");
    bool date_is_whole = pieces->count + (pieces->month > 0) >= 3;
    if ((*at)[digits] == ':' || date_is_whole)
        return !pieces->has_clock && read_clock(at, pieces);
    bool is_compact = pieces->count == 0 && !pieces->month && digits == 8 && (*at)[8] == 'T';
    for (int part = 0; part < (is_compact ? 3 : 1); part++, pieces->count++)
        pieces->digits[pieces->count] =
            read_digits(at, part == 0 ? 4 : 2, &pieces->numbers[pieces->count]);
    return !g_ascii_isdigit(**at);
}

static bool split(const char *at, Pieces *pieces)
{
    for (bool valid = true; valid;) {
        if (!*at)
            return pieces->count + (pieces->month > 0) == 3;
        if (g_ascii_isdigit(*at))
            valid = read_number(&at, pieces);
        else if (g_ascii_isalpha(*at))
            valid = read_word(&at, pieces);
        else if (pieces->has_clock && (*at == '+' || *at == '-') && g_ascii_isdigit(at[1]))
            valid = read_offset(&at, pieces);
        else
            valid = strchr(" ,./-_:", *at++) != NULL;
    }
    return false;
}

bool date_parse(const char *text, DateOrder order, Moment *moment)
{
    Pieces pieces = {0};
    if (!split(text, &pieces))
        return false;
    const int *numbers = pieces.numbers;
    int last = pieces.count - 1;
    bool year_first =
        pieces.digits[0] == 4 || (order == ORDER_YMD && !pieces.month && pieces.digits[last] != 4);
    if (order == ORDER_YMD && !year_first && !pieces.month)
        return false;
    int year = numbers[year_first ? 0 : last];
    int day = year_first ? numbers[last] : numbers[!pieces.month && order == ORDER_MDY];
    int month = pieces.month ? pieces.month : numbers[year_first || order == ORDER_DMY];
    int year_digits = pieces.digits[year_first ? 0 : last];
    if (year_digits == 2)
        year += year < 70 ? 2000 : 1900;
    if ((year_digits != 2 && year_digits != 4) || year < 1 || month < 1 || month > 12 || day < 1 ||
        day > 31)
        return false;
    g_autoptr(GDateTime) midnight = g_date_time_new_utc(year, month, day, 0, 0, 0);
    if (!midnight)
        return false;
    *moment = (Moment){(double)g_date_time_to_unix(midnight) + pieces.clock_s - pieces.zone_s,
                       pieces.has_clock, pieces.has_zone};
    return true;
}
