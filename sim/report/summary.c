#include "sim/report/summary.h"

#include "sim/base/text.h"
#include "sim/report/phrases.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

enum { LABEL_WIDTH = 10, TEXT_WIDTH = 88, MOST_FAULTS_SHOWN = 8 };

void summary_line(GString *out, const char *label, char *text)
{
    if (!text)
        return;
    const char *rest = text;
    do {
        size_t length = strlen(rest);
        const char *gap = length > TEXT_WIDTH && isatty(STDOUT_FILENO)
                              ? g_strrstr_len(rest, TEXT_WIDTH + 1, " ")
                              : NULL;
        length = gap && gap > rest ? (size_t)(gap - rest) : length;
        g_string_append_printf(out, "%-*s %.*s\n", LABEL_WIDTH - 1, rest == text ? label : "",
                               (int)length, rest);
        rest += length + (rest[length] == ' ');
    } while (*rest);
    g_free(text);
}

static void list_faults(GString *out, const json_t *faults)
{
    size_t count = json_array_size(faults);
    for (size_t i = 0; i < MIN(count, MOST_FAULTS_SHOWN); i++) {
        const json_t *fault = json_array_get(faults, i);
        summary_line(out, "Fault", phrase_fault(fault));
        summary_line(out, "Recovery", phrase_recovery(fault));
    }
    if (count > MOST_FAULTS_SHOWN)
        summary_line(
            out, "",
            g_strdup_printf("and %zu more faults; --json lists all", count - MOST_FAULTS_SHOWN));
}

static void table_row(GString *out, const char *label, const json_t *solve)
{
    double energy = json_number_at(solve, "energy");
    g_string_append_printf(out, "  %-12s %6.0f %11s %11s\n", label, json_number_at(solve, "cycles"),
                           text_duration(json_number_at(solve, "time")).text,
                           isnan(energy) ? "-" : text_si(energy, "J").text);
}

static void compare_with_baseline(GString *out, const json_t *result)
{
    g_string_append_printf(out, "\n  %-12s %6s %11s %11s\n", "", "cycles", "time", "energy");
    table_row(out, "fault-free", json_object_get(result, "baseline"));
    bool differs = json_at(result, "faults.0") || json_at(result, "checkpoint");
    if (differs)
        table_row(out, "with faults", result);
    double kappa = json_number_at(result, "kappa");
    if (differs && !isnan(kappa))
        g_string_append_printf(out,
                               "  %-12s %+6.0f %11s   (%+.2f cycles interpolated, kappa %.2f)\n",
                               "extra", json_number_at(result, "extra_cycles"),
                               text_duration(json_number_at(result, "extra_time")).text,
                               json_number_at(result, "extra_cycles_fractional"), kappa);
    g_string_append_c(out, '\n');
}

void summary_remarks(GString *out, const json_t *result)
{
    size_t index = 0;
    const json_t *item = NULL;
    json_array_foreach(json_object_get(result, "notes"), index, item) {
        summary_line(out, "Note", json_brief(item));
    }
    json_array_foreach(json_object_get(result, "expectations"), index, item) {
        summary_line(out, json_is_true(json_object_get(item, "holds")) ? "Holds" : "FAILED",
                     phrase_expectation(item));
    }
}

void summary_heading(GString *out, const json_t *result)
{
    if (*json_text_at(result, "scenario.name"))
        summary_line(out, "Scenario", g_strdup(json_text_at(result, "scenario.name")));
    summary_line(out, "Job", phrase_job(result));
    summary_line(out, "Engine", g_strdup(json_text_at(result, "engine")));
    summary_line(out, "Computed", g_strdup(json_text_at(result, "fidelity.computed")));
    summary_line(out, "Modelled", g_strdup(json_text_at(result, "fidelity.modelled")));
}

void summary_network(GString *out, const json_t *result)
{
    const json_t *network = json_object_get(result, "network");
    if (isnan(json_number_at(network, "mean_hops")))
        return;
    g_autofree char *busiest =
        g_strdup_printf("; the busiest link is %s", json_text_at(network, "busiest_link.name"));
    summary_line(out, "Network",
                 g_strdup_printf("%.1f hops on average, %.0f at most%s",
                                 json_number_at(network, "mean_hops"),
                                 json_number_at(network, "max_hops"),
                                 json_at(network, "busiest_link.name") ? busiest : ""));
}

void summary_of_run(GString *out, const json_t *result)
{
    summary_heading(out, result);
    summary_network(out, result);
    summary_line(out, "Rollback", phrase_checkpoints(json_object_get(result, "checkpoint")));
    list_faults(out, json_object_get(result, "faults"));
    compare_with_baseline(out, result);
    summary_remarks(out, result);
    summary_line(out, "Result", phrase_answer(result));
}
