/* A program or a shared library as a file. Reading it runs none of its code. */
#pragma once

#include "sim/base/error.h"

/* Every file that exafault-cc links needs this library. */
#define MPI_LIBRARY_NAME "libexafault-mpi.so"

typedef struct {
    char *path;
    GMappedFile *content;
    size_t loaded_bytes; /* from its start; only debuggers read the rest */
    GArray *needed;      /* of size_t: where in the file the names of its libraries stand */
    size_t soname;       /* likewise its own name; 0 if it has none */
    bool is_simulated;   /* exafault-cc has linked it */
    bool has_main, spawns, handles_errors;
    bool defines_mpi; /* as a profiling layer does */
} Executable;

/* An error, which begins with `place`, unless it is an ELF file for this kind of computer. */
Executable *executable_read(const char *path, const char *place, GError **error);

/* The same, and an error unless it is a program that exafault-cc has linked. */
Executable *executable_read_program(const char *path, const char *place, GError **error);

/* Takes NULL. */
void executable_free(Executable *executable);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Executable, executable_free)

/* The name of one of the libraries that it needs. */
const char *executable_needed(const Executable *executable, guint index);

/* The path at which a shell would find a command, or else the name itself; made absolute. */
char *executable_find(const char *command);
