#include "sim/study/costs.h"

#include "sim/base/text.h"
#include "sim/faults/distribution.h"

#include <math.h>

/* One kind of fault, after each cycle in turn and at `campaign.places` places each. */
typedef struct {
    bool asked, known;
    GArray *tickets;
    json_t *results;
    double *extra_s;
} Kind;

struct Costs {
    const Job *job;
    Inputs *inputs;
    Agenda *agenda;
    GPtrArray *jobs;
    int cycles;
    Kind kinds[STRATEGY_DN + 1][DOMAIN_COUNT][2];
};

enum { KIND_COUNT = (STRATEGY_DN + 1) * DOMAIN_COUNT * 2 };

typedef struct {
    Strategy strategy;
    Domain domain;
    bool short_handed;
} KindName;

static KindName name_of(int index)
{
    return (KindName){(Strategy)(index / 2 / DOMAIN_COUNT), (Domain)(index / 2 % DOMAIN_COUNT),
                      index % 2};
}

#define KIND(costs, name) (&(costs)->kinds[(name).strategy][(name).domain][(name).short_handed])

Costs *costs_create(const Job *job, Inputs *inputs, Agenda *agenda)
{
    Costs *costs = g_new0(Costs, 1);
    *costs = (Costs){job, inputs, agenda, .jobs = jobs_create()};
    return costs;
}

void costs_free(Costs *costs)
{
    for (int i = 0; i < KIND_COUNT; i++) {
        Kind *kind = KIND(costs, name_of(i));
        if (kind->tickets)
            g_array_unref(kind->tickets);
        json_decref(kind->results);
        g_free(kind->extra_s);
    }
    g_ptr_array_unref(costs->jobs);
    g_free(costs);
}

/* The campaign's scenario as one solve with at most one fault. Takes over `event`. All that the
 * solve does not depend on is left out, so that the cells of a sweep ask for the same solves. */
static const Job *derive_job(Costs *costs, Strategy strategy, json_t *event, int spare_nodes,
                             GError **error)
{
    const Scenario *own = costs->job->scenario;
    g_autoptr(json_t) json = scenario_to_json(own);
    for (const char *const *key = WORDS("name", "campaign", "expect", "sweep"); *key; key++)
        json_object_del(json, *key);
    json_object_set_new(json, "faults", json_pack("{s:[o*]}", "events", event));
    json_object_del(json_object_get(json, "spares"), "repair_time");
    json_object_set_new(json_object_get(json, "spares"), "nodes", json_integer(spare_nodes));
    if (strategy == STRATEGY_NONE)
        json_object_set_new(json, "recovery", json_object());
    json_object_del(json_object_get(json, "recovery"), "checkpoint");
    json_object_set_new(json_object_get(json, "recovery"), "strategy",
                        json_string(scenario_word("recovery.strategy", (int)strategy)));

    g_autofree char *text = json_exact(json);
    Scenario *scenario = scenario_parse(text, own->origin, error);
    Job *job = scenario ? job_create(scenario, costs->inputs, false, error) : NULL;
    if (job)
        g_ptr_array_add(costs->jobs, job);
    return job;
}

json_t *costs_baseline(Costs *costs, GError **error)
{
    const Job *job = costs->jobs->len > 0 ? costs->jobs->pdata[0]
                                          : derive_job(costs, STRATEGY_NONE, NULL, 0, error);
    json_t *result = job ? agenda_result(costs->agenda, agenda_add(costs->agenda, job)) : NULL;
    costs->cycles = result ? (int)json_number_at(result, "cycles") : 0;
    return result;
}

double costs_loss_s(void *context, Strategy strategy, Domain domain, bool short_handed, int cycle,
                    int draw)
{
    Costs *costs = context;
    int places = costs->job->scenario->campaign.places;
    Kind *kind = &costs->kinds[strategy][domain][short_handed];
    kind->asked = true;
    return kind->known ? kind->extra_s[(cycle - 1) * places + draw % places] : 0;
}

