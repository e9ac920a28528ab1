/* Matches sends with receives, and has SimGrid carry the bytes.
 *
 * A message is matched when it is posted, and so never overtakes another. As in SMPI, it travels
 * once it is matched. It is copied as it arrives, so a receive that has failed is never written to.
 * A small one is buffered first: its sender goes on, and it arrives even if that dies. */
#pragma once

#include "sim/engines/mpi/request.h"

/* Activates a send, receive or probe of the running rank, at its own time. */
void message_post(Request *request);

/* The time at which the envelope of a probe's first message arrives, with its status filled in;
 * infinite if there is no such message. */
double message_probe(Request *probe);

/* For a probe that has found one: makes it the receive of that message; and gives it its buffer. */
void message_claim(Request *probe);
void message_accept(Request *receive, Buffer buffer);

/* Why a send, receive or probe that is not done cannot go on: MPI_ERR_REVOKED, MPI_ERR_PROC_FAILED
 * or MPI_ERR_PROC_FAILED_PENDING. Otherwise MPI_SUCCESS. */
int message_obstacle(Request *request);

/* Takes back what is under way for a request that is not done. Its partner is left waiting. */
void message_abandon(Request *request);

/* Completes a request as cancelled, unless it is matched. */
void message_cancel(Request *request);

/* Drops what a process that has just died had not yet sent. */
void message_drop_unsent(Process *process);
