#include "sim/engines/ranks/process.h"

#include "sim/base/text.h"
#include "sim/engines/ranks/clock.h"
#include "solver/support/memory.h"

#include <math.h>
#include <simgrid/engine.h>
#include <simgrid/host.h>
#include <stdio.h>
#include <unistd.h>

/* As a shell gives a process. Only the pages that are touched take memory. */
enum { STACK_BYTES = 8 << 20, SIGNAL_STACK_BYTES = 1 << 20 };

typedef struct {
    Process process;
    Image *image;
    char **arguments;
} Launch;

/* So that an overflow can be reported. Ranks may be threads, but only one of them runs. */
static void use_signal_stack(void)
{
    static char stack[SIGNAL_STACK_BYTES];
    stack_t present;
    if (sigaltstack(NULL, &present) == 0 && present.ss_size < sizeof stack)
        sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);
}

static void run(void *context)
{
    Launch *launch = context;
    Process *self = &launch->process;
    use_signal_stack();
    self->is_loading = true;
    clock_start(self);
    GError *error = NULL;
    self->instance = loader_instantiate(launch->image, runtime.is_debugged, &error);
    if (!self->instance)
        runtime_stop(PROGRAM_ABORTED, "rank %d could not start: %s", self->rank, error->message);
    runtime.handles_errors |= self->instance->handles_errors;
    clock_now_s(self);
    self->is_loading = false;
    clock_resume(self);
    int count = (int)g_strv_length(launch->arguments);
    process_exit(self, self->instance->main(count, launch->arguments, environ), true);
}

Process *process_start(Image *image, char *const *arguments, int host)
{
    Launch *launch = g_new0(Launch, 1);
    *launch = (Launch){{.rank = (Rank)runtime.processes->len,
                        .host = host,
                        .heir = NO_RANK,
                        .fiber = {.body = run, .context = launch, .stack_bytes = STACK_BYTES},
                        .clock_s = simgrid_get_clock(),
                        .flop_per_s = machine_flop_per_s(&runtime.job->machine, host),
                        .activity_since_s = simgrid_get_clock()},
                       image,
                       g_strdupv((char **)(uintptr_t)arguments)};
    Process *process = &launch->process;
    libc_state_init(&process->libc, process->rank == 0);
    g_ptr_array_add(runtime.processes, process);
    runtime.living++;
    paje_set(runtime.paje, process->clock_s, process->rank, PAJE_PHASE, "running");
    fiber_start(&process->fiber);
    return process;
}

void process_abort_for_death(void)
{
    const Death *first = &runtime.figures.deaths[0];
    runtime_stop(PROGRAM_ABORTED, "rank %d %s at %s, and the program sets no error handler",
                 first->rank, first->cause, text_duration(first->time_s).text);
}

static void end(Process *process, ProcessState state)
{
    process->state = state;
    process->end_s = simgrid_get_clock();
    clock_set_activity(process, ACTIVITY_SLEEP, process->end_s);
    paje_cut(runtime.paje, process->end_s, process->rank);
    paje_set(runtime.paje, process->end_s, process->rank, PAJE_ACTIVITY, "idle");
    paje_set(runtime.paje, process->end_s, process->rank, PAJE_PHASE,
             state == PROCESS_DEAD ? "failed" : "finished");
    fiber_wake(&process->fiber);
    if (--runtime.living > 0)
        return;
    const ProgramFigures *figures = &runtime.figures;
    if (figures->death_count > 0 && !runtime.handles_errors)
        process_abort_for_death();
    if (figures->death_count == (int)runtime.processes->len)
        runtime_stop(PROGRAM_ABORTED, "every rank died; first rank %d, which %s",
                     figures->deaths[0].rank, figures->deaths[0].cause);
    runtime.on_end(PROGRAM_COMPLETED, NULL);
}

void process_kill(Process *process, const char *cause)
{
    *APPEND(runtime.figures.deaths, runtime.figures.death_count) =
        (Death){process->rank, simgrid_get_clock(),
                g_strdup(sg_host_get_name(runtime.network->hosts[process->host])), g_strdup(cause)};
    end(process, PROCESS_DEAD);
    runtime.on_death(process);
}

static _Noreturn void rest(Process *self)
{
    for (;;)
        clock_wait_until(self, HUGE_VAL, ACTIVITY_SLEEP);
}

void process_die(Process *self, const char *cause)
{
    if (self->is_loading)
        runtime_stop(PROGRAM_ABORTED, "rank %d %s, in a constructor", self->rank, cause);
    clock_synchronise(self);
    process_kill(self, cause);
    rest(self);
}

static void note_failure(const Process *self, int exit_code, const char *cause)
{
    if (!runtime.figures.cause)
        runtime.figures.cause = g_strdup_printf("rank %d %s", self->rank, cause);
    runtime_note_exit_code(exit_code);
}

void process_abort(Process *self, const char *cause)
{
    if (runtime.is_debugged)
        __builtin_trap();
    clock_synchronise(self);
    note_failure(self, EXIT_SIGNALLED + SIGABRT, cause);
    process_die(self, cause);
}

/* Those of a library that all ranks share are left out. */
static void run_exit_handlers(Process *self)
{
    GArray *handlers = self->libc.exit_handlers;
    while (handlers->len > 0) {
        ExitHandler handler = g_array_index(handlers, ExitHandler, handlers->len - 1);
        g_array_set_size(handlers, handlers->len - 1);
        if (loader_holds(self->instance, handler.library))
            handler.run(handler.argument);
    }
    loader_finalise(self->instance);
}

void process_exit(Process *self, int code, bool runs_handlers)
{
    code &= 0xff;
    if (runs_handlers && self->instance)
        run_exit_handlers(self);
    clock_synchronise(self);
    bool is_early = !self->has_left && (self->has_joined || code != 0 || self->is_loading);
    char cause[64];
    snprintf(cause, sizeof cause, "exited with status %d%s", code,
             is_early ? " before MPI_Finalize" : "");
    if (code != 0)
        note_failure(self, code, cause);
    if (is_early)
        process_die(self, cause);
    end(self, PROCESS_FINISHED);
    rest(self);
}

void process_crash(const char *how, int exit_code)
{
    const Process *self = running_process;
    runtime_note_exit_code(exit_code);
    if (runtime.copying_to)
        runtime_stop(PROGRAM_ABORTED,
                     "a buffer of the message from rank %d to rank %d is bad: it %s",
                     runtime.copying_from->rank, runtime.copying_to->rank, how);
    if (!self)
        runtime_stop(PROGRAM_ABORTED,
                     "the process %s outside any rank, in a thread of the program or over memory "
                     "that a rank has damaged; build the program with -fsanitize=address",
                     how);
    runtime_stop(PROGRAM_ABORTED, "rank %d %s%s%s", self->rank, how, self->call ? ", in " : "",
                 self->call ? self->call : "");
}
