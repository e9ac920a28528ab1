/* Numbers, durations and words, to and from text. Nothing here depends on the locale. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* A short string held by value, for use as a printf argument: `text_count(n).text`. */
typedef struct {
    char text[48];
} Short;

/* The whole text must be one finite decimal number; blanks around it are allowed. */
bool text_to_number(const char *text, double *number);

/* Reads a leading number, and points `rest` at what follows it and any blanks. */
bool text_split_number(const char *text, double *number, const char **rest);

#define DURATION_UNITS "ns, us, ms, s, min, h, d or y"

/* Seconds in a unit of time, or 0 if it is none. A year has 365 days. */
double text_time_unit(const char *unit);

/* The one in which a duration reads best. */
const char *text_fitting_unit(double seconds);

/* A number and a unit, such as "10 s". Only zero may go without a unit. */
bool text_to_duration(const char *text, double *seconds);

Short text_exact(double number);               /* the shortest form that reads back the same */
Short text_count(double count);                /* 1,500,282, or 4.19e12 when that is too long */
Short text_duration(double seconds);           /* three digits and a fitting unit */
Short text_si(double value, const char *unit); /* 1.8 GB/s */

/* 5.24 +- 0.31 min; a margin that is NaN is shown as unknown. */
Short text_duration_within(double seconds, double margin_s);

/* The ending of a noun after this count. */
static inline const char *text_plural(double count)
{
    return count == 1 ? "" : "s";
}

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Position of a word in a NULL-terminated list, ignoring case and '-' against '_'; or -1. */
int text_find_word(const char *const *words, const char *word);

/* "a, b or c" */
char *text_list_words(const char *const *words);

/* The candidate that `word` is most likely a slip for, or NULL if none is near. */
const char *text_nearest(const char *const *candidates, const char *word);

/* A copy that is valid UTF-8 and has no control characters but newlines, for a terminal. */
char *text_printable(const char *text);

/* A copy of UTF-8 text without blanks of any kind at its ends. */
char *text_trimmed(const char *text);

/* The steps of a path such as "faults.0.time" or "faults[0].time"; free with g_strfreev. */
char **text_path_steps(const char *path);
