/* What a strike destroys, given where the job's work is by then. */
#pragma once

#include "sim/faults/director.h"

/* Adds the lost cells and failed hosts to the ruling, and takes dead spares out of the pool. */
Hit damage_apply(Director *director, const Strike *strike, Ruling *ruling);
