/* A temporary folder with a link to everything in the working folder. A program that runs there
 * finds its input, and the files that it creates meet no other run's. */
#pragma once

#include "sim/base/error.h"

/* Its path, which the caller frees. */
char *scratch_create(GError **error);

/* With all that is in it; no link is followed. */
void scratch_remove(const char *folder);
