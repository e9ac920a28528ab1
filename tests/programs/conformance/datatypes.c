#include "conformance.h"

#include <stdlib.h>

enum { ROOM = 4000, MIDDLE = ROOM / 2, ITEMS = 2 };

/* Shows a type's bounds, the bytes that it picks and those that it fills. Frees it. */
static void show_type(const char *label, MPI_Datatype type)
{
    MPI_Type_commit(&type);
    MPI_Aint bounds[4];
    int bytes = 0;
    int most = 0;
    MPI_Type_get_extent(type, &bounds[0], &bounds[1]);
    MPI_Type_get_true_extent(type, &bounds[2], &bounds[3]);
    MPI_Type_size(type, &bytes);
    MPI_Pack_size(ITEMS, type, MPI_COMM_WORLD, &most);
    SHOW(label, (int)bounds[0], (int)bounds[1], (int)bounds[2], (int)bounds[3], bytes,
         most >= ITEMS * bytes);

    int *source = sample_ints(ROOM);
    int packed[ROOM] = {0};
    int target[ROOM] = {0};
    int position = 0;
    MPI_Pack(source + MIDDLE, ITEMS, type, packed, sizeof packed, &position, MPI_COMM_WORLD);
    show_bytes(label, packed, (size_t)position);
    MPI_Unpack(packed, position, &(int){0}, target + MIDDLE, ITEMS, type, MPI_COMM_WORLD);
    show_bytes(label, target, sizeof target);
    MPI_Status status;
    MPI_Sendrecv(source + MIDDLE + 4, 1, type, rank, 0, target + MIDDLE, ITEMS, type, rank, 0,
                 MPI_COMM_WORLD, &status);
    MPI_Get_count(&status, type, &bytes);
    MPI_Get_elements(&status, type, &most);
    SHOW(label, bytes, most);
    show_bytes(label, target, sizeof target);
    free(source);
    MPI_Type_free(&type);
}

static void check_constructors(MPI_Datatype old)
{
    static const int LENGTHS[] = {2, 0, 1, 3};
    static const int PLACES[] = {9, 1, -2, 3};
    static const MPI_Aint OFFSETS[] = {576, 64, -128, 192};
    MPI_Datatype type = MPI_DATATYPE_NULL;
    MPI_Type_contiguous(3, old, &type);
    show_type("contiguous", type);
    MPI_Type_vector(3, 2, 5, old, &type);
    show_type("vector", type);
    MPI_Type_vector(3, 1, -2, old, &type);
    show_type("backwards", type);
    MPI_Type_create_hvector(2, 2, 256, old, &type);
    show_type("hvector", type);
    MPI_Type_indexed(4, LENGTHS, PLACES, old, &type);
    show_type("indexed", type);
    MPI_Type_create_hindexed(4, LENGTHS, OFFSETS, old, &type);
    show_type("hindexed", type);
    MPI_Type_create_indexed_block(4, 2, PLACES, old, &type);
    show_type("indexed block", type);
    MPI_Type_create_hindexed_block(4, 1, OFFSETS, old, &type);
    show_type("hindexed block", type);
    MPI_Type_create_subarray(3, (int[]){3, 4, 5}, (int[]){2, 2, 3}, (int[]){1, 0, 2}, MPI_ORDER_C,
                             old, &type);
    show_type("subarray", type);
    MPI_Type_create_subarray(2, (int[]){3, 4}, (int[]){2, 1}, (int[]){1, 2}, MPI_ORDER_FORTRAN, old,
                             &type);
    show_type("Fortran subarray", type);
    MPI_Type_create_resized(old, -8, 80, &type);
    show_type("resized", type);
    MPI_Type_dup(old, &type);
    show_type("copy", type);
}

static void check_absolute_addresses(void)
{
    int number = rank;
    double reals[2] = {0.5, 1.5};
    MPI_Aint addresses[2];
    MPI_Get_address(&number, &addresses[0]);
    MPI_Get_address(reals, &addresses[1]);
    reals[1] += rank;
    MPI_Datatype type = MPI_DATATYPE_NULL;
    MPI_Type_create_struct(2, (int[]){1, 2}, addresses, (MPI_Datatype[]){MPI_INT, MPI_DOUBLE},
                           &type);
    MPI_Type_commit(&type);
    MPI_Bcast(MPI_BOTTOM, 1, type, size - 1, MPI_COMM_WORLD);
    SHOW("bottom", *(volatile int *)&number, (int)(2 * *(volatile double *)&reals[1]));
    MPI_Type_free(&type);
}

void check_datatypes(void)
{
    MPI_Datatype record = MPI_DATATYPE_NULL;
    MPI_Datatype column = MPI_DATATYPE_NULL;
    MPI_Type_create_struct(3, (int[]){1, 2, 1}, (MPI_Aint[]){0, 8, 24},
                           (MPI_Datatype[]){MPI_SHORT, MPI_DOUBLE, MPI_CHAR}, &record);
    MPI_Type_vector(2, 1, 3, MPI_INT, &column);
    check_constructors(MPI_INT);
    check_constructors(record);
    check_constructors(column);
    show_type("struct", record);
    MPI_Type_free(&column);
    check_absolute_addresses();
}
