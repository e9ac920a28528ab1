#include "conformance.h"

enum { MOST_RANKS = 64 };

/* Shows the world's ranks in it, and frees it. */
static void show_group(const char *label, MPI_Group group)
{
    MPI_Group world = MPI_GROUP_NULL;
    MPI_Comm_group(MPI_COMM_WORLD, &world);
    int ranks[MOST_RANKS];
    int members[MOST_RANKS];
    int count = 0;
    int own = 0;
    int likeness = 0;
    MPI_Group_size(group, &count);
    MPI_Group_rank(group, &own);
    MPI_Group_compare(group, world, &likeness);
    for (int i = 0; i < count; i++)
        ranks[i] = i;
    MPI_Group_translate_ranks(group, count, ranks, world, members);
    SHOW(label, own, likeness == MPI_IDENT, likeness == MPI_SIMILAR, group == MPI_GROUP_EMPTY);
    show_ints(label, members, (size_t)count);
    MPI_Group_free(&group);
    MPI_Group_free(&world);
}

/* The same, with a sum over it. */
static void show_comm(const char *label, MPI_Comm comm)
{
    SHOW(label, comm == MPI_COMM_NULL);
    if (comm == MPI_COMM_NULL)
        return;
    MPI_Group group = MPI_GROUP_NULL;
    MPI_Comm_group(comm, &group);
    show_group(label, group);
    int values[4] = {0};
    MPI_Allreduce(&rank, &values[0], 1, MPI_INT, MPI_SUM, comm);
    MPI_Comm_compare(comm, MPI_COMM_WORLD, &values[1]);
    MPI_Comm_test_inter(comm, &values[2]);
    MPI_Topo_test(comm, &values[3]);
    SHOW(label, values[0], values[1] == MPI_CONGRUENT, values[1] == MPI_SIMILAR, values[2],
         values[3] == MPI_CART);
    MPI_Comm_free(&comm);
}

static void check_groups(void)
{
    MPI_Group world = MPI_GROUP_NULL;
    MPI_Group evens = MPI_GROUP_NULL;
    MPI_Group ends = MPI_GROUP_NULL;
    MPI_Group made = MPI_GROUP_NULL;
    MPI_Comm_group(MPI_COMM_WORLD, &world);
    MPI_Group_range_incl(world, 1, (int[][3]){{(size - 1) / 2 * 2, 0, -2}}, &evens);
    MPI_Group_incl(world, size > 1 ? 2 : 1, (int[]){size - 1, 0}, &ends);
    MPI_Group_union(ends, evens, &made);
    show_group("union", made);
    MPI_Group_intersection(evens, ends, &made);
    show_group("intersection", made);
    MPI_Group_difference(ends, world, &made);
    show_group("difference", made);
    MPI_Group_excl(world, 1, (int[]){size / 2}, &made);
    show_group("excl", made);
    MPI_Group_range_excl(world, 1, (int[][3]){{0, size - 1, 3}}, &made);
    show_group("range excl", made);
    MPI_Comm comm = MPI_COMM_NULL;
    MPI_Comm_create(MPI_COMM_WORLD, evens, &comm);
    show_comm("create", comm);
    for (int i = 0; i < 2 && (rank == 0 || rank == size - 1); i++) {
        MPI_Comm_create_group(MPI_COMM_WORLD, ends, 5, &comm);
        show_comm("create group", comm);
    }
    show_group("evens", evens);
    show_group("ends", ends);
    MPI_Group_free(&world);
}

static int copy_attribute(MPI_Comm comm, int keyval, void *state, void *value, void *copy,
                          int *flag)
{
    (void)comm, (void)keyval;
    *(int **)copy = (int *)value + *(int *)state;
    *flag = 1;
    return MPI_SUCCESS;
}

static int delete_attribute(MPI_Comm comm, int keyval, void *value, void *state)
{
    (void)comm, (void)keyval, (void)state;
    SHOW("deleted", *(int *)value);
    return MPI_SUCCESS;
}

static void check_copies(void)
{
    static int values[] = {1, 20, 30, 40};
    int keys[3];
    MPI_Comm_create_keyval(copy_attribute, delete_attribute, &keys[0], values);
    MPI_Comm_create_keyval(MPI_COMM_DUP_FN, MPI_COMM_NULL_DELETE_FN, &keys[1], NULL);
    MPI_Comm_create_keyval(MPI_COMM_NULL_COPY_FN, MPI_COMM_NULL_DELETE_FN, &keys[2], NULL);
    for (int i = 0; i < 3; i++)
        MPI_Comm_set_attr(MPI_COMM_WORLD, keys[i], &values[1]);
    MPI_Comm copy = MPI_COMM_NULL;
    MPI_Comm_dup(MPI_COMM_WORLD, &copy);
    for (int i = 0; i < 3; i++) {
        int *value = NULL;
        int is_set = 0;
        MPI_Comm_get_attr(copy, keys[i], &value, &is_set);
        SHOW("attribute", is_set ? *value : -1);
        MPI_Comm_delete_attr(MPI_COMM_WORLD, keys[i]);
        MPI_Comm_free_keyval(&keys[i]);
    }
    char name[MPI_MAX_OBJECT_NAME];
    int length = 0;
    MPI_Comm_set_name(copy, "a copy");
    MPI_Comm_get_name(copy, name, &length);
    SHOW(name, length);
    MPI_Comm_get_name(MPI_COMM_SELF, name, &length);
    SHOW(name, length);
    show_comm("dup", copy);
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Comm_idup(MPI_COMM_WORLD, &copy, &request);
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    show_comm("idup", copy);
    MPI_Comm_dup_with_info(MPI_COMM_WORLD, MPI_INFO_NULL, &copy);
    MPI_Comm_disconnect(&copy);
    MPI_Comm_get_parent(&copy);
    show_comm("parent", copy);
    MPI_Comm_split(MPI_COMM_WORLD, rank == 1 ? MPI_UNDEFINED : rank % 3, -rank / 4, &copy);
    show_comm("split", copy);
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, -rank, MPI_INFO_NULL, &copy);
    show_comm("shared", copy);
}

