#include "sim/platform/hostfile.h"

#include "sim/base/node_list.h"
#include "sim/base/text.h"

#include <string.h>

typedef struct {
    const Platform *platform;
    const char *place;
    int number;
    GArray *entries;
} Line;

static bool read_count(const Line *line, const char *text, int *count, GError **error)
{
    gint64 number = 0;
    if (!g_ascii_string_to_signed(text, 10, 1, G_MAXINT, &number, NULL))
        return FAIL(error,
                    "%s: '%.80s' must be a count from 1, as in HOST:COUNT or HOST slots=COUNT",
                    line->place, text);
    *count = (int)number;
    return true;
}

/* Sets `count` from KEY=VALUE, if that gives one. The most slots do only if nothing else has. */
static bool read_option(const Line *line, char *option, int *count, GError **error)
{
    char *value = strchr(option, '=');
    *value++ = '\0';
    if (text_find_word(WORDS("slots", "np", "cpu", "count"), option) >= 0)
        return read_count(line, value, count, error);
    if (text_find_word(WORDS("max_slots", "slots_max", "max_cpu", "max_count"), option) >= 0)
        return *count > 0 || read_count(line, value, count, error);
    return text_find_word(WORDS("ifhn", "binding", "user", "username", "port", "gpus", "ncpus"),
                          option) >= 0 ||
           FAIL(error, "%s: unknown option '%.80s'; give the number of ranks as slots=COUNT",
                line->place, option);
}

static bool add_host(const Line *line, const char *name, int ranks, GError **error)
{
    const char *host = strchr(name, '@') ? strchr(name, '@') + 1 : name;
    HostfileEntry entry = {platform_match_host(line->platform, name), MAX(ranks, 1), line->number};
    entry.host = entry.host >= 0 ? entry.host : platform_match_host(line->platform, host);
    if (entry.host < 0)
        return platform_find_host(line->platform, host, line->place, error) >= 0;
    g_array_append_val(line->entries, entry);
    return line->entries->len <= HOSTFILE_MOST_ENTRIES ||
           FAIL(error, "%s: more than the limit of %s entries", line->place,
                text_count(HOSTFILE_MOST_ENTRIES).text);
}

/* Takes a count off the end of a name, unless it is part of a host's own. */
static bool split_count(const Line *line, char *name, int *ranks, GError **error)
{
    char *mark = strrchr(name, ':') ? strrchr(name, ':') : strrchr(name, '*');
    if (!mark || platform_match_host(line->platform, name) >= 0)
        return true;
    *mark = '\0';
    g_strchomp(name);
    return read_count(line, g_strchug(mark + 1), ranks, error);
}

/* A host's own name may hold a colon, a comma or a blank. */
static bool add_hosts(const Line *line, const char *text, int ranks, GError **error)
{
    g_autofree char *single = g_strdup(text);
    int own = ranks;
    if (split_count(line, single, &own, NULL) && platform_match_host(line->platform, single) >= 0)
        return add_host(line, single, own, error);
    g_autoptr(GPtrArray) names = node_list_expand(text, PLATFORM_MOST_HOSTS);
    if (!names || names->len == 0)
        return FAIL(error, "%s: '%.80s' must name a host, or up to %s as in n[1-3,7]", line->place,
                    text, text_count(PLATFORM_MOST_HOSTS).text);
    for (guint i = 0; i < names->len; i++) {
        own = ranks;
        if (!split_count(line, names->pdata[i], &own, error) ||
            !add_host(line, names->pdata[i], own, error))
            return false;
    }
    return true;
}

static bool read_line(const Line *line, const char *text, GError **error)
{
    if (platform_match_host(line->platform, text) >= 0)
        return add_host(line, text, 1, error);
    g_autoptr(GString) plain = g_string_new(text);
    g_strdelimit(plain->str, "\t", ' ');
    for (const char *const *pair = WORDS("  ", " ", " =", "=", "= ", "="); *pair; pair += 2)
        while (g_string_replace(plain, pair[0], pair[1], 0) > 0)
            continue;
    g_auto(GStrv) words = g_strsplit(plain->str, " ", -1);
    g_autoptr(GString) hosts = g_string_new(NULL);
    int ranks = 0;
    for (char **word = words; *word; word++) {
        bool is_sges = word == words + 1 && !(*word)[strspn(*word, "0123456789")] &&
                       !g_str_has_suffix(*words, ":") && (!word[1] || strchr(word[1], '@'));
        if (is_sges)
            return read_count(line, *word, &ranks, error) &&
                   add_hosts(line, hosts->str, ranks, error);
        if (!strchr(*word, '='))
            g_string_append_printf(hosts, "%s%s", hosts->len ? " " : "", *word);
        else if (!read_option(line, *word, &ranks, error))
            return false;
    }
    return add_hosts(line, hosts->str, ranks, error);
}

GArray *hostfile_parse(const char *name, const char *text, const Platform *platform, GError **error)
{
    g_autoptr(GArray) entries = g_array_new(false, false, sizeof(HostfileEntry));
    for (int number = 1; *text; number++) {
        g_autofree char *uncommented = g_strndup(text, strcspn(text, "#\n"));
        g_autofree char *line = text_trimmed(uncommented);
        text += strcspn(text, "\n");
        text += *text == '\n';
        if (!*line)
            continue;
        g_autofree char *place = g_strdup_printf("%s:%d", name, number);
        if (!read_line(&(Line){platform, place, number, entries}, line, error))
            return NULL;
    }
    if (entries->len == 0)
        error_set(error, EXIT_BAD_INPUT, "%s: the hostfile names no host", name);
    return entries->len ? g_steal_pointer(&entries) : NULL;
}
