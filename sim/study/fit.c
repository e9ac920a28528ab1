#include "sim/study/fit.h"

#include "sim/base/text.h"
#include "sim/faults/distribution.h"

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

enum { LEAST_GAPS = 3, FEW_GAPS = 30, CURVE_POINTS = 120 };

/* The tables of the Kolmogorov-Smirnov test do not hold for fitted parameters and would pass poor
 * fits. So the test is repeated on samples from the fit itself, each fitted again. Its statistic,
 * times the root of the sample's size, has all but settled by 2,000. */
static double bootstrap_p_value(const Distribution *fitted, double distance, size_t count)
{
    enum { ROUNDS = 199, LARGEST_SAMPLE = 2000 };
    size_t size = MIN(count, LARGEST_SAMPLE);
    g_autofree double *sample = g_new0(double, size);
    gsl_rng *generator = random_generator(1, (int)fitted->family);
    int as_far = 0;
    for (int round = 0; round < ROUNDS; round++) {
        for (size_t i = 0; i < size; i++)
            sample[i] = fmax(distribution_sample(fitted, generator), 1e-300);
        gsl_sort(sample, 1, size);
        Distribution again = distribution_fit(fitted->family, sample, size);
        as_far += distribution_distance(&again, sample, size) * sqrt((double)size) >=
                  distance * sqrt((double)count);
    }
    gsl_rng_free(generator);
    return (as_far + 1.0) / (ROUNDS + 1);
}

static FittedDistribution test_fit(const Distribution *fitted, const double *gaps, size_t count)
{
    double likelihood = 0;
    for (size_t i = 0; i < count; i++)
        likelihood += distribution_log_density(fitted, gaps[i]);
    double distance = distribution_distance(fitted, gaps, count);
    int parameters = fitted->family == EXPONENTIAL ? 1 : 2;
    return (FittedDistribution){
        .shape = fitted->shape,
        .scale_s = fitted->scale,
        .mean_s = distribution_mean(fitted),
        .log_likelihood = likelihood,
        .aic = 2 * parameters - 2 * likelihood,
        .ks_statistic = distance,
        .p_value = bootstrap_p_value(fitted, distance, count),
    };
}

static void add_curves(FitFigures *fit, const Distribution *fits, const double *gaps, size_t count)
{
    size_t points = MIN(count, CURVE_POINTS);
    fit->curves = g_new0(FitCurvePoint, points);
    fit->curve_count = (int)points;
    for (size_t point = 0; point < points; point++) {
        size_t i = point * (count - 1) / (points - 1);
        fit->curves[point] = (FitCurvePoint){gaps[i], .observed = (double)(i + 1) / (double)count};
        for (Family family = 0; family < FAMILY_COUNT; family++)
            fit->curves[point].fitted[family] = 1 - distribution_survival(&fits[family], gaps[i]);
    }
}

/* The observed mean keeps the rate of failures right; a fitted lognormal's own can be far off. */
static char *snippet(const Distribution *best, double mean_s)
{
    g_autofree char *shape =
        best->family == EXPONENTIAL ? g_strdup("") : g_strdup_printf("shape: %.4g, ", best->shape);
    return g_strdup_printf(
        "faults:\n  random: {distribution: %s, %ssystem_mtbf: %s, domain: node}\n",
        FAMILY_WORDS[best->family], shape, text_duration(mean_s).text);
}

static void add_fits(FitFigures *fit, const double *gaps, size_t count, GPtrArray *notes)
{
    Distribution fits[FAMILY_COUNT];
    fit->best = EXPONENTIAL;
    for (Family family = 0; family < FAMILY_COUNT; family++) {
        fits[family] = distribution_fit(family, gaps, count);
        fit->distributions[family] = test_fit(&fits[family], gaps, count);
        if (fit->distributions[family].aic < fit->distributions[fit->best].aic)
            fit->best = family;
    }
    if (fit->distributions[fit->best].p_value < 0.05)
        notes_add(notes, "Even the best fit fails the test at 5%%. faults.trace replays the log "
                         "itself, bursts included.");
    fit->mtbf_s = gsl_stats_mean(gaps, 1, count);
    fit->snippet = snippet(&fits[fit->best], fit->mtbf_s);
    add_curves(fit, fits, gaps, count);
}

Result *fit_log(const char *name, const Log *log, GError **error)
{
    const LogEvent *events = &g_array_index(log->events, LogEvent, 0);
    guint event_count = log->events->len;
    g_autofree double *gaps = g_new0(double, event_count);
    size_t count = 0;
    for (guint i = 1; i < event_count; i++)
        if (events[i].time_s > events[i - 1].time_s)
            gaps[count++] = events[i].time_s - events[i - 1].time_s;
    gsl_sort(gaps, 1, count);
    if (count < LEAST_GAPS || gaps[count - 1] < 1.001 * gaps[0]) {
        error_set(error, EXIT_BAD_INPUT,
                  "%s: a fit needs at least %d gaps between failures, not all of one length, and "
                  "the log has %zu%s",
                  name, LEAST_GAPS, count, count < LEAST_GAPS ? "" : " equal ones");
        return NULL;
    }

    GPtrArray *notes = g_ptr_array_new_with_free_func(g_free);
    notes_add_all(notes, log->notes);
    size_t ties = event_count - 1 - count;
    if (ties > 0)
        notes_add(notes, "Dropped %zu gap%s of zero: failures at the same time count as one.", ties,
                  text_plural((double)ties));
    if (count < FEW_GAPS)
        notes_add(notes, "With only %zu gaps the shapes are very uncertain.", count);
    Result *result = g_new0(Result, 1);
    *result = (Result){
        .kind = RESULT_FIT,
        .fit = {.file = g_strdup(name),
                .rows = log->rows,
                .events = (int)event_count,
                .gaps = (int)count,
                .span_s = events[event_count - 1].time_s - events[0].time_s},
        .notes = notes,
    };
    add_fits(&result->fit, gaps, count, notes);
    return result;
}
