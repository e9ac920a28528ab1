/* Text as editors save it. */
#pragma once

#include "sim/base/error.h"

/* Bytes as UTF-8 with "\n" line ends. Takes UTF-8, UTF-16 and UTF-32, with or without a byte-order
 * mark, and what an XML declaration names. A code page cannot be told, so other bytes are read as
 * Windows-1252, and `notes` says so unless it is NULL. Binary data is an error. */
char *encoding_decode(const char *name, const char *bytes, size_t length, GPtrArray *notes,
                      GError **error);
