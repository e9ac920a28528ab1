/* A program that uses every call that two MPIs share, and writes down what each rank gets. Two
 * right implementations give the same files. Sums are exact, so their order does not matter. */
#pragma once

#include <mpi.h>
#include <stddef.h>

extern int rank, size;

/* A line with a label and some ints; or with a digest of some bytes. */
#define SHOW(label, ...) \
    show_ints(label, (int[]){__VA_ARGS__}, sizeof((int[]){__VA_ARGS__}) / sizeof(int))
void show_ints(const char *label, const int *values, size_t count);
void show_bytes(const char *label, const void *bytes, size_t count);
void show_status(const char *label, const MPI_Status *status);

/* Small numbers that differ by rank and place. The caller frees them. */
int *sample_ints(size_t count);

void check_messages(void);
void check_collectives(void);
void check_reductions(void);
void check_datatypes(void);
void check_communicators(void);
