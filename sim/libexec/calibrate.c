/* exafault-calibrate: one MPI process of `exafault calibrate`, which reads the figures from its
 * output. */
#include "sim/engines/native/calibration.h"
#include "sim/runner/channel.h"

#include <mpi.h>
#include <signal.h>
#include <sys/prctl.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    MPI_Init(&argc, &argv);
    ChannelMessage message = {.kind = MESSAGE_CALIBRATION};
    if (calibration_measure(&message.calibration))
        channel_send(&(Channel){STDOUT_FILENO, -1, 0}, &message);
    MPI_Finalize();
    return EXIT_DONE;
}
