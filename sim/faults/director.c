#include "sim/faults/director.h"

#include "sim/faults/damage.h"
#include "sim/faults/power.h"
#include "solver/support/memory.h"

static void ruling_free(void *item)
{
    Ruling *ruling = item;
    g_array_unref(ruling->hits);
    g_array_unref(ruling->failed_hosts);
    g_array_unref(ruling->lost);
    g_array_unref(ruling->spares);
    g_hash_table_unref(ruling->struck_ranks);
    incident_destroy(ruling->incident);
    g_free(ruling);
}

Director *director_create(const Job *job, bool faulty, Distance distance, double partner_copy_s)
{
    Director *director = g_new0(Director, 1);
    *director = (Director){
        .job = job,
        .extras = faulty || !job_has_faults(job) ? job->extras : (Extras){0},
        .pool = pool_create(job, faulty ? job->scenario->spares.nodes : 0, distance),
        .layout = job->layout,
        .pending = faulty ? g_array_copy(job->strikes) : g_array_new(false, false, sizeof(Strike)),
        .stream = faulty ? stream_create(job, SINGLE_RUN) : NULL,
        .keeps_checkpoints = faulty && job->scenario->recovery.strategy == STRATEGY_CHECKPOINT,
        .checkpoints = checkpoint_policy(job, partner_copy_s),
        .rulings = g_ptr_array_new_with_free_func(ruling_free),
        .successors = g_hash_table_new(NULL, NULL),
        .is_down = g_new0(bool, (gsize)job->platform->host_count),
    };
    director->next_checkpoint_s = director->checkpoints.interval_s;
    director->working_w =
        power_of_job(&director->pool, &job->layout->team, director->is_down, false);
    director->first_w = power_of_job(&director->pool, &job->layout->team, director->is_down, true);
    return director;
}

void director_free(Director *director)
{
    pool_clear(&director->pool);
    g_array_unref(director->pending);
    stream_free(director->stream);
    g_ptr_array_unref(director->rulings);
    g_hash_table_unref(director->successors);
    g_free(director->is_down);
    g_free(director);
}

int director_world_size(const Director *director)
{
    return director->job->scenario->job.ranks + director->pool.spare_count;
}

/* Numbers the ranks that lost cells in the order of their first cell. Returns how many there are.
 */
static int group_by_rank(const Director *director, const GArray *lost, int *group_of_cell)
{
    g_autoptr(GHashTable) groups = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < lost->len; i++) {
        void *rank = GINT_TO_POINTER(director->layout->rank_of[g_array_index(lost, CellId, i)]);
        if (!g_hash_table_contains(groups, rank))
            g_hash_table_insert(groups, rank, GUINT_TO_POINTER(g_hash_table_size(groups)));
        group_of_cell[i] = GPOINTER_TO_INT(g_hash_table_lookup(groups, rank));
    }
    return (int)g_hash_table_size(groups);
}

static Incident *plan_incident(const Director *director, Ruling *ruling, const Rank *heirs)
{
    Loss loss = {
        .strategy = (Strategy)director->job->scenario->recovery.strategy,
        .lost = &g_array_index(ruling->lost, CellId, 0),
        .heirs = heirs,
        .lost_count = (int)ruling->lost->len,
        .supermen = &g_array_index(ruling->spares, Rank, 0),
        .superman_count = ruling->solves_locally ? (int)ruling->spares->len : 0,
    };
    loss.splits = ruling->solves_locally ? split_depth(loss.lost_count, loss.superman_count) : 0;
    Incident *incident = incident_create(director->layout, &loss);
    ruling->strategy = incident->strategy;
    ruling->splits = loss.splits;
    return incident;
}

/* Moves on to the layout after the recovery. Supermen who keep no cell are spares again. */
static void hand_over(Director *director, const Ruling *ruling)
{
    const Layout *after = ruling->incident->after;
    for (guint i = 0; i < ruling->lost->len; i++) {
        CellId cell = g_array_index(ruling->lost, CellId, i);
        Rank former = director->layout->rank_of[cell];
        if (team_find(&after->team, former) < 0)
            g_hash_table_insert(director->successors, GINT_TO_POINTER(former),
                                GINT_TO_POINTER(after->rank_of[cell]));
    }
    for (guint i = 0; i < ruling->spares->len; i++)
        if (team_find(&after->team, g_array_index(ruling->spares, Rank, i)) < 0)
            pool_give_back(&director->pool, g_array_index(ruling->spares, Rank, i));
    director->layout = after;
}

/* Each rank that lost cells needs one spare for good. With fewer than the superman asks for, it is
 * just slower. */
static void call_up_spares(Director *director, Ruling *ruling)
{
    const Job *job = director->job;
    guint lost_count = ruling->lost->len;
    g_autofree Rank *heirs = g_new0(Rank, lost_count);
    int groups = group_by_rank(director, ruling->lost, heirs);
    ruling->spares_wanted = groups * job_supermen_per_rank(job);
    int count = MIN(ruling->spares_wanted, (int)director->pool.idle->len);
    ruling->out_of_spares = count < groups;
    if (ruling->out_of_spares)
        return;

    g_array_set_size(ruling->spares, (guint)count);
    Rank *spares = &g_array_index(ruling->spares, Rank, 0);
    Rank victim = director->layout->rank_of[g_array_index(ruling->lost, CellId, 0)];
    pool_take(&director->pool, pool_host(&director->pool, victim), count, spares);
    for (guint i = 0; i < lost_count; i++)
        heirs[i] = spares[heirs[i]]; /* the nearest, so that they fill whole nodes */
    ruling->solves_locally = job_solves_locally(job);
    ruling->incident = plan_incident(director, ruling, heirs);
    hand_over(director, ruling);
}

