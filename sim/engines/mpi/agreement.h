/* ULFM's agree and shrink. Each is decided once every member has come or is known to be dead, and
 * then takes the time of some reductions in software. A revocation does not disturb it. */
#pragma once

#include "sim/engines/mpi/request.h"

/* Begins an agreement on `*flag`; or else, if that is NULL, a shrink into `*made`. */
Request *agreement_start(Comm *comm, const char *call, int *flag, MPI_Comm *made);

/* For the running rank, once its request is done: gives the program the result. */
void agreement_collect(Request *request);

/* After a death is detected: decides those that waited for it. */
void agreement_review_all(void);

/* A living member that has not come to a request's agreement, or MPI_ANY_SOURCE. */
int agreement_absentee(const Request *request);
