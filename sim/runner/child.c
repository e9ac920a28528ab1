#include "sim/runner/child.h"

#include "sim/base/files.h"
#include "sim/base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef EXAFAULT_SANITIZE
#include <sanitizer/lsan_interface.h>
#endif

static const int STOP_SIGNALS[] = {SIGINT, SIGTERM, SIGHUP};
enum { PATIENCE_MS = 3000 };

static volatile sig_atomic_t caught_signal;

static void note_signal(int number)
{
    caught_signal = number;
}

/* A hang-up that is being ignored, as under nohup, stays ignored. */
static void handle_stop_signals(void (*handler)(int))
{
    for (size_t i = 0; i < G_N_ELEMENTS(STOP_SIGNALS); i++) {
        struct sigaction old;
        sigaction(STOP_SIGNALS[i], NULL, &old);
        if (old.sa_handler != SIG_IGN || STOP_SIGNALS[i] != SIGHUP)
            sigaction(STOP_SIGNALS[i], &(struct sigaction){.sa_handler = handler}, NULL);
    }
}

void child_catch_signals(void)
{
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    handle_stop_signals(note_signal);
}

bool child_interrupted(void)
{
    return caught_signal != 0;
}

/* MPI ranks are in no group of ours. They end a moment after their launcher. */
static void reap_orphans(void)
{
    for (int waited_ms = 0; waited_ms < PATIENCE_MS && waitpid(-1, NULL, WNOHANG) >= 0; waited_ms++)
        g_usleep(1000);
}

bool child_release_signals(GError **error)
{
    reap_orphans();
    handle_stop_signals(SIG_DFL);
    if (!caught_signal)
        return true;
    g_clear_error(error);
    error_set(error, EXIT_SIGNALLED + caught_signal, "interrupted (%s); the engines were stopped",
              g_strsignal(caught_signal));
    return false;
}

pid_t child_fork(void)
{
    pid_t parent = getpid();
    fflush(NULL);
    pid_t pid = fork();
    if (pid != 0)
        return pid;
    handle_stop_signals(SIG_DFL);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent)
        _exit(EXIT_INTERNAL);
    return 0;
}

void child_exit(void)
{
#ifdef EXAFAULT_SANITIZE
    __lsan_do_leak_check();
#endif
    _exit(EXIT_DONE);
}

bool child_start(Child *child, void (*body)(void *context, Channel channel), void *context,
                 GError **error)
{
    int ends[2];
    int log = file_in_memory("");
    pid_t pid = log >= 0 && pipe2(ends, O_CLOEXEC) == 0 ? child_fork() : -1;
    if (pid < 0)
        return FAIL_INTERNAL(error, "cannot start an engine: %s", g_strerror(errno));
    setpgid(pid, pid);
    if (pid == 0) {
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
        dup2(log, STDOUT_FILENO);
        dup2(log, STDERR_FILENO);
        close(ends[0]);
        body(context, (Channel){ends[1], log, 0});
        _exit(EXIT_DONE);
    }
    close(ends[1]);
    *child = (Child){pid, ends[0], log, g_string_new(NULL)};
    return true;
}

bool child_read(Child *child, GPtrArray *messages)
{
    char chunk[16384];
    ssize_t got = read(child->pipe, chunk, sizeof chunk);
    if (got <= 0)
        return got < 0 && errno == EINTR;
    GString *unread = g_string_append_len(child->unread, chunk, got);
    size_t used = 0;
    for (const char *end = NULL; (end = memchr(unread->str + used, '\n', unread->len - used));) {
        const char *line = unread->str + used;
        size_t length = (size_t)(end - line) + 1;
        ChannelMessage *message = channel_parse(line, length);
        if (message)
            g_ptr_array_add(messages, message);
        else if (length > 1 && write(child->log, line, length) < 0)
            break;
        used += length;
    }
    g_string_erase(unread, 0, (gssize)used);
    return true;
}

char *child_describe_failure(int wait_status)
{
    if (WIFEXITED(wait_status))
        return WEXITSTATUS(wait_status)
                   ? g_strdup_printf("exited with status %d", WEXITSTATUS(wait_status))
                   : NULL;
    int number = WTERMSIG(wait_status);
    return g_strdup_printf("was killed by signal %d (%s)%s", number, g_strsignal(number),
                           number == SIGKILL ? ", perhaps for lack of memory" : "");
}

char *child_telling_line(int log)
{
    char text[8192] = {0};
    if (pread(log, text, sizeof text - 1, 0) <= 0)
        return NULL;
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (char **line = lines; *line; line++) {
        g_strstrip(*line);
        if (**line && !strchr("=-#", **line) && !g_str_has_prefix(*line, "Backtrace"))
            return text_printable(*line);
    }
    return NULL;
}

/* Orphans come to us, since we are their subreaper. An MPI rank is in no group of ours, but dies
 * with the launcher's proxy, which ends when the launcher does. */
static void reap_group(pid_t group, int *wait_status)
{
    kill(-group, SIGTERM);
    for (int waited_ms = 0;;) {
        int status = 0;
        pid_t ended = waitpid(-group, &status, WNOHANG);
        if (ended < 0 && errno != EINTR)
            return;
        if (ended == group)
            *wait_status = status;
        if (ended > 0)
            continue;
        g_usleep(1000);
        if (++waited_ms == PATIENCE_MS)
            kill(-group, SIGKILL);
    }
}

char *child_finish(Child *child)
{
    int status = 0;
    reap_group(child->pid, &status);
    g_autofree char *failure = child_describe_failure(status);
    g_autofree char *line = child_telling_line(child->log);
    close(child->pipe);
    close(child->log);
    g_string_free(child->unread, true);
    *child = (Child){0};
    return line ? g_steal_pointer(&line)
                : g_strconcat("it ", failure ? failure : "gave no result", NULL);
}
