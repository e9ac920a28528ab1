/* The C and C++ libraries' variables of which each rank has its own copy. */
#pragma once

#include <glib.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

/* As the Itanium C++ ABI lays it out. */
typedef struct {
    void *caught;
    unsigned uncaught;
} ExceptionStack;

typedef struct {
    void (*run)(void *argument);
    void *argument, *library;
} ExitHandler;

typedef struct {
    /* These are exchanged whenever the rank waits. */
    int error_number, option_index, option_errors, unknown_option;
    char *option_argument;
    FILE *input, *output, *errors;
    ExceptionStack exceptions;

    /* The functions in engines/libc use the rest in place of their own. */
    struct random_data random;
    int32_t random_table[32];
    struct drand48_data rand48;
    char *next_token;
    struct sigaction *signal_actions; /* by signal; NULL until it sets one */
    GArray *exit_handlers;            /* of ExitHandler */
} LibcState;

/* As in a new process. The state must stay in place. Without `reads`, its input is empty. */
void libc_state_init(LibcState *state, bool reads);

/* Out of the libraries' variables, and back into them. */
void libc_state_save(LibcState *state);
void libc_state_restore(const LibcState *state);
