#include "solver/api/session.h"

#include "solver/support/memory.h"

#include <stdlib.h>

Rank session_ask_for_victim(Session *session, const SolveState *state)
{
    const ExafaultOptions *options = session->options;
    bool asks = options->failed_rank && state->cycles > 0 && !session->just_recovered;
    session->just_recovered = false;
    Rank victim =
        asks ? options->failed_rank(options->user, state->cycles, state->residual) : NO_RANK;
    return team_find(&session->layout->team, victim) >= 0 ? victim : NO_RANK;
}

static Team idle_ranks(const Session *session)
{
    Team idle = {NEW(Rank, session->size), 0};
    for (Rank rank = 0; rank < session->size; rank++)
        if (!session->is_gone[rank] && team_find(&session->layout->team, rank) < 0)
            idle.ranks[idle.count++] = rank;
    return idle;
}

/* Lists the lost cells, each with the position of its rank among the lost ranks, and counts those.
 */
static int find_lost(const Session *session, CellId *lost, int *positions, int *lost_count)
{
    const Layout *layout = session->layout;
    int *numbers = NEW(int, session->size);
    int ranks = 0;
    for (CellId cell = 0; cell < layout->mesh->cell_count; cell++) {
        Rank rank = layout->rank_of[cell];
        if (!session->is_gone[rank])
            continue;
        numbers[rank] = numbers[rank] > 0 ? numbers[rank] : ++ranks;
        positions[*lost_count] = numbers[rank] - 1;
        lost[(*lost_count)++] = cell;
    }
    free(numbers);
    return ranks;
}

const Incident *session_replace(Session *session, Strategy strategy, bool follows_interruption)
{
    const ExafaultOptions *options = session->options;
    CellId *lost = NEW(CellId, session->layout->mesh->cell_count);
    Rank *heirs = NEW(Rank, session->layout->mesh->cell_count);
    Team idle = idle_ranks(session);
    Loss loss = {strategy, lost, heirs, .supermen = idle.ranks,
                 .follows_interruption = follows_interruption};
    int ranks = find_lost(session, lost, heirs, &loss.lost_count);
    Incident *incident = NULL;
    if (ranks <= idle.count) {
        for (int i = 0; i < loss.lost_count; i++)
            heirs[i] = idle.ranks[heirs[i]];
        if (strategy != STRATEGY_NONE && options->healthy_cycles > 0 && ranks > 0) {
            loss.superman_count =
                ranks * options->supermen < idle.count ? ranks * options->supermen : idle.count;
            loss.splits = split_depth(loss.lost_count, loss.superman_count);
        }
        incident = *APPEND(session->incidents, session->incident_count) =
            incident_create(session->layout, &loss);
        session->layout = incident->after;
        session->just_recovered = true;
    }
    free(idle.ranks);
    free(heirs);
    free(lost);
    return incident;
}
