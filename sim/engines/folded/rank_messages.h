/* Puts the messages that ranks send in an assembly into flows between their hosts. */
#pragma once

#include "sim/engines/folded/flows.h"

/* With a sign of -1 it takes them away again. For many ranks a second thread plans the messages. */
void rank_messages_add(Flows *flows, const Allocation *allocation, const Layout *layout,
                       const Team *ranks, int sign);
