#include "sim/job/job.h"

#include "sim/base/text.h"
#include "sim/job/estimate.h"
#include "sim/job/hazards.h"
#include "sim/job/proxy.h"
#include "solver/mesh/cube.h"

#include <math.h>

static bool settle_ranks(Job *job, int cells, GError **error)
{
    Scenario *scenario = job->scenario;
    if (scenario->job.ranks == UNSET)
        scenario->job.ranks = cells;
    if (scenario->job.ranks > cells)
        return FAIL(error,
                    "%s: job.ranks is %d, but the mesh has only %d tetrahedra to share out; "
                    "lower it or use a larger base mesh",
                    scenario_place(scenario, "job.ranks"), scenario->job.ranks, cells);
    int cores = platform_group(job->platform, 0)->cores;
    for (guint i = 0; i < job->platform->groups->len; i++)
        if (g_array_index(job->platform->groups, HostGroup, i).cores != cores)
            cores = PER_CORE;
    if (scenario->job.ranks_per_node == PER_CORE)
        scenario->job.ranks_per_node = cores;
    int nodes = 0;
    return placement_count_nodes(scenario, job->platform, &nodes, error);
}

static bool check_node_memory(const Job *job, GError **error)
{
    const Scenario *scenario = job->scenario;
    double cells_per_rank = ceil((double)job->mesh->cell_count / scenario->job.ranks);
    double rank_bytes = cells_per_rank * region_bytes_per_cell(scenario->mesh.refinements,
                                                               job->problem.source != NULL);
    for (int node = 0; node < job->placement->node_count; node++) {
        int host = job->placement->host_of_node[node];
        double has = platform_group(job->platform, host)->memory_bytes;
        double needs =
            rank_bytes * fmin(placement_slots(scenario, job->platform, host), scenario->job.ranks);
        if (has > 0 && needs > has)
            return FAIL(error,
                        "%s: the job needs %s of memory on each node, and the platform's nodes "
                        "have %s; lower mesh.refinements or job.ranks_per_node, or use more ranks",
                        scenario_place(scenario, "mesh.refinements"), text_si(needs, "B").text,
                        text_si(has, "B").text);
    }
    return true;
}

static bool resolve_slow_hosts(Job *job, GError **error)
{
    const List *list = &job->scenario->platform.slow_hosts;
    SlowHost *slow = list->items;
    for (int i = 0; i < list->count; i++) {
        int host = platform_find_host(job->platform, slow[i].host, slow[i].place, error);
        if (host < 0)
            return false;
        if (!g_hash_table_insert(job->speed_scales, GINT_TO_POINTER(host), &slow[i].speed_scale))
            return FAIL(error, "%s: '%s' is listed twice; keep one", slow[i].place, slow[i].host);
    }
    return true;
}

/* Links that are given by name are looked up when SimGrid has built them. */
static bool check_weak_links(const Job *job, GError **error)
{
    const List *list = &job->scenario->platform.weak_links;
    for (int i = 0; i < list->count; i++) {
        const WeakLink *weak = (const WeakLink *)list->items + i;
        if (weak->link ? weak->from || weak->to : !weak->from || !weak->to)
            return FAIL(error, "%s: a weak link needs either 'link', or 'from' and 'to'",
                        weak->place);
        if (!weak->link && (platform_find_host(job->platform, weak->from, weak->place, error) < 0 ||
                            platform_find_host(job->platform, weak->to, weak->place, error) < 0))
            return false;
    }
    return true;
}

/* A cube mesh can take seconds to build, so its job is first checked by the numbers alone. */
static bool load_mesh(Job *job, Inputs *inputs, GError **error)
{
    const Scenario *scenario = job->scenario;
    int m = scenario->mesh.cubes;
    if (!scenario->mesh.file && (!settle_ranks(job, TETS_PER_CUBE * m * m * m, error) ||
                                 !estimate_check_mesh(TETS_PER_CUBE * pow(m, 3), scenario, error)))
        return false;
    job->base = inputs_mesh(inputs, scenario, error);
    if (!job->base)
        return false;
    job->mesh = job->base->mesh;
    job->problem = problem_with_solution((Solution)scenario->problem.solution, &job->base->frame);
    int n = 1 << scenario->mesh.refinements;
    job->unknowns = scenario->mesh.file ? mesh_unknowns(job->mesh, n) : cube_unknowns(m, n);
    notes_add_all(job->notes, job->base->notes);
    return settle_ranks(job, job->mesh->cell_count, error);
}

static bool prepare(Job *job, Inputs *inputs, bool elsewhere, GError **error)
{
    Scenario *scenario = job->scenario;
    job->platform = inputs_platform(inputs, scenario, error);
    if (!job->platform || !resolve_slow_hosts(job, error) || !check_weak_links(job, error) ||
        !load_mesh(job, inputs, error))
        return false;
    if (job->platform->has_coordinates && scenario->platform.latency_scale != 1)
        return FAIL(error,
                    "%s: latency_scale cannot reach the coordinates of a Vivaldi zone; edit those",
                    scenario_place(scenario, "platform.latency_scale"));
    job->layout = inputs_layout(inputs, scenario, job->mesh);
    job->placement = inputs_placement(inputs, scenario, job->platform, job->layout, error);
    if (!job->placement || !hazards_settle(job, inputs, error))
        return false;
    if (scenario->engine == ENGINE_AUTO)
        scenario->engine = (int)estimate_best_engine(job);
    if (scenario->engine == ENGINE_FOLDED && !proxy_choose(job, error))
        return false;
    if (scenario->engine == ENGINE_NATIVE)
        return elsewhere || estimate_check(job, error);
    notes_add_all(job->notes, job->platform->notes);
    return check_node_memory(job, error) && estimate_check(job, error);
}

