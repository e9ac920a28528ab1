#include "sim/engines/program/watchdog.h"

#include "sim/engines/program/output.h"
#include "sim/engines/ranks/clock.h"
#include "sim/engines/ranks/process.h"

#include <dlfcn.h>
#include <errno.h>
#include <pthread.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

/* Past the limit: when the handler itself stops the run, and when it gives that up. */
enum { UNHEEDED_S = 2, HOPELESS_S = 6 };

static void (*say)(const char *text);
static volatile sig_atomic_t seconds_run;

static _Noreturn void give_up(const char *text)
{
    running_process = NULL;
    say(text);
    _exit(EXIT_DONE);
}

static void crash(const char *how, int exit_code)
{
    static char first[200];
    if (*first)
        give_up(first);
    snprintf(
        first, sizeof first,
        "rank %d %s, and has damaged the memory of all; build the program with -fsanitize=address",
        running_process ? running_process->rank : NO_RANK, how);
    process_crash(how, exit_code);
}

static void on_crash(int number)
{
    char how[64];
    snprintf(how, sizeof how, "crashed with SIG%s", sigabbrev_np(number));
    crash(how, EXIT_SIGNALLED + number);
}

static void on_sanitizer_report(void)
{
    crash("was stopped by a sanitizer", EXIT_JOB_FAILED);
}

static void on_second(int number)
{
    (void)number;
    int saved = errno;
    output_trim();
    double late_s = ++seconds_run - runtime.job->program.keys.wall_limit_s;
    if (late_s >= HOPELESS_S)
        give_up("the program reached program.wall_limit, and could not be stopped in order");
    if (late_s >= 0) {
        runtime.is_out_of_wall_time = true;
        clock_interrupt();
    }
    if (late_s >= UNHEEDED_S && !runtime.is_ending)
        runtime_check_wall_time();
    errno = saved;
}

/* The library's own callers of exit, such as err, do not come by our replacement. */
static void on_library_exit(int code, void *context)
{
    Process *self = running_process;
    if (self) {
        on_exit(on_library_exit, context);
        process_exit(self, code, true);
    }
    if (getpid() == GPOINTER_TO_INT(context))
        crash("exited", MAX(code, 1));
}

static void leave_rank(void)
{
    running_process = NULL;
}

static void handle(int number, void (*handler)(int))
{
    struct sigaction action = {.sa_handler = handler,
                               .sa_flags = SA_ONSTACK | SA_NODEFER | SA_RESTART};
    sigaction(number, &action, NULL);
}

void watchdog_start(void (*last_words)(const char *text))
{
    say = last_words;
    void (*set_death_callback)(void (*callback)(void)) = NULL;
    *(void **)&set_death_callback = dlsym(RTLD_DEFAULT, "__sanitizer_set_death_callback");
    if (set_death_callback)
        set_death_callback(on_sanitizer_report);
    static const int CRASHES[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP};
    for (size_t i = 0; i < G_N_ELEMENTS(CRASHES); i++)
        handle(CRASHES[i], on_crash);
    handle(SIGPIPE, SIG_IGN);
    on_exit(on_library_exit, GINT_TO_POINTER(getpid()));
    pthread_atfork(NULL, NULL, leave_rank);
    if (runtime.is_debugged)
        return;
    handle(SIGALRM, on_second);
    setitimer(ITIMER_REAL, &(struct itimerval){{1, 0}, {1, 0}}, NULL);
}
