/* The frame of a figure that has a box for each cell of a sweep. */
#pragma once

#include "sim/report/html/plot.h"
#include "sim/report/pivot.h"

/* A plot with the pivot's columns across and its rows down, whose boxes have at least this size. */
Plot *grid_plot(const Pivot *pivot, int box_width, int box_height);
