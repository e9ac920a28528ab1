#include "sim/platform/platform.h"

#include "sim/platform/zone_tree.h"

#include <string.h>

void platform_free(Platform *platform)
{
    if (!platform)
        return;
    g_array_unref(platform->groups);
    g_array_unref(platform->links);
    g_hash_table_unref(platform->by_name);
    g_hash_table_unref(platform->left_out);
    zone_tree_free(platform->zones);
    g_ptr_array_unref(platform->notes);
    g_free(platform->name);
    g_free(platform->digest);
    g_free(platform->xml);
    g_free(platform);
}

guint platform_group_number(const Platform *platform, int host)
{
    const HostGroup *groups = &g_array_index(platform->groups, HostGroup, 0);
    guint low = 0;
    for (guint high = platform->groups->len; high - low > 1;) {
        guint middle = (low + high) / 2;
        *(groups[middle].first <= host ? &low : &high) = middle;
    }
    return low;
}

const HostGroup *platform_group(const Platform *platform, int host)
{
    return &g_array_index(platform->groups, HostGroup, platform_group_number(platform, host));
}

double platform_cores(const Platform *platform)
{
    double cores = 0;
    for (guint i = 0; i < platform->groups->len; i++) {
        const HostGroup *group = &g_array_index(platform->groups, HostGroup, i);
        cores += (double)group->count * group->cores;
    }
    return cores;
}

char *platform_host_name(const Platform *platform, int host)
{
    const HostGroup *group = platform_group(platform, host);
    if (!group->numbers)
        return g_strdup(group->prefix);
    return g_strdup_printf("%s%d%s", group->prefix, group->numbers[host - group->first],
                           group->suffix);
}

static int host_called(const Platform *platform, const char *name)
{
    return GPOINTER_TO_INT(g_hash_table_lookup(platform->by_name, name)) - 1;
}

static int host_called_unpadded(const Platform *platform, const char *name)
{
    int host = host_called(platform, name);
    for (const char *zero = name; host < 0 && (zero = strchr(zero, '0'));
         zero += strspn(zero, "0")) {
        size_t zeros = strspn(zero, "0");
        if (zero > name && g_ascii_isdigit(zero[-1]))
            continue;
        g_autoptr(GString) unpadded = g_string_new(name);
        g_string_erase(unpadded, zero - name, (gssize)zeros - !g_ascii_isdigit(zero[zeros]));
        host = host_called(platform, unpadded->str);
    }
    return host;
}

int platform_match_host(const Platform *platform, const char *name)
{
    enum { LONGEST_HOSTNAME = 255 };
    if (strlen(name) > LONGEST_HOSTNAME)
        return host_called(platform, name);
    int host = host_called_unpadded(platform, name);
    g_autofree char *without_domain = g_strndup(name, strcspn(name, "."));
    return host >= 0 || !strchr(name, '.') ? host : host_called_unpadded(platform, without_domain);
}

int platform_find_host(const Platform *platform, const char *name, const char *place,
                       GError **error)
{
    int host = name ? host_called(platform, name) : -1;
    if (host >= 0)
        return host;
    if (name && g_hash_table_contains(platform->left_out, name)) {
        error_set(error, EXIT_BAD_INPUT,
                  "%s: the host '%.80s' is left out, since nothing connects it to the others; give "
                  "it a route",
                  place, name);
        return -1;
    }
    g_autofree char *first = platform_host_name(platform, 0);
    g_autofree char *last = platform_host_name(platform, platform->host_count - 1);
    error_set(error, EXIT_BAD_INPUT,
              "%s: the platform has no host called '%.80s'; its hosts go from '%s' to '%s'", place,
              name ? name : "", first, last);
    return -1;
}
