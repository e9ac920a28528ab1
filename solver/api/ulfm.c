/* All living ranks meet after every loss and before the end: they shrink their communicator, and
 * share what each knows. An idle spare just waits in the next shrink. The transport has revoked the
 * communicator if a message failed, which brings the working ranks there. */
#include "solver/api/supervision.h"

#ifndef MPIX_FT

const Supervision *supervision_with_ulfm(void)
{
    return NULL;
}

#else

#include "solver/support/memory.h"

#include <limits.h>
#include <stdlib.h>

/* What a rank brings to a meeting. */
typedef struct {
    SolveState state;
    Rank victim; /* that the caller has declared, or NO_RANK */
    bool has_cycled, is_interrupted, has_ended, has_converged;
} Report;

typedef struct {
    MPI_Group everyone;
    int *ranks, *ranks_in_comm; /* the first just counts from 0 */
    Rank victim;
    const Layout *before_recovery; /* NULL unless some survivor may still be in the latest one */
    bool has_met;                  /* in `may_end`, so that `regroup` need not */
    const Incident *decided;       /* by the latest meeting; NULL if that ended the solve */
} Survivors;

static void shrink(Session *session, MPI_Comm comm)
{
    Survivors *survivors = session->supervision;
    MPIX_Comm_shrink(comm, &session->transport.comm);
    MPI_Comm_set_errhandler(session->transport.comm, MPI_ERRORS_RETURN);
    /* Open MPI 5.0 crashes if a revocation reaches a rank that is still in the shrink. */
    MPIX_Comm_agree(session->transport.comm, &(int){1});
    MPI_Group living = MPI_GROUP_NULL;
    MPI_Comm_group(session->transport.comm, &living);
    MPI_Group_translate_ranks(survivors->everyone, session->size, survivors->ranks, living,
                              survivors->ranks_in_comm);
    MPI_Group_free(&living);
}

/* Only an agreement ends alike on all ranks, so one confirms that all have every report. */
static void share_reports(Session *session, const Report *own, Report *all)
{
    for (bool is_shared = false; !is_shared;) {
        MPI_Comm old = session->transport.comm;
        shrink(session, old);
        MPI_Comm_free(&old);
        MPI_Comm comm = session->transport.comm;
        int has_all = MPI_Allgather(own, sizeof *own, MPI_BYTE, all, sizeof *own, MPI_BYTE, comm) ==
                      MPI_SUCCESS;
        if (!has_all)
            MPIX_Comm_revoke(comm);
        is_shared = MPIX_Comm_agree(comm, &has_all) == MPI_SUCCESS && has_all;
    }
}

/* Marks the ranks that are gone, and gives the furthest state with the cycles that all have done.
 */
static Report merge_reports(Session *session, const Report *all)
{
    const Survivors *survivors = session->supervision;
    Report merged = {.state = session->state};
    int cycles = INT_MAX;
    for (Rank rank = 0; rank < session->size; rank++) {
        if (survivors->ranks_in_comm[rank] == MPI_UNDEFINED) {
            session->is_gone[rank] = true;
            continue;
        }
        const Report *report = &all[survivors->ranks_in_comm[rank]];
        if (report->victim != NO_RANK)
            session->is_gone[report->victim] = true;
        if (report->state.stage > merged.state.stage)
            merged.state = report->state;
        if (report->has_cycled && report->state.cycles < cycles)
            cycles = report->state.cycles;
        merged.is_interrupted |= report->is_interrupted;
        merged.has_ended |= report->has_ended;
        merged.has_converged |= report->has_converged;
    }
    merged.state.cycles = cycles < INT_MAX ? cycles : merged.state.cycles;
    return merged;
}

static bool has_lost_cells(const Session *session)
{
    const Team *working = &session->layout->team;
    for (int i = 0; i < working->count; i++)
        if (session->is_gone[working->ranks[i]])
            return true;
    return false;
}

/* A recovery is complete once any rank has its norm, to which all have contributed. Otherwise its
 * cells are lost still. Before the first norm there is nothing to recover. */
