#include "sim/campaign/course.h"
#include "sim/resilience/partners.h"
#include "tests/unit/support.h"

#include <math.h>

static Course random_course(GRand *random)
{
    double interval = g_rand_int_range(random, 1, 6);
    CheckpointPolicy policy = {{{.write_s = g_rand_double_range(random, 0, 3)},
                                {.write_s = g_rand_double_range(random, 0, 9),
                                 .interval_s = interval * g_rand_int_range(random, 1, 5)}},
                               g_rand_int_range(random, 1, 3),
                               .overlap = g_rand_boolean(random) ? 0 : g_rand_double(random)};
    return course_create(1, g_rand_boolean(random) ? HUGE_VAL : g_rand_int_range(random, 1, 30),
                         &policy, interval);
}

/* The closed forms against a walk through the cycles, one by one. */
TEST(a_course_agrees_with_its_cycles_and_writes_in_turn)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int trial = 0; trial < 500; trial++) {
        Course course = random_course(random);
        double clock_s = 0;
        for (int position = 1, in_task = 1; position < 100; position++, in_task++) {
            assert_near(course_position(&course, clock_s + 0.5), position - 1, 0);
            assert_near(course_writing_s(&course, clock_s + 0.5), clock_s - (position - 1), 1e-9);
            assert_near(course_arrives_s(&course, position), ++clock_s, 1e-9);
            in_task = in_task == course.task_cycles ? 0 : in_task;
            bool is_written[MOST_LEVELS] = {false};
            for (int level = 0; level < MOST_LEVELS; level++) {
                is_written[level] = in_task > 0 && fmod(in_task, course.levels[level].cycles) == 0;
                clock_s += is_written[level] ? course.levels[level].write.blocking_s : 0;
            }
            assert_near(course_leaves_s(&course, position), clock_s, 1e-9);
            for (int level = 0; level < MOST_LEVELS && isinf(course.task_cycles); level++) {
                double safe_s = clock_s + course.levels[level].write.hidden_s;
                assert_true(course_safe_position(&course, level, safe_s - 1e-6) < position);
                assert_true(!is_written[level] ||
                            course_safe_position(&course, level, safe_s + 1e-6) == position);
            }
        }
    }
}

static void check_partners(const Machine *machine, FailureDomain domain)
{
    g_autofree int *partners = partners_choose(machine, domain);
    g_autofree int *copies = g_new0(int, (guint)machine->platform->host_count);
    const Placement *placement = machine->placement;
    for (int node = 0; node < placement->node_count; node++) {
        int host = placement->host_of_node[node];
        int partner = partners[host];
        HostRange own = machine_domain(machine, domain, host);
        assert_true(machine_ranks_on(machine, (HostRange){partner, partner + 1}) > 0);
        if (machine_ranks_on(machine, own) < placement->ranks)
            assert_true(partner < own.first || partner >= own.end);
        if (placement->node_count >= 2 * machine_domain_size(machine, domain))
            assert_true(++copies[partner] <= 2);
    }
}

TEST(a_partner_is_a_working_node_outside_the_domain_whenever_there_is_one)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    g_autoptr(Inputs) inputs = inputs_create();
    for (int trial = 0; trial < 40; trial++) {
        g_autofree char *yaml = g_strdup_printf("{engine: folded, mesh: {cubes: 8, refinements: "
                                                "2}, platform: {name: juqueen}, job: {ranks: %d, "
                                                "ranks_per_node: 1, mapping: %s}}",
                                                (int)exp(g_rand_double_range(random, 0, log(3072))),
                                                trial % 4 == 0 ? "random" : "block");
        g_autoptr(Job) job = job_from_text(yaml, inputs, NULL);
        assert_non_null(job);
        for (FailureDomain domain = DOMAIN_NODE; domain < DOMAIN_COUNT; domain++)
            check_partners(&job->machine, domain);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_course_agrees_with_its_cycles_and_writes_in_turn),
        cmocka_unit_test(a_partner_is_a_working_node_outside_the_domain_whenever_there_is_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
