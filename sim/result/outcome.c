#include "sim/result/outcome.h"

const char *const STATUS_WORDS[] = {[SOLVE_CONVERGED] = "converged",
                                    [SOLVE_NOT_CONVERGED] = "not_converged",
                                    [SOLVE_OUT_OF_SPARES] = "out_of_spares",
                                    NULL};

const char *const TIME_PART_WORDS[] = {[TIME_COMPUTE] = "compute",
                                       [TIME_EXCHANGE] = "exchange",
                                       [TIME_COARSE_SOLVE] = "coarse_solve",
                                       [TIME_DETECTION] = "detection",
                                       [TIME_RECOVERY] = "recovery",
                                       [TIME_CHECKPOINT] = "checkpoint",
                                       [TIME_ABANDONED] = "abandoned",
                                       [TIME_COMMUNICATOR] = "communicator",
                                       [TIME_SETUP] = "setup",
                                       NULL};

const char *const ROLE_WORDS[] = {
    [ROLE_WORKING] = "working", [ROLE_SPARE] = "spare", [ROLE_FAILED] = "failed", NULL};
