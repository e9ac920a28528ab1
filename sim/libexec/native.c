/* exafault-native: one MPI process of the native engine. `exafault` starts it through mpiexec,
 * with an order as its arguments, and reads the outcome from its output. It is a program of its own
 * because a real MPI and SMPI define the same symbols. */
#include "sim/engines/native/native.h"
#include "sim/base/computer.h"
#include "sim/job/prepare.h"
#include "sim/runner/channel.h"
#include "sim/runner/order.h"

#include <mpi.h>
#include <signal.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <unistd.h>

static bool run(const Channel *channel, const Order *order, GError **error)
{
    double start_s = computer_clock_s();
    g_autoptr(Inputs) inputs = inputs_create();
    g_autoptr(Job) job = job_prepare(order->scenario, inputs, true, error);
    SolveRequest request = {job, order->with_faults, order->exports};
    Outcome *outcome = NULL;
    if (!job || !native_solve(&request, channel_listener(channel), &outcome, error))
        return false;
    if (outcome) {
        outcome->usage.wall_s = computer_clock_s() - start_s;
        channel_send(channel, &(ChannelMessage){MESSAGE_OUTCOME, .outcome = *outcome});
    }
    return true;
}

int main(int argc, char **argv)
{
    if (argc < 3) {
        fputs("exafault-native is started by 'exafault run SCENARIO --set engine=native'\n",
              stderr);
        return EXIT_BAD_INPUT;
    }
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    g_autoptr(GError) error = NULL;
    Order order = {0};
    bool is_read = order_from_arguments(argv + 1, &order, &error);
    Channel channel = {STDOUT_FILENO, -1, order.task};
    MPI_Init(&argc, &argv);
    if (!is_read || !run(&channel, &order, &error)) {
        channel_send_error(&channel, error);
        return error->code;
    }
    MPI_Finalize();
    return EXIT_DONE;
}
