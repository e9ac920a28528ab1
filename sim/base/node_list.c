#include "sim/base/node_list.h"

#include <string.h>

static const char SEPARATORS[] = ",; ";
enum { LONGEST_NAME = 255 };

/* Reads FIRST or FIRST-LAST. */
static bool read_range(const char **at, guint64 *first, guint64 *last, int *width)
{
    guint64 *ends[] = {first, last};
    for (int end = 0; end < 2; end++) {
        size_t digits = strspn(*at, "0123456789");
        if (digits == 0 || digits > 18)
            return false;
        *width = end == 0 ? (int)digits : *width;
        *last = *ends[end] = g_ascii_strtoull(*at, NULL, 10);
        *at += digits;
        if (end == 1 || **at != '-')
            break;
        ++*at;
    }
    return *first <= *last;
}

/* Adds the names that begin with `name` and go on as the text before `end` says. */
static bool expand(GString *name, const char *at, const char *end, guint most, GPtrArray *names)
{
    const char *open = memchr(at, '[', (size_t)(end - at));
    const char *plain_end = open ? open : end;
    if (name->len + (gsize)(plain_end - at) > LONGEST_NAME || names->len >= most)
        return false;
    gsize length = g_string_append_len(name, at, plain_end - at)->len;
    if (!open) {
        g_ptr_array_add(names, g_strdup(name->str));
        return !strchr(name->str, ']');
    }
    const char *close = memchr(open, ']', (size_t)(end - open));
    for (at = open + 1; close && at <= close; at++) {
        guint64 first = 0;
        guint64 last = 0;
        int width = 0;
        at += strspn(at, " ");
        if (!read_range(&at, &first, &last, &width) || (*at != ',' && at != close))
            return false;
        for (guint64 number = first; number <= last; number++) {
            g_string_append_printf(g_string_truncate(name, length), "%0*" G_GUINT64_FORMAT, width,
                                   number);
            if (!expand(name, close + 1, end, most, names))
                return false;
        }
    }
    return close != NULL;
}

static const char *item_end(const char *at)
{
    for (bool is_open = false; *at && (is_open || !strchr(SEPARATORS, *at)); at++)
        is_open = *at == '[' || (is_open && *at != ']');
    return at;
}

GPtrArray *node_list_expand(const char *text, guint most)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GString) name = g_string_new(NULL);
    for (const char *at = text; *(at += strspn(at, SEPARATORS)); at = item_end(at))
        if (!expand(g_string_truncate(name, 0), at, item_end(at), most, names))
            return NULL;
    return g_steal_pointer(&names);
}

bool node_list_is_one(const char *text)
{
    const char *open = strchr(text, '[');
    if (open)
        return g_ascii_isdigit(open[1]) && !memchr(text, ' ', (size_t)(open - text));
    size_t stem = strcspn(text, "0123456789");
    int items = 0;
    for (const char *at = text; *(at += strspn(at, SEPARATORS)); at = item_end(at), items++)
        if (strncmp(at, text, stem) != 0 || !g_ascii_isdigit(at[stem]) || at + stem >= item_end(at))
            return false;
    return items > 1 && stem > 0;
}
