/* A program's result in words. */
#pragma once

#include "sim/report/facts.h"

/* In short, for a sweep's table. The caller frees it. */
char *phrase_program_cell(const ProgramRunFigures *run, bool has_faults);

/* Its traffic, its faults and deaths, and what its ranks were left waiting for. */
void facts_of_program(FactSink sink, const ProgramFigures *figures);
