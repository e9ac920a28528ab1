#include "sim/faults/distribution.h"
#include "sim/faults/stream.h"
#include "tests/unit/support.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sort_double.h>
#include <math.h>

static const Distribution EXAMPLES[] = {
    {EXPONENTIAL, 1, 7}, {WEIBULL, 0.7, 7}, {LOGNORMAL, 1.2, 7}, {GAMMA, 0.5, 7}};

/* Written out from the textbook means, apart from the code under test. */
static double probability_below(const Distribution *example, double mean, double time)
{
    double shape = example->shape;
    switch (example->family) {
    case WEIBULL:
        return gsl_cdf_weibull_P(time, mean / tgamma(1 + 1 / shape), shape);
    case LOGNORMAL:
        return gsl_cdf_lognormal_P(time, log(mean) - shape * shape / 2, shape);
    case GAMMA:
        return gsl_cdf_gamma_P(time, shape, mean / shape);
    default:
        return gsl_cdf_exponential_P(time, mean);
    }
}

static Job *job_with(const Distribution *example, const char *rate, Inputs *inputs)
{
    g_autofree char *yaml = g_strdup_printf(
        "{mesh: {cubes: 2}, job: {ranks_per_node: 4}, spares: {nodes: 0}, faults: {random: "
        "{distribution: %s, shape: %g, %s}}}",
        FAMILY_WORDS[example->family], example->shape, rate);
    Job *job = job_from_text(yaml, inputs, NULL);
    assert_non_null(job);
    return job;
}

TEST(sampled_gaps_pass_a_kolmogorov_smirnov_test)
{
    enum { COUNT = 20000 };
    g_autoptr(Inputs) inputs = inputs_create();
    g_autofree double *gaps = g_new0(double, COUNT);
    for (size_t family = 0; family < G_N_ELEMENTS(EXAMPLES); family++) {
        g_autoptr(Job) job = job_with(&EXAMPLES[family], "system_mtbf: 1h", inputs);
        g_autoptr(FaultStream) stream =
            stream_of_replica(&job->faults, &job->machine, job->machine.spares.nodes, 0);
        for (int i = 0; i < COUNT; i++) {
            double earlier_s = stream_take(stream).at_s;
            gaps[i] = stream_next_s(stream) - earlier_s;
        }
        gsl_sort(gaps, 1, COUNT);
        for (int i = 0; i < COUNT; i++) /* the critical value at 1% */
            assert_near(probability_below(&EXAMPLES[family], 3600, gaps[i]), (i + 0.5) / COUNT,
                        1.63 / sqrt(COUNT));
    }
}

/* Only in the steady state is the expected count in any window its length over the mean gap. A
 * fresh Weibull process of shape 0.7 has over twice as many in the first tenth of a gap. */
TEST(the_first_hours_have_their_fair_share_of_faults)
{
    enum { REPLICAS = 4000 };
    g_autoptr(Inputs) inputs = inputs_create();
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(EXAMPLES); i++) {
        g_autoptr(Job) job =
            job_with(&EXAMPLES[i / 2], i % 2 ? "node_mtbf: 120h" : "system_mtbf: 10h", inputs);
        double faults = 0;
        for (int replica = 0; replica < REPLICAS; replica++) {
            g_autoptr(FaultStream) stream =
                stream_of_replica(&job->faults, &job->machine, job->machine.spares.nodes, replica);
            while (stream_take(stream).at_s < 3 * 3600)
                faults++;
        }
        assert_near(faults / REPLICAS, 0.3, 0.03);
    }
}

TEST(fits_find_the_parameters_of_a_large_sample)
{
    enum { COUNT = 20000 };
    g_autofree double *gaps = g_new0(double, COUNT);
    gsl_rng *generator = random_generator(1, 0);
    for (size_t family = 0; family < G_N_ELEMENTS(EXAMPLES); family++) {
        const Distribution *truth = &EXAMPLES[family];
        for (int i = 0; i < COUNT; i++)
            gaps[i] = distribution_sample(truth, generator);
        Distribution fitted = distribution_fit(truth->family, gaps, COUNT);
        assert_near(fitted.shape / truth->shape, 1, 0.02);
        assert_near(fitted.scale / truth->scale, 1, 0.04);
        double slope =
            (distribution_survival(truth, 4.9999) - distribution_survival(truth, 5.0001)) / 0.0002;
        assert_near(exp(distribution_log_density(truth, 5)), slope, 1e-8);
    }
    gsl_rng_free(generator);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sampled_gaps_pass_a_kolmogorov_smirnov_test),
        cmocka_unit_test(the_first_hours_have_their_fair_share_of_faults),
        cmocka_unit_test(fits_find_the_parameters_of_a_large_sample),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
