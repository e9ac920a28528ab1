#include "sim/scenario/choices.h"

#include <stddef.h>

const char *const ENGINE_WORDS[] = {[ENGINE_AUTO] = "auto",
                                    [ENGINE_SMPI] = "smpi",
                                    [ENGINE_FOLDED] = "folded",
                                    [ENGINE_NATIVE] = "native",
                                    NULL};

const char *const MAPPING_WORDS[] = {
    [MAPPING_BLOCK] = "block",       [MAPPING_ROUND_ROBIN] = "round-robin",
    [MAPPING_RANDOM] = "random",     [MAPPING_TOPOLOGY] = "topology",
    [MAPPING_HOSTFILE] = "hostfile", NULL};

const char *const SPARE_PLACEMENT_WORDS[] = {[SPARES_NEAR] = "near", [SPARES_FAR] = "far", NULL};

const char *const STORAGE_WORDS[] = {[STORAGE_MEMORY] = "memory",
                                     [STORAGE_FILESYSTEM] = "filesystem",
                                     [STORAGE_MULTILEVEL] = "multilevel",
                                     NULL};

const char *const COMPUTE_WORDS[] = {
    [COMPUTE_COUNTED] = "counted", [COMPUTE_MEASURED] = "measured", [COMPUTE_NONE] = "none", NULL};

const char *const DOMAIN_WORDS[] = {[DOMAIN_RANK] = "rank",
                                    [DOMAIN_NODE] = "node",
                                    [DOMAIN_BOARD] = "board",
                                    [DOMAIN_RACK] = "rack",
                                    NULL};

const char *const FAULT_KIND_WORDS[] = {
    [KIND_CRASH] = "crash", [KIND_SLOWDOWN] = "slowdown", [KIND_BIT_FLIP] = "bit_flip", NULL};

const char *const TIMING_WORDS[] = {
    [TIMING_CYCLE_END] = "cycle_end", [TIMING_INSTANT] = "instant", NULL};

const char *const CORRUPTION_WORDS[] = {
    [CORRUPTION_IGNORE] = "ignore", [CORRUPTION_RECOVER] = "recover", NULL};

const char *const FAMILY_WORDS[] = {[EXPONENTIAL] = "exponential",
                                    [WEIBULL] = "weibull",
                                    [LOGNORMAL] = "lognormal",
                                    [GAMMA] = "gamma",
                                    NULL};

const char *const KEYWORD_WORDS[] = {[KEYWORD_NONE] = "",         [KEYWORD_AUTO] = "auto",
                                     [KEYWORD_CENTRE] = "centre", [KEYWORD_CORES] = "cores",
                                     [KEYWORD_NEVER] = "never",   [KEYWORD_YOUNG] = "young",
                                     [KEYWORD_DALY] = "daly",     NULL};

const char *const EQUATION_WORDS[] = {
    [EQUATION_POISSON] = "poisson", [EQUATION_STOKES] = "stokes", NULL};

const char *const SOLUTION_WORDS[] = {
    [SOLUTION_SINH] = "sinh", [SOLUTION_LINEAR] = "linear", [SOLUTION_SINES] = "sines", NULL};

const char *const STRATEGY_WORDS[] = {[STRATEGY_NONE] = "none",
                                      [STRATEGY_LR] = "lr",
                                      [STRATEGY_DD] = "dd",
                                      [STRATEGY_DN] = "dn",
                                      [STRATEGY_RESTART] = "restart",
                                      [STRATEGY_CHECKPOINT] = "checkpoint",
                                      NULL};

const char *const CYCLE_WORDS[] = {[METHOD_V] = "v", [METHOD_W] = "w", [METHOD_F] = "f", NULL};

const char *const START_WORDS[] = {[START_ZERO] = "zero", [START_FMG] = "fmg", NULL};

const char *const LOCAL_SOLVER_WORDS[] = {[METHOD_V] = "v",
                                          [METHOD_W] = "w",
                                          [METHOD_F] = "f",
                                          [METHOD_FMG] = "fmg",
                                          [METHOD_GS] = "gs",
                                          [METHOD_CG] = "cg",
                                          NULL};
