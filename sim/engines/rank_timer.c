#include "sim/engines/rank_timer.h"

void rank_timer_waited(RankTimer *timer, double seconds)
{
    if (!timer->in_coarse_solve)
        timer->waited_s += seconds;
}

void rank_timer_sent(RankTimer *timer, double messages)
{
    history_merge_stage(timer->history, timer->stage, &(Stage){.messages = messages});
}

void rank_timer_posted(RankTimer *timer, const Exchange *exchange)
{
    int sends = 0;
    for (int i = 0; i < exchange->count; i++)
        sends += exchange->messages[i].outgoing;
    rank_timer_sent(timer, sends);
}

void rank_timer_checkpointed(RankTimer *timer, double seconds)
{
    timer->open.checkpointed = true;
    timer->open.checkpoint_s = seconds;
    timer->waited_s += seconds;
}

void rank_timer_coarse_solve(RankTimer *timer, bool begins, double now_s)
{
    timer->in_coarse_solve = begins;
    timer->open.coarse_s += begins ? -now_s : now_s;
}

void rank_timer_performed(RankTimer *timer, const Operation *operation)
{
    timer->open.coarse_solves += operation->coarse_solves;
    timer->open.coarse_iterations += operation->coarse_iterations;
}

static void end_stage(RankTimer *timer, bool is_recovery, const SolveState *state, double now_s)
{
    Stage *open = &timer->open;
    open->ended = true;
    open->is_recovery = is_recovery;
    open->cycles = state->cycles;
    open->residual = state->residual;
    open->multiplier_residual = state->multiplier_residual;
    open->end_s = now_s;
    open->compute_s = now_s - timer->stage_start_s - timer->waited_s - open->coarse_s;
    history_merge_stage(timer->history, timer->stage, open);
    rank_timer_resume(timer, state);
    timer->stage_start_s = now_s;
}

void rank_timer_abandon(RankTimer *timer, bool is_recovery, const SolveState *state, double end_s)
{
    timer->open.is_abandoned = true;
    end_stage(timer, is_recovery, state, end_s);
}

void rank_timer_report(RankTimer *timer, Event event, const SolveState *state, double now_s)
{
    switch (event) {
    case EVENT_LOCAL_BEGIN:
        timer->local_start_s = now_s;
        return;
    case EVENT_LOCAL_END:
        timer->open.local_s += now_s - timer->local_start_s;
        timer->open.local_end_s = now_s;
        history_merge_stage(timer->history, timer->stage, &timer->open);
        return;
    case EVENT_HEALTHY_END:
        timer->open.healthy_end_s = now_s;
        return;
    case EVENT_ALARM:
        rank_timer_abandon(timer, false, state, now_s);
        return;
    case EVENT_CYCLE:
    case EVENT_RECOUPLED:
        end_stage(timer, event == EVENT_RECOUPLED, state, now_s);
    }
}

void rank_timer_resume(RankTimer *timer, const SolveState *state)
{
    *timer = (RankTimer){.history = timer->history, .stage = state->stage};
}
