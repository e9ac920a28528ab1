#include "sim/result/trajectory.h"

#include <float.h>
#include <math.h>

static void describe_point(Codec *codec, void *item)
{
    QuietPoint *point = item;
    codec_begin(codec, CODEC_ITEM);
    codec_integer(codec, "cycles", &point->cycles);
    codec_number(codec, "residual", &point->residual, NUMBER_NULLABLE);
    codec_flag(codec, "ends_recovery", &point->ends_recovery);
    codec_end(codec);
}

static void describe_trajectory(Codec *codec, void *record)
{
    Trajectory *trajectory = record;
    codec_number(codec, "first_norm", &trajectory->first_norm, NUMBER_NULLABLE);
    trajectory->points = codec_list(codec, "points", trajectory->points, &trajectory->count,
                                    &(CodecType){describe_point, sizeof(QuietPoint)});
    codec_require(codec, "points", trajectory->count > 0, "must not be empty");
}

const CodecType TRAJECTORY_FORMAT = {describe_trajectory, sizeof(Trajectory)};

void trajectory_free(Trajectory *trajectory)
{
    if (trajectory)
        codec_clear(&TRAJECTORY_FORMAT, trajectory);
    g_free(trajectory);
}

double fractional_cycles(int cycles, double before, double after, double tolerance)
{
    if (before <= tolerance)
        return cycles - 1;
    return after > 0 ? cycles - 1 + log(before / tolerance) / log(before / after) : cycles;
}

static double log_residual(const QuietPoint *point)
{
    return log(point->residual == 0 ? DBL_MIN : point->residual);
}

/* The end of the first cycle since the last recovery; past the last point if there is none. */
static const QuietPoint *first_cycle(const Trajectory *trajectory)
{
    int start = trajectory->count - 1;
    while (start > 0 && !trajectory->points[start].ends_recovery)
        start--;
    return trajectory->points + start + 1;
}

/* What the logarithm loses in the cycle that ends at this point. */
static double gain(const QuietPoint *point)
{
    double gained = log_residual(point - 1) - log_residual(point);
    return gained > 0 ? gained : nan("");
}

double trajectory_cycles_at(const Trajectory *trajectory, double residual)
{
    const QuietPoint *last = trajectory->points + trajectory->count - 1;
    const QuietPoint *point = first_cycle(trajectory);
    if (point > last)
        return nan("");
    while (point < last && point->residual > residual)
        point++;
    return point->cycles + (log_residual(point) - log(residual)) / gain(point);
}

double trajectory_residual_at(const Trajectory *trajectory, double cycles)
{
    const QuietPoint *last = trajectory->points + trajectory->count - 1;
    const QuietPoint *point = first_cycle(trajectory);
    if (point > last)
        return nan("");
    while (point < last && point->cycles < cycles)
        point++;
    return exp(log_residual(point) + (point->cycles - cycles) * gain(point));
}

TrajectoryEnd trajectory_end(const Trajectory *trajectory, double tolerance,
                             const bool *is_in_next_cycle)
{
    const QuietPoint *last = trajectory->points + trajectory->count - 1;
    int recoveries = 0;
    for (const QuietPoint *point = trajectory->points + 1; point <= last; point++) {
        bool is_struck = point < last && point[1].ends_recovery && !point->ends_recovery &&
                         !(is_in_next_cycle && is_in_next_cycle[recoveries]);
        if (point->ends_recovery)
            recoveries++;
        else if (point->residual <= tolerance && !is_struck)
            return (TrajectoryEnd){
                fractional_cycles(point->cycles, point[-1].residual, point->residual, tolerance),
                recoveries};
    }
    return (TrajectoryEnd){trajectory_cycles_at(trajectory, tolerance), recoveries};
}
