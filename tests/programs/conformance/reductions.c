#include "collective_calls.h"

#include <complex.h>
#include <stdbool.h>

static int *in, *out;
static size_t room;

/* Each int is the map x -> a x + b modulo 101, as 101 a + b. Their composition does not commute. */
static void compose(void *first, void *second, int *count, MPI_Datatype *type)
{
    const int *f = first;
    int *g = second;
    for (int i = 0; i < *count && *type == MPI_INT; i++)
        g[i] =
            f[i] / 101 * (g[i] / 101) % 101 * 101 + (f[i] / 101 * (g[i] % 101) + f[i] % 101) % 101;
}

static void check_algorithms(int count, MPI_Op op, int root)
{
    MPI_Comm world = MPI_COMM_WORLD;
    int counts[MOST_RANKS];
    for (int r = 0; r < size; r++)
        counts[r] = count * ((r + 1) % 3) / 2;
    BOTH(Reduce, reduce, in, rank == root ? out : NULL, count, MPI_INT, op, root, world);
    BOTH(Allreduce, allreduce, in, out, count, MPI_INT, op, world);
    BOTH(Scan, scan, in, out, count, MPI_INT, op, world);
    BOTH(Exscan, exscan, in, rank > 0 ? out : in + count, count, MPI_INT, op, world);
    BOTH(Reduce_scatter, reduce_scatter, in, out, counts, MPI_INT, op, world);
    BOTH(Reduce_scatter_block, reduce_scatter_block, in, out, count, MPI_INT, op, world);
    /* MPICH 4.0 crashes in this with any other root. */
    MPI_Reduce(rank == 0 ? MPI_IN_PLACE : out, out, count, MPI_INT, op, 0, world);
    MPI_Scan(MPI_IN_PLACE, out, count, MPI_INT, op, world);
    MPI_Reduce_scatter_block(MPI_IN_PLACE, out, count, MPI_INT, op, world);
    show_bytes("in place", out, (size_t)count * sizeof *out);
}

#define OPS(...) \
    (const MPI_Op[]) \
    { \
        __VA_ARGS__, MPI_OP_NULL \
    }
#define INTEGER \
    OPS(MPI_MAX, MPI_MIN, MPI_SUM, MPI_PROD, MPI_LAND, MPI_LOR, MPI_LXOR, MPI_BAND, MPI_BOR, \
        MPI_BXOR)
#define REAL OPS(MPI_MAX, MPI_MIN, MPI_SUM, MPI_PROD)

/* A function for each type, since each needs its own variables. */
#define NUMBERS(name, Type, handle, ops, third) \
    static void name(void) \
    { \
        for (const MPI_Op *op = ops; *op != MPI_OP_NULL; op++) { \
            typedef Type Item; \
            Item a[3] = {(Item)3, (Item)0, (Item)(third)}; \
            Item b[3] = {(Item)5, (Item)6, (Item)2}; \
            MPI_Reduce_local(a, b, 3, handle, *op); \
            SHOW(#handle, (int)creall(b[0]), (int)creall(b[1]), (int)creall(b[2]), \
                 (int)cimagl(b[2])); \
        } \
    }
#define PAIRS(name, Type, handle) \
    static void name(void) \
    { \
        for (const MPI_Op *op = OPS(MPI_MAXLOC, MPI_MINLOC); *op != MPI_OP_NULL; op++) { \
            struct { \
                Type value; \
                int index; \
            } pairs[2] = {{(Type)(rank % 3), rank}, {(Type)-rank, 9 - rank}}; \
            MPI_Allreduce(MPI_IN_PLACE, pairs, 2, handle, *op, MPI_COMM_WORLD); \
            SHOW(#handle, (int)pairs[0].value, pairs[0].index, (int)pairs[1].value, \
                 pairs[1].index); \
        } \
    }

