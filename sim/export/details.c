#include "sim/export/details.h"

#include "sim/export/slices.h"

#include <math.h>

/* [[first, count], ...] */
static json_t *runs_of(const bool *marked, int hosts)
{
    json_t *runs = json_array();
    for (int host = 0, first = 0; host <= hosts; host++)
        if (host == hosts || !marked[host]) {
            if (host > first)
                json_array_append_new(runs, json_pack("[i, i]", first, host - first));
            first = host + 1;
        }
    return runs;
}

static json_t *runs_of_list(const int *list, int count, int hosts)
{
    g_autofree bool *marked = g_new0(bool, (guint)hosts);
    for (int i = 0; i < count; i++)
        marked[list[i]] = true;
    return runs_of(marked, hosts);
}

/* The width of a picture that is wider than tall; on a torus, a product of its first sides. */
static int columns_of(const Platform *platform)
{
    const HostGroup *group = platform_group(platform, 0);
    int wanted = (int)ceil(sqrt(2.0 * platform->host_count));
    int columns = 1;
    for (int axis = 0; axis < group->dimension_count && columns < wanted; axis++)
        columns *= group->dimensions[axis];
    return columns >= wanted ? columns : wanted;
}

void details_add(json_t *outcome, const Director *director)
{
    const Job *job = director->job;
    int hosts = job->platform->host_count;
    g_autofree bool *struck = g_memdup2(director->is_down, (gsize)hosts * sizeof(bool));
    for (guint i = 0; i < director->rulings->len; i++) {
        const GArray *hits = ((const Ruling *)director->rulings->pdata[i])->hits;
        for (guint j = 0; j < hits->len; j++)
            struck[g_array_index(hits, Hit, j).host] = true;
    }
    if (job->scenario->engine != ENGINE_NATIVE)
        json_object_set_new(
            outcome, "machine",
            json_pack("{s:i, s:i, s:o, s:o, s:o}", "hosts", hosts, "columns",
                      columns_of(job->platform), "working",
                      runs_of_list(job->placement->host_of_node, job->placement->node_count, hosts),
                      "spare",
                      runs_of_list(director->pool.host_of_node, director->pool.node_count, hosts),
                      "failed", runs_of(struck, hosts)));
    for (guint i = 0; i < director->rulings->len && !json_object_get(outcome, "slices"); i++) {
        const Ruling *ruling = director->rulings->pdata[i];
        if (ruling->lost->len > 0)
            json_object_set_new(outcome, "slices",
                                slices_of_loss(job, &g_array_index(ruling->lost, CellId, 0),
                                               (int)ruling->lost->len, ruling->state.cycles));
    }
}
