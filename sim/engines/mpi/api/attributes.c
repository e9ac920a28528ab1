#include "sim/engines/mpi/api/attributes.h"

#include "sim/engines/mpi/api/arguments.h"

/* It is never freed, since attributes may outlive its handle. */
typedef struct {
    MPI_Comm_copy_attr_function *copy;
    MPI_Comm_delete_attr_function *drop;
    void *state;
} Keyval;

typedef struct {
    int keyval;
    void *value;
} Attribute;

static int find(const Comm *comm, int keyval)
{
    for (guint i = 0; comm->attributes && i < comm->attributes->len; i++)
        if (g_array_index(comm->attributes, Attribute, i).keyval == keyval)
            return (int)i;
    return -1;
}

static void append(Comm *comm, Attribute attribute)
{
    if (!comm->attributes)
        comm->attributes = g_array_new(false, false, sizeof(Attribute));
    g_array_append_val(comm->attributes, attribute);
}

static int delete_at(Comm *comm, int index)
{
    if (index < 0)
        return MPI_SUCCESS;
    Attribute attribute = g_array_index(comm->attributes, Attribute, index);
    g_array_remove_index(comm->attributes, (guint)index);
    const Keyval *key = handle_find(HANDLE_KEYVAL, attribute.keyval);
    return key->drop ? key->drop(comm->handle, attribute.keyval, attribute.value, key->state)
                     : MPI_SUCCESS;
}

int attributes_delete_all(Comm *comm)
{
    int error = MPI_SUCCESS;
    while (error == MPI_SUCCESS && comm->attributes && comm->attributes->len > 0)
        error = delete_at(comm, (int)comm->attributes->len - 1);
    return error;
}

int attributes_copy_all(const Comm *from, Comm *to)
{
    int error = MPI_SUCCESS;
    for (guint i = 0; error == MPI_SUCCESS && from->attributes && i < from->attributes->len; i++) {
        Attribute copy = g_array_index(from->attributes, Attribute, i);
        const Keyval *key = handle_find(HANDLE_KEYVAL, copy.keyval);
        int is_kept = key->copy == MPI_COMM_DUP_FN;
        if (key->copy && !is_kept)
            error =
                key->copy(from->handle, copy.keyval, key->state, copy.value, &copy.value, &is_kept);
        if (is_kept && error == MPI_SUCCESS)
            append(to, copy);
    }
    return error;
}

int PMPI_Comm_create_keyval(MPI_Comm_copy_attr_function *copy, MPI_Comm_delete_attr_function *drop,
                            int *keyval, void *state)
{
    CALL_BEGIN(__func__);
    *keyval = handle_create(HANDLE_KEYVAL, g_memdup2(&(Keyval){copy, drop, state}, sizeof(Keyval)));
    return call_end(MPI_SUCCESS);
}

int PMPI_Comm_free_keyval(int *keyval)
{
    CALL_BEGIN(__func__);
    argument_object(HANDLE_KEYVAL, *keyval);
    *keyval = MPI_KEYVAL_INVALID;
    return call_end(MPI_SUCCESS);
}

int PMPI_Comm_set_attr(MPI_Comm comm, int keyval, void *value)
{
    CALL_BEGIN(__func__);
    Comm *own = argument_comm(comm);
    argument_object(HANDLE_KEYVAL, keyval);
    int error = delete_at(own, find(own, keyval));
    append(own, (Attribute){keyval, value});
    return call_end(error);
}

int PMPI_Comm_delete_attr(MPI_Comm comm, int keyval)
{
    CALL_BEGIN(__func__);
    Comm *own = argument_comm(comm);
    argument_object(HANDLE_KEYVAL, keyval);
    return call_end(delete_at(own, find(own, keyval)));
}

#define SLOT(keyval) [(keyval)-MPI_TAG_UB]

int PMPI_Comm_get_attr(MPI_Comm comm, int keyval, void *value, int *flag)
{
    static int predefined[] = {SLOT(MPI_TAG_UB) = G_MAXINT,
                               SLOT(MPI_HOST) = MPI_PROC_NULL,
                               SLOT(MPI_IO) = MPI_ANY_SOURCE,
                               SLOT(MPI_WTIME_IS_GLOBAL) = true,
                               SLOT(MPI_LASTUSEDCODE) = MPI_ERR_LASTCODE,
                               SLOT(MPI_FT) = true};
    CALL_BEGIN(__func__);
    const Comm *own = argument_comm(comm);
    predefined[MPI_UNIVERSE_SIZE - MPI_TAG_UB] = runtime.allocation.ranks;
    bool is_predefined = keyval >= MPI_TAG_UB && keyval <= MPI_FT;
    if (!is_predefined)
        argument_object(HANDLE_KEYVAL, keyval);
    int index = find(own, keyval);
    *flag = is_predefined || index >= 0;
    if (*flag)
        *(void **)value = is_predefined ? &predefined[keyval - MPI_TAG_UB]
                                        : g_array_index(own->attributes, Attribute, index).value;
    return call_end(MPI_SUCCESS);
}
