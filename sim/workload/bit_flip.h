/* Flipped bits in the solver's values. */
#pragma once

#include "sim/workload/takeover.h"

/* Chooses the interior value that a fault strikes, among those of its rank or cell. */
BitFlip bit_flip_aim(const Takeover *takeover, const Fault *fault);

/* Flips the bit, if the region holds its cell. */
void bit_flip_apply(const BitFlip *flip, Region *region);

/* Credits the latest flips in a cell to the alarm that will be the next of these responses. False
 * if the cell has had none that is not yet found. */
bool bit_flips_detect(const GPtrArray *responses, CellId cell);