static void check_grids(void)
{
    for (int nodes = 1; nodes <= 400; nodes++) {
        int dims[7] = {0, 0, 0, 0, 0, 0, 2};
        MPI_Dims_create(nodes, 2, dims);
        MPI_Dims_create(nodes, 3, dims + 2);
        MPI_Dims_create(2 * nodes, 2, dims + 5);
        show_ints("dims", dims, 7);
    }
    int dims[3] = {0};
    MPI_Dims_create(size - (size == 5), 3, dims);
    MPI_Comm grid = MPI_COMM_NULL;
    MPI_Cart_create(MPI_COMM_WORLD, 3, dims, (int[]){1, 0, 1}, 0, &grid);
    for (int axis = 0; grid != MPI_COMM_NULL && axis < 3; axis++) {
        int values[16] = {0};
        MPI_Cart_get(grid, 3, values, values + 3, values + 6);
        MPI_Cart_coords(grid, dims[0] - 1, 3, values + 9);
        MPI_Cart_rank(grid, (int[]){-1, 0, 5}, &values[12]);
        MPI_Cart_shift(grid, axis, 1 - 2 * axis, &values[13], &values[14]);
        values[13] = values[13] == MPI_PROC_NULL ? -99 : values[13];
        values[14] = values[14] == MPI_PROC_NULL ? -99 : values[14];
        MPI_Comm plane = MPI_COMM_NULL;
        MPI_Cart_sub(grid, (int[]){axis != 0, axis != 1, axis != 2}, &plane);
        MPI_Cartdim_get(plane, &values[15]);
        show_ints("grid", values, 16);
        show_comm("plane", plane);
    }
    show_comm("grid", grid);
}

static void check_collectives_across(MPI_Comm inter, int side)
{
    int own = 0;
    int remote = 0;
    MPI_Comm_rank(inter, &own);
    MPI_Comm_remote_size(inter, &remote);
    int root = side == 1 ? 0 : own == 0 ? MPI_ROOT : MPI_PROC_NULL;
    int in[MOST_RANKS];
    int out[7][MOST_RANKS] = {{rank}};
    for (int i = 0; i < MOST_RANKS; i++)
        in[i] = 100 * rank + i;
    MPI_Barrier(inter);
    MPI_Bcast(out[0], 1, MPI_INT, root, inter);
    MPI_Gather(in, 1, MPI_INT, out[1], 1, MPI_INT, root, inter);
    MPI_Scatter(in, 1, MPI_INT, out[2], 1, MPI_INT, root, inter);
    MPI_Reduce(in, out[3], 2, MPI_INT, MPI_SUM, root, inter);
    MPI_Allgather(in, 1, MPI_INT, out[4], 1, MPI_INT, inter);
    MPI_Alltoall(in, 1, MPI_INT, out[5], 1, MPI_INT, inter);
    MPI_Status status = {0};
    if (own == 0)
        MPI_Sendrecv(in, 1, MPI_INT, 0, 1, out[6], 1, MPI_INT, MPI_ANY_SOURCE, 1, inter, &status);
    SHOW("across", remote, status.MPI_SOURCE);
    for (int i = 0; i < 7; i++)
        show_ints("across", out[i], (size_t)remote + 1);
}

static void check_intercommunicators(void)
{
    int side = rank % 3 == 1;
    MPI_Comm own = MPI_COMM_NULL;
    MPI_Comm inter = MPI_COMM_NULL;
    MPI_Comm made = MPI_COMM_NULL;
    MPI_Group remote = MPI_GROUP_NULL;
    MPI_Comm_split(MPI_COMM_WORLD, side, 0, &own);
    MPI_Intercomm_create(own, 0, MPI_COMM_WORLD, 1 - side, 9, &inter);
    MPI_Comm_remote_group(inter, &remote);
    show_group("remote", remote);
    check_collectives_across(inter, side);
    MPI_Intercomm_merge(inter, !side, &made);
    show_comm("merged", made);
    MPI_Comm_split(inter, 0, -rank, &made); /* MPICH 4.0 can hang if a side lacks a colour */
    show_comm("split across", made);
    MPI_Comm_dup(inter, &made);
    show_comm("dup across", made);
    MPI_Comm_free(&inter);
    MPI_Comm_free(&own);
}

void check_communicators(void)
{
    check_groups();
    check_copies();
    check_grids();
    if (size > 1)
        check_intercommunicators();
}
