#include "sim/engines/ranks/timeline.h"

#include <math.h>

enum { BINS = 256, LETTERS = 128 };

typedef struct {
    float seconds[BINS][ACTIVITY_COUNT];
} Bins;

struct Timeline {
    double bin_s;
    GArray *ranks; /* of Bins */
    double totals_s[ACTIVITY_COUNT];
};

Timeline *timeline_create(void)
{
    return g_memdup2(&(Timeline){1e-9, .ranks = g_array_new(false, true, sizeof(Bins))},
                     sizeof(Timeline));
}

static void widen(Timeline *timeline)
{
    timeline->bin_s *= 2;
    for (guint rank = 0; rank < timeline->ranks->len; rank++) {
        Bins *bins = &g_array_index(timeline->ranks, Bins, rank);
        for (int bin = 0; bin < BINS; bin++)
            for (Activity activity = 0; activity < ACTIVITY_COUNT; activity++)
                bins->seconds[bin][activity] =
                    bin < BINS / 2
                        ? bins->seconds[2 * bin][activity] + bins->seconds[2 * bin + 1][activity]
                        : 0;
    }
}

void timeline_add(Timeline *timeline, Rank rank, Activity activity, double from_s, double to_s)
{
    if (to_s <= from_s)
        return;
    timeline->totals_s[activity] += to_s - from_s;
    while (to_s >= BINS * timeline->bin_s)
        widen(timeline);
    if ((guint)rank >= timeline->ranks->len)
        g_array_set_size(timeline->ranks, (guint)rank + 1);
    Bins *bins = &g_array_index(timeline->ranks, Bins, rank);
    double bin_s = timeline->bin_s;
    for (int bin = (int)(from_s / bin_s); bin < BINS && bin * bin_s < to_s; bin++)
        bins->seconds[bin][activity] +=
            (float)(fmin(to_s, (bin + 1) * bin_s) - fmax(from_s, bin * bin_s));
}

double timeline_total_s(const Timeline *timeline, Activity activity)
{
    return timeline->totals_s[activity];
}

static int main_activity(const Timeline *timeline, Rank rank, double time_s)
{
    int bin = (int)fmin(time_s / timeline->bin_s, BINS);
    if ((guint)rank >= timeline->ranks->len || bin == BINS)
        return LANE_ABSENT;
    const float *seconds = g_array_index(timeline->ranks, Bins, rank).seconds[bin];
    int most = 0;
    for (int activity = 1; activity < ACTIVITY_COUNT; activity++)
        most = seconds[activity] > seconds[most] ? activity : most;
    return seconds[most] > 0 ? most : LANE_ABSENT;
}

char *timeline_letters(const Timeline *timeline, Rank rank, double death_s, double end_s)
{
    char *letters = g_new0(char, LETTERS + 1);
    for (int i = 0; i < LETTERS; i++)
        letters[i] = LANE_LETTERS[death_s <= (i + 1) * end_s / LETTERS
                                      ? LANE_DEAD
                                      : main_activity(timeline, rank, (i + 0.5) * end_s / LETTERS)];
    return letters;
}
