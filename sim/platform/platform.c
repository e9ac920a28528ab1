#include "sim/platform/platform.h"

void platform_free(Platform *platform)
{
    if (!platform)
        return;
    g_array_unref(platform->groups);
    g_array_unref(platform->links);
    g_hash_table_unref(platform->by_name);
    g_ptr_array_unref(platform->notes);
    g_free(platform->name);
    g_free(platform->digest);
    g_free(platform->xml);
    g_free(platform);
}

const HostGroup *platform_group(const Platform *platform, int host)
{
    const HostGroup *groups = &g_array_index(platform->groups, HostGroup, 0);
    guint low = 0;
    for (guint high = platform->groups->len; high - low > 1;) {
        guint middle = (low + high) / 2;
        *(groups[middle].first <= host ? &low : &high) = middle;
    }
    return &groups[low];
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

int platform_find_host(const Platform *platform, const char *name, const char *place,
                       GError **error)
{
    int host = name ? GPOINTER_TO_INT(g_hash_table_lookup(platform->by_name, name)) - 1 : -1;
    if (host >= 0)
        return host;
    g_autofree char *first = platform_host_name(platform, 0);
    g_autofree char *last = platform_host_name(platform, platform->host_count - 1);
    error_set(error, EXIT_BAD_INPUT,
              "%s: the platform has no host called '%.80s'; its hosts go from '%s' to '%s'", place,
              name ? name : "", first, last);
    return -1;
}
