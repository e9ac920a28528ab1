#include "sim/engines/program/program.h"

#include "sim/engines/mpi/failure.h"
#include "sim/engines/mpi/state.h"
#include "sim/engines/program/ending.h"
#include "sim/engines/program/injection.h"
#include "sim/engines/program/output.h"
#include "sim/engines/program/watchdog.h"
#include "sim/engines/ranks/process.h"

#include <unistd.h>

/* A guess, since each message under way has an actor too. */
enum { ACTORS_PER_RANK = 8 };

static struct {
    const SolveRequest *request;
    ProgramListener listener;
} run;

static _Noreturn void fail(const GError *error)
{
    run.listener.error(error);
    _exit(EXIT_DONE);
}

static void end(ProgramStatus status, const char *cause)
{
    runtime.is_ending = true;
    Outcome outcome;
    GError *error = NULL;
    if (!ending_conclude(status, cause, &run.request->exports, &outcome, &error))
        fail(error);
    run.listener.outcome(&outcome);
    _exit(EXIT_DONE);
}

static void report_deadlock(void)
{
    runtime_stop(PROGRAM_DEADLOCKED,
                 runtime.living == 1 ? "%d rank waits for ever" : "%d ranks wait for ever",
                 runtime.living);
}

static void start_ranks(Image *image, const Job *job)
{
    const ProgramKeys *keys = &job->program.keys;
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add(builder, keys->path);
    for (guint i = 0; i < keys->args->len; i++)
        g_strv_builder_add(builder, g_array_index(keys->args, char *, i));
    g_auto(GStrv) arguments = g_strv_builder_end(builder);
    const Placement *placement = job->machine.placement;
    for (Rank rank = 0; rank < placement->ranks; rank++)
        process_start(image, arguments, placement->host_of_rank[rank]);
    Group *world = group_of_range(0, placement->ranks);
    state_create_world(world);
    group_unref(world);
}

/* A debugger and a sanitizer can follow threads, but not SimGrid's own stacks. */
void program_run(const SolveRequest *request, ProgramListener listener)
{
    const Job *job = request->job;
    const Streams *streams = &request->exports.streams;
    run.request = request;
    run.listener = listener;
    GError *error = NULL;
    Actors actors = {ACTORS_PER_RANK * job->machine.placement->ranks,
                     .are_threads = streams->is_debugged || job->program.sanitizer};
#ifdef EXAFAULT_SANITIZE
    actors.are_threads = true;
#endif
    Image *image = loader_open(job->program.keys.path, "program.path", &error);
    Network *network = image ? network_create(&job->machine, actors, &error) : NULL;
    if (!network)
        fail(error);
    runtime = (Runtime){job,
                        request->with_faults,
                        network,
                        allocation_create(&job->machine, true, network_distance(network)),
                        .is_down = g_new0(bool, (gsize)job->machine.platform->host_count),
                        .processes = g_ptr_array_new(),
                        .known_dead = g_array_new(false, false, sizeof(Rank)),
                        .is_debugged = streams->is_debugged,
                        .timeline = timeline_create(),
                        .paje = request->exports.paje_path ? paje_create() : NULL,
                        .notes = g_ptr_array_new_with_free_func(g_free),
                        .on_death = failure_begin,
                        .on_end = end};
    runtime.slowdowns =
        slowdowns_create(request->with_faults ? job->faults.slowdowns : NULL, &runtime.allocation);
    output_begin(streams->are_shown);
    watchdog_start(listener.last_words);
    scheduler_init(network->hosts[job->machine.placement->host_of_rank[0]], report_deadlock);
    injection_start();
    start_ranks(image, job);
    scheduler_run();
    error_set(&error, EXIT_INTERNAL, "SimGrid ended the simulation before the program did");
    fail(error);
}
