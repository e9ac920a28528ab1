#include "sim/engines/ranks/runtime.h"

#include "sim/base/text.h"
#include "sim/machine/network_prices.h"

#include <stdio.h>

Runtime runtime;
_Thread_local Process *running_process;

void runtime_stop(ProgramStatus status, const char *format, ...)
{
    static char cause[1000];
    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    runtime.on_end(status, cause);
    __builtin_unreachable();
}

void runtime_check_wall_time(void)
{
    if (!runtime.is_out_of_wall_time)
        return;
    char rank[64] = "";
    if (running_process)
        snprintf(rank, sizeof rank, ", while rank %d was running", running_process->rank);
    runtime_stop(PROGRAM_TIMED_OUT, "it reached program.wall_limit of %s on this computer%s",
                 text_duration(runtime.job->program.keys.wall_limit_s).text, rank);
}

double runtime_message_s(Rank from, Rank to)
{
    return network_queue_s(runtime.network, NULL, runtime_process(from)->host,
                           runtime_process(to)->host, sizeof(double));
}

void runtime_note_exit_code(int code)
{
    if (runtime.figures.exit_code == 0)
        runtime.figures.exit_code = code;
}