/* No rank can lag more than one incident behind, and on a large mesh each takes many megabytes. */
static void forget_old_incidents(const Director *director)
{
    int kept = 0;
    for (guint i = director->rulings->len; i-- > 0;) {
        Ruling *ruling = director->rulings->pdata[i];
        if (ruling->incident && ++kept > 3)
            incident_destroy(g_steal_pointer(&ruling->incident));
    }
}

static void settle(Director *director, Ruling *ruling)
{
    GArray *lost = ruling->lost;
    if (lost->len > 0) {
        CellId *cells = &g_array_index(lost, CellId, 0);
        g_array_set_size(lost, (guint)sorted_unique(cells, (int)lost->len));
        ruling->lost_unknowns =
            incident_lost_unknowns(director->job->mesh, cells, (int)lost->len,
                                   1 << director->job->scenario->mesh.refinements);
        call_up_spares(director, ruling);
    }
    const Team *working = &director->layout->team;
    ruling->after_w = power_of_job(&director->pool, working, director->is_down, true);
    ruling->recovery_w = power_of_job(
        &director->pool, ruling->solves_locally ? &ruling->incident->everyone : working,
        director->is_down, true);
    forget_old_incidents(director);
}

static Ruling *open_ruling(const SolveState *state, double time_s)
{
    Ruling *ruling = g_new0(Ruling, 1);
    *ruling = (Ruling){
        .state = *state,
        .time_s = time_s,
        .hits = g_array_new(false, false, sizeof(Hit)),
        .failed_hosts = g_array_new(false, false, sizeof(int)),
        .lost = g_array_new(false, false, sizeof(CellId)),
        .spares = g_array_new(false, true, sizeof(Rank)),
        .struck_ranks = g_hash_table_new(NULL, NULL),
    };
    return ruling;
}

/* A listed fault is reported whatever it hits, the others only if they hit something. */
static void apply_due_strikes(Director *director, Ruling *ruling)
{
    /* At an absurd rate all is lost long before this many have struck. */
    enum { MOST_AT_ONCE = 100000 };
    for (guint i = 0; i < director->pending->len;) {
        const Strike *strike = &g_array_index(director->pending, Strike, i);
        if (strike->after_cycle == UNSET ? strike->at_s > ruling->time_s
                                         : strike->after_cycle > ruling->state.cycles) {
            i++;
            continue;
        }
        Hit hit = damage_apply(director, strike, ruling);
        g_array_append_val(ruling->hits, hit);
        g_array_remove_index(director->pending, i);
    }
    for (int i = 0;
         director->stream && i < MOST_AT_ONCE && stream_next_s(director->stream) <= ruling->time_s;
         i++) {
        Strike strike = stream_take(director->stream);
        guint failed_hosts = ruling->failed_hosts->len;
        Hit hit = damage_apply(director, &strike, ruling);
        if (hit.lost_cells > 0 || ruling->failed_hosts->len > failed_hosts)
            g_array_append_val(ruling->hits, hit);
    }
}

double director_pause_s(const Director *director)
{
    return director->job->scenario->faults.detection_s +
           (director->keeps_checkpoints ? director->checkpoints.restart_s : 0);
}

static void schedule_checkpoint(Director *director, const Ruling *ruling, bool after_cycle,
                                double time_s)
{
    const CheckpointPolicy *policy = &director->checkpoints;
    bool rolls_back = ruling && ruling->incident;
    director->checkpoint_due = director->keeps_checkpoints && !rolls_back && after_cycle &&
                               time_s >= director->next_checkpoint_s;
    if (rolls_back || director->checkpoint_due)
        director->next_checkpoint_s = time_s + policy->interval_s +
                                      (rolls_back ? director_pause_s(director) : policy->write_s);
}

const Ruling *director_review(Director *director, const SolveState *state, double time_s)
{
    Ruling *last =
        director->rulings->len ? director->rulings->pdata[director->rulings->len - 1] : NULL;
    if (state->stage <= director->reviewed_stage)
        return last && last->state.stage == state->stage ? last : NULL;
    director->reviewed_stage = state->stage;
    bool after_cycle = state->cycles > (last ? last->state.cycles : 0);
    Ruling *ruling = open_ruling(state, time_s);
    apply_due_strikes(director, ruling);
    if (ruling->hits->len > 0) {
        g_ptr_array_add(director->rulings, ruling);
        settle(director, ruling);
    } else {
        ruling_free(g_steal_pointer(&ruling));
    }
    schedule_checkpoint(director, ruling, after_cycle, time_s);
    return ruling;
}

FaultNotice ruling_verdict(const Ruling *ruling)
{
    return ruling ? (FaultNotice){ruling->incident, ruling->out_of_spares} : (FaultNotice){0};
}

bool ruling_calls_up(const Ruling *ruling, Rank spare)
{
    for (guint i = 0; ruling && i < ruling->spares->len; i++)
        if (g_array_index(ruling->spares, Rank, i) == spare)
            return true;
    return false;
}
