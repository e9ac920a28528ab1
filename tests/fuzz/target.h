/* A fuzz target reads some bytes. It must either succeed or call them bad input. */
#pragma once

#include "sim/base/error.h"

#include <stdint.h>

/* Each target defines this. A NUL follows the bytes. */
bool fuzz_read(const char *bytes, size_t length, GError **error);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