NUMBERS(on_signed_char, signed char, MPI_SIGNED_CHAR, INTEGER, -7)
NUMBERS(on_unsigned_char, unsigned char, MPI_UNSIGNED_CHAR, INTEGER, 40)
NUMBERS(on_short, short, MPI_SHORT, INTEGER, -7)
NUMBERS(on_unsigned_short, unsigned short, MPI_UNSIGNED_SHORT, INTEGER, 40)
NUMBERS(on_int, int, MPI_INT, INTEGER, -7)
NUMBERS(on_unsigned, unsigned, MPI_UNSIGNED, INTEGER, 40)
NUMBERS(on_long, long, MPI_LONG, INTEGER, -7)
NUMBERS(on_unsigned_long, unsigned long, MPI_UNSIGNED_LONG, INTEGER, 40)
NUMBERS(on_long_long, long long, MPI_LONG_LONG, INTEGER, -7)
NUMBERS(on_int16_t, int16_t, MPI_INT16_T, INTEGER, -7)
NUMBERS(on_uint64_t, uint64_t, MPI_UINT64_T, INTEGER, 40)
NUMBERS(on_float, float, MPI_FLOAT, REAL, -7.5)
NUMBERS(on_double, double, MPI_DOUBLE, REAL, -7.5)
NUMBERS(on_long_double, long double, MPI_LONG_DOUBLE, REAL, -7.5)
NUMBERS(on_c_float_complex, float complex, MPI_C_FLOAT_COMPLEX, OPS(MPI_SUM, MPI_PROD), 1 + 2 * I)
NUMBERS(on_c_double_complex, double complex, MPI_C_DOUBLE_COMPLEX, OPS(MPI_SUM, MPI_PROD),
        1 + 2 * I)
NUMBERS(on_c_bool, bool, MPI_C_BOOL, OPS(MPI_LAND, MPI_LOR, MPI_LXOR), 1)
NUMBERS(on_byte, unsigned char, MPI_BYTE, OPS(MPI_BAND, MPI_BOR, MPI_BXOR), 7)
PAIRS(on_float_int, float, MPI_FLOAT_INT)
PAIRS(on_double_int, double, MPI_DOUBLE_INT)
PAIRS(on_long_int, long, MPI_LONG_INT)
PAIRS(on_2int, int, MPI_2INT)
PAIRS(on_short_int, short, MPI_SHORT_INT)
PAIRS(on_long_double_int, long double, MPI_LONG_DOUBLE_INT)

void check_reductions(void)
{
    static void (*const BY_TYPE[])(void) = {on_signed_char,
                                            on_unsigned_char,
                                            on_short,
                                            on_unsigned_short,
                                            on_int,
                                            on_unsigned,
                                            on_long,
                                            on_unsigned_long,
                                            on_long_long,
                                            on_int16_t,
                                            on_uint64_t,
                                            on_float,
                                            on_double,
                                            on_long_double,
                                            on_c_float_complex,
                                            on_c_double_complex,
                                            on_c_bool,
                                            on_byte,
                                            on_float_int,
                                            on_double_int,
                                            on_long_int,
                                            on_2int,
                                            on_short_int,
                                            on_long_double_int};
    for (size_t i = 0; i < sizeof BY_TYPE / sizeof *BY_TYPE; i++)
        BY_TYPE[i]();
    MPI_Op composition = MPI_OP_NULL;
    int commutes = 0;
    MPI_Op_create(compose, 0, &composition);
    MPI_Op_commutative(composition, &commutes);
    SHOW("commutes", commutes);
    for (int kind = 0; kind < COUNT_KINDS; kind++) {
        room = (size_t)(size + 1) * (size_t)(COUNTS[kind] + 1);
        in = sample_ints(room + 2);
        out = sample_ints(room);
        for (size_t i = 0; i < room + 2; i++)
            in[i] += 101 * (2 + rank);
        check_algorithms(COUNTS[kind], MPI_SUM, (size + 2 - kind + size) % size);
        check_algorithms(COUNTS[kind], composition, kind % size);
        free(in);
        free(out);
    }
    MPI_Op_free(&composition);
}
