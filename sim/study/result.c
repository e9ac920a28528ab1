#include "sim/study/result.h"

#include "sim/base/text.h"
#include "sim/job/proxy.h"
#include "sim/scenario/expect.h"
#include "solver/mesh/cube.h"

#include <math.h>
#include <string.h>

const char *const RESULT_FIELDS[] = {"version",
                                     "kind",
                                     "status",
                                     "engine",
                                     "ranks",
                                     "cores",
                                     "nodes",
                                     "spare_nodes",
                                     "unknowns",
                                     "messages",
                                     "cycles",
                                     "time",
                                     "extra_cycles",
                                     "extra_cycles_fractional",
                                     "extra_time",
                                     "kappa",
                                     "energy",
                                     "coarse_iterations",
                                     "residuals",
                                     "times",
                                     "baseline",
                                     "solution",
                                     "faults",
                                     "breakdown",
                                     "checkpoint",
                                     "network",
                                     "fidelity",
                                     "notes",
                                     "scenario",
                                     "host",
                                     NULL};

static bool converged(const json_t *outcome)
{
    return strcmp(json_text_at(outcome, "status"), "converged") == 0;
}

/* The residual just before the last cycle, which may have followed a recovery. */
static double residual_before_last(const json_t *outcome, int cycles)
{
    double residual = json_number_value(
        json_array_get(json_object_get(outcome, "residuals"), (size_t)cycles - 1));
    size_t index = 0;
    const json_t *fault = NULL;
    json_array_foreach(json_object_get(outcome, "faults"), index, fault) {
        double rejoined =
            json_number_at(fault, "after_cycle") + fmax(0, json_number_at(fault, "n_healthy"));
        if (rejoined == cycles - 1 && !isnan(json_number_at(fault, "residual_after")))
            residual = json_number_at(fault, "residual_after");
    }
    return residual;
}

/* Where the residual crosses the tolerance, interpolated in its logarithm. Whole counts jump by
 * one when a residual ends near the tolerance; this does not. */
static double fractional_cycles(const json_t *outcome, double tolerance)
{
    int cycles = (int)json_number_at(outcome, "cycles");
    if (cycles == 0)
        return 0;
    double before = residual_before_last(outcome, cycles);
    double after =
        json_number_value(json_array_get(json_object_get(outcome, "residuals"), (size_t)cycles));
    if (before <= tolerance)
        return cycles - 1;
    return after > 0 ? cycles - 1 + log(before / tolerance) / log(before / after) : cycles;
}

/* The paper's k_F: the cycle after which data was first lost. */
static double first_loss_cycle(const json_t *outcome)
{
    size_t index = 0;
    const json_t *fault = NULL;
    json_array_foreach(json_object_get(outcome, "faults"), index, fault) {
        if (json_number_at(fault, "lost_tetrahedra") > 0)
            return json_number_at(fault, "after_cycle");
    }
    return nan("");
}

/* A job that did not converge has no cost to compare. */
static json_t *costs(const Job *job, const json_t *faulty, const json_t *baseline)
{
    double valid = converged(faulty) && converged(baseline) ? 1 : nan("");
    double tolerance = job->scenario->solver.tolerance;
    double extra = valid * (json_number_at(faulty, "cycles") - json_number_at(baseline, "cycles"));
    double first_loss = first_loss_cycle(faulty);
    return json_pack(
        "{s:o, s:o, s:o, s:o}", "extra_cycles", json_plain(extra), "extra_cycles_fractional",
        json_finite(valid * (fractional_cycles(faulty, tolerance) -
                             fractional_cycles(baseline, tolerance))),
        "extra_time",
        json_finite(valid * (json_number_at(faulty, "time") - json_number_at(baseline, "time"))),
        "kappa", json_finite(isnan(first_loss) ? extra : extra / first_loss));
}

static json_t *baseline_summary(const json_t *baseline)
{
    json_t *summary = json_object();
    json_copy_fields(
        summary, baseline,
        WORDS("status", "cycles", "time", "messages", "residuals", "times", "breakdown"));
    json_object_set_new(
        summary, "energy",
        json_finite(json_number_at(baseline, "working_power") * json_number_at(baseline, "time")));
    return summary;
}

