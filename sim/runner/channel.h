/* How a child process talks to the program that started it: a JSON object on each line. */
#pragma once

#include "sim/engines/request.h"
#include "sim/platform/designs.h"
#include "sim/result/outcome.h"
#include "sim/result/trajectory.h"

typedef struct {
    int pipe;
    int lock; /* a file to lock while writing, if processes share the pipe; else -1 */
    int task;
} Channel;

typedef enum {
    MESSAGE_READY, /* the platform is loaded */
    MESSAGE_PROGRESS,
    MESSAGE_OUTCOME,
    MESSAGE_NETWORK,
    MESSAGE_TRAJECTORY,
    MESSAGE_CALIBRATION,
    MESSAGE_ERROR,
} MessageKind;

typedef struct {
    MessageKind kind;
    int task; /* filled in by the channel */
    union {
        struct {
            int cycles;
            double residual;
        } progress;
        Outcome outcome;
        NetworkFigures network;
        Trajectory trajectory;
        Calibration calibration;
        struct {
            int status;
            char *text;
        } error;
    };
} ChannelMessage;

/* Neither takes over anything. A reader that has gone is no error. */
void channel_send(const Channel *channel, const ChannelMessage *message);
void channel_send_error(const Channel *channel, const GError *error);

/* A job's failure without any allocation, for a signal handler. The text must need no escapes. */
void channel_send_last_words(const Channel *channel, const char *text);

/* Sends a solve's progress. The channel must outlive it. */
ProgressListener channel_listener(const Channel *channel);

/* A new message, or NULL if the line is other output. A malformed one becomes an internal error. */
ChannelMessage *channel_parse(const char *line, size_t length);
void channel_message_free(void *message); /* untyped, to fit GLib's lists */
