/* An outcome as JSON: between processes, in a study folder, and as part of a result. */
#pragma once

#include "sim/result/outcome.h"

extern const CodecType OUTCOME_FORMAT;

/* Frees an outcome with all that it holds. Takes NULL. */
void outcome_free(Outcome *outcome);

/* Groups of members that results have too, in the order in which a run has them. */
void outcome_describe_totals(Codec *codec, Convergence *convergence);
void outcome_describe_cycles(Codec *codec, SolveFigures *solve);
void outcome_describe_baseline(Codec *codec, Convergence *baseline);
void outcome_describe_details(Codec *codec, SolveFigures *solve);
void outcome_describe_pictures(Codec *codec, SolveFigures *solve);

/* The members of a `network`, a `checkpoint` and a `host`. */
void outcome_describe_network(Codec *codec, NetworkFigures *network);
void outcome_describe_policy(Codec *codec, CheckpointPolicy *policy);
void outcome_describe_usage(Codec *codec, ComputerUsage *usage);
