/* Reading a platform file without SimGrid: that aborts on bad input, and can load only one platform
 * in a process. */
#pragma once

#include "sim/platform/platform.h"

enum { PLATFORM_MOST_BYTES = 100000000 };

/* From UTF-8 text, or from a file. NULL, and an error that names the line, if SimGrid would refuse
 * the platform or misread it. Hosts that nothing reaches are left out, unless it `keeps_isolated`.
 */
Platform *platform_parse(const char *name, const char *text, bool keeps_isolated, GError **error);
Platform *platform_read(const char *path, bool keeps_isolated, GError **error);

/* The names of the built-in platforms, sorted. */
GStrv platform_builtin_names(void);

/* The file of a built-in platform; `place` is where the name was given. */
char *platform_builtin_path(const char *name, const char *place, GError **error);
