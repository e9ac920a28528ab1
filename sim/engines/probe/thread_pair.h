/* The solver's messages between ranks 0 and 1, as two threads of one process. */
#pragma once

#include "solver/comm/hooks.h"

typedef struct ThreadPair ThreadPair;

/* `owner` is for the callbacks that get the hooks' context. */
ThreadPair *thread_pair_create(void *owner);
void thread_pair_free(ThreadPair *pair);

/* For one of the two ranks. */
Hooks thread_pair_hooks(ThreadPair *pair, Rank rank);

/* The owner, from the context of either rank's hooks. */
void *thread_pair_owner(const void *context);
