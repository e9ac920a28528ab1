#include "sim/result/format.h"

#include "sim/base/text.h"
#include "sim/result/campaign_format.h"
#include "sim/result/outcome_format.h"
#include "sim/result/study_format.h"
#include "sim/scenario/reader.h"
#include "sim/scenario/value_json.h"
#include "sim/scenario/writer.h"

#include <math.h>
#include <string.h>

static const char *const RUN_FIELDS[] = {
    /* clang-format off */
    "version", "kind", "status", "engine", "ranks", "cores", "nodes", "spare_nodes", "unknowns",
    "messages", "cycles", "time", "extra_cycles", "extra_cycles_fractional", "extra_time", "kappa",
    "cost", "energy", "coarse_iterations", "residuals", "times", "baseline", "solution", "faults",
    "breakdown", "checkpoint", "network", "fidelity", "notes", "scenario", "host", NULL
    /* clang-format on */
};

static const char *const CAMPAIGN_FIELDS[] = {
    "version",     "kind",       "engine",         "ranks",       "cores",       "nodes",
    "spare_nodes", "unknowns",   "work",           "replicas",    "mtbf",        "solve",
    "best",        "strategies", "tied_with_best", "differences", "fault_costs", "fidelity",
    "notes",       "scenario",   "host",           NULL};

static const char *const PROGRAM_FIELDS[] = {
    /* clang-format off */
    "version", "kind", "engine", "ranks", "cores", "nodes", "spare_nodes", "status", "exit_code",
    "cause", "time", "messages", "bytes", "spawned", "lost_ranks", "breakdown", "faults", "deaths",
    "blocked", "baseline", "extra_time", "fidelity", "notes", "scenario", "host", NULL
    /* clang-format on */
};

const char *const *result_field_names(ResultKind kind)
{
    return kind == RESULT_CAMPAIGN  ? CAMPAIGN_FIELDS
           : kind == RESULT_PROGRAM ? PROGRAM_FIELDS
                                    : RUN_FIELDS;
}

bool result_is_strategy_field(const char *path)
{
    g_autofree char *top = g_strndup(path, strcspn(path, ".["));
    return g_strv_contains(WORDS("time", "efficiency", "faults", "energy", "spares_used",
                                 "spares_peak", "out_of_spares", "finished", "mean_time", "lost",
                                 "lost_ci95", "lost_quantiles", "uncertainty", "checkpoints_lost",
                                 "spares_needed", "checkpoint"),
                           top);
}

static void describe_job_size(Codec *codec, JobFigures *job, bool has_mesh)
{
    job->engine = codec_choice(codec, "engine", job->engine, ENGINE_WORDS);
    codec_integer(codec, "ranks", &job->ranks);
    codec_number(codec, "cores", &job->cores, NUMBER_COUNT);
    codec_integer(codec, "nodes", &job->nodes);
    codec_integer(codec, "spare_nodes", &job->spare_nodes);
    if (has_mesh)
        codec_number(codec, "unknowns", &job->unknowns, NUMBER_COUNT);
}

static void describe_computed_mesh(Codec *codec, Fidelity *fidelity)
{
    codec_begin(codec, "mesh");
    if (codec_has(codec, "file", fidelity->mesh_file != NULL))
        codec_text(codec, "file", &fidelity->mesh_file);
    else
        codec_integer(codec, "cubes", &fidelity->size.cubes);
    codec_integer(codec, "refinements", &fidelity->size.refinements);
    codec_number(codec, "unknowns", &fidelity->unknowns, NUMBER_COUNT);
    codec_end(codec);
    codec_flag(codec, "whole_mesh", &fidelity->is_whole_mesh);
}

static void describe_fidelity(Codec *codec, Fidelity *fidelity, bool has_mesh)
{
    codec_begin(codec, "fidelity");
    if (has_mesh)
        describe_computed_mesh(codec, fidelity);
    codec_text(codec, "computed", &fidelity->computed);
    codec_text(codec, "modelled", &fidelity->modelled);
    if (codec_has(codec, "proxy_fields", fidelity->proxy_fields != NULL))
        codec_texts(codec, "proxy_fields", &fidelity->proxy_fields);
    codec_end(codec);
}

static json_t *write_scenario(const void *scenario)
{
    return scenario_to_json(scenario);
}

/* The first null under a value, or NULL. */
static const Value *find_null(const Value *value)
{
    const Value *found = value->kind == VALUE_NULL ? value : NULL;
    for (guint i = 0; !found && i < value_count(value); i++)
        found = find_null(value_child(value, i));
    return found;
}

