/* A rank has a process number, a host name and signals of its own. No real signal is ever sent, not
 * even from a thread or a child of the program. */
#include "sim/engines/libc/replace.h"
#include "sim/engines/ranks/clock.h"
#include "sim/engines/ranks/process.h"

#include <errno.h>
#include <pthread.h>
#include <simgrid/host.h>
#include <string.h>
#include <sys/time.h>

/* Above the largest that Linux gives out, so that even a bare system call reaches nobody. */
enum { PARENT_PID = 4999999, FIRST_PID };

typedef void (*SignalHandler)(int number);

REPLACE(pid_t, getpid, (void))
{
    return running_process ? FIRST_PID + running_process->rank : ORIGINAL(getpid)();
}

REPLACE(pid_t, getppid, (void))
{
    return running_process ? PARENT_PID : ORIGINAL(getppid)();
}

REPLACE(int, gethostname, (char *name, size_t length))
{
    if (!running_process)
        return ORIGINAL(gethostname)(name, length);
    g_strlcpy(name, sg_host_get_name(runtime.network->hosts[running_process->host]), length);
    return 0;
}

static int fail(int cause)
{
    errno = cause;
    return -1;
}

static struct sigaction *action_of(Process *process, int number)
{
    LibcState *state = &process->libc;
    if (!state->signal_actions)
        state->signal_actions = g_new0(struct sigaction, NSIG);
    return &state->signal_actions[number];
}

REPLACE(int, sigaction, (int number, const struct sigaction *action, struct sigaction *old))
{
    if (!running_process)
        return ORIGINAL(sigaction)(number, action, old);
    if (number < 1 || number >= NSIG || (action && (number == SIGKILL || number == SIGSTOP)))
        return fail(EINVAL);
    struct sigaction *own = action_of(running_process, number);
    struct sigaction before = *own;
    *own = action ? *action : before;
    if (old)
        *old = before;
    return 0;
}

REPLACE(SignalHandler, signal, (int number, SignalHandler handler))
{
    struct sigaction old = {0};
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    return own_sigaction(number, &action, &old) == 0 ? old.sa_handler : SIG_ERR;
}

/* What `signal` is called under strict ISO C. */
REPLACE(SignalHandler, __sysv_signal, (int number, SignalHandler handler))
{
    return own_signal(number, handler);
}

static bool is_harmless(int number)
{
    return number == SIGCHLD || number == SIGCONT || number == SIGURG || number == SIGWINCH;
}

/* A rank's handler runs only for a signal that it sends itself. */
static void deliver(Process *self, Process *target, int number)
{
    const struct sigaction *action = action_of(target, number);
    if (action->sa_handler == SIG_IGN || (action->sa_handler != SIG_DFL && target != self))
        return;
    if (action->sa_handler != SIG_DFL) {
        if (action->sa_flags & SA_SIGINFO)
            action->sa_sigaction(number, &(siginfo_t){.si_signo = number}, NULL);
        else
            action->sa_handler(number);
        return;
    }
    if (is_harmless(number))
        return;
    if (number == SIGABRT && target == self)
        process_abort(self, "sent itself SIGABRT");
    const char *name = sigabbrev_np(number) ? sigabbrev_np(number) : "RT";
    g_autofree char *cause = target == self
                                 ? g_strdup_printf("sent itself SIG%s", name)
                                 : g_strdup_printf("got SIG%s from rank %d", name, self->rank);
    if (target == self)
        process_die(self, cause);
    process_kill(target, cause);
}

REPLACE(int, kill, (pid_t pid, int number))
{
    Process *self = running_process;
    if (number < 0 || number >= NSIG)
        return fail(EINVAL);
    if (!self)
        return fail(EPERM);
    clock_synchronise(self);
    clock_resume(self);
    Rank rank = pid == 0 ? self->rank : MAX(pid, 0) - FIRST_PID;
    if (rank < 0 || rank >= (Rank)runtime.processes->len) {
        notes_add(runtime.notes, "A signal for a process that is no rank was not sent.");
        return fail(EPERM);
    }
    if (runtime_process(rank)->state != PROCESS_RUNNING)
        return fail(ESRCH);
    if (number != 0)
        deliver(self, runtime_process(rank), number);
    return 0;
}

REPLACE(int, raise, (int number))
{
    return own_kill(0, number);
}

REPLACE(int, killpg, (pid_t group, int number))
{
    return own_kill(group > 0 ? -group : 0, number);
}

REPLACE(int, sigqueue, (pid_t pid, int number, union sigval value))
{
    (void)value;
    return own_kill(pid, number);
}

REPLACE(int, tgkill, (pid_t pid, pid_t thread, int number))
{
    (void)thread;
    return own_kill(pid, number);
}

REPLACE(int, pthread_kill, (pthread_t thread, int number))
{
    return pthread_equal(thread, pthread_self()) && own_raise(number) == 0 ? 0 : EPERM;
}

static void note_timer(void)
{
    notes_add(runtime.notes, "The program set a timer with alarm or setitimer, which never fires.");
}

REPLACE(unsigned, alarm, (unsigned seconds))
{
    if (running_process && seconds > 0)
        note_timer();
    return 0;
}

REPLACE(int, setitimer, (int which, const struct itimerval *value, struct itimerval *old))
{
    if (!running_process)
        return ORIGINAL(setitimer)(which, value, old);
    note_timer();
    if (old)
        *old = (struct itimerval){0};
    return 0;
}
