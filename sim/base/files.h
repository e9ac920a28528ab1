/* Reading users' files, writing results, and finding the files that ship with the program. */
#pragma once

#include "sim/base/error.h"

/* A whole file of at most `most_bytes`, unpacked if it is compressed. */
GString *file_read(const char *path, size_t most_bytes, GError **error);

/* The same, through encoding_decode. */
char *file_read_text(const char *path, size_t most_bytes, GPtrArray *notes, GError **error);

/* Replaces a file in one step: a reader sees the old content or all of the new. */
bool file_write(const char *path, const char *content, size_t length, GError **error);

/* Creates a folder for results if needed, and checks that it can be written. */
bool file_make_folder(const char *path, GError **error);

/* The names in a folder that end in `suffix`, without it, sorted. */
GStrv file_list(const char *folder, const char *suffix);

/* An anonymous file with this content, open as /proc/self/fd/N; -1 on failure. */
int file_in_memory(const char *content);

/* The path of something that is installed with the program, such as "share/exafault/platforms". */
char *file_installed(const char *relative_path);
