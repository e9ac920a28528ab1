/* The figures of each kind of result. One whose data the result lacks is left out. */
#pragma once

#include "sim/report/html/page.h"
#include "sim/result/result.h"

/* A run's residuals, timeline and breakdown; and its places in the machine and in the mesh. */
void figures_of_run(Page *page, const Result *result);
void figures_of_places(Page *page, const SolveFigures *solve);

/* For a sweep of runs; one campaign or a sweep of them; and a fit. */
void figures_of_sweep(Page *page, const Results *results);
void figures_of_campaigns(Page *page, const Results *results);
void figures_of_fit(Page *page, const FitFigures *fit);