/* A user's null asks for a key's default, but a result has those written out. */
static const void *read_scenario(json_t *json, GError **error)
{
    g_autoptr(Value) document = value_from_json(json, "is not valid");
    for (guint i = 0; document->kind == VALUE_MAP && i < value_count(document); i++) {
        const Value *section = value_child(document, i);
        const Value *null =
            g_strv_contains(WORDS("expect", "sweep"), section->key) ? NULL : find_null(section);
        if (null) {
            error_set(error, EXIT_BAD_INPUT, "has null for '%s'",
                      null->key ? null->key : section->key);
            return NULL;
        }
    }
    return scenario_bind(document, "is not valid", error);
}

static const void *copy_scenario(const void *scenario)
{
    return scenario_copy(scenario);
}

static void free_scenario(const void *scenario)
{
    scenario_free(scenario);
}

static void describe_scenario(Codec *codec, JobFigures *job)
{
    static const CodecHandlers HANDLERS = {write_scenario, read_scenario, copy_scenario,
                                           free_scenario};
    job->scenario = codec_custom(codec, "scenario", job->scenario, &HANDLERS);
}

static void describe_expectation(Codec *codec, void *item)
{
    Expectation *expectation = item;
    codec_begin(codec, CODEC_ITEM);
    codec_text(codec, "field", &expectation->field);
    codec_begin(codec, "expected");
    expectation->comparison = codec_variant(codec, expectation->comparison, COMPARISON_WORDS);
    codec_literal(codec, COMPARISON_WORDS[expectation->comparison], &expectation->expected);
    codec_end(codec);
    if (codec_has(codec, "actual", expectation->actual != NULL))
        codec_literal(codec, "actual", &expectation->actual);
    codec_flag(codec, "holds", &expectation->holds);
    if (codec_has(codec, "on_proxy", expectation->is_on_proxy))
        codec_flag(codec, "on_proxy", &expectation->is_on_proxy);
    codec_end(codec);
}

static void describe_setting(Codec *codec, void *item)
{
    Setting *setting = item;
    codec_text(codec, CODEC_KEY, &setting->key);
    codec_literal(codec, CODEC_ITEM, &setting->value);
}

/* What follows the figures of a run or a campaign. */
static void describe_provenance(Codec *codec, Result *result)
{
    bool is_program = result->kind == RESULT_PROGRAM;
    describe_fidelity(codec, &result->job.fidelity, !is_program);
    codec_texts(codec, "notes", &result->notes);
    describe_scenario(codec, &result->job);
    codec_begin(codec, "host");
    outcome_describe_usage(codec, &result->usage);
    codec_end(codec);
    if (result->kind == RESULT_RUN)
        outcome_describe_pictures(codec, &result->run.solve);
    result->expectations =
        codec_list(codec, "expectations", result->expectations, &result->expectation_count,
                   &(CodecType){describe_expectation, sizeof(Expectation)});
    result->is_sweep_cell = codec_has(codec, "varied", result->is_sweep_cell);
    if (result->is_sweep_cell)
        result->varied = codec_map(codec, "varied", result->varied, &result->varied_count,
                                   &(CodecType){describe_setting, sizeof(Setting)});
}

static void describe_cost(Codec *codec, RunFigures *run, bool converged)
{
    CostFigures *cost = &run->cost;
    run->has_cost = codec_has(codec, "cost", run->has_cost);
    if (!run->has_cost) {
        *cost = result_timed_cost(run);
        return;
    }
    codec_begin(codec, "cost");
    study_describe_interval(codec, "cycles", &cost->cycles);
    study_describe_interval(codec, "time", &cost->time_s);
    study_describe_interval(codec, "baseline_cycles", &cost->baseline_cycles);
    study_describe_interval(codec, "baseline_time", &cost->baseline_time_s);
    if (codec_has(codec, "computed", cost->computed != NULL))
        codec_text(codec, "computed", &cost->computed);
    codec_end(codec);
    bool has_extras = !isnan(cost->cycles.value);
    bool has_baseline = !isnan(cost->baseline_cycles.value);
    codec_require(codec, "cost",
                  has_extras == !isnan(cost->time_s.value) &&
                      has_baseline == !isnan(cost->baseline_time_s.value) &&
                      (has_extras ? has_baseline && converged : !converged || cost->computed),
                  "must have all its figures if the real job converges, and no extra ones if not");
}

