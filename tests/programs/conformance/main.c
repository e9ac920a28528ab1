#include "conformance.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int rank, size;
static FILE *file;

void show_ints(const char *label, const int *values, size_t count)
{
    fputs(label, file);
    for (size_t i = 0; i < count; i++)
        fprintf(file, values[i] == MPI_UNDEFINED ? " undefined" : " %d", values[i]);
    fputc('\n', file);
}

void show_bytes(const char *label, const void *bytes, size_t count)
{
    unsigned digest = 2166136261U;
    for (size_t i = 0; i < count; i++)
        digest = (digest ^ ((const unsigned char *)bytes)[i]) * 16777619U;
    fprintf(file, "%s: %zu bytes, %08x\n", label, count, digest);
}

void show_status(const char *label, const MPI_Status *status)
{
    int count = 0;
    int is_cancelled = 0;
    MPI_Get_count(status, MPI_INT, &count);
    MPI_Test_cancelled(status, &is_cancelled);
    SHOW(label, status->MPI_SOURCE, status->MPI_TAG, count, is_cancelled);
}

int *sample_ints(size_t count)
{
    int *values = calloc(count + 1, sizeof(int));
    for (size_t i = 0; i < count; i++)
        values[i] = (int)((i * 7 + (size_t)rank * 13 + i / 11) % 101);
    return values;
}

static void check_info(void)
{
    MPI_Info info = MPI_INFO_NULL;
    MPI_Info copy = MPI_INFO_NULL;
    MPI_Info_create(&info);
    MPI_Info_set(info, "first", "1");
    MPI_Info_set(info, "second", "two");
    MPI_Info_set(info, "second", "a longer value");
    MPI_Info_dup(info, &copy);
    MPI_Info_delete(copy, "first");
    char text[MPI_MAX_INFO_VAL] = "";
    int found[4] = {0};
    MPI_Info_get_nkeys(copy, &found[0]);
    MPI_Info_get_valuelen(copy, "second", &found[1], &found[2]);
    MPI_Info_get(copy, "first", 100, text, &found[3]);
    show_ints("info", found, 4);
    MPI_Info_get(info, "second", 100, text, found);
    show_bytes(text, "", 0);
    MPI_Info_get_nthkey(info, 1, text);
    show_bytes(text, "", 0);
    MPI_Info_free(&info);
    MPI_Info_free(&copy);
    SHOW("freed", info == MPI_INFO_NULL);
}

static int handled;

static void count_error(MPI_Comm *comm, int *code, ...)
{
    int error_class = 0;
    MPI_Error_class(*code, &error_class);
    handled += *comm == MPI_COMM_WORLD && error_class == MPI_ERR_RANK;
}

static void expect_error(const char *label, int code, int expected)
{
    int error_class = 0;
    char text[MPI_MAX_ERROR_STRING];
    int length = 0;
    MPI_Error_class(code, &error_class);
    MPI_Error_string(code, text, &length);
    SHOW(label, error_class == expected, length > 0 && length == (int)strlen(text));
}

static void check_errors(void)
{
    MPI_Comm world = MPI_COMM_WORLD;
    MPI_Errhandler handler = MPI_ERRHANDLER_NULL;
    MPI_Comm_create_errhandler(count_error, &handler);
    MPI_Comm_set_errhandler(world, handler);
    MPI_Errhandler_free(&handler);
    int values[2] = {0};
    expect_error("rank", MPI_Send(values, 1, MPI_INT, size, 0, world), MPI_ERR_RANK);
    expect_error("tag", MPI_Send(values, 1, MPI_INT, 0, -5, world), MPI_ERR_TAG);
    expect_error("count", MPI_Send(values, -1, MPI_INT, 0, 0, world), MPI_ERR_COUNT);
    expect_error("type", MPI_Send(values, 1, MPI_DATATYPE_NULL, 0, 0, world), MPI_ERR_TYPE);
    expect_error("root", MPI_Bcast(values, 1, MPI_INT, size, world), MPI_ERR_ROOT);
    expect_error("op", MPI_Allreduce(values, values + 1, 1, MPI_FLOAT, MPI_BAND, world),
                 MPI_ERR_OP);
    expect_error("truncate",
                 MPI_Sendrecv((int[]){1, 2}, 2, MPI_INT, rank, 0, values, 1, MPI_INT, rank, 0,
                              world, MPI_STATUS_IGNORE),
                 MPI_ERR_TRUNCATE);
    MPI_Comm_call_errhandler(world, MPI_ERR_RANK);
    MPI_Comm_set_errhandler(world, MPI_ERRORS_ARE_FATAL);
    MPI_Comm_get_errhandler(world, &handler);
    SHOW("handled", handled, handler == MPI_ERRORS_ARE_FATAL);
}

static void check_environment(void)
{
    static char text[MPI_MAX_LIBRARY_VERSION_STRING + MPI_MAX_PROCESSOR_NAME];
    int values[6] = {0};
    MPI_Query_thread(&values[0]);
    MPI_Is_thread_main(&values[1]);
    MPI_Get_processor_name(text, &values[2]);
    MPI_Get_library_version(text, &values[3]);
    MPI_Get_version(&values[4], &values[5]);
    double start_s = MPI_Wtime();
    char *memory = NULL;
    MPI_Alloc_mem(100, MPI_INFO_NULL, &memory);
    memory[99] = 1;
    SHOW("environment", values[0] == MPI_THREAD_FUNNELED, values[1], values[2] > 0, values[3] > 0,
         values[4] == MPI_VERSION, MPI_Wtime() >= start_s, MPI_Wtick() < 1e-3, MPI_Free_mem(memory),
         MPI_Pcontrol(1));
}

/* The argument is the beginning of the files' names. */
int main(int argc, char **argv)
{
    int flags[5] = {0};
    MPI_Initialized(&flags[0]);
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &flags[1]);
    MPI_Initialized(&flags[1]);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    char name[4096];
    snprintf(name, sizeof name, "%s.%d", argv[1], rank);
    file = fopen(name, "we");
    check_environment();
    check_info();
    check_errors();
    check_messages();
    check_datatypes();
    check_collectives();
    check_reductions();
    check_communicators();
    MPI_Finalized(&flags[2]);
    MPI_Finalize();
    MPI_Finalized(&flags[3]);
    show_ints("stages", flags, 4);
    return fclose(file);
}
