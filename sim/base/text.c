#include "sim/base/text.h"

#include <math.h>
#include <string.h>

static const char *skip_blanks(const char *text)
{
    while (g_unichar_isspace(g_utf8_get_char_validated(text, -1)))
        text = g_utf8_offset_to_pointer(text, 1);
    return text;
}

bool text_split_number(const char *text, double *number, const char **rest)
{
    text = skip_blanks(text);
    char *end = NULL;
    *number = g_ascii_strtod(text, &end);
    *rest = skip_blanks(end);
    return end != text && isfinite(*number) &&
           strspn(text, "+-.0123456789eE") >= (size_t)(end - text);
}

bool text_to_number(const char *text, double *number)
{
    const char *rest = NULL;
    return text_split_number(text, number, &rest) && !*rest;
}

double text_time_unit(const char *unit)
{
    static const struct {
        const char *names[6];
        double seconds;
    } UNITS[] = {
        {{"ns", "nanoseconds"}, 1e-9},
        {{"us", "µs", "μs", "microseconds"}, 1e-6},
        {{"ms", "milliseconds"}, 1e-3},
        {{"s", "sec", "secs", "second", "seconds"}, 1},
        {{"min", "mins", "minute", "minutes"}, 60},
        {{"h", "hr", "hrs", "hour", "hours"}, 3600},
        {{"d", "day", "days"}, 86400},
        {{"y", "yr", "year", "years"}, 365 * 86400.0},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(UNITS); i++)
        if (text_find_word(UNITS[i].names, unit) >= 0)
            return UNITS[i].seconds;
    return 0;
}

bool text_to_duration(const char *text, double *seconds)
{
    const char *rest = NULL;
    if (!text_split_number(text, seconds, &rest))
        return false;
    if (!*rest)
        return *seconds == 0;
    g_autofree char *unit = g_strchomp(g_strdup(rest));
    *seconds *= text_time_unit(unit);
    return text_time_unit(unit) > 0 && isfinite(*seconds);
}

Short text_exact(double number)
{
    Short out;
    for (int digits = 15; digits <= 17; digits++) {
        g_snprintf(out.text, sizeof out.text, "%.*g", digits, number);
        if (g_ascii_strtod(out.text, NULL) == number)
            break;
    }
    return out;
}

Short text_count(double count)
{
    Short out = {{0}};
    if (!(fabs(count) < 1e10)) {
        int exponent = isfinite(count) ? (int)floor(log10(fabs(count))) : 0;
        g_snprintf(out.text, sizeof out.text, "%.2fe%d", count / pow(10, exponent), exponent);
        return out;
    }
    char digits[16];
    int length = g_snprintf(digits, sizeof digits, "%.0f", count);
    for (int i = 0, next = 0; i < length; i++) {
        if (i > 0 && digits[i - 1] != '-' && (length - i) % 3 == 0)
            out.text[next++] = ',';
        out.text[next++] = digits[i];
    }
    return out;
}

static Short three_digits(double value, const char *prefix, const char *unit)
{
    Short out;
    g_snprintf(out.text, sizeof out.text,
               fabs(value) >= 999.5 && fabs(value) < 1e9 ? "%.0f %s%s" : "%.3g %s%s", value, prefix,
               unit);
    return out;
}

const char *text_fitting_unit(double seconds)
{
    static const struct {
        const char *unit;
        double from;
    } STEPS[] = {{"y", 2 * 365 * 86400.0},
                 {"d", 2 * 86400},
                 {"h", 7200},
                 {"min", 300},
                 {"s", 1},
                 {"ms", 1e-3},
                 {"us", 1e-6},
                 {"ns", 1e-30}};
    for (size_t i = 0; i < G_N_ELEMENTS(STEPS); i++)
        if (fabs(seconds) >= STEPS[i].from)
            return STEPS[i].unit;
    return "s";
}

Short text_duration(double seconds)
{
    const char *unit = text_fitting_unit(seconds);
    return three_digits(fabs(seconds) >= 1e-30 ? seconds / text_time_unit(unit) : 0, "", unit);
}

