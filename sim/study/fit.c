#include "sim/study/fit.h"

#include "sim/base/node_list.h"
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
static char *snippet(const Distribution *best, const FitFigures *fit)
{
    GString *yaml = g_string_new(NULL);
    g_string_printf(yaml, "faults:\n  random: {distribution: %s, ", FAMILY_WORDS[best->family]);
    if (best->family != EXPONENTIAL)
        g_string_append_printf(yaml, "shape: %.4g, ", best->shape);
    g_string_append_printf(yaml, "system_mtbf: %s, domain: node}\n",
                           text_duration(fit->mtbf_s).text);
    if (fit->repair.count > 0)
        g_string_append_printf(yaml, "spares:\n  repair_time: %s\n",
                               text_duration(fit->repair.mean_s).text);
    return g_string_free(yaml, false);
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
    fit->snippet = snippet(&fits[fit->best], fit);
    add_curves(fit, fits, gaps, count);
}

static const LogEvent *event_at(const Log *log, guint i)
{
    return &g_array_index(log->events, LogEvent, i);
}

static double span_s(const Log *log)
{
    return event_at(log, log->events->len - 1)->time_s - event_at(log, 0)->time_s;
}

static RepairFigures repair_figures(const Log *log)
{
    g_autofree double *lengths_s = g_new0(double, log->events->len);
    size_t count = 0;
    for (guint i = 0; i < log->events->len; i++)
        if (!isnan(event_at(log, i)->repair_s))
            lengths_s[count++] = event_at(log, i)->repair_s;
    gsl_sort(lengths_s, 1, count);
    return (RepairFigures){(int)count, log->mean_repair_s,
                           gsl_stats_median_from_sorted_data(lengths_s, 1, count),
                           gsl_stats_quantile_from_sorted_data(lengths_s, 1, count, 0.95)};
}

/* The day, hour or minute to which the times are rounded, if that is so coarse beside their gaps
 * that failures share one by chance; else 0. */
static double coarse_step_s(const Log *log)
{
    static const double STEPS_S[] = {86400, 3600, 60};
    for (size_t step = 0; step < G_N_ELEMENTS(STEPS_S); step++) {
        bool is_rounded = true;
        guint distinct = 0;
        for (guint i = 1; i < log->events->len && is_rounded; i++) {
            double gap_s = event_at(log, i)->time_s - event_at(log, i - 1)->time_s;
            is_rounded = fmod(gap_s, STEPS_S[step]) == 0;
            distinct += gap_s > 0;
        }
        bool has_ties = distinct < log->events->len - 1;
        if (is_rounded)
            return (has_ties || log->has_days_only) && span_s(log) < 10 * STEPS_S[step] * distinct
                       ? STEPS_S[step]
                       : 0;
    }
    return 0;
}

/* Those above 0, ascending. Each failure first moves to a random time within its step. */
static size_t list_gaps(const Log *log, double step_s, double *gaps)
{
    guint events = log->events->len;
    gsl_rng *generator = random_generator(1, FAMILY_COUNT);
    for (guint i = 0; i < events; i++)
        gaps[i] = event_at(log, i)->time_s + step_s * gsl_rng_uniform(generator);
    gsl_rng_free(generator);
    gsl_sort(gaps, 1, events);
    size_t count = 0;
    for (guint i = 0; i + 1 < events; i++)
        if (gaps[i + 1] > gaps[i])
            gaps[count++] = gaps[i + 1] - gaps[i];
    gsl_sort(gaps, 1, count);
    return count;
}

static void remark_on(const Log *log, size_t gaps, double step_s, GPtrArray *notes)
{
    size_t ties = log->events->len - 1 - gaps;
    if (ties > 0)
        notes_add(notes, "Dropped %zu gap%s of zero: failures at the same time count as one.", ties,
                  text_plural((double)ties));
    if (step_s > 0)
        notes_add(
            notes,
            "The times are rounded to %s, which is coarse beside their gaps. Each failure "
            "counts, at a random time within that. The mean holds, but the shapes are unreliable.",
            text_duration(step_s).text);
    if (gaps < FEW_GAPS)
        notes_add(notes, "With only %zu gaps the shapes are very uncertain.", gaps);
    guint lists = 0;
    for (guint i = 0; i < log->events->len; i++)
        lists += node_list_is_one(event_at(log, i)->location);
    if (lists > 0)
        notes_add(notes,
                  "%u of the failures took a list of nodes, and each counts as one. faults.trace "
                  "replays them whole.",
                  lists);
}

Result *fit_log(const char *name, const Log *log, GError **error)
{
    g_autofree double *gaps = g_new0(double, log->events->len);
    double step_s = coarse_step_s(log);
    size_t count = list_gaps(log, step_s, gaps);
    if (count < LEAST_GAPS || gaps[count - 1] < 1.001 * gaps[0]) {
        error_set(error, EXIT_BAD_INPUT,
                  "%s: a fit needs at least %d gaps between failures, not all of one length, and "
                  "the column '%s' gives %zu%s",
                  name, LEAST_GAPS, log->columns.time, count,
                  count < LEAST_GAPS ? "" : " equal ones");
        return NULL;
    }
    Result *result = g_new0(Result, 1);
    *result = (Result){
        .kind = RESULT_FIT,
        .fit = {g_strdup(name), g_strdup(log->columns.time), g_strdup(log->columns.location),
                g_strdup(log->columns.repair), repair_figures(log), log->rows,
                (int)log->events->len, (int)count, span_s(log),
                .mtbf_s = span_s(log) / (double)count},
        .notes = g_ptr_array_new_with_free_func(g_free),
    };
    notes_add_all(result->notes, log->notes);
    remark_on(log, count, step_s, result->notes);
    add_fits(&result->fit, gaps, count, result->notes);
    return result;
}
