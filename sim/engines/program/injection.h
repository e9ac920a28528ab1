/* Strikes a program's ranks and slows its links as the scenario says, and keeps its time limit. */
#pragma once

/* Before the first rank starts. From then on it keeps `runtime.horizon_s`. */
void injection_start(void);
