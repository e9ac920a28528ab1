/* Messages between ranks that may stop at any instant.
 *
 * SMPI's requests cannot be given up: cancelling a matched one aborts, and an abandoned receive
 * overwrites its buffer later. So sends and receives are matched here, and SimGrid only times their
 * bytes. As under SMPI a message leaves when both its ends have posted it, and takes the same time.
 */
#pragma once

#include "sim/engines/actors/blocking.h"
#include "sim/machine/network.h"

typedef struct Matching Matching;

/* One end of a message. The caller fills in the first part, and leaves all of it in place until it
 * has waited. */
typedef struct {
    Rank rank, peer;
    int tag;
    bool is_send;
    void *bytes;
    size_t count;

    bool is_done, is_awaited;
} Request;

/* Without a network, messages take no time. The arguments must outlive it. */
Matching *matching_create(Blocking *blocking, const Network *network, const int *host_of_rank,
                          int ranks);

/* Only after the simulation. Takes NULL. */
void matching_free(Matching *matching);

/* Requests with the same ranks and tag match in their order. A stopped rank's match nothing. */
void matching_post(Matching *matching, Request *request);

/* False after a revocation. The request is then forgotten, and its bytes are as they were. */
bool matching_wait(Matching *matching, Request *request);

/* Halts a rank, and ends its messages that are under way. Its peers wait for them in vain. */
void matching_halt(Matching *matching, Rank rank);

/* Ends all messages, and revokes all waits. */
void matching_revoke(Matching *matching);
