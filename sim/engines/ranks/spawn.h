/* Where processes go that a program starts. */
#pragma once

#include "sim/base/error.h"

/* Starts all of them or none: on spare nodes while those have room, and then in the places of ranks
 * that have ended. Each is the heir of the earliest dead rank that has none. `arguments` follow the
 * command, and may be NULL. The error says why in words for the user. */
bool spawn_processes(const char *command, char *const *arguments, int count, GError **error);