static void describe_run(Codec *codec, Result *result)
{
    RunFigures *run = &result->run;
    Convergence *convergence = &run->solve.convergence;
    convergence->status = codec_choice(codec, "status", convergence->status, STATUS_WORDS);
    describe_job_size(codec, &result->job, true);
    outcome_describe_totals(codec, convergence);
    const struct {
        const char *name;
        double *value;
        unsigned form;
    } extras[] = {{"extra_cycles", &run->extra_cycles, NUMBER_COUNT},
                  {"extra_cycles_fractional", &run->extra_cycles_fractional, NUMBER_REAL},
                  {"extra_time", &run->extra_s, NUMBER_REAL}};
    for (size_t i = 0; i < G_N_ELEMENTS(extras); i++)
        codec_number(codec, extras[i].name, extras[i].value,
                     extras[i].form | NUMBER_NULLABLE | NUMBER_SIGNED);
    codec_number(codec, "kappa", &run->kappa, NUMBER_NULLABLE | NUMBER_SIGNED);
    outcome_describe_cycles(codec, &run->solve);
    outcome_describe_baseline(codec, &run->baseline);
    bool converged =
        convergence->status == SOLVE_CONVERGED && run->baseline.status == SOLVE_CONVERGED;
    for (size_t i = 0; i < G_N_ELEMENTS(extras); i++)
        codec_require(codec, extras[i].name, !converged || !isnan(*extras[i].value),
                      "must be a number, not null, since the run and its baseline converged");
    describe_cost(codec, run, converged);
    outcome_describe_details(codec, &run->solve);
    describe_provenance(codec, result);
}

static void describe_program(Codec *codec, Result *result)
{
    ProgramRunFigures *run = &result->program;
    describe_job_size(codec, &result->job, false);
    program_describe(codec, &run->figures);
    codec_begin(codec, "baseline");
    codec_number(codec, "time", &run->baseline_s, NUMBER_NULLABLE);
    codec_end(codec);
    codec_number(codec, "extra_time", &run->extra_s, NUMBER_NULLABLE | NUMBER_SIGNED);
    describe_provenance(codec, result);
}

static void describe_check(Codec *codec, Result *result)
{
    CheckFigures *check = &result->check;
    study_describe_platform(codec, check);
    codec_texts(codec, "notes", &result->notes);
    check->has_job = codec_has(codec, "scenario", check->has_job);
    if (!check->has_job)
        return;
    bool has_mesh = codec_has(codec, "unknowns", result->job.unknowns > 0);
    describe_job_size(codec, &result->job, has_mesh);
    describe_fidelity(codec, &result->job.fidelity, has_mesh);
    codec_begin(codec, "estimate");
    codec_number(codec, "memory_bytes", &check->estimate.memory_bytes, NUMBER_COUNT);
    codec_number(codec, "wall_time", &check->estimate.wall_s, NUMBER_NULLABLE);
    codec_end(codec);
    describe_scenario(codec, &result->job);
    codec_integer(codec, "sweep_cells", &check->sweep_cells);
    check->has_network = codec_has(codec, "network", check->has_network);
    if (check->has_network) {
        codec_begin(codec, "network");
        outcome_describe_network(codec, &check->network);
        codec_end(codec);
    }
}

static void describe_result(Codec *codec, void *record)
{
    Result *result = record;
    codec_integer(codec, "version", &(int){FORMAT_VERSION});
    result->kind = codec_choice(codec, "kind", result->kind, RESULT_KIND_WORDS);
    switch (result->kind) {
    case RESULT_RUN:
        describe_run(codec, result);
        break;
    case RESULT_CAMPAIGN:
        describe_job_size(codec, &result->job, true);
        campaign_describe(codec, &result->campaign);
        describe_provenance(codec, result);
        break;
    case RESULT_FIT:
        study_describe_fit(codec, &result->fit);
        codec_texts(codec, "notes", &result->notes);
        break;
    case RESULT_CHECK:
        describe_check(codec, result);
        break;
    case RESULT_PROGRAM:
        describe_program(codec, result);
        break;
    }
}

const CodecType RESULT_FORMAT = {describe_result, sizeof(Result)};

Result *result_copy(const Result *parts)
{
    Result *result = g_memdup2(parts, sizeof *parts);
    codec_detach(&RESULT_FORMAT, result);
    return result;
}

void result_free(Result *result)
{
    if (result)
        codec_clear(&RESULT_FORMAT, result);
    g_free(result);
}

Literal *result_field(const Result *result, const char *path)
{
    g_autoptr(json_t) json = codec_write(&RESULT_FORMAT, result);
    return json_incref(json_at(json, path));
}

void result_test_expectations(Result *result)
{
    const Value *expect = result->job.scenario->expect;
    g_autoptr(json_t) json = expect ? codec_write(&RESULT_FORMAT, result) : NULL;
    result->expectations = expect_evaluate(expect, json, &result->expectation_count);
    for (int i = 0; i < result->expectation_count; i++)
        result->expectations[i].is_on_proxy =
            result_is_proxys(result, result->expectations[i].field);
}
