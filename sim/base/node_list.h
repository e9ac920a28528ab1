/* Lists of nodes as Slurm writes them, such as "n[01-03,7],login1". */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* The names in order. NULL if a bracket is malformed, or there are more than `most`. */
GPtrArray *node_list_expand(const char *text, guint most);

/* True if free text seems to be such a list, or one with blanks or semicolons: "n1 n2" is, but
 * "rack 3, slot 4" is not. */
bool node_list_is_one(const char *text);
