/* Values that a program keeps with a communicator. Both call its functions, and give their error.
 */
#pragma once

#include "sim/engines/mpi/communicator.h"

int attributes_copy_all(const Comm *from, Comm *to);
int attributes_delete_all(Comm *comm);
