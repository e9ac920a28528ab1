/* How a solve's process talks to the program that started it: a JSON object on each line. */
#pragma once

#include "sim/base/json.h"

typedef struct {
    int pipe;
    int lock; /* a file to lock while writing, if processes share the pipe; else -1 */
    int task;
} Channel;

/* Sends {"task": task, key: value}, and takes over the value. */
void channel_send(const Channel *channel, const char *key, json_t *value);

void channel_send_error(const Channel *channel, const GError *error);
