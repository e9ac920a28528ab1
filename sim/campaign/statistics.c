#include "sim/campaign/statistics.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

double statistics_quantile(const double *sorted, int count, double share)
{
    return gsl_stats_quantile_from_sorted_data(sorted, 1, (size_t)count, share);
}

Statistics statistics_of_values(double *values, int count)
{
    size_t size = (size_t)count;
    double mean = count > 0 ? gsl_stats_mean(values, 1, size) : nan("");
    if (isnan(mean))
        return (Statistics){nan(""), nan(""), nan(""), nan("")};
    double half_width = count > 1 ? gsl_cdf_tdist_Pinv(0.975, count - 1) *
                                        gsl_stats_sd(values, 1, size) / sqrt(count)
                                  : nan("");
    gsl_sort(values, 1, size);
    return (Statistics){mean, half_width, statistics_quantile(values, count, 0.05),
                        statistics_quantile(values, count, 0.95)};
}

Proportion statistics_of_chance(int occurrences, int trials)
{
    double z = gsl_cdf_ugaussian_Pinv(0.975);
    double centre = (occurrences + z * z / 2) / (trials + z * z);
    double half_width = z / (trials + z * z) *
                        sqrt((double)occurrences * (trials - occurrences) / trials + z * z / 4);
    return (Proportion){(double)occurrences / trials, half_width,
                        occurrences == 0 ? 0 : centre - half_width,
                        occurrences == trials ? 1 : centre + half_width};
}