Short text_duration_within(double seconds, double margin_s)
{
    const char *unit = text_fitting_unit(fmax(fabs(seconds), margin_s));
    double scale = text_time_unit(unit);
    Short out;
    double value = seconds / scale;
    double margin = margin_s / scale;
    if (isnan(margin) || margin == 0) {
        g_snprintf(out.text, sizeof out.text, "%.3g +- %s %s", value, margin == 0 ? "0" : "?",
                   unit);
        return out;
    }
    /* The margin gets two digits, unless the value would then have more than five. */
    int decimals = (int)CLAMP(
        fmin(1 - floor(log10(margin)), 4 - floor(log10(fmax(fabs(value), margin)))), 0, 9);
    double step = pow(10, -decimals);
    g_snprintf(out.text, sizeof out.text, "%.*f +- %.*f %s", decimals, value, decimals,
               fmax(margin, step), unit);
    return out;
}

Short text_si(double value, const char *unit)
{
    static const char *const PREFIXES[] = {"", "k", "M", "G", "T", "P", "E"};
    size_t step = 0;
    for (; fabs(value) >= 999.5 && step + 1 < G_N_ELEMENTS(PREFIXES); step++)
        value /= 1000;
    return three_digits(value, PREFIXES[step], unit);
}

static char normalised(char letter)
{
    return (char)(letter == '_' ? '-' : g_ascii_tolower(letter));
}

int text_find_word(const char *const *words, const char *word)
{
    for (int i = 0; words && words[i]; i++) {
        size_t at = 0;
        while (word[at] && normalised(word[at]) == normalised(words[i][at]))
            at++;
        if (!word[at] && !words[i][at])
            return i;
    }
    return -1;
}

char *text_list_words(const char *const *words)
{
    GString *list = g_string_new(NULL);
    for (int i = 0; words[i]; i++) {
        if (i > 0)
            g_string_append(list, words[i + 1] ? ", " : " or ");
        g_string_append(list, words[i]);
    }
    return g_string_free(list, false);
}

static size_t edit_distance(const char *a, const char *b)
{
    size_t length = strlen(b);
    g_autofree size_t *row = g_new0(size_t, length + 1);
    for (size_t j = 0; j <= length; j++)
        row[j] = j;
    for (; *a; a++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            size_t replace = diagonal + (normalised(*a) != normalised(b[j - 1]));
            size_t insert = MIN(row[j], row[j - 1]) + 1;
            diagonal = row[j];
            row[j] = MIN(replace, insert);
        }
    }
    return row[length];
}

const char *text_nearest(const char *const *candidates, const char *word)
{
    const char *nearest = NULL;
    size_t limit = strlen(word) > 100 ? 0 : 2 + strlen(word) / 4;
    for (; *candidates && limit > 0; candidates++) {
        size_t distance = edit_distance(*candidates, word);
        if (distance <= limit && distance < strlen(word)) {
            nearest = *candidates;
            limit = distance > 0 ? distance - 1 : 0;
        }
    }
    return nearest;
}

char *text_printable(const char *text)
{
    char *copy = g_utf8_make_valid(text, -1);
    for (char *at = copy; *at; at++)
        if (g_ascii_iscntrl(*at) && *at != '\n')
            *at = '?';
    return copy;
}

char *text_trimmed(const char *text)
{
    text = skip_blanks(text);
    const char *end = text + strlen(text);
    for (const char *last = NULL; (last = g_utf8_find_prev_char(text, end)) &&
                                  g_unichar_isspace(g_utf8_get_char_validated(last, -1));)
        end = last;
    return g_strndup(text, (gsize)(end - text));
}

char **text_path_steps(const char *path)
{
    g_autoptr(GString) dotted = g_string_new(path);
    g_string_replace(dotted, "[", ".", 0);
    g_string_replace(dotted, "]", "", 0);
    return g_strsplit(dotted->str, ".", -1);
}
