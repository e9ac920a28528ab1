/* The C library's functions that act on the whole process, replaced for the ranks of a program.
 *
 * The simulator's executable defines them, so the program and all its libraries find them first.
 * Outside a rank most of them pass the call on. */
#pragma once

#include <dlfcn.h>

/* Defines own_NAME under the linker's name NAME, and so apart from the library's declarations. */
#define REPLACE(type, name, parameters) \
    type own_##name parameters __asm__(#name); \
    type own_##name parameters

/* The library's own function. */
#define ORIGINAL(name) (__extension__(__typeof__(&own_##name)) dlsym(RTLD_NEXT, #name))
