/* The JSON members that only a campaign, a fit or a check has. */
#pragma once

#include "sim/result/result.h"

/* Each describes them in the result's own object. */
void study_describe_fit(Codec *codec, FitFigures *fit);
void study_describe_platform(Codec *codec, CheckFigures *check);

/* A member with `value`, `low` and `high`. */
void study_describe_interval(Codec *codec, const char *name, Interval *interval);
