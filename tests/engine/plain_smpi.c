/* plain_smpi SCENARIO PATTERN BYTES ROUNDS: a pattern under SMPI itself, on the ranks, hosts and
 * SimGrid options of a scenario, which is given as text. Prints its simulated and its wall time. */
#include "sim/base/computer.h"
#include "sim/engines/actors/world.h"
#include "tests/programs/patterns.h"
#include "tests/unit/support.h"

#include <simgrid/engine.h>
#include <stdio.h>

static double end_s;

static void run_rank(void *context, Rank rank)
{
    (void)rank;
    char **words = context;
    pattern_run(words[0], (int)g_ascii_strtoll(words[1], NULL, 10),
                (int)g_ascii_strtoll(words[2], NULL, 10));
    end_s = simgrid_get_clock();
}

int main(int argc, char **argv)
{
    if (argc != 5)
        return 2;
    const Job *job = job_from_text(argv[1], inputs_create(), NULL);
    int ranks = job->machine.placement->ranks;
    const Network *network =
        network_create(&job->machine, (Actors){ranks, .may_merge_events = true}, NULL);
    double start_s = computer_clock_s();
    if (!world_run(network, job->machine.placement->host_of_rank, ranks, run_rank, argv + 2, NULL))
        return 1;
    printf("{\"time\": %.17g, \"wall_time\": %g}\n", end_s, computer_clock_s() - start_s);
    return 0;
}
