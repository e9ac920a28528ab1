/* SimGrid as we configure it. It runs once in a process, so each case forks. */
#include "sim/engines/actors/world.h"
#include "solver/comm/transport.h"
#include "tests/unit/support.h"

#include <simgrid/engine.h>
#include <simgrid/host.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct {
    size_t values;
    double seconds;
    int status;
    bool second_host_is_on;
} Experiment;

static void pass(Rank rank, bool outgoing, size_t count)
{
    g_autofree double *values = g_new0(double, count + 1);
    Transport transport = {MPI_COMM_WORLD, rank, false, NULL};
    Exchange exchange = {.messages = &(Message){1 - rank, outgoing, values, count}, .count = 1};
    transport_post(&transport, &exchange);
    transport_complete(&transport, &exchange);
}

static void ping_pong(void *context, Rank rank)
{
    Experiment *experiment = context;
    pass(rank, rank == 0, experiment->values);
    pass(rank, rank == 1, experiment->values);
    experiment->seconds = simgrid_get_clock();
}

static void both_receive(void *context, Rank rank)
{
    pass(rank, false, ((Experiment *)context)->values);
}

static void fail_second_host(void *context, Rank rank)
{
    ping_pong(context, rank);
    if (rank == 0)
        world_fail_host(1);
}

/* Runs two ranks on the midplane, on host 0 and on `host`. */
static Experiment run(RankBody body, const char *platform, int host, size_t values)
{
    Experiment *shared =
        mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    *shared = (Experiment){.values = values, .status = -1};
    pid_t pid = fork();
    if (pid == 0) {
        close(STDERR_FILENO);
        g_autofree char *yaml = g_strdup_printf("{mesh: {cubes: 1}, platform: {%s}}", platform);
        Network *network = network_create(&job_from_text(yaml, inputs_create(), NULL)->machine,
                                          (Actors){.count = 2}, NULL);
        GError *error = NULL;
        shared->status =
            world_run(network, (int[]){0, host}, 2, body, shared, &error) ? EXIT_DONE : error->code;
        shared->second_host_is_on = sg_host_is_on(network->hosts[host]);
        _exit(0);
    }
    waitpid(pid, NULL, 0);
    Experiment result = *shared;
    munmap(shared, sizeof *shared);
    return result;
}

TEST(a_ping_pong_costs_what_the_xml_says)
{
    /* On the 4,4,4,4,2 torus host 1 is one hop away, and host 2 + 4 + 256 four. */
    const int hosts[] = {1, 262};
    const int hops[] = {1, 4};
    for (int i = 0; i < 2; i++)
        for (size_t values = 1; values <= 1000000; values *= 100) {
            double one_way_s = hops[i] * 40e-9 + (8.0 * (double)values + ENVELOPE_BYTES) / 1.8e9;
            assert_near(run(ping_pong, "", hosts[i], values).seconds, 2 * one_way_s, 1e-11);
        }
    assert_near(run(ping_pong, "bandwidth_scale: 0.5, latency_scale: 10", 1, 1000).seconds,
                2 * (400e-9 + (8000.0 + ENVELOPE_BYTES) / 0.9e9), 1e-11);
}

TEST(a_deadlock_is_an_internal_error)
{
    assert_int_equal(run(both_receive, "", 1, 1).status, EXIT_INTERNAL);
}

TEST(a_failed_host_is_turned_off)
{
    assert_true(run(ping_pong, "", 1, 1).second_host_is_on);
    Experiment failed = run(fail_second_host, "", 1, 1);
    assert_int_equal(failed.status, EXIT_DONE);
    assert_false(failed.second_host_is_on);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_ping_pong_costs_what_the_xml_says),
        cmocka_unit_test(a_deadlock_is_an_internal_error),
        cmocka_unit_test(a_failed_host_is_turned_off),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
