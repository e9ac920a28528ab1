/* What ULFM's repairs take, in reductions. None can use a hardware tree, which has a dead node in
 * it. */
#pragma once

/* A revocation is a broadcast, priced as one reduction. An agreement takes about two, and a shrink
 * is an agreement and one more for the new communicator's number. */
enum { REVOKE_REDUCTIONS = 1, AGREE_REDUCTIONS = 2, SHRINK_REDUCTIONS = AGREE_REDUCTIONS + 1 };
