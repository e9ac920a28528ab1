/* The figures of each kind of result. One whose data the result lacks is left out. */
#pragma once

#include "sim/report/html/page.h"
#include "sim/result/result.h"

/* A run's residuals, timeline and breakdown; and its places in the machine and in the mesh. */
void figures_of_run(Page *page, const Result *result);
void figure_of_machine(Page *page, const MachineMap *map);
void figure_of_slices(Page *page, const Slices *slices);

/* The timeline of a program's ranks, and the end of its output. */
void figures_of_program(Page *page, const ProgramFigures *figures);

/* For a sweep of runs or programs; one campaign or a sweep of them; and a fit. */
void figures_of_sweep(Page *page, const Results *results);
void figures_of_campaigns(Page *page, const Results *results);
void figures_of_fit(Page *page, const FitFigures *fit);

/* Parts of a campaign's: the best strategy in each cell of a sweep; and the time lost by cause, its
 * distribution and its paired differences. */
void figure_of_winners(Page *page, const Results *results);
void figures_of_losses(Page *page, const Results *results);
