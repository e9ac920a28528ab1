#include "sim/engines/channel.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

static void set_lock(const Channel *channel, short type)
{
    struct flock whole = {.l_type = type, .l_whence = SEEK_SET};
    if (channel->lock >= 0)
        fcntl(channel->lock, F_SETLKW, &whole);
}

void channel_send(const Channel *channel, const char *key, json_t *value)
{
    g_autoptr(json_t) message = json_pack("{s:i, s:o}", "task", channel->task, key, value);
    g_autofree char *text = json_exact(message);
    /* The first newline ends whatever an MPI library may have printed. */
    g_autofree char *line = g_strconcat("\n", text, "\n", NULL);
    set_lock(channel, F_WRLCK);
    for (size_t sent = 0, length = strlen(line); sent < length;) {
        ssize_t written = write(channel->pipe, line + sent, length - sent);
        if (written < 0 && errno != EINTR && errno != EAGAIN)
            break;
        sent += written > 0 ? (size_t)written : 0;
    }
    set_lock(channel, F_UNLCK);
}

void channel_send_error(const Channel *channel, const GError *error)
{
    channel_send(
        channel, "error",
        json_pack("{s:i, s:o}", "status", error->code, "message", json_text(error->message)));
}
