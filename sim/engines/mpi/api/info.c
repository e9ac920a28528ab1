/* Info objects, as lists in which keys and values take turns. No call heeds their hints. */
#include "sim/engines/mpi/api/arguments.h"

#include <string.h>

static GPtrArray *info_create(void)
{
    return g_ptr_array_new_with_free_func(g_free);
}

static void append(GPtrArray *entries, const char *key, const char *value)
{
    g_ptr_array_add(entries, g_strdup(key));
    g_ptr_array_add(entries, g_strdup(value));
}

static GPtrArray *argument_info(MPI_Info handle)
{
    if (handle == MPI_INFO_ENV && !handle_find(HANDLE_INFO, handle)) {
        GPtrArray *entries = info_create();
        g_autofree char *ranks = g_strdup_printf("%d", running_process->mpi->world->context->size);
        append(entries, "maxprocs", ranks);
        handle_define(handle, entries);
    }
    return argument_object(HANDLE_INFO, handle);
}

/* The position of its value, or 0. */
static guint find(const GPtrArray *entries, const char *key)
{
    if (!key || !*key || strlen(key) > MPI_MAX_INFO_KEY)
        call_reject(MPI_ERR_INFO_KEY, "it is empty or too long");
    for (guint i = 0; i < entries->len; i += 2)
        if (g_str_equal(entries->pdata[i], key))
            return i + 1;
    return 0;
}

int PMPI_Info_create(MPI_Info *info)
{
    CALL_BEGIN_AT_ANY_TIME(__func__);
    *info = handle_create(HANDLE_INFO, info_create());
    return call_end(MPI_SUCCESS);
}

int PMPI_Info_dup(MPI_Info info, MPI_Info *made)
{
    CALL_BEGIN_AT_ANY_TIME(__func__);
    const GPtrArray *entries = argument_info(info);
    GPtrArray *copy = info_create();
    for (guint i = 0; i < entries->len; i += 2)
        append(copy, entries->pdata[i], entries->pdata[i + 1]);
    *made = handle_create(HANDLE_INFO, copy);
    return call_end(MPI_SUCCESS);
}

int PMPI_Info_free(MPI_Info *info)
{
    CALL_BEGIN_AT_ANY_TIME(__func__);
    g_ptr_array_unref(argument_info(*info));
    handle_drop(*info);
    *info = MPI_INFO_NULL;
    return call_end(MPI_SUCCESS);
}

int PMPI_Info_set(MPI_Info info, const char *key, const char *value)
{
    CALL_BEGIN_AT_ANY_TIME(__func__);
    GPtrArray *entries = argument_info(info);
    guint position = find(entries, key);
    if (!value || strlen(value) > MPI_MAX_INFO_VAL)
        call_reject(MPI_ERR_INFO_VALUE, "it is NULL or too long");
    if (position > 0) {
        g_free(entries->pdata[position]);
        entries->pdata[position] = g_strdup(value);
    } else {
        append(entries, key, value);
    }
    return call_end(MPI_SUCCESS);
}

int PMPI_Info_delete(MPI_Info info, const char *key)
{
    CALL_BEGIN_AT_ANY_TIME(__func__);
    GPtrArray *entries = argument_info(info);
    guint position = find(entries, key);
    if (position == 0)
        call_reject(MPI_ERR_INFO_NOKEY, "it was not set");
    g_ptr_array_remove_range(entries, position - 1, 2);
    return call_end(MPI_SUCCESS);
}

int PMPI_Info_get(MPI_Info info, const char *key, int most, char *value, int *flag)
{
    CALL_BEGIN_AT_ANY_TIME(__func__);
    const GPtrArray *entries = argument_info(info);
    guint position = find(entries, key);
    *flag = position > 0;
    if (*flag)
        result_text(entries->pdata[position], value, CLAMP(most, 0, MPI_MAX_INFO_VAL) + 1, NULL);
    return call_end(MPI_SUCCESS);
}

int PMPI_Info_get_valuelen(MPI_Info info, const char *key, int *length, int *flag)
{
    CALL_BEGIN_AT_ANY_TIME(__func__);
    const GPtrArray *entries = argument_info(info);
    guint position = find(entries, key);
    *flag = position > 0;
    if (*flag)
        *length = (int)strlen(entries->pdata[position]);
    return call_end(MPI_SUCCESS);
}

int PMPI_Info_get_nkeys(MPI_Info info, int *count)
{
    CALL_BEGIN_AT_ANY_TIME(__func__);
    *count = (int)argument_info(info)->len / 2;
    return call_end(MPI_SUCCESS);
}

int PMPI_Info_get_nthkey(MPI_Info info, int index, char *key)
{
    CALL_BEGIN_AT_ANY_TIME(__func__);
    const GPtrArray *entries = argument_info(info);
    result_text(entries->pdata[2 * argument_rank(index, (int)entries->len / 2, MPI_ERR_ARG)], key,
                MPI_MAX_INFO_KEY + 1, NULL);
    return call_end(MPI_SUCCESS);
}
