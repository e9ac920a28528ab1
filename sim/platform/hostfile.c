#include "sim/platform/hostfile.h"

#include "sim/base/text.h"

#include <string.h>

static bool read_entry(char *line, const char *place, const Platform *platform,
                       HostfileEntry *entry, GError **error)
{
    /* A host's own name may hold a colon or a blank. */
    entry->ranks = 1;
    entry->host = platform_find_host(platform, line, place, NULL);
    if (entry->host >= 0)
        return true;
    char *slots = strstr(line, "slots=");
    char *mark = slots ? slots : strrchr(line, ':');
    if (mark) {
        g_autofree char *count = text_trimmed(mark + (slots ? strlen("slots=") : 1));
        gint64 ranks = 0;
        if (!g_ascii_string_to_signed(count, 10, 1, G_MAXINT, &ranks, NULL))
            return FAIL(
                error,
                "%s: '%.80s' must be HOST, HOST:COUNT or HOST slots=COUNT, with a count from 1",
                place, line);
        entry->ranks = (int)ranks;
        *mark = '\0';
    }
    entry->host = platform_find_host(platform, g_strchomp(line), place, error);
    return entry->host >= 0;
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
        HostfileEntry entry = {.line = number};
        if (!read_entry(line, place, platform, &entry, error))
            return NULL;
        g_array_append_val(entries, entry);
    }
    if (entries->len == 0)
        error_set(error, EXIT_BAD_INPUT, "%s: the hostfile names no host", name);
    return entries->len ? g_steal_pointer(&entries) : NULL;
}
