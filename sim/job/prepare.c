#include "sim/job/prepare.h"

#include "sim/base/text.h"
#include "sim/job/estimate.h"
#include "sim/job/spares.h"
#include "sim/workload/proxy.h"
#include "solver/mesh/cube.h"

#include <math.h>

enum { DEFAULT_WINDOW_RANKS = 512 };

static bool request_ranks(Machine *machine, Scenario *scenario, int cells, GError **error)
{
    int ranks = scenario->job.ranks == UNSET ? cells : scenario->job.ranks;
    if (ranks > cells)
        return FAIL(error,
                    "%s: job.ranks is %d, but the mesh has only %d tetrahedra to share out; "
                    "lower it or use a larger base mesh",
                    scenario_place(scenario, "job.ranks"), ranks, cells);
    machine->request = placement_request(scenario, machine->platform, ranks);
    int nodes = 0;
    return placement_count_nodes(&machine->request, machine->platform, &nodes, error);
}

/* A cube mesh can take seconds to build, so its job is first checked by the numbers alone. */
static bool place_workload(Job *job, Scenario *scenario, Inputs *inputs, GError **error)
{
    Machine *machine = &job->machine;
    int cube_cells = TETS_PER_CUBE * (int)pow(scenario->mesh.cubes, 3);
    if (!scenario->mesh.file && (!request_ranks(machine, scenario, cube_cells, error) ||
                                 !estimate_check_mesh(cube_cells, scenario, error)))
        return false;
    const BaseMesh *base = inputs_mesh(inputs, scenario, error);
    if (!base || !request_ranks(machine, scenario, base->mesh->cell_count, error))
        return false;
    notes_add_all(job->notes, base->notes);
    const Layout *layout = inputs_layout(inputs, scenario, base->mesh, machine->request.ranks);
    machine->placement =
        inputs_placement(inputs, &machine->request, machine->platform, layout, error);
    return machine->placement && workload_init(&job->workload, scenario, base, layout, error);
}

static bool place_program(Job *job, Scenario *scenario, Inputs *inputs, GError **error)
{
    Machine *machine = &job->machine;
    if (!program_init(&job->program, scenario, job->notes, error) ||
        !request_ranks(machine, scenario, G_MAXINT, error))
        return false;
    machine->placement =
        inputs_placement(inputs, &machine->request, machine->platform, NULL, error);
    return machine->placement != NULL;
}

static bool uses_checkpoints(Scenario *scenario)
{
    const GArray *strategies = scenario->campaign.strategies;
    bool used = scenario->recovery.strategy == STRATEGY_CHECKPOINT;
    for (guint i = 0; i < strategies->len; i++)
        used |= checkpoint_is_used(g_array_index(strategies, Strategy, i),
                                   scenario->campaign.chained == true);
    return used && !scenario_is_program(scenario);
}

static bool prepare_faults(Job *job, Scenario *scenario, Inputs *inputs, GError **error)
{
    const Machine *machine = &job->machine;
    SubdomainLocator locator =
        job_is_program(job) ? program_locator(&job->program) : workload_locator(&job->workload);
    if (!schedule_init(&job->faults, scenario, machine, locator, inputs_logs(inputs), job->notes,
                       error))
        return false;
    job->machine.covered_domain = schedule_largest_domain(&job->faults, machine);
    if (uses_checkpoints(scenario) &&
        !checkpoint_settings_init(&job->workload.checkpoints, scenario, machine, &job->faults,
                                  job->notes, error))
        return false;
    job->spare_ranks_wanted = spares_ranks_wanted(job, scenario);
    if (!spares_choose_nodes(job, scenario, &job->machine.spares, error))
        return false;
    spares_note_placement(machine, job->notes);
    const PlatformProperties *properties = &machine->platform->properties;
    if (schedule_largest_domain(&job->faults, NULL) >= DOMAIN_BOARD && !properties->has_packaging)
        notes_add(job->notes,
                  "The platform does not say how nodes are packaged, so a board is %d consecutive "
                  "hosts and a rack %d.",
                  properties->nodes_per_board, properties->nodes_per_rack);
    return events_check_nodes(scenario->faults.events, machine, error);
}

static bool check_node_memory(const Job *job, Scenario *scenario, GError **error)
{
    const Workload *workload = &job->workload;
    const Placement *placement = job->machine.placement;
    double cells_per_rank = ceil((double)workload->mesh->cell_count / placement->ranks);
    double rank_bytes =
        cells_per_rank * region_bytes_per_cell(&workload->problem, workload->size.refinements);
    for (int node = 0; node < placement->node_count; node++) {
        int host = placement->host_of_node[node];
        double has = platform_group(job->machine.platform, host)->memory_bytes;
        double needs = rank_bytes * fmin(machine_slots(&job->machine, host), placement->ranks);
        if (has > 0 && needs > has)
            return FAIL(error,
                        "%s: the job needs %s of memory on each node, and the platform's nodes "
                        "have %s; lower mesh.refinements or job.ranks_per_node, or use more ranks",
                        scenario_place(scenario, "mesh.refinements"), text_si(needs, "B").text,
                        text_si(has, "B").text);
    }
    return true;
}

