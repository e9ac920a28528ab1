#include "sim/cli/console.h"

#include "sim/base/computer.h"
#include "sim/base/files.h"
#include "sim/base/text.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

bool console_print(const char *text, GError **error)
{
    g_autofree char *printable = text_printable(text);
    if (fputs(printable, stdout) >= 0 && fflush(stdout) == 0)
        return true;
    return FAIL_INTERNAL(error, "cannot write to standard output: %s", g_strerror(errno));
}

bool console_emit(const char *path, const char *text, GError **error)
{
    return path && strcmp(path, "-") != 0 ? file_write(path, text, strlen(text), error)
                                          : console_print(text, error);
}

void progress_show(void *context, const Task *tasks, int count)
{
    enum { BAR_WIDTH = 24 };
    Progress *progress = context;
    double now_s = computer_clock_s();
    bool is_program = job_is_program(tasks[0].request.job);
    if (!isatty(STDERR_FILENO) || (is_program && count <= 2) || now_s - progress->shown_s < 0.1)
        return;
    double fraction = 0;
    int done = 0;
    for (int i = 0; i < count; i++) {
        fraction += (tasks[i].is_done ? 1 : tasks[i].progress) / count;
        done += tasks[i].is_done;
    }
    if (!progress->visible)
        *progress = (Progress){now_s, now_s, fraction, true};
    progress->shown_s = now_s;

    g_autofree char *bar = g_strnfill((gsize)(fraction * BAR_WIDTH), '#');
    fprintf(stderr, "\r\033[K[%-*s] %3.0f%%  ", BAR_WIDTH, bar, 100 * fraction);
    if (count > 2)
        fprintf(stderr, "%d of %d %s", done, count, is_program ? "runs" : "solves");
    else
        fprintf(stderr, "cycle %d", tasks[count - 1].cycles);
    double gained = fraction - progress->start_fraction;
    if (gained > 0 && now_s - progress->start_s > 1)
        fprintf(stderr, ", about %s left",
                text_duration(ceil((now_s - progress->start_s) * (1 - fraction) / gained)).text);
}

void progress_clear(Progress *progress)
{
    if (progress->visible)
        fputs("\r\033[K", stderr);
    progress->visible = false;
}
