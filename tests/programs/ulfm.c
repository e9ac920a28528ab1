/* What ULFM promises, for four ranks and a detection delay of a second. */
#include "cases.h"

#include <signal.h>
#include <unistd.h>

enum { LONG = 1 << 20, VICTIM = 3 };

static MPI_Comm world = MPI_COMM_WORLD;
static char data[LONG];

static void tolerate_faults(void)
{
    MPI_Comm_set_errhandler(world, MPI_ERRORS_RETURN);
}

static void lose_victim(void)
{
    tolerate_faults();
    if (rank == VICTIM)
        raise(SIGKILL);
}

static int receive(int source, int count)
{
    return MPI_Recv(data, count, MPI_CHAR, source, 0, world, MPI_STATUS_IGNORE);
}

static int is_about(double time_s)
{
    return MPI_Wtime() >= time_s && MPI_Wtime() < time_s + 0.01;
}

static void detection(void)
{
    lose_victim();
    CHECK(MPI_Send(data, 1, MPI_CHAR, VICTIM, 0, world) == MPI_SUCCESS && is_about(0));
    CHECK(MPI_Send(data, LONG, MPI_CHAR, VICTIM, 0, world) == MPIX_ERR_PROC_FAILED && is_about(1));
    CHECK(MPI_Send(data, 1, MPI_CHAR, VICTIM, 0, world) == MPIX_ERR_PROC_FAILED);
    CHECK(receive(VICTIM, 1) == MPIX_ERR_PROC_FAILED && MPI_Barrier(world) == MPIX_ERR_PROC_FAILED);
    CHECK(MPI_Sendrecv_replace(data, LONG, MPI_CHAR, (rank + 1) % 3, 0, (rank + 2) % 3, 0, world,
                               MPI_STATUS_IGNORE) == MPI_SUCCESS);
}

/* The first message has left. The second never does, and the third must not take its place. */
static void last_messages(void)
{
    tolerate_faults();
    if (rank == VICTIM) {
        MPI_Request request = MPI_REQUEST_NULL;
        memset(data, 1, LONG);
        MPI_Send(data, 1, MPI_CHAR, 0, 0, world);
        MPI_Isend(data, LONG, MPI_CHAR, 0, 0, world, &request);
        MPI_Send(data, 2, MPI_CHAR, 0, 0, world);
        raise(SIGKILL);
    }
    sleep(2);
    if (rank == 0)
        CHECK(receive(VICTIM, LONG) == MPI_SUCCESS && data[0] == 1 &&
              receive(VICTIM, LONG) == MPIX_ERR_PROC_FAILED && data[1] == 0);
}

static void cut_transfer(void)
{
    tolerate_faults();
    MPI_Request request = MPI_REQUEST_NULL;
    if (rank == VICTIM) {
        memset(data, 1, LONG);
        MPI_Isend(data, LONG, MPI_CHAR, 0, 0, world, &request);
        usleep(20);
        raise(SIGKILL);
    }
    if (rank == 0)
        CHECK(receive(VICTIM, LONG) == MPIX_ERR_PROC_FAILED && is_about(1) &&
              !memchr(data, 1, LONG));
}

static void any_source(void)
{
    lose_victim();
    if (rank == 1 && sleep(3) == 0)
        MPI_Send(data, 1, MPI_CHAR, 0, 0, world);
    if (rank != 0)
        return;
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Status status;
    MPI_Irecv(data, 1, MPI_CHAR, MPI_ANY_SOURCE, 0, world, &request);
    CHECK(MPI_Wait(&request, &status) == MPIX_ERR_PROC_FAILED_PENDING &&
          request != MPI_REQUEST_NULL);
    CHECK(receive(MPI_ANY_SOURCE, 1) == MPIX_ERR_PROC_FAILED);
    MPIX_Comm_failure_ack(world);
    CHECK(MPI_Wait(&request, &status) == MPI_SUCCESS && status.MPI_SOURCE == 1 && is_about(3));
}

static void several_requests(void)
{
    lose_victim();
    MPI_Request requests[2];
    MPI_Status statuses[2];
    MPI_Irecv(data, 1, MPI_CHAR, rank, 0, world, &requests[0]);
    MPI_Irecv(data + 1, 1, MPI_CHAR, VICTIM, 0, world, &requests[1]);
    CHECK(MPI_Waitall(2, requests, statuses) == MPI_ERR_IN_STATUS);
    CHECK(statuses[0].MPI_ERROR == MPI_ERR_PENDING &&
          statuses[1].MPI_ERROR == MPIX_ERR_PROC_FAILED);
    CHECK(requests[0] != MPI_REQUEST_NULL && requests[1] == MPI_REQUEST_NULL);
}

/* A leaf of the tree is missed by nobody until its death is known. */
static void uneven_collectives(void)
{
    lose_victim();
    CHECK(MPI_Bcast(data, 1, MPI_CHAR, 0, world) == MPI_SUCCESS && is_about(0));
    int error = MPI_Reduce(&rank, data, 1, MPI_INT, MPI_SUM, 0, world);
    CHECK(error == (rank == 1 ? MPI_SUCCESS : MPIX_ERR_PROC_FAILED));
}

