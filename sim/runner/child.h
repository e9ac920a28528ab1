/* Child processes that never outlive the program, and signals that ask it to stop. */
#pragma once

#include "sim/runner/channel.h"

#include <sys/types.h>

/* Catches SIGINT, SIGTERM and SIGHUP from now on, so that the children can be ended first. */
void child_catch_signals(void);

/* Gives those signals their usual effect again; an error if one came in between. */
bool child_release_signals(GError **error);

/* True once one has come. */
bool child_interrupted(void);

/* A child in a process group of its own, which speaks through a channel. */
typedef struct {
    pid_t pid;
    int pipe;
    int log; /* a file with all else that it printed */
    GString *unread;
} Child;

/* Runs `body` in a new process, which ends when it returns. */
bool child_start(Child *child, void (*body)(void *context, Channel channel), void *context,
                 GError **error);

/* Reads what has arrived, and appends each whole ChannelMessage to `messages`. False at the end. */
bool child_read(Child *child, GPtrArray *messages);

/* Ends the child and all that it started. Returns the telling line of its log, or else how it
 * ended; the caller frees that. */
char *child_finish(Child *child);

/* A fork whose child dies with its parent. */
pid_t child_fork(void);

/* Ends such a child without its parent's exit handlers. With sanitizers, a leak makes it fail. */
_Noreturn void child_exit(void);

/* "was killed by ...", "exited with status ...", or NULL for success. */
char *child_describe_failure(int wait_status);

/* The first line of a log that is no backtrace or boilerplate, or NULL. */
char *child_telling_line(int log);
