#include "sim/base/computer.h"

#include <glib.h>
#include <math.h>
#include <sched.h>
#include <stdbool.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>

/* The number after `label` in a kernel file; infinity if there is none. */
static double number_in(const char *path, const char *label)
{
    g_autofree char *text = NULL;
    const char *found = g_file_get_contents(path, &text, NULL, NULL) ? strstr(text, label) : NULL;
    if (!found)
        return HUGE_VAL;
    char *end = NULL;
    double number = g_ascii_strtod(found + strlen(label), &end);
    return end == found + strlen(label) ? HUGE_VAL : number;
}

int computer_cores(void)
{
    cpu_set_t cores;
    if (sched_getaffinity(0, sizeof cores, &cores) != 0)
        return (int)g_get_num_processors();
    return CPU_COUNT(&cores);
}

/* What one group may still take. Its cache of files gives way. */
static double room_in_group(const char *folder, bool is_version_2)
{
    g_autofree char *limit =
        g_build_filename(folder, is_version_2 ? "memory.max" : "memory.limit_in_bytes", NULL);
    g_autofree char *usage =
        g_build_filename(folder, is_version_2 ? "memory.current" : "memory.usage_in_bytes", NULL);
    g_autofree char *statistics = g_build_filename(folder, "memory.stat", NULL);
    double held =
        number_in(usage, "") -
        number_in(statistics, is_version_2 ? "\nactive_file " : "\ntotal_active_file ") -
        number_in(statistics, is_version_2 ? "\ninactive_file " : "\ntotal_inactive_file ");
    return fmax(0, number_in(limit, "") - (isfinite(held) ? fmax(0, held) : 0));
}

/* Slurm limits the job's group, which is above the process's own. A container sees its own group as
 * the root, whatever the path says. */
double computer_cgroup_bytes(const char *membership, const char *mount)
{
    double bytes = HUGE_VAL;
    g_auto(GStrv) lines = g_strsplit(membership, "\n", -1);
    for (char **line = lines; *line; line++) {
        g_auto(GStrv) fields = g_strsplit(*line, ":", 3);
        if (g_strv_length(fields) < 3)
            continue;
        g_auto(GStrv) controllers = g_strsplit(fields[1], ",", -1);
        bool is_version_2 = !controllers[0];
        if (!is_version_2 && !g_strv_contains((const char *const *)controllers, "memory"))
            continue;
        for (char *end = strchr(fields[2], '\0'); end; end = strrchr(fields[2], '/')) {
            *end = '\0';
            g_autofree char *folder =
                g_build_filename(mount, is_version_2 ? "" : "memory", fields[2], NULL);
            bytes = fmin(bytes, room_in_group(folder, is_version_2));
        }
    }
    return bytes;
}

double computer_free_bytes(void)
{
    g_autofree char *membership = NULL;
    g_file_get_contents("/proc/self/cgroup", &membership, NULL, NULL);
    double bytes =
        fmin(1024 * number_in("/proc/meminfo", "MemAvailable:"),
             computer_cgroup_bytes(membership ? membership : "0::/\n1:memory:/", "/sys/fs/cgroup"));
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        bytes = fmin(bytes, (double)limit.rlim_cur);
    return bytes;
}

double computer_clock_s(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

double computer_peak_bytes(void)
{
    struct rusage usage;
    return getrusage(RUSAGE_SELF, &usage) == 0 ? 1024.0 * (double)usage.ru_maxrss : 0;
}

char *computer_identity(void)
{
    g_autofree char *processors = NULL;
    const char *model = g_file_get_contents("/proc/cpuinfo", &processors, NULL, NULL)
                            ? strstr(processors, "model name")
                            : NULL;
    g_autofree char *text =
        g_strdup_printf("%s %.*s %d", g_get_host_name(), model ? (int)strcspn(model, "\n") : 0,
                        model ? model : "", computer_cores());
    return g_compute_checksum_for_string(G_CHECKSUM_SHA256, text, -1);
}
