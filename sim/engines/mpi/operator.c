#include "sim/engines/mpi/operator.h"

#include <complex.h>

/* Applies an operator to some items; false if it is not defined for them. */
typedef bool Arithmetic(MPI_Op op, const void *in, void *inout, size_t count);

/* clang-format off */
/* NOLINTBEGIN(bugprone-macro-parentheses): `cases` are statements */
#define ARITHMETIC(name, Type, cases) \
    static bool name(MPI_Op op, const void *in, void *inout, size_t count) \
    { \
        typedef Type Item; \
        const Item *a = in; \
        Item *b = inout; \
        switch (op) { cases default: return false; } \
    }
/* NOLINTEND(bugprone-macro-parentheses) */
#define CASE(op, value) case op: for (size_t i = 0; i < count; i++) b[i] = value; return true;

#define ORDERED CASE(MPI_MAX, MAX(a[i], b[i])) CASE(MPI_MIN, MIN(a[i], b[i]))
#define NUMERIC CASE(MPI_SUM, a[i] + b[i]) CASE(MPI_PROD, a[i] * b[i])
#define LOGICAL \
    CASE(MPI_LAND, a[i] && b[i]) CASE(MPI_LOR, a[i] || b[i]) CASE(MPI_LXOR, !a[i] != !b[i])
#define BITWISE CASE(MPI_BAND, a[i] & b[i]) CASE(MPI_BOR, a[i] | b[i]) CASE(MPI_BXOR, a[i] ^ b[i])
#define INTEGER ORDERED LOGICAL BITWISE \
    CASE(MPI_SUM, (Item)((uint64_t)a[i] + (uint64_t)b[i])) \
    CASE(MPI_PROD, (Item)((uint64_t)a[i] * (uint64_t)b[i]))

#define PAIR(Type) struct { Type value; int index; }
#define WINS(order) \
    (a[i].value == b[i].value ? a[i].index < b[i].index : a[i].value order b[i].value)
#define LOCATED CASE(MPI_MAXLOC, WINS(>) ? a[i] : b[i]) CASE(MPI_MINLOC, WINS(<) ? a[i] : b[i])

ARITHMETIC(on_int8, int8_t, INTEGER)
ARITHMETIC(on_uint8, uint8_t, INTEGER)
ARITHMETIC(on_int16, int16_t, INTEGER)
ARITHMETIC(on_uint16, uint16_t, INTEGER)
ARITHMETIC(on_int32, int32_t, INTEGER)
ARITHMETIC(on_uint32, uint32_t, INTEGER)
ARITHMETIC(on_int64, int64_t, INTEGER)
ARITHMETIC(on_uint64, uint64_t, INTEGER)
ARITHMETIC(on_long, long, INTEGER)
ARITHMETIC(on_unsigned_long, unsigned long, INTEGER)
ARITHMETIC(on_byte, uint8_t, BITWISE)
ARITHMETIC(on_bool, bool, LOGICAL)
ARITHMETIC(on_float, float, ORDERED NUMERIC)
ARITHMETIC(on_double, double, ORDERED NUMERIC)
ARITHMETIC(on_long_double, long double, ORDERED NUMERIC)
ARITHMETIC(on_float_complex, float complex, NUMERIC)
ARITHMETIC(on_double_complex, double complex, NUMERIC)
ARITHMETIC(on_long_double_complex, long double complex, NUMERIC)
ARITHMETIC(on_float_pair, PAIR(float), LOCATED)
ARITHMETIC(on_double_pair, PAIR(double), LOCATED)
ARITHMETIC(on_long_pair, PAIR(long), LOCATED)
ARITHMETIC(on_int_pair, PAIR(int), LOCATED)
ARITHMETIC(on_short_pair, PAIR(short), LOCATED)
ARITHMETIC(on_long_double_pair, PAIR(long double), LOCATED)
/* clang-format on */

#define SLOT(handle) [(handle)-MPI_CHAR]

static Arithmetic *const BY_TYPE[] = {
    SLOT(MPI_CHAR) = on_int8,
    SLOT(MPI_SIGNED_CHAR) = on_int8,
    SLOT(MPI_UNSIGNED_CHAR) = on_uint8,
    SLOT(MPI_BYTE) = on_byte,
    SLOT(MPI_SHORT) = on_int16,
    SLOT(MPI_UNSIGNED_SHORT) = on_uint16,
    SLOT(MPI_INT) = on_int32,
    SLOT(MPI_UNSIGNED) = on_uint32,
    SLOT(MPI_LONG) = on_long,
    SLOT(MPI_UNSIGNED_LONG) = on_unsigned_long,
    SLOT(MPI_LONG_LONG) = on_int64,
    SLOT(MPI_UNSIGNED_LONG_LONG) = on_uint64,
    SLOT(MPI_INT8_T) = on_int8,
    SLOT(MPI_UINT8_T) = on_uint8,
    SLOT(MPI_INT16_T) = on_int16,
    SLOT(MPI_UINT16_T) = on_uint16,
    SLOT(MPI_INT32_T) = on_int32,
    SLOT(MPI_UINT32_T) = on_uint32,
    SLOT(MPI_INT64_T) = on_int64,
    SLOT(MPI_UINT64_T) = on_uint64,
    SLOT(MPI_FLOAT) = on_float,
    SLOT(MPI_DOUBLE) = on_double,
    SLOT(MPI_LONG_DOUBLE) = on_long_double,
    SLOT(MPI_C_BOOL) = on_bool,
    SLOT(MPI_C_FLOAT_COMPLEX) = on_float_complex,
    SLOT(MPI_C_DOUBLE_COMPLEX) = on_double_complex,
    SLOT(MPI_C_LONG_DOUBLE_COMPLEX) = on_long_double_complex,
    SLOT(MPI_FLOAT_INT) = on_float_pair,
    SLOT(MPI_DOUBLE_INT) = on_double_pair,
    SLOT(MPI_LONG_INT) = on_long_pair,
    SLOT(MPI_2INT) = on_int_pair,
    SLOT(MPI_SHORT_INT) = on_short_pair,
    SLOT(MPI_LONG_DOUBLE_INT) = on_long_double_pair,
};

bool operator_takes(const Operator *op, const Datatype *type)
{
    if (op->function)
        return true;
    Arithmetic *arithmetic =
        datatype_predefined(type->handle) ? BY_TYPE[type->handle - MPI_CHAR] : NULL;
    return arithmetic && arithmetic(op->handle, NULL, NULL, 0);
}

void operator_apply(const Operator *op, Buffer in, Buffer inout)
{
    if (!buffer_has_content(inout))
        return;
    MPI_Datatype type = inout.type->handle;
    if (op->function)
        op->function((void *)in.address, (void *)inout.address, &(int){(int)inout.count}, &type);
    else
        BY_TYPE[type - MPI_CHAR](op->handle, (void *)in.address, (void *)inout.address,
                                 inout.count);
}
