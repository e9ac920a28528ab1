/* What a program prints. */
#pragma once

#include <stdbool.h>

/* Unless it is shown, it goes to memory from now on, and only its end is kept. */
void output_begin(bool is_shown);

/* Frees the memory of all but the end. Safe in a signal handler. */
void output_trim(void);

/* Flushes every stream. Gives that end, or NULL if it was shown; the caller frees it. */
char *output_finish(void);
