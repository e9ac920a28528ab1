#include "sim/engines/folded/shared_numerics.h"

#include "sim/engines/folded/coarse_law.h"
#include "sim/job/estimate.h"
#include "sim/workload/proxy.h"

#include <malloc.h>
#include <math.h>

struct SharedNumerics {
    GThread *thread;
    GArray *requests;
    GHashTable *exponents; /* of the coarse law, by job_problem_signature */
    char *started;         /* the job_numerics_signature that the head start is for */
    Proxy proxy;
    HeadStart head_start;
};

static const SolveRequest *request_at(const SharedNumerics *shared, guint index)
{
    return &g_array_index(shared->requests, SolveRequest, index);
}

/* The cycles during which nothing but the plain solver is sure to touch the values. */
static int undisturbed_cycles(const SolveRequest *request)
{
    if (!request->with_faults)
        return G_MAXINT;
    const Workload *workload = &request->job->workload;
    return workload->strategy == STRATEGY_CHECKPOINT || workload->detects_corruption
               ? 0
               : schedule_undisturbed_cycles(&request->job->faults);
}

/* For the first solve's proxy only, since each head start holds a proxy's memory. */
static void make_head_start(SharedNumerics *shared)
{
    const Job *job = request_at(shared, 0)->job;
    g_autofree char *signature = job_numerics_signature(job);
    int cycles = G_MAXINT;
    int sharers = 0;
    for (guint i = 0; i < shared->requests->len; i++) {
        g_autofree char *other = job_numerics_signature(request_at(shared, i)->job);
        int own = undisturbed_cycles(request_at(shared, i));
        if (own > 0 && g_str_equal(signature, other)) {
            cycles = MIN(cycles, own);
            sharers++;
        }
    }
    if (sharers < 2 || estimate_head_start_bytes(job, job->workload.computed) == 0)
        return;
    shared->proxy = proxy_create(&job->workload, job->workload.computed);
    SolveSetup setup = proxy_solve_setup(&shared->proxy);
    solve_advance_head_start(&shared->head_start, &setup, cycles);
    shared->started = g_steal_pointer(&signature);
}

static void *work(void *data)
{
    SharedNumerics *shared = data;
    for (guint i = 0; i < shared->requests->len; i++) {
        const Job *job = request_at(shared, i)->job;
        g_autofree char *signature = job_problem_signature(job);
        if (!proxy_keeps_base_mesh(&job->workload) &&
            !g_hash_table_contains(shared->exponents, signature))
            g_hash_table_insert(
                shared->exponents, g_steal_pointer(&signature),
                g_memdup2(&(double){coarse_law_exponent(&job->workload)}, sizeof(double)));
    }
    make_head_start(shared);
    return NULL;
}

SharedNumerics *shared_numerics_start(GArray *requests)
{
    SharedNumerics *shared = g_new0(SharedNumerics, 1);
    shared->requests = requests;
    shared->exponents = g_hash_table_new(g_str_hash, g_str_equal);
    if (requests->len > 0)
        shared->thread = g_thread_new("numerics", work, shared);
    return shared;
}

void shared_numerics_wait(SharedNumerics *shared)
{
    if (shared->thread)
        g_thread_join(g_steal_pointer(&shared->thread));
}

double shared_numerics_coarse_growth(const SharedNumerics *shared, const Job *job)
{
    const Workload *workload = &job->workload;
    if (proxy_keeps_base_mesh(workload))
        return 1;
    g_autofree char *signature = job_problem_signature(job);
    const double *exponent = g_hash_table_lookup(shared->exponents, signature);
    return pow((double)workload->size.cubes / workload->computed.cubes, *exponent);
}

const HeadStart *shared_numerics_head_start(const SharedNumerics *shared,
                                            const SolveRequest *request)
{
    g_autofree char *signature = job_numerics_signature(request->job);
    bool fits = g_strcmp0(signature, shared->started) == 0 &&
                undisturbed_cycles(request) >= MAX(1, shared->head_start.cycles);
    return fits ? &shared->head_start : NULL;
}

void shared_numerics_release(SharedNumerics *shared)
{
    g_free(g_steal_pointer(&shared->started));
    solve_clear_head_start(&shared->head_start);
    malloc_trim(0);
}
