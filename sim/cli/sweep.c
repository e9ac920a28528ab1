#include "sim/base/text.h"
#include "sim/cli/commands.h"
#include "sim/cli/common.h"
#include "sim/report/summary.h"
#include "sim/result/format.h"
#include "sim/scenario/grid.h"

#include <string.h>

typedef struct {
    const Arguments *arguments;
    Grid *grid;
    StudyContext context;
    GPtrArray *studies; /* by cell */
    int shard, shards;
} Sweep;

/* K may count from 0 or from 1, as job arrays do: 0/N is N/N. */
static bool read_shard(Sweep *sweep, GError **error)
{
    const char *text = argument(sweep->arguments, OPTION_SHARD);
    g_auto(GStrv) parts = g_strsplit(text ? text : "1/1", "/", 2);
    gint64 shard = 0;
    gint64 shards = 0;
    if (!parts[1] || !g_ascii_string_to_signed(parts[1], 10, 1, G_MAXINT, &shards, NULL) ||
        !g_ascii_string_to_signed(parts[0], 10, 0, shards, &shard, NULL))
        return FAIL(error, "--shard must be K/N with K at most N, such as 3/8, not '%s'", text);
    if (text && !argument(sweep->arguments, OPTION_OUT))
        return FAIL(error, "--shard needs --out, the folder in which the shards meet");
    sweep->shard = (int)((shard + shards - 1) % shards);
    sweep->shards = (int)shards;
    return true;
}

/* Every cell is checked before any is run. */
static bool prepare_studies(Sweep *sweep, GError **error)
{
    for (int cell = 0; cell < sweep->grid->cell_count; cell++) {
        g_autoptr(Scenario) scenario =
            grid_scenario(sweep->grid, cell, sweep->arguments->operand, error);
        if (scenario && cell == 0 && sweep->context.kind == RESULT_RUN)
            sweep->context.kind = study_kind(scenario);
        Study *study = scenario ? study_create(scenario, &sweep->context, error) : NULL;
        if (!study) {
            g_autofree char *setting = grid_describe(sweep->grid, cell);
            g_autoptr(GError) cause = g_steal_pointer(error);
            error_set(error, cause->code, "%s (in the sweep at %s)", cause->message, setting);
            return false;
        }
        g_ptr_array_add(sweep->studies, study);
    }
    return true;
}

/* The cells that have their result, which their studies keep. The caller frees the list alone. */
static Results collect(const Sweep *sweep, int first, int stride)
{
    Results results = {true, g_new0(Result *, (gsize)sweep->grid->cell_count), 0};
    for (gint64 cell = first; cell < sweep->grid->cell_count; cell += stride) {
        g_autoptr(GError) unfinished = NULL;
        Result *result = study_try(sweep->studies->pdata[cell], &unfinished);
        if (!result)
            continue;
        if (!result->is_sweep_cell) {
            result->is_sweep_cell = true;
            result->varied = grid_settings(sweep->grid, (int)cell);
            result->varied_count = (int)sweep->grid->axes->len;
        }
        results.items[results.count++] = result;
    }
    return results;
}

/* The folder gets all that any shard has finished; the lock keeps a staler view from overwriting
 * it. */
static bool deliver(const Sweep *sweep, const Results *own, GError **error)
{
    const Arguments *arguments = sweep->arguments;
    int lock = common_lock_folder(arguments);
    Results all = collect(sweep, 0, 1);
    bool stored = common_store(arguments, &all, error);
    common_unlock_folder(lock);

    g_autoptr(GString) summary = g_string_new(NULL);
    summary_of_sweep(summary, &all, argument(arguments, OPTION_SHOW));
    if (all.count < sweep->grid->cell_count)
        g_string_append_printf(summary, "%d of %d runs are done; the other shards add theirs.\n",
                               all.count, sweep->grid->cell_count);
    g_free(all.items);
    return common_print(arguments, own, summary->str, stored ? error : NULL) && stored;
}

static ExitStatus run_sweep(Sweep *sweep, GError **error)
{
    const Arguments *arguments = sweep->arguments;
    if (!read_shard(sweep, error) || !prepare_studies(sweep, error) ||
        !common_check_shown_field(arguments, sweep->context.kind, error))
        return EXIT_BAD_INPUT;
    int first = MIN(sweep->shard, sweep->grid->cell_count);
    if (!common_solve(arguments, sweep->context.cache, (Study **)sweep->studies->pdata + first,
                      sweep->grid->cell_count - first, sweep->shards, error))
        return EXIT_INTERNAL;
    Results own = collect(sweep, sweep->shard, sweep->shards);
    ExitStatus status = EXIT_DONE;
    for (int i = 0; i < own.count; i++)
        status = result_meets_expectations(own.items[i]) ? status : EXIT_JOB_FAILED;
    status = deliver(sweep, &own, error) ? status : EXIT_INTERNAL;
    g_free(own.items);
    return status;
}

ExitStatus command_sweep(const Arguments *arguments, GError **error)
{
    g_autoptr(Value) document = common_document(arguments, error);
    if (!document)
        return EXIT_BAD_INPUT;
    if (!value_get(document, "sweep") && !argument(arguments, OPTION_VARY)) {
        error_set(error, EXIT_BAD_INPUT,
                  "%s: nothing to vary; give --vary KEY=A,B,C or add a 'sweep' block",
                  arguments->operand);
        return EXIT_BAD_INPUT;
    }
    g_autoptr(Grid) grid = grid_create(document, arguments->values[OPTION_VARY], error);
    g_autoptr(Inputs) inputs = inputs_create();
    g_autoptr(GPtrArray) studies = g_ptr_array_new_with_free_func(study_free);
    g_autoptr(SolveCache) cache =
        solve_cache_create(argument(arguments, OPTION_OUT), argument(arguments, OPTION_LAUNCHER));
    StudyContext context = {
        inputs, cache, strcmp(arguments->command, "campaign") == 0 ? RESULT_CAMPAIGN : RESULT_RUN,
        .elsewhere = argument(arguments, OPTION_LAUNCHER) != NULL};
    return grid ? run_sweep(&(Sweep){arguments, grid, context, studies, 0, 1}, error)
                : EXIT_BAD_INPUT;
}
