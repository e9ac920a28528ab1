#include "sim/base/computer.h"

#include <glib.h>
#include <math.h>
#include <sched.h>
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

double computer_free_bytes(void)
{
    double bytes = 1024 * number_in("/proc/meminfo", "MemAvailable:");
    bytes = fmin(bytes, number_in("/sys/fs/cgroup/memory.max", ""));
    bytes = fmin(bytes, number_in("/sys/fs/cgroup/memory/memory.limit_in_bytes", ""));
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
