#include "sim/base/computer.h"
#include "sim/job/estimate.h"
#include "solver/support/memory.h"
#include "tests/unit/support.h"

#include <glib/gstdio.h>
#include <limits.h>
#include <math.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

/* `files` lists paths and their texts in turn. A folder's files follow those of the one above it.
 */
static double room_with(const char *membership, const char *const *files)
{
    g_autofree char *mount = g_dir_make_tmp(NULL, NULL);
    g_autoptr(GPtrArray) made = g_ptr_array_new_with_free_func(g_free);
    for (; *files; files += 2) {
        char *path = g_build_filename(mount, files[0], NULL);
        char *folder = g_path_get_dirname(path);
        g_mkdir(folder, 0700);
        assert_true(g_file_set_contents(path, files[1], -1, NULL));
        g_ptr_array_add(made, folder);
        g_ptr_array_add(made, path);
    }
    double bytes = computer_cgroup_bytes(membership, mount);
    for (guint i = made->len; i-- > 0;)
        g_remove(made->pdata[i]);
    g_remove(mount);
    return bytes;
}

TEST(a_slurm_job_has_what_its_group_leaves_it)
{
    const char *const files[] = {"job/memory.max",
                                 "8000\n",
                                 "job/memory.current",
                                 "3000\n",
                                 "job/memory.stat",
                                 "anon 1000\nactive_file 500\ninactive_file 1500\n",
                                 "job/step/memory.max",
                                 "max\n",
                                 "other/memory.max",
                                 "10\n",
                                 NULL};
    assert_near(room_with("0::/job/step\n", files), 7000, 0);
    assert_true(isinf(room_with("0::/\n", files)));
}

TEST(the_first_version_of_groups_has_its_own_files)
{
    const char *const files[] = {"memory/memory.limit_in_bytes",
                                 "9223372036854771712\n",
                                 "memory/job/memory.limit_in_bytes",
                                 "4000\n",
                                 "memory/job/memory.usage_in_bytes",
                                 "1000\n",
                                 "memory/job/memory.stat",
                                 "cache 0\ntotal_active_file 0\ntotal_inactive_file 0\n",
                                 NULL};
    assert_near(room_with("5:cpu,cpuacct:/other\n4:memory:/job\n", files), 3000, 0);
}

TEST(a_container_sees_its_group_as_the_root)
{
    assert_near(room_with("0::/docker/abc\n", (const char *const[]){"memory.max", "500\n", NULL}),
                500, 0);
}

TEST(a_group_has_room_for_the_platform_that_its_smaller_member_loads)
{
    Estimate large = {.shared_bytes = 1, .solve_bytes = 20, .solve_s = 5};
    Estimate loading = {.shared_bytes = 300, .solve_bytes = 10, .solve_s = 7};
    Estimate orders[] = {estimate_covering(large, loading), estimate_covering(loading, large)};
    for (size_t i = 0; i < G_N_ELEMENTS(orders); i++) {
        assert_near(orders[i].shared_bytes, 300, 0);
        assert_near(orders[i].solve_bytes, 20, 0);
        assert_near(orders[i].solve_s, 7, 0);
    }
}

TEST(a_count_beyond_an_int_ends_the_process)
{
    assert_int_equal(count_as_int(INT_MAX, "values"), INT_MAX);
    pid_t child = fork();
    if (child == 0)
        _exit(count_as_int((size_t)INT_MAX + 1, "values") != 0);
    int status = 0;
    waitpid(child, &status, 0);
    assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGABRT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_slurm_job_has_what_its_group_leaves_it),
        cmocka_unit_test(the_first_version_of_groups_has_its_own_files),
        cmocka_unit_test(a_container_sees_its_group_as_the_root),
        cmocka_unit_test(a_group_has_room_for_the_platform_that_its_smaller_member_loads),
        cmocka_unit_test(a_count_beyond_an_int_ends_the_process),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
