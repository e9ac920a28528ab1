#include "sim/logs/names.h"

#include "sim/base/text.h"

#include <string.h>

GStrv name_words(const char *name)
{
    g_autoptr(GString) spaced = g_string_new(NULL);
    for (const char *at = name; *at; at++) {
        bool is_letter = g_ascii_isalnum(*at) || (unsigned char)*at >= 0x80;
        bool starts_word = at > name && g_ascii_isupper(*at) && g_ascii_islower(at[-1]);
        if ((!is_letter || starts_word) && spaced->len > 0 && spaced->str[spaced->len - 1] != ' ')
            g_string_append_c(spaced, ' ');
        if (is_letter)
            g_string_append_c(spaced, g_ascii_tolower(*at));
    }
    return g_strsplit(g_strchomp(spaced->str), " ", -1);
}

bool name_equals(const char *a, const char *b)
{
    g_auto(GStrv) words_a = name_words(a);
    g_auto(GStrv) words_b = name_words(b);
    g_autofree char *joined_a = g_strjoinv("", words_a);
    g_autofree char *joined_b = g_strjoinv("", words_b);
    return *joined_a ? strcmp(joined_a, joined_b) == 0 : strcmp(a, b) == 0;
}

bool name_has(const char *name, const char *const *wanted)
{
    g_auto(GStrv) words = name_words(name);
    for (char **word = words; *word; word++)
        if (g_strv_contains(wanted, *word))
            return true;
    return false;
}

bool name_has_only(const char *name, const char *const *wanted)
{
    g_auto(GStrv) words = name_words(name);
    for (char **word = words; *word; word++)
        if (!g_strv_contains(wanted, *word))
            return false;
    return words[0] != NULL;
}

const char *name_time_unit(const char *name)
{
    g_auto(GStrv) words = name_words(name);
    for (char **word = words; *word; word++)
        if (text_time_unit(*word) > 0)
            return g_intern_string(*word);
    return NULL;
}
