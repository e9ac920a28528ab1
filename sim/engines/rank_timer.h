/* One rank's account of its time, which goes into the history at each quiet point. */
#pragma once

#include "sim/engines/history.h"

/* Starts zeroed but for the history. */
typedef struct {
    History *history;
    int stage;
    Stage open;
    double stage_start_s, local_start_s, waited_s;
    bool in_coarse_solve;
} RankTimer;

/* The rank has waited for messages or a reduction. */
void rank_timer_waited(RankTimer *timer, double seconds);

/* It has sent this many messages, or those of an exchange. */
void rank_timer_sent(RankTimer *timer, double messages);
void rank_timer_posted(RankTimer *timer, const Exchange *exchange);

/* It spends this long on writing a checkpoint. */
void rank_timer_checkpointed(RankTimer *timer, double seconds);

/* For the hooks and the supervisor's `report` of the same names. */
void rank_timer_coarse_solve(RankTimer *timer, bool begins, double now_s);
void rank_timer_performed(RankTimer *timer, const Operation *operation);
void rank_timer_report(RankTimer *timer, Event event, const SolveState *state, double now_s);

/* The stage was interrupted at this time, and the ranks have agreed on the state. */
void rank_timer_abandon(RankTimer *timer, bool is_recovery, const SolveState *state, double end_s);

/* For a spare that is called up. */
void rank_timer_resume(RankTimer *timer, const SolveState *state);
