/* A team's reduction as one wait and a modelled delay. Blue Gene/Q reduces in hardware, and a
 * simulated tree of messages would cost more wall time than all else. */
#pragma once

#include "sim/engines/actors/endpoint.h"

typedef struct Allreduces Allreduces;

/* The seconds from a team's last rank entering to all having the result. */
typedef double AllreducePrice(void *context, const Team *team);

Allreduces *allreduces_create(AllreducePrice *price, void *context);
void allreduces_free(Allreduces *allreduces);

/* The Hooks' `reduce`. */
bool allreduces_reduce(Allreduces *allreduces, Endpoint *endpoint, const Team *team, Sum *sums,
                       int count);

/* The teams so far are over, and new ones may have their addresses. */
void allreduces_forget_teams(Allreduces *allreduces);
