#include "sim/study/statistics.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

json_t *statistics_of_values(double *values, int count)
{
    size_t size = (size_t)count;
    double mean = count > 0 ? gsl_stats_mean(values, 1, size) : nan("");
    if (isnan(mean))
        return json_pack("{s:n, s:n, s:n, s:n}", "mean", "ci95", "p05", "p95");
    double half_width = count > 1 ? gsl_cdf_tdist_Pinv(0.975, count - 1) *
                                        gsl_stats_sd(values, 1, size) / sqrt(count)
                                  : nan("");
    gsl_sort(values, 1, size);
    return json_pack("{s:f, s:o, s:f, s:f}", "mean", mean, "ci95", json_finite(half_width), "p05",
                     gsl_stats_quantile_from_sorted_data(values, 1, size, 0.05), "p95",
                     gsl_stats_quantile_from_sorted_data(values, 1, size, 0.95));
}

json_t *statistics_of_chance(int occurrences, int trials)
{
    double z = gsl_cdf_ugaussian_Pinv(0.975);
    double centre = (occurrences + z * z / 2) / (trials + z * z);
    double half_width = z / (trials + z * z) *
                        sqrt((double)occurrences * (trials - occurrences) / trials + z * z / 4);
    return json_pack("{s:f, s:f, s:f, s:f}", "mean", (double)occurrences / trials, "ci95",
                     half_width, "low", occurrences == 0 ? 0 : centre - half_width, "high",
                     occurrences == trials ? 1 : centre + half_width);
}