json_t *result_fidelity(const Job *job)
{
    static const char *const COMPUTED[] = {
        [ENGINE_SMPI] = "the whole mesh, with every message simulated",
        [ENGINE_FOLDED] = "the whole mesh, in two actors",
        [ENGINE_NATIVE] = "the whole mesh, on real MPI processes",
    };
    static const char *const MODELLED[] = {
        [ENGINE_SMPI] = "compute time from counted work; reductions from the platform's latencies",
        [ENGINE_FOLDED] =
            "the time of each phase, from counted work and every rank's messages on their routes",
        [ENGINE_NATIVE] = "only the faults; times are wall-clock times",
    };
    const Scenario *scenario = job->scenario;
    bool whole = scenario->engine != ENGINE_FOLDED || proxy_is_whole(scenario);
    bool same_base = whole || proxy_keeps_base_mesh(scenario);
    int cubes = whole ? scenario->mesh.cubes : scenario->folded.cubes;
    int refinements = whole ? scenario->mesh.refinements : scenario->folded.refinements;
    double unknowns = scenario->mesh.file ? mesh_unknowns(job->mesh, 1 << refinements)
                                          : cube_unknowns(cubes, 1 << refinements);
    g_autofree char *proxy = same_base ? g_strdup("the whole base mesh")
                                       : g_strdup_printf("a proxy of %d cubes per side", cubes);
    g_autofree char *computed =
        whole ? g_strdup(COMPUTED[scenario->engine])
              : g_strdup_printf("residuals and cycles on %s at refinement %d (%s unknowns)", proxy,
                                refinements, text_count(unknowns).text);
    g_autofree char *modelled =
        g_strconcat(MODELLED[scenario->engine],
                    same_base ? "" : "; coarse iterations, scaled by a measured power law", NULL);
    return json_pack("{s:{s:o, s:i, s:o}, s:b, s:s, s:s}", "mesh",
                     scenario->mesh.file ? "file" : "cubes",
                     scenario->mesh.file ? json_text(scenario->mesh.file) : json_integer(cubes),
                     "refinements", refinements, "unknowns", json_plain(unknowns), "whole_mesh",
                     whole, "computed", computed, "modelled", modelled);
}

json_t *result_of_job(const Job *job)
{
    const Scenario *scenario = job->scenario;
    return json_pack("{s:s, s:i, s:o, s:i, s:i, s:o}", "engine",
                     scenario_word("engine", scenario->engine), "ranks", scenario->job.ranks,
                     "cores", json_plain(job->placement->cores), "nodes",
                     job->placement->node_count, "spare_nodes", scenario->spares.nodes, "unknowns",
                     json_plain(job->unknowns));
}

json_t *result_create(const Job *job, const json_t *faulty, const json_t *baseline)
{
    const Scenario *scenario = job->scenario;
    json_t *result = json_pack("{s:i, s:s, s:s}", "version", FORMAT_VERSION, "kind", "run",
                               "status", json_text_at(faulty, "status"));
    json_object_update_new(result, result_of_job(job));
    json_copy_fields(result, faulty, WORDS("messages", "cycles", "time"));
    json_object_update_new(result, costs(job, faulty, baseline));
    json_copy_fields(result, faulty, WORDS("energy", "coarse_iterations", "residuals", "times"));
    json_object_set_new(result, "baseline", baseline_summary(baseline));
    json_copy_fields(result, faulty,
                     WORDS("solution", "faults", "checkpoint", "breakdown", "network"));

    json_t *notes = json_texts(job->notes);
    json_array_extend(notes, json_object_get(faulty, "notes"));
    double memory_bytes =
        fmax(json_number_at(faulty, "memory_bytes"), json_number_at(baseline, "memory_bytes"));
    json_object_update_new(result, json_pack("{s:o, s:o, s:o, s:{s:f, s:o}}", "fidelity",
                                             result_fidelity(job), "notes", notes, "scenario",
                                             scenario_to_json(scenario), "host", "wall_time",
                                             json_number_at(faulty, "wall_time"), "memory_bytes",
                                             json_plain(memory_bytes)));
    json_copy_fields(result, faulty, WORDS("machine", "slices"));
    json_object_set_new(result, "expectations", expect_evaluate(scenario->expect, result));
    return result;
}

bool result_meets_expectations(const json_t *result)
{
    size_t index = 0;
    const json_t *verdict = NULL;
    json_array_foreach(json_object_get(result, "expectations"), index, verdict) {
        if (!json_is_true(json_object_get(verdict, "holds")))
            return false;
    }
    return true;
}

bool result_passes(const json_t *result)
{
    return converged(result) && result_meets_expectations(result);
}
