#include "sim/base/computer.h"
#include "sim/cli/commands.h"
#include "sim/cli/console.h"
#include "sim/platform/designs.h"
#include "sim/runner/child.h"
#include "sim/runner/launcher.h"

#include <stdio.h>
#include <unistd.h>

static void start_measuring(void *context, Channel channel)
{
    (void)context;
    g_autoptr(GPtrArray) no_arguments = g_ptr_array_new();
    g_autoptr(GError) error = NULL;
    launcher_exec("exafault-calibrate", MAX(computer_cores(), 2), no_arguments, NULL, &channel,
                  &error);
    channel_send_error(&channel, error);
}

static bool measure(Calibration *measured, GError **error)
{
    g_autoptr(GPtrArray) messages = g_ptr_array_new_with_free_func(channel_message_free);
    Child child;
    child_catch_signals();
    bool started = child_start(&child, start_measuring, NULL, error);
    while (started && !child_interrupted() && child_read(&child, messages))
        continue;
    g_autofree char *ending = started ? child_finish(&child) : NULL;
    if (!child_release_signals(error) || !started)
        return false;
    const ChannelMessage *message = messages->len > 0 ? messages->pdata[0] : NULL;
    if (!message || message->kind != MESSAGE_CALIBRATION)
        return FAIL_INTERNAL(error, "the calibration failed: %s",
                             message && message->kind == MESSAGE_ERROR ? message->error.text
                                                                       : ending);
    *measured = message->calibration;
    return measured->flop_per_s > 0 ||
           FAIL_INTERNAL(error, "the calibration failed: the timings make no sense; try again "
                                "while the computer is idle");
}

ExitStatus command_calibrate(const Arguments *arguments, GError **error)
{
    if (isatty(STDERR_FILENO))
        fputs("Timing the solver and MPI. Leave the computer idle for some seconds.\n", stderr);
    Calibration measured;
    g_autofree char *xml =
        measure(&measured, error) ? design_measured(&measured, computer_cores()) : NULL;
    return xml && console_emit(argument(arguments, OPTION_OUTPUT), xml, error) ? EXIT_DONE
                                                                               : EXIT_INTERNAL;
}
