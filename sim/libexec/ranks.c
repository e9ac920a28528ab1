/* exafault-ranks: the process in which all ranks of a user's program run. Its arguments are the
 * descriptors of its channel, and an order. It is a program of its own because it defines MPI and
 * parts of the C library. */
#include "sim/base/computer.h"
#include "sim/engines/program/program.h"
#include "sim/job/prepare.h"
#include "sim/runner/channel.h"
#include "sim/runner/order.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>

static Channel channel; /* under a debugger it has no pipe */
static double start_s;

static void send_outcome(Outcome *outcome)
{
    const ProgramFigures *figures = &outcome->program;
    outcome->usage.wall_s = computer_clock_s() - start_s;
    if (channel.pipe >= 0)
        channel_send(&channel, &(ChannelMessage){MESSAGE_OUTCOME, .outcome = *outcome});
    else
        fprintf(stderr, "exafault: %s%s%s\n", PROGRAM_STATUS_WORDS[figures->status],
                figures->cause ? ": " : "", figures->cause ? figures->cause : "");
}

static void send_error(const GError *error)
{
    if (channel.pipe >= 0)
        channel_send_error(&channel, error);
    else
        fprintf(stderr, "exafault: %s\n", error->message);
}

static void send_last_words(const char *text)
{
    channel_send_last_words(&channel, text);
}

static int take_descriptor(const char *text)
{
    int descriptor = (int)strtol(text, NULL, 10);
    fcntl(descriptor, F_SETFD, FD_CLOEXEC);
    return descriptor;
}

int main(int argc, char **argv)
{
    if (argc < 5) {
        fputs("exafault-ranks is started by 'exafault mpirun'\n", stderr);
        return EXIT_BAD_INPUT;
    }
    start_s = computer_clock_s();
    GError *error = NULL;
    Order order = {0};
    bool is_read = order_from_arguments(argv + 3, &order, &error);
    channel = (Channel){take_descriptor(argv[1]), take_descriptor(argv[2]), order.task};
    const Job *job = is_read ? job_prepare(order.scenario, inputs_create(), false, &error) : NULL;
    if (!job) {
        send_error(error);
        return error->code;
    }
    program_run(&(SolveRequest){job, order.with_faults, order.exports},
                (ProgramListener){send_outcome, send_error, send_last_words});
}
