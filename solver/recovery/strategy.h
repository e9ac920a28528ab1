/* What a solve does about lost cells. */
#pragma once

#include <stdbool.h>

typedef enum {
    STRATEGY_NONE, /* the lost values restart from zero */
    STRATEGY_LR,   /* local recovery, while the healthy ranks wait */
    STRATEGY_DD,   /* both sides iterate with the interface frozen */
    STRATEGY_DN,   /* the healthy side iterates with its flux frozen, and passes the interface on */
    STRATEGY_RESTART,    /* all cells go back to zero */
    STRATEGY_CHECKPOINT, /* all cells go back to saved values */
} Strategy;

/* True if the healthy cells lose their progress too. */
static inline bool strategy_rolls_back(Strategy strategy)
{
    return strategy == STRATEGY_RESTART || strategy == STRATEGY_CHECKPOINT;
}
