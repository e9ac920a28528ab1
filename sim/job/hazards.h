/* The part of checking a job that concerns its faults, spares and checkpoints. */
#pragma once

#include "sim/job/job.h"

/* Fills in the job's strikes and trace, and the scenario's defaults that depend on them. */
bool hazards_settle(Job *job, Inputs *inputs, GError **error);

/* A strike of the size that the job's random or logged faults mostly have; false without any. */
bool hazards_typical_strike(const Job *job, Strike *strike);
