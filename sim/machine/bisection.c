#include "sim/machine/bisection.h"

#include "solver/support/memory.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

/* The platform's one torus, or NULL. */
static const HostGroup *torus_of(const Platform *platform)
{
    const HostGroup *group = platform_group(platform, 0);
    return platform->groups->len == 1 && group->dimension_count > 0 ? group : NULL;
}

void bisection_choose_nodes(const Platform *platform, int nodes, int *host_of_node)
{
    const HostGroup *torus = torus_of(platform);
    if (!torus)
        return;
    int sides[TORUS_MOST_DIMENSIONS];
    for (int axis = 0; axis < TORUS_MOST_DIMENSIONS; axis++)
        sides[axis] = 1;
    for (int volume = 1; volume < nodes;) {
        int shortest = -1;
        for (int axis = 0; axis < torus->dimension_count; axis++)
            if (sides[axis] < torus->dimensions[axis] &&
                (shortest < 0 || sides[axis] < sides[shortest]))
                shortest = axis;
        shortest = MAX(shortest, 0);
        volume += volume / sides[shortest]++;
    }
    for (int node = 0; node < nodes; node++) {
        host_of_node[node] = 0;
        for (int axis = 0, rest = node, stride = 1; axis < torus->dimension_count; axis++) {
            host_of_node[node] += rest % sides[axis] * stride;
            rest /= sides[axis];
            stride *= torus->dimensions[axis];
        }
    }
}

/* Ranks or hosts, each with its coordinates. */
typedef struct {
    int *members;
    const float *coordinates; /* by rank or host */
    int dimensions;
    double *scratch;
} PointSet;

/* Ties go by number, so that no two keys are equal. */
static double key_of(const PointSet *points, int member, int axis, double extent)
{
    return points->coordinates[(size_t)member * (size_t)points->dimensions + (size_t)axis] +
           1e-12 * extent * member;
}

/* Reorders members first .. end - 1 so that those before `middle` lie lower on their longest axis.
 */
static void halve(const PointSet *points, int first, int middle, int end)
{
    int longest = 0;
    double extent = 0;
    for (int axis = 0; axis < points->dimensions; axis++) {
        for (int i = first; i < end; i++)
            points->scratch[i] = key_of(points, points->members[i], axis, 0);
        double least = 0;
        double most = 0;
        gsl_stats_minmax(&least, &most, points->scratch + first, 1, (size_t)(end - first));
        longest = most - least > extent ? axis : longest;
        extent = fmax(extent, most - least);
    }
    for (int i = first; i < end; i++)
        points->scratch[i] = key_of(points, points->members[i], longest, extent);
    double pivot = gsl_stats_select(points->scratch + first, 1, (size_t)(end - first),
                                    (size_t)(middle - first));
    for (int i = first, lower = first; i < end; i++)
        if (key_of(points, points->members[i], longest, extent) < pivot) {
            int moved = points->members[i];
            points->members[i] = points->members[lower];
            points->members[lower++] = moved;
        }
}

typedef struct {
    PointSet ranks, hosts;
    const int *ranks_on; /* by host */
    int *host_of_rank;
} Matching;

static void match(const Matching *matching, int first_rank, int end_rank, int first_host,
                  int end_host)
{
    if (end_host - first_host == 1) {
        for (int i = first_rank; i < end_rank; i++)
            matching->host_of_rank[matching->ranks.members[i]] =
                matching->hosts.members[first_host];
        return;
    }
    int middle_host = (first_host + end_host) / 2;
    halve(&matching->hosts, first_host, middle_host, end_host);
    int middle_rank = first_rank;
    for (int i = first_host; i < middle_host; i++)
        middle_rank += matching->ranks_on[matching->hosts.members[i]];
    halve(&matching->ranks, first_rank, middle_rank, end_rank);
    match(matching, first_rank, middle_rank, first_host, middle_host);
    match(matching, middle_rank, end_rank, middle_host, end_host);
}

void bisection_map(const Platform *platform, int nodes, const int *host_of_node, int ranks,
                   const float *positions, int *host_of_rank)
{
    const HostGroup *torus = torus_of(platform);
    int dimensions = torus ? torus->dimension_count : 1;
    g_autofree float *places = NEW(float, dimensions * platform->host_count);
    for (int host = 0; host < platform->host_count; host++)
        for (int axis = 0, rest = host; axis < dimensions; axis++) {
            int side = torus ? torus->dimensions[axis] : platform->host_count;
            places[host * dimensions + axis] = (float)(rest % side);
            rest /= side;
        }
    g_autofree int *ranks_on = NEW(int, platform->host_count);
    g_autofree int *members = NEW(int, ranks);
    for (int rank = 0; rank < ranks; rank++) {
        ranks_on[host_of_rank[rank]]++;
        members[rank] = rank;
    }
    g_autofree int *hosts = memory_copied(host_of_node, (size_t)nodes, sizeof(int));
    g_autofree double *scratch = NEW(double, ranks);
    Matching matching = {{members, positions, 3, scratch},
                         {hosts, places, dimensions, scratch},
                         ranks_on,
                         host_of_rank};
    match(&matching, 0, ranks, 0, nodes);
}
