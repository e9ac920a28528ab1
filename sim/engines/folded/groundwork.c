#include "sim/engines/folded/groundwork.h"

#include "sim/base/text.h"
#include "sim/engines/folded/coarse_law.h"
#include "sim/job/estimate.h"
#include "sim/job/proxy.h"
#include "solver/mesh/cube.h"

#include <malloc.h>
#include <math.h>

struct Groundwork {
    GThread *thread;
    GPtrArray *tasks;
    GHashTable *exponents; /* of the coarse law, by law_signature */
    char *started;         /* the job_numerics_signature that the head start is for */
    HeadStart head_start;
};

static char *law_signature(const Job *job)
{
    return inputs_signature(job->scenario, WORDS("mesh", "problem", "solver"));
}

/* The cycles during which nothing but the solver is sure to touch the values. */
static int undisturbed_cycles(const Job *job, bool faulty)
{
    int cycles = G_MAXINT;
    if (faulty && (job->log || isfinite(job_mtbf_s(job)) ||
                   job->scenario->recovery.strategy == STRATEGY_CHECKPOINT))
        return 0;
    for (guint i = 0; faulty && i < job->strikes->len; i++) {
        int after_cycle = g_array_index(job->strikes, Strike, i).after_cycle;
        cycles = MIN(cycles, after_cycle == UNSET ? 0 : after_cycle);
    }
    return cycles;
}

/* For the first solve's proxy only, since each head start holds a proxy's memory. */
static void make_head_start(Groundwork *groundwork)
{
    const Job *job = ((const Task *)groundwork->tasks->pdata[0])->job;
    g_autofree char *signature = job_numerics_signature(job);
    int cycles = G_MAXINT;
    int sharers = 0;
    for (guint i = 0; i < groundwork->tasks->len; i++) {
        const Task *task = groundwork->tasks->pdata[i];
        g_autofree char *other = job_numerics_signature(task->job);
        int own = undisturbed_cycles(task->job, task->faulty);
        if (own > 0 && g_str_equal(signature, other)) {
            cycles = MIN(cycles, own);
            sharers++;
        }
    }
    if (sharers < 2 || estimate_head_start_bytes(job) == 0)
        return;
    const Scenario *scenario = job->scenario;
    SolveSetup setup = job_solve_setup(job);
    setup.region.layout = layout_blocks(
        proxy_keeps_base_mesh(scenario) ? job->mesh : cube_mesh_create(scenario->folded.cubes), 1);
    setup.region.finest = scenario->folded.refinements;
    groundwork->head_start = solve_head_start(&setup, cycles);
    groundwork->started = g_steal_pointer(&signature);
}

static void *work(void *data)
{
    Groundwork *groundwork = data;
    for (guint i = 0; i < groundwork->tasks->len; i++) {
        const Job *job = ((const Task *)groundwork->tasks->pdata[i])->job;
        g_autofree char *signature = law_signature(job);
        if (!proxy_keeps_base_mesh(job->scenario) &&
            !g_hash_table_contains(groundwork->exponents, signature))
            g_hash_table_insert(groundwork->exponents, g_steal_pointer(&signature),
                                g_memdup2(&(double){coarse_law_exponent(job)}, sizeof(double)));
    }
    make_head_start(groundwork);
    return NULL;
}

Groundwork *groundwork_begin(const Task *tasks, const GArray *members)
{
    Groundwork *groundwork = g_new0(Groundwork, 1);
    groundwork->tasks = g_ptr_array_new_with_free_func(g_free);
    groundwork->exponents = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < members->len; i++) {
        const Task *task = &tasks[g_array_index(members, int, i)];
        if (task->job->scenario->engine == ENGINE_FOLDED && !task->only_inspects)
            g_ptr_array_add(groundwork->tasks, g_memdup2(task, sizeof *task));
    }
    if (groundwork->tasks->len > 0)
        groundwork->thread = g_thread_new("groundwork", work, groundwork);
    return groundwork;
}

void groundwork_finish(Groundwork *groundwork)
{
    if (groundwork->thread)
        g_thread_join(g_steal_pointer(&groundwork->thread));
}

double groundwork_coarse_growth(const Groundwork *groundwork, const Job *job)
{
    const Scenario *scenario = job->scenario;
    if (proxy_keeps_base_mesh(scenario))
        return 1;
    g_autofree char *signature = law_signature(job);
    const double *exponent = g_hash_table_lookup(groundwork->exponents, signature);
    return pow((double)scenario->mesh.cubes / scenario->folded.cubes, *exponent);
}

const HeadStart *groundwork_head_start(const Groundwork *groundwork, const Job *job, bool faulty)
{
    g_autofree char *signature = job_numerics_signature(job);
    bool fits = g_strcmp0(signature, groundwork->started) == 0 &&
                undisturbed_cycles(job, faulty) >= MAX(1, groundwork->head_start.cycles);
    return fits ? &groundwork->head_start : NULL;
}

void groundwork_release(Groundwork *groundwork)
{
    g_free(g_steal_pointer(&groundwork->started));
    region_destroy(g_steal_pointer(&groundwork->head_start.region));
    malloc_trim(0);
}
