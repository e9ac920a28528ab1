/* Compressed files and archives, told by their content: gzip, bzip2, xz, zstd, zip and tar. */
#pragma once

#include "sim/base/error.h"

/* A small file can unpack to any size, so this bounds the time and memory of a refusal. */
enum { PACKING_MOST_BYTES = 200000000 };

/* Takes over a file's bytes, and gives what they hold, up to `most_bytes` and the limit above. An
 * archive must hold one file. Other bytes come back as they are, and so does a workbook. */
GString *packing_unpack(const char *name, GString *file, size_t most_bytes, GError **error);

/* True if the bytes begin as a zip or tar archive does. */
bool packing_is_archive(const GString *file);

/* An archive's files as GStrings, by path. The limits hold for all together. */
GHashTable *packing_members(const char *name, const GString *archive, size_t most_bytes,
                            GError **error);
