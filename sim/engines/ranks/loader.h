/* Gives each rank its own copy of the program, and of the libraries that exafault-cc has linked, so
 * that it has its own global variables. The copies share their code. */
#pragma once

#include "sim/workload/executable.h"

typedef struct Image Image;

/* One rank's copies. */
typedef struct Instance {
    int (*main)(int argc, char **argv, char **environment);
    GPtrArray *objects; /* their link maps, with the program's last */
    bool handles_errors;
} Instance;

/* The same image for the same path; it lives until the process ends. Nothing is run yet. */
Image *loader_open(const char *path, const char *place, GError **error);

/* Loads the copies, and runs their constructors. For a debugger they stay whole files. */
Instance *loader_instantiate(Image *image, bool is_debugged, GError **error);

/* True if an address lies in one of the instance's copies. */
bool loader_holds(const Instance *instance, const void *address);

/* Runs the functions that are marked as destructors. */
void loader_finalise(const Instance *instance);