static bool check_fault_kinds(const Job *job, Scenario *scenario, GError **error)
{
    const GArray *slowdowns = job->faults.slowdowns;
    for (guint i = 0; job->engine == ENGINE_NATIVE && i < slowdowns->len; i++)
        if (g_array_index(slowdowns, Slowdown, i).is_on_links)
            return FAIL(error,
                        "%s: the native engine cannot slow a real link down; use smpi or folded",
                        g_array_index(slowdowns, Slowdown, i).links.place);
    if (proxy_is_whole(&job->workload) || !schedule_flips_bits(&job->faults) ||
        scenario_is_campaign(scenario))
        return true;
    bool is_random = job->faults.random.kind == KIND_BIT_FLIP;
    return FAIL(error,
                "%s: what a bit flip costs depends on the value that it strikes, which a proxy "
                "does not have; take a smaller mesh, or compute all of this one with "
                "folded.refinements%s",
                scenario_place(scenario, is_random ? "faults.random.kind" : "faults.events"),
                job->workload.mesh_file ? "" : " and folded.cubes");
}

static bool prepare_engine(Job *job, Scenario *scenario, bool elsewhere, GError **error)
{
    job->engine = scenario->engine == ENGINE_AUTO ? estimate_best_engine(job) : scenario->engine;
    if (job->engine == ENGINE_NATIVE) {
        job->machine.spares.most_ranks = spares_most_processes(job);
        /* Real processes take their own time for both. */
        job->workload.communicator_time.is_automatic = job->workload.setup_time.is_automatic =
            false;
        return elsewhere || estimate_check(job, scenario, error);
    }
    job->effort = scenario->folded.effort == UNSET ? DEFAULT_EFFORT : scenario->folded.effort;
    job->window_ranks =
        scenario->folded.window == UNSET ? DEFAULT_WINDOW_RANKS : scenario->folded.window;
    if (job->engine == ENGINE_FOLDED &&
        !proxy_choose(&job->workload, scenario, &job->workload.computed, job->notes, error))
        return false;
    notes_add_all(job->notes, job->machine.platform->notes);
    return check_node_memory(job, scenario, error) && estimate_check(job, scenario, error);
}

static Scenario *with_defaults_written_out(Scenario *given, const Job *job)
{
    ScenarioDraft draft = *given;
    const PlacementRequest *request = &job->machine.request;
    draft.engine = job->engine;
    draft.job.ranks = request->ranks;
    if (!request->is_per_core)
        draft.job.ranks_per_node = (NumberOrKeyword){.whole = request->ranks_per_node};
    draft.spares.nodes = job->machine.spares.nodes;

    const FaultSchedule *faults = &job->faults;
    if (faults->has_random) {
        draft.faults.random.distribution = (int)faults->random.family;
        draft.faults.random.domain = (int)faults->random.domain;
        draft.faults.random.shape =
            faults->random.family == EXPONENTIAL ? UNSET : faults->random.shape;
    }
    if (faults->has_logged) {
        if (!scenario_is_campaign(given)) /* whose replicas start anywhere by default */
            draft.faults.trace.start_s = faults->logged.start_s;
        draft.faults.trace.time_scale = faults->logged.time_scale;
        if (isfinite(faults->repair_s))
            draft.spares.repair_time.seconds = faults->repair_s;
    }

    if (job_is_program(job)) {
        draft.program = job->program.keys;
        draft.faults.timing = TIMING_INSTANT;
    }
    const Workload *workload = &job->workload;
    if (workload->checkpoints.rule == INTERVAL_DALY)
        draft.recovery.checkpoint.interval.keyword = KEYWORD_DALY;
    else if (uses_checkpoints(given))
        draft.recovery.checkpoint.interval.seconds = workload->checkpoints.interval_s;
    if (job->engine == ENGINE_FOLDED) {
        draft.folded.cubes = workload->mesh_file ? UNSET : workload->computed.cubes;
        draft.folded.refinements = workload->computed.refinements;
        draft.folded.effort = job->effort;
    }
    return scenario_copy(&draft);
}

static bool prepare_solver(Job *job, Scenario *scenario, Inputs *inputs, bool elsewhere,
                           GError **error)
{
    return place_workload(job, scenario, inputs, error) &&
           prepare_faults(job, scenario, inputs, error) &&
           prepare_engine(job, scenario, elsewhere, error) &&
           check_fault_kinds(job, scenario, error);
}

static bool prepare_program(Job *job, Scenario *scenario, Inputs *inputs, GError **error)
{
    job->engine = ENGINE_SMPI;
    notes_add_all(job->notes, job->machine.platform->notes);
    return place_program(job, scenario, inputs, error) &&
           prepare_faults(job, scenario, inputs, error) &&
           estimate_check_program(job, scenario, error);
}

Job *job_prepare(Scenario *scenario, Inputs *inputs, bool elsewhere, GError **error)
{
    g_autoptr(Job) job = g_new0(Job, 1);
    job->notes = g_ptr_array_new_with_free_func(g_free);
    const Platform *platform = inputs_platform(inputs, scenario, error);
    if (!platform || !machine_init(&job->machine, platform, scenario, error) ||
        !(scenario_is_program(scenario) ? prepare_program(job, scenario, inputs, error)
                                        : prepare_solver(job, scenario, inputs, elsewhere, error)))
        return NULL;
    job->scenario = with_defaults_written_out(scenario, job);
    job->program.keys = job->scenario->program;
    return g_steal_pointer(&job);
}
