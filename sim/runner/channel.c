#include "sim/runner/channel.h"

#include "sim/base/json.h"
#include "sim/result/outcome_format.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static const char *const KIND_WORDS[] = {
    [MESSAGE_READY] = "ready",           [MESSAGE_PROGRESS] = "progress",
    [MESSAGE_OUTCOME] = "outcome",       [MESSAGE_NETWORK] = "network",
    [MESSAGE_TRAJECTORY] = "trajectory", [MESSAGE_CALIBRATION] = "calibration",
    [MESSAGE_ERROR] = "error",           NULL};

/* A disturbed computer can give any figures; the receiver judges them. */
static void describe_calibration(Codec *codec, Calibration *calibration)
{
    unsigned any = NUMBER_NULLABLE | NUMBER_SIGNED;
    codec_number(codec, "speed", &calibration->flop_per_s, any);
    codec_number(codec, "surface_cost", &calibration->surface_cost, any);
    codec_number(codec, "visit_cost", &calibration->visit_cost, any);
    codec_number(codec, "coarse_cost", &calibration->coarse_cost, any);
    codec_number(codec, "misfit", &calibration->misfit, any);
    codec_number(codec, "loaded_speed", &calibration->loaded_speed, any);
    codec_number(codec, "latency", &calibration->latency_s, any);
    codec_number(codec, "bandwidth", &calibration->bytes_per_s, any);
}

static void describe_message(Codec *codec, void *record)
{
    ChannelMessage *message = record;
    codec_integer(codec, "task", &message->task);
    message->kind = codec_choice(codec, "kind", message->kind, KIND_WORDS);
    switch (message->kind) {
    case MESSAGE_READY:
        break;
    case MESSAGE_PROGRESS:
        codec_integer(codec, "cycles", &message->progress.cycles);
        codec_number(codec, "residual", &message->progress.residual, NUMBER_NULLABLE);
        break;
    case MESSAGE_OUTCOME:
        OUTCOME_FORMAT.describe(codec, &message->outcome);
        break;
    case MESSAGE_NETWORK:
        outcome_describe_network(codec, &message->network);
        break;
    case MESSAGE_TRAJECTORY:
        TRAJECTORY_FORMAT.describe(codec, &message->trajectory);
        break;
    case MESSAGE_CALIBRATION:
        describe_calibration(codec, &message->calibration);
        break;
    case MESSAGE_ERROR:
        codec_integer(codec, "status", &message->error.status);
        codec_text(codec, "text", &message->error.text);
        break;
    }
}

static const CodecType MESSAGE_FORMAT = {describe_message, sizeof(ChannelMessage)};

static void set_lock(const Channel *channel, short type)
{
    struct flock whole = {.l_type = type, .l_whence = SEEK_SET};
    if (channel->lock >= 0)
        fcntl(channel->lock, F_SETLKW, &whole);
}

static void send_line(const Channel *channel, const char *line)
{
    set_lock(channel, F_WRLCK);
    for (size_t sent = 0, length = strlen(line); sent < length;) {
        ssize_t written = write(channel->pipe, line + sent, length - sent);
        if (written < 0 && errno != EINTR && errno != EAGAIN)
            break;
        sent += written > 0 ? (size_t)written : 0;
    }
    set_lock(channel, F_UNLCK);
}

void channel_send(const Channel *channel, const ChannelMessage *message)
{
    ChannelMessage addressed = *message;
    addressed.task = channel->task;
    g_autoptr(json_t) json = codec_write(&MESSAGE_FORMAT, &addressed);
    g_autofree char *text = json_exact(json);
    /* The first newline ends whatever an MPI library may have printed. */
    g_autofree char *line = g_strconcat("\n", text, "\n", NULL);
    send_line(channel, line);
}

void channel_send_last_words(const Channel *channel, const char *text)
{
    char line[400];
    snprintf(line, sizeof line,
             "\n{\"task\":%d,\"kind\":\"error\",\"status\":%d,\"text\":\"%.300s\"}\n",
             channel->task, EXIT_JOB_FAILED, text);
    send_line(channel, line);
}

void channel_send_error(const Channel *channel, const GError *error)
{
    channel_send(channel, &(ChannelMessage){MESSAGE_ERROR, .error = {error->code, error->message}});
}

static void send_progress(const void *channel, int cycles, double residual)
{
    channel_send(channel, &(ChannelMessage){MESSAGE_PROGRESS, .progress = {cycles, residual}});
}

ProgressListener channel_listener(const Channel *channel)
{
    return (ProgressListener){send_progress, channel};
}

ChannelMessage *channel_parse(const char *line, size_t length)
{
    g_autoptr(json_t) json =
        g_str_has_prefix(line, "{\"task\"") ? json_loadb(line, length, 0, NULL) : NULL;
    CodecProblem problem = {0};
    ChannelMessage *message = json ? codec_read(&MESSAGE_FORMAT, json, &problem) : NULL;
    if (message || !json)
        return message;
    message = g_new0(ChannelMessage, 1);
    message->kind = MESSAGE_ERROR;
    message->error.status = EXIT_INTERNAL;
    message->error.text = g_strdup_printf("the engine's '%s' %s", problem.path, problem.cause);
    g_free(problem.path);
    g_free(problem.cause);
    return message;
}

void channel_message_free(void *message)
{
    codec_clear(&MESSAGE_FORMAT, message);
    g_free(message);
}
