/* What came of one run of a user's program. docs/results.md says what each figure means. */
#pragma once

#include "sim/result/place.h"

typedef enum {
    PROGRAM_COMPLETED,
    PROGRAM_ABORTED,
    PROGRAM_DEADLOCKED,
    PROGRAM_TIMED_OUT
} ProgramStatus;

typedef enum {
    ACTIVITY_COMPUTE,
    ACTIVITY_COMMUNICATION,
    ACTIVITY_REPAIR, /* waiting in an agreement, a shrink or a spawn */
    ACTIVITY_SLEEP,
    ACTIVITY_COUNT
} Activity;

extern const char *const PROGRAM_STATUS_WORDS[], *const ACTIVITY_WORDS[];

/* In a lane: the letter of each Activity, then those of a dead rank and of one that is not there.
 */
#define LANE_LETTERS "cmrsx."
enum { LANE_DEAD = ACTIVITY_COUNT, LANE_ABSENT };

typedef struct {
    FaultKind kind;
    double time_s;
    FaultPlace where;
    int lost_ranks;
} ProgramFault;

typedef struct {
    Rank rank;
    double time_s;
    char *host, *cause;
} Death;

/* A rank that was in a call of MPI when the run was stopped. */
typedef struct {
    Rank rank;
    char *call, *communicator;
    double peer,
        tag;         /* as the communicator numbers them; NaN for any, and for a collective's tag */
    char *waits_for; /* the same in words, with what has become of the peer */
} BlockedRank;

/* What one rank mostly did in each of some equal parts of the run. */
typedef struct {
    Rank rank;
    char *letters;
} Lane;

/* A moment at which a rank communicated, and so one at which its death may matter. */
typedef struct {
    Rank rank;
    double time_s;
    bool is_recovery; /* it had just been told of a failure */
} CallInstant;

typedef struct {
    ProgramStatus status;
    char *cause; /* NULL if it completed, and every rank exited with 0 */
    int exit_code, spawned;
    double time_s, messages, bytes;
    double breakdown_s[ACTIVITY_COUNT]; /* of all ranks together */
    ProgramFault *faults;
    int fault_count;
    Death *deaths;
    int death_count;
    BlockedRank *blocked;
    int blocked_count;
    Lane *lanes;
    int lane_count;
    char *output; /* its end; NULL if all of it was shown */
} ProgramFigures;

/* True if it completed, and no rank exited with an error. */
static inline bool program_has_succeeded(const ProgramFigures *program)
{
    return program->status == PROGRAM_COMPLETED && program->exit_code == 0;
}

/* The members of a result or an outcome; and the item of a list of CallInstants. */
void program_describe(Codec *codec, ProgramFigures *program);
extern const CodecType CALL_INSTANT_FORMAT;