/* The places are random but the same for every strategy. */
static bool order_kind(Costs *costs, KindName name, GError **error)
{
    const Job *own = costs->job;
    const Scenario *scenario = own->scenario;
    Kind *kind = KIND(costs, name);
    kind->tickets = g_array_new(false, false, sizeof(Ticket));
    gsl_rng *generator = random_generator(scenario->seed, USE_COST_PLACES);
    int slots = placement_slots(scenario, own->platform, own->platform->host_count - 1);
    double per_rank =
        name.short_handed || name.strategy == STRATEGY_NONE ? 1 : ceil(scenario->recovery.eta);
    for (int i = 0; i < costs->cycles * scenario->campaign.places && !*error; i++) {
        Strike strike = {0, 0, TARGET_RANK,
                         (int)gsl_rng_uniform_int(generator, (unsigned long)scenario->job.ranks),
                         name.domain};
        json_t *event = strike_where(&strike, scenario, own->platform,
                                     own->placement->host_of_rank[strike.index]);
        json_object_set_new(event, "after_cycle", json_integer(1 + i / scenario->campaign.places));
        double nodes =
            ceil(strike_ranks(&strike, own->platform, own->placement) * per_rank / slots);
        const Job *job = derive_job(
            costs, name.strategy, event,
            (int)fmin(nodes, own->platform->host_count - own->placement->node_count), error);
        Ticket ticket = job ? agenda_add(costs->agenda, job) : (Ticket){0};
        g_array_append_val(kind->tickets, ticket);
    }
    gsl_rng_free(generator);
    return !*error;
}

static bool fetch_kind(const Costs *costs, KindName name, Kind *kind, GError **error)
{
    g_autoptr(json_t) results = json_array();
    g_autofree double *extra_s = g_new0(double, kind->tickets->len);
    for (guint i = 0; i < kind->tickets->len; i++) {
        json_t *result = agenda_result(costs->agenda, g_array_index(kind->tickets, Ticket, i));
        if (!result)
            return true;
        json_array_append_new(results, result);
        extra_s[i] = json_number_at(result, "extra_time");
        if (isnan(extra_s[i]))
            return FAIL(error,
                        "%s: with %s, a solve that loses a %s after cycle %.0f ends as %s, so the "
                        "fault has no cost; "
                        "raise solver.max_cycles, or leave more of the platform for spares",
                        costs->job->scenario->origin,
                        scenario_word("recovery.strategy", (int)name.strategy),
                        scenario_word("faults.random.domain", (int)name.domain),
                        json_number_at(result, "faults.0.after_cycle"),
                        json_text_at(result, "status"));
    }
    kind->results = g_steal_pointer(&results);
    kind->extra_s = g_steal_pointer(&extra_s);
    kind->known = true;
    return true;
}

bool costs_complete(Costs *costs, bool *was_complete, bool *is_complete, GError **error)
{
    *was_complete = *is_complete = true;
    for (int i = 0; i < KIND_COUNT; i++) {
        Kind *kind = KIND(costs, name_of(i));
        if (!kind->asked || kind->known)
            continue;
        *was_complete = false;
        if ((!kind->tickets && !order_kind(costs, name_of(i), error)) ||
            !fetch_kind(costs, name_of(i), kind, error))
            return false;
        *is_complete &= kind->known;
    }
    return true;
}

json_t *costs_describe(const Costs *costs, GPtrArray *notes)
{
    json_t *rows = json_array();
    for (int i = 0; i < KIND_COUNT; i++) {
        KindName name = name_of(i);
        size_t index = 0;
        const json_t *result = NULL;
        json_array_foreach(KIND(costs, name)->results, index, result) {
            json_array_append_new(
                rows,
                json_pack("{s:s, s:s, s:b, s:O, s:O, s:O, s:O}", "strategy",
                          scenario_word("recovery.strategy", (int)name.strategy), "domain",
                          scenario_word("faults.random.domain", (int)name.domain), "short_handed",
                          name.short_handed, "after_cycle", json_at(result, "faults.0.after_cycle"),
                          "where", json_at(result, "faults.0.where"), "extra_cycles",
                          json_at(result, "extra_cycles"), "extra_time",
                          json_at(result, "extra_time")));
            for (size_t j = 0; !name.short_handed && j < json_array_size(json_at(result, "notes"));
                 j++)
                notes_add(notes, "%s",
                          json_string_value(json_array_get(json_at(result, "notes"), j)));
        }
    }
    return rows;
}