Job *job_create(Scenario *scenario, Inputs *inputs, bool elsewhere, GError **error)
{
    g_autoptr(Job) job = g_new0(Job, 1);
    job->scenario = scenario;
    job->strikes = g_array_new(false, true, sizeof(Strike));
    job->speed_scales = g_hash_table_new(NULL, NULL);
    job->notes = g_ptr_array_new_with_free_func(g_free);
    return prepare(job, inputs, elsewhere, error) ? g_steal_pointer(&job) : NULL;
}

void job_free(Job *job)
{
    if (!job)
        return;
    scenario_free(job->scenario);
    g_array_unref(job->strikes);
    if (job->trace.strikes)
        g_array_unref(job->trace.strikes);
    g_hash_table_unref(job->speed_scales);
    g_ptr_array_unref(job->notes);
    g_free(job);
}

static void free_any(void *job)
{
    job_free(job);
}

GPtrArray *jobs_create(void)
{
    return g_ptr_array_new_with_free_func(free_any);
}

bool job_has_faults(const Job *job)
{
    return job->strikes->len > 0 || job->log || scenario_has_random_faults(job->scenario) ||
           job->scenario->recovery.strategy == STRATEGY_CHECKPOINT;
}

double job_mtbf_s(const Job *job)
{
    const RandomKeys *random = &job->scenario->faults.random;
    double rate = job->trace.mtbf_s > 0 ? 1 / job->trace.mtbf_s : 0;
    if (scenario_has_random_faults(job->scenario))
        rate += random->node_mtbf_s == UNSET ? 1 / random->system_mtbf_s
                                             : job->placement->node_count / random->node_mtbf_s;
    return rate > 0 ? 1 / rate : HUGE_VAL;
}

bool job_solves_locally(const Job *job)
{
    const Scenario *scenario = job->scenario;
    return scenario->recovery.strategy >= STRATEGY_LR &&
           scenario->recovery.strategy <= STRATEGY_DN && scenario->recovery.n_healthy != 0;
}

int job_supermen_per_rank(const Job *job)
{
    return job_solves_locally(job) ? (int)ceil(job->scenario->recovery.eta) : 1;
}

SolveSetup job_solve_setup(const Job *job)
{
    const Scenario *scenario = job->scenario;
    return (SolveSetup){
        .region = {.layout = job->layout,
                   .coarsest = COARSEST_REFINEMENT,
                   .finest = scenario->mesh.refinements,
                   .cycle = {(Method)scenario->solver.cycle, scenario->solver.pre,
                             scenario->solver.post, scenario->solver.coarse_tolerance},
                   .problem = &job->problem},
        .recovery = {.healthy_cycles = MAX(scenario->recovery.n_healthy, 0),
                     .automatic = scenario->recovery.n_healthy == HEALTHY_AUTO,
                     .faulty_cycles = MAX(scenario->recovery.n_faulty, 0),
                     .eta = scenario->recovery.eta,
                     .local = (Method)scenario->recovery.local},
        .tolerance = scenario->solver.tolerance,
        .max_cycles = scenario->solver.max_cycles,
    };
}

/* A rank is pinned to a core, or to an equal share of one, whatever the node's other ranks do. */
static double rank_flop_per_s(const Job *job, int host)
{
    const Scenario *scenario = job->scenario;
    const HostGroup *group = platform_group(job->platform, host);
    int ranks = 0;
    placement_ranks_on(job->placement, host, &ranks);
    double scale = scenario->platform.speed_scale * (ranks == 0 ? scenario->spares.speed_scale : 1);
    const double *own_scale = g_hash_table_lookup(job->speed_scales, GINT_TO_POINTER(host));
    int slots = placement_slots(scenario, job->platform, host);
    double crowding = fmin(1, ((ranks ? ranks : slots) - 1.0) / fmax(1, group->cores - 1));
    return group->flop_per_s * scale * (own_scale ? *own_scale : 1) *
           fmin(1, (double)group->cores / slots) *
           (1 - crowding * (1 - job->platform->properties.loaded_speed));
}

double job_seconds(const Job *job, int host, Work work)
{
    const PlatformProperties *properties = &job->platform->properties;
    return (work.interior_flop + properties->surface_cost * work.surface_flop +
            properties->coarse_cost * work.coarse_flop + properties->visit_cost * work.visits) /
           rank_flop_per_s(job, host);
}

char *job_machine_signature(const Job *job)
{
    const Scenario *scenario = job->scenario;
    return inputs_signature(scenario,
                            WORDS("engine", "mesh.cubes", "mesh.file", "platform", "job",
                                  scenario->job.mapping == MAPPING_RANDOM ? "seed" : NULL));
}

char *job_numerics_signature(const Job *job)
{
    return inputs_signature(job->scenario, WORDS("mesh", "folded", "problem", "solver"));
}

char *job_solve_signature(const Job *job, bool faulty)
{
    const Scenario *scenario = job->scenario;
    g_autofree char *machine = job_machine_signature(job);
    g_autofree char *solve = job_numerics_signature(job);
    g_autofree char *faults =
        faulty ? inputs_signature(scenario, WORDS("seed", "spares", "recovery", "faults")) : NULL;
    return g_strconcat(EXAFAULT_VERSION, job->platform->digest, job->base->digest,
                       job->placement->digest, machine, solve, faults,
                       faulty && job->log ? job->log->digest : NULL, NULL);
}