static void revocation(void)
{
    tolerate_faults();
    MPI_Comm other = MPI_COMM_NULL;
    MPI_Comm_dup(world, &other);
    int is_revoked = 0;
    if (rank == 0 && sleep(1) == 0)
        MPIX_Comm_revoke(world);
    while (rank == 1 && !is_revoked)
        MPIX_Comm_is_revoked(world, &is_revoked);
    CHECK((rank == 2 ? MPI_Barrier(world) : receive(1, 1)) == MPIX_ERR_REVOKED && is_about(1));
    CHECK(MPI_Barrier(other) == MPI_SUCCESS && MPI_Comm_dup(world, &other) == MPIX_ERR_REVOKED &&
          other == MPI_COMM_NULL);
    int flag = 1;
    CHECK(MPIX_Comm_agree(world, &flag) == MPI_SUCCESS && flag == 1);
}

static void check_failed(MPI_Group group)
{
    MPI_Group all = MPI_GROUP_NULL;
    int count = 0;
    int failed = 0;
    MPI_Comm_group(world, &all);
    MPI_Group_size(group, &count);
    MPI_Group_translate_ranks(group, 1, &failed, all, &failed);
    CHECK(count == 1 && failed == VICTIM);
}

/* It reports a failure on all ranks until all have acknowledged that. */
static void agreement(void)
{
    lose_victim();
    int flag = ~(1 << rank);
    int acked = 0;
    MPI_Group group = MPI_GROUP_NULL;
    CHECK(MPIX_Comm_agree(world, &flag) == MPIX_ERR_PROC_FAILED && flag == ~7 && is_about(1));
    MPIX_Comm_failure_get_acked(world, &group);
    CHECK(group == MPI_GROUP_EMPTY);
    MPIX_Comm_get_failed(world, &group);
    check_failed(group);
    MPIX_Comm_ack_failed(world, rank, &acked);
    CHECK(acked == (rank > 0) && MPIX_Comm_agree(world, &flag) == MPIX_ERR_PROC_FAILED);
    MPIX_Comm_failure_ack(world);
    MPI_Request request = MPI_REQUEST_NULL;
    MPIX_Comm_iagree(world, &flag, &request);
    CHECK(MPI_Wait(&request, MPI_STATUS_IGNORE) == MPI_SUCCESS);
    MPIX_Comm_failure_get_acked(world, &group);
    check_failed(group);
}

static int sum_of_ranks(MPI_Comm comm)
{
    int sum = 0;
    return MPI_Allreduce(&rank, &sum, 1, MPI_INT, MPI_SUM, comm) == MPI_SUCCESS ? sum : -1;
}

static void shrinking(void)
{
    lose_victim();
    MPI_Comm three = MPI_COMM_NULL;
    MPI_Comm two = MPI_COMM_NULL;
    CHECK(MPIX_Comm_shrink(world, &three) == MPI_SUCCESS && sum_of_ranks(three) == 3);
    if (rank == 1 && sleep(1) == 0)
        kill(getpid(), SIGTERM);
    MPI_Request request = MPI_REQUEST_NULL;
    MPIX_Comm_ishrink(three, &two, &request);
    CHECK(MPI_Wait(&request, MPI_STATUS_IGNORE) == MPI_SUCCESS && is_about(3) &&
          sum_of_ranks(two) == 2);
}

/* Whenever a rank dies, one is spawned in its place, until ten seconds have passed. */
static void respawn(void)
{
    MPI_Comm parent = MPI_COMM_NULL;
    MPI_Comm comm = world;
    tolerate_faults();
    MPI_Comm_get_parent(&parent);
    if (parent != MPI_COMM_NULL)
        MPI_Intercomm_merge(parent, 1, &comm);
    MPI_Comm_set_errhandler(comm, MPI_ERRORS_RETURN);
    for (int goes_on = 1; goes_on;) {
        sleep(1);
        goes_on = MPI_Wtime() < 10;
        if (MPIX_Comm_agree(comm, &goes_on) == MPI_SUCCESS)
            continue;
        MPI_Comm children = MPI_COMM_NULL;
        MPIX_Comm_shrink(comm, &comm);
        MPI_Comm_size(comm, &size);
        if (MPI_Comm_spawn(arguments[0], arguments + 1, 4 - size, MPI_INFO_NULL, 0, comm, &children,
                           MPI_ERRCODES_IGNORE) != MPI_SUCCESS)
            exit(5);
        MPI_Intercomm_merge(children, 0, &comm);
        goes_on = 1;
    }
    char host[MPI_MAX_PROCESSOR_NAME];
    MPI_Get_processor_name(host, &(int){0});
    printf("%s\n", host);
}

/* For any number of ranks and faults. */
static void survive(void)
{
    tolerate_faults();
    MPI_Comm comm = world;
    for (int round = 0; round < 3; round++) {
        usleep(1000);
        int is_good = sum_of_ranks(comm) >= 0;
        MPIX_Comm_agree(comm, &is_good);
        if (!is_good)
            MPIX_Comm_shrink(comm, &comm);
    }
    CHECK(sum_of_ranks(comm) >= 0);
}

static void abort_self(void)
{
    tolerate_faults();
    if (rank == VICTIM)
        MPI_Abort(MPI_COMM_SELF, 1);
    CHECK(MPI_Barrier(world) == MPIX_ERR_PROC_FAILED);
}

int main(int argc, char **argv)
{
    (void)argc;
    static const Case CASES[] = {CASE(detection),
                                 CASE(last_messages),
                                 CASE(cut_transfer),
                                 CASE(any_source),
                                 CASE(several_requests),
                                 CASE(uneven_collectives),
                                 CASE(revocation),
                                 CASE(agreement),
                                 CASE(shrinking),
                                 CASE(respawn),
                                 CASE(survive),
                                 CASE(abort_self),
                                 {0}};
    return run_case(CASES, argv);
}