static void meet(Session *session, Report own)
{
    Survivors *survivors = session->supervision;
    own.victim = survivors->victim;
    own.is_interrupted = session->is_interrupted;
    Report *all = NEW(Report, session->size);
    share_reports(session, &own, all);
    Report merged = merge_reports(session, all);
    free(all);
    if (survivors->before_recovery && merged.state.stage == session->state.stage) {
        session->layout = survivors->before_recovery;
        session->abandoned_count++;
    }
    survivors->before_recovery = session->layout;
    survivors->victim = NO_RANK;
    session->is_interrupted = false;
    session->state = merged.state;
    bool is_over = merged.has_ended && !merged.is_interrupted && !has_lost_cells(session);
    Strategy strategy =
        merged.state.stage > 0 ? (Strategy)session->options->strategy : STRATEGY_NONE;
    survivors->decided = is_over ? NULL : session_replace(session, strategy, merged.is_interrupted);
    session->status = !is_over               ? EXAFAULT_OUT_OF_SPARES
                      : merged.has_converged ? EXAFAULT_CONVERGED
                                             : EXAFAULT_NOT_CONVERGED;
}

static FaultNotice review(void *context, const SolveState *state)
{
    Session *session = context;
    Survivors *survivors = session->supervision;
    survivors->victim = session_ask_for_victim(session, state);
    return (FaultNotice){.interrupts = survivors->victim != NO_RANK};
}

static bool may_end(void *context, const SolveState *state, bool has_converged)
{
    Session *session = context;
    Survivors *survivors = session->supervision;
    meet(session,
         (Report){*state, .has_cycled = true, .has_ended = true, .has_converged = has_converged});
    survivors->has_met = session->status == EXAFAULT_OUT_OF_SPARES;
    return !survivors->has_met;
}

static FaultNotice regroup(void *context, SolveState *state, bool has_cycled)
{
    Session *session = context;
    Survivors *survivors = session->supervision;
    if (!survivors->has_met)
        meet(session, (Report){*state, .has_cycled = has_cycled});
    survivors->has_met = false;
    *state = session->state;
    return (FaultNotice){survivors->decided, .out_of_spares = !survivors->decided};
}

static const Incident *stand_by(void *context, SolveState *state)
{
    Session *session = context;
    const Survivors *survivors = session->supervision;
    do
        meet(session, (Report){.state = session->state});
    while (survivors->decided && !incident_involves(survivors->decided, session->transport.rank));
    *state = session->state;
    return survivors->decided;
}

/* A shrink takes the place of a duplicate, since it works though some ranks are dead already. */
static void begin(Session *session, MPI_Comm comm)
{
    Survivors *survivors = session->supervision = NEW(Survivors, 1);
    *survivors = (Survivors){.ranks = NEW(int, session->size),
                             .ranks_in_comm = NEW(int, session->size),
                             .victim = NO_RANK};
    for (Rank rank = 0; rank < session->size; rank++)
        survivors->ranks[rank] = rank;
    MPI_Comm_group(comm, &survivors->everyone);
    session->transport = transport_on_processes(comm);
    session->transport.ranks_in_comm = survivors->ranks_in_comm;
    shrink(session, comm);
}

static void end(Session *session, SolveStatus status)
{
    (void)status;
    Survivors *survivors = session->supervision;
    MPI_Comm_free(&session->transport.comm);
    MPI_Group_free(&survivors->everyone);
    free(survivors->ranks);
    free(survivors->ranks_in_comm);
    free(survivors);
}

const Supervision *supervision_with_ulfm(void)
{
    static const Supervision WITH_ULFM = {
        {.review = review, .stand_by = stand_by, .regroup = regroup, .may_end = may_end},
        begin,
        end};
    int *is_on = NULL;
    int is_set = 0;
    MPI_Comm_get_attr(MPI_COMM_WORLD, MPIX_FT, &is_on, &is_set);
    return is_set && *is_on ? &WITH_ULFM : NULL;
}

#endif
