/* The figures of each kind of result. A stored result may lack any field; its figure is then left
 * out. */
#pragma once

#include "sim/report/html/page.h"

void figures_of_run(Page *page, const json_t *result);
void figures_of_places(Page *page, const json_t *result); /* in the machine and in the mesh */
void figures_of_sweep(Page *page, const json_t *results);
void figures_of_campaigns(Page *page, const json_t *results);
void figures_of_fit(Page *page, const json_t *result);
