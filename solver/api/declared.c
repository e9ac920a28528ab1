/* The first working rank tells the idle ones of each loss, and of the end. */
#include "solver/api/supervision.h"

typedef struct {
    Rank victim; /* NO_RANK at the end */
    SolveState state;
    ExafaultStatus status;
} News;

static void tell_idle_ranks(const Session *session, const Team *working, Rank victim)
{
    News news = {victim, session->state, session->status};
    transport_tell_others(&session->transport, working, &news, sizeof news);
}

static const Incident *replace(Session *session, Rank victim)
{
    session->is_gone[victim] = true;
    return session_replace(session, (Strategy)session->options->strategy, false);
}

static FaultNotice review(void *context, const SolveState *state)
{
    Session *session = context;
    session->state = *state;
    Rank victim = session_ask_for_victim(session, state);
    if (victim == NO_RANK)
        return (FaultNotice){0};
    const Team *working = &session->layout->team;
    const Incident *incident = replace(session, victim);
    if (incident)
        tell_idle_ranks(session, working, victim);
    return (FaultNotice){incident, .out_of_spares = !incident};
}

static const Incident *stand_by(void *context, SolveState *state)
{
    Session *session = context;
    for (;;) {
        News news;
        transport_hear(&session->transport, &session->layout->team, &news, sizeof news);
        session->state = *state = news.state;
        session->status = news.status;
        if (news.victim == NO_RANK)
            return NULL;
        const Incident *incident = replace(session, news.victim);
        if (incident_involves(incident, session->transport.rank))
            return incident;
    }
}

static void begin(Session *session, MPI_Comm comm)
{
    MPI_Comm own = MPI_COMM_NULL;
    MPI_Comm_dup(comm, &own);
    session->transport = transport_on_processes(own);
}

static void end(Session *session, SolveStatus status)
{
    if (status == SOLVE_STRUCK) {
        stand_by(session, &(SolveState){0});
    } else if (status != SOLVE_UNUSED) {
        session->status = (ExafaultStatus)status;
        tell_idle_ranks(session, &session->layout->team, NO_RANK);
    }
    MPI_Comm_free(&session->transport.comm);
}

const Supervision DECLARED_LOSSES = {{.review = review, .stand_by = stand_by}, begin, end};
