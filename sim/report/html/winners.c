/* The best strategy in each cell of a swept campaign. */
#include "sim/base/text.h"
#include "sim/report/campaign_phrases.h"
#include "sim/report/html/figures.h"
#include "sim/report/html/grid.h"
#include "sim/report/main_figures.h"

/* Light forms of the strategies' line styles. */
static const int TINTS[] = {
    [STRATEGY_NONE] = 0xA6CDE4, [STRATEGY_LR] = 0xF0C7A6,      [STRATEGY_DD] = 0xA6DDCE,
    [STRATEGY_DN] = 0xF6D27F,   [STRATEGY_RESTART] = 0xEDD0E0, [STRATEGY_CHECKPOINT] = 0xC5C8CE};

static void label_cell(Plot *plot, PivotCell cell, const CampaignFigures *campaign)
{
    const StrategyFigures *best = result_best_strategy(campaign);
    g_autofree char *winners = phrase_winners(campaign);
    plot_label(plot, cell.column, cell.row - 0.15, winners, "center");
    if (!best)
        return;
    g_autofree char *loss =
        g_strdup_printf("loses %s", text_duration(result_lost_s(campaign, best).value).text);
    plot_label(plot, cell.column, cell.row + 0.18, loss, "center tc rgb '#444444'");
}

void figure_of_winners(Page *page, const Results *results)
{
    if (results->items[0]->campaign.strategy_count < 2)
        return;
    Pivot pivot = pivot_create();
    g_autofree PivotCell *cells = g_new0(PivotCell, (guint)results->count);
    for (int i = 0; i < results->count; i++)
        cells[i] = pivot_place(&pivot, results->items[i]->varied, results->items[i]->varied_count);
    Plot *plot = grid_plot(&pivot, 130, 48);
    pivot_clear(&pivot);
    g_autoptr(Dataset) boxes = dataset_create();
    for (int i = 0; i < results->count; i++) {
        const CampaignFigures *campaign = &results->items[i]->campaign;
        label_cell(plot, cells[i], campaign);
        dataset_add_row(boxes);
        dataset_count(boxes, "column", cells[i].column);
        dataset_count(boxes, "row", cells[i].row);
        dataset_count(boxes, "colour",
                      campaign->has_best && campaign->tie_count == 0 ? TINTS[campaign->best]
                                                                     : 0xF6F7F9);
    }
    plot_data(plot, "boxes", boxes, WORDS("column", "row", "colour"));
    plot_command(plot, "plot $boxes using 1:2:(0.49):(0.47):3 with boxxyerror lc rgb variable");
    g_autoptr(Dataset) rows = main_figures(results);
    page_figure(
        page, "winners", "The best strategy",
        "With its mean time lost. In a pale cell, ~ joins strategies that cannot be told apart.",
        plot, rows);
}
