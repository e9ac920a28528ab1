#include "sim/engines/ranks/libc_state.h"

#include <dlfcn.h>
#include <errno.h>
#include <unistd.h>

/* A rank may wait inside a `catch`, and the C++ library keeps one stack of those for each thread.
 */
static ExceptionStack *thread_exceptions(void)
{
    static ExceptionStack *(*get_globals)(void);
    if (!get_globals)
        *(void **)&get_globals = dlsym(RTLD_DEFAULT, "__cxa_get_globals");
    return get_globals();
}

static FILE *shared_input, *shared_output, *shared_errors, *empty_input;

void libc_state_init(LibcState *state, bool reads)
{
    if (!shared_input) {
        shared_input = stdin;
        shared_output = stdout;
        shared_errors = stderr;
        empty_input = fopen("/dev/null", "re");
    }
    *state = (LibcState){.option_index = 1,
                         .option_errors = 1,
                         .unknown_option = '?',
                         .input = reads ? shared_input : empty_input,
                         .output = shared_output,
                         .errors = shared_errors,
                         .exit_handlers = g_array_new(false, false, sizeof(ExitHandler))};
    initstate_r(1, (char *)state->random_table, sizeof state->random_table, &state->random);
}

void libc_state_save(LibcState *state)
{
    state->error_number = errno;
    state->option_index = optind;
    state->option_errors = opterr;
    state->unknown_option = optopt;
    state->option_argument = optarg;
    state->input = stdin;
    state->output = stdout;
    state->errors = stderr;
    stdout = shared_output;
    stderr = shared_errors;
    ExceptionStack *exceptions = thread_exceptions();
    state->exceptions = *exceptions;
    *exceptions = (ExceptionStack){0};
}

void libc_state_restore(const LibcState *state)
{
    optind = state->option_index;
    opterr = state->option_errors;
    optopt = state->unknown_option;
    optarg = state->option_argument;
    stdin = state->input;
    stdout = state->output;
    stderr = state->errors;
    *thread_exceptions() = state->exceptions;
    errno = state->error_number;
}
