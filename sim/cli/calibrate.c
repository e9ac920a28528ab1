#include "sim/base/computer.h"
#include "sim/cli/commands.h"
#include "sim/cli/console.h"
#include "sim/engines/child.h"
#include "sim/engines/native.h"
#include "sim/platform/designs.h"

#include <stdio.h>
#include <unistd.h>

static void start_measuring(void *context, Channel channel)
{
    (void)context;
    g_autoptr(GPtrArray) no_arguments = g_ptr_array_new();
    g_autoptr(GError) error = NULL;
    native_exec_program("exafault-calibrate", MAX(computer_cores(), 2), no_arguments, NULL,
                        &channel, &error);
    channel_send_error(&channel, error);
}

static json_t *measure(GError **error)
{
    g_autoptr(json_t) messages = json_array();
    Child child;
    child_catch_signals();
    bool started = child_start(&child, start_measuring, NULL, error);
    while (started && !child_interrupted() && child_read(&child, messages))
        continue;
    g_autofree char *ending = started ? child_finish(&child) : NULL;
    if (!child_release_signals(error) || !started)
        return NULL;
    json_t *figures = json_at(messages, "0.outcome");
    if (json_number_at(figures, "speed") > 0)
        return json_incref(figures);
    error_set(error, EXIT_INTERNAL, "the calibration failed: %s",
              figures ? "the timings make no sense; try again while the computer is idle"
              : json_at(messages, "0.error") ? json_text_at(messages, "0.error.message")
                                             : ending);
    return NULL;
}

ExitStatus command_calibrate(const Arguments *arguments, GError **error)
{
    if (isatty(STDERR_FILENO))
        fputs("Timing the solver and MPICH. Leave the computer idle for some seconds.\n", stderr);
    g_autoptr(json_t) figures = measure(error);
    g_autofree char *xml = figures ? design_measured(figures, computer_cores()) : NULL;
    return xml && console_emit(argument(arguments, OPTION_OUTPUT), xml, error) ? EXIT_DONE
                                                                               : EXIT_INTERNAL;
}
