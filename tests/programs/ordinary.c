/* Things that programs without fault tolerance do, rightly or not. */
#include "cases.h"

#undef NDEBUG
#include <assert.h>
#include <err.h>
#include <errno.h>
#include <signal.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static char data[1 << 24];

static long number(int position)
{
    return strtol(arguments[position], NULL, 10);
}

static void say_goodbye(void)
{
    printf("bye %d\n", rank);
}

/* Each rank has these to itself, though the others run in between. */
static void own_state(void)
{
    static int counter;
    char text[] = "a,b";
    atexit(say_goodbye);
    srand48(rank);
    counter += rank;
    strtok(text, ",");
    errno = rank;
    MPI_Barrier(MPI_COMM_WORLD);
    int error = errno;
    printf("%d: %d %d %s %ld %ld\n", rank, counter, error, strtok(NULL, ","), random(), lrand48());
    if (rank == 1 && freopen("/dev/null", "w", stdout))
        puts("unseen");
}

static void echo(void)
{
    char line[100] = "nothing\n";
    printf("%d: %s %s", rank, arguments[2], fgets(line, sizeof line, stdin) ? line : "no input\n");
}

static void compute(void)
{
    for (long round = 0; round < number(3); round++) {
        exafault_compute((double)number(2));
        MPI_Barrier(MPI_COMM_WORLD);
    }
}

static void count_blocks(void)
{
    for (volatile long left = number(2); left > 0; left--)
        continue;
}

static void clocks(void)
{
    time_t start = time(NULL);
    sleep(3600);
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    CHECK(time(NULL) - start == 3600 && now.tv_sec == 3600 && (int)MPI_Wtime() == 3600);
}

/* With the name of one, and its bytes. */
static void collective(void)
{
    const char *name = arguments[2];
    int bytes = (int)number(3);
    if (strcmp(name, "bcast") == 0)
        MPI_Bcast(data, bytes, MPI_BYTE, 0, MPI_COMM_WORLD);
    else if (strcmp(name, "allreduce") == 0)
        MPI_Allreduce(MPI_IN_PLACE, data, bytes, MPI_BYTE, MPI_BOR, MPI_COMM_WORLD);
    else if (strcmp(name, "allgather") == 0)
        MPI_Allgather(MPI_IN_PLACE, 0, MPI_BYTE, data, bytes, MPI_BYTE, MPI_COMM_WORLD);
    else if (strcmp(name, "alltoall") == 0)
        MPI_Alltoall(MPI_IN_PLACE, 0, MPI_BYTE, data, bytes, MPI_BYTE, MPI_COMM_WORLD);
    else if (strcmp(name, "agree") == 0)
        MPIX_Comm_agree(MPI_COMM_WORLD, &bytes);
    else
        MPI_Barrier(MPI_COMM_WORLD);
}

static void deadlock(void)
{
    MPI_Comm pair = MPI_COMM_NULL;
    MPI_Comm_split(MPI_COMM_WORLD, rank / 2, 0, &pair);
    if (rank == 0)
        MPI_Recv(data, 1, MPI_INT, 3, 7, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    if (rank == 1)
        MPI_Ssend(data, 1, MPI_INT, 0, 8, MPI_COMM_WORLD);
    if (rank == 2)
        MPI_Barrier(pair);
}

static void poll_for_ever(void)
{
    for (int found = 0; !found;)
        MPI_Iprobe(MPI_ANY_SOURCE, 4, MPI_COMM_WORLD, &found, MPI_STATUS_IGNORE);
}

/* Work between the polls must keep its time. */
static void poll_at_work(void)
{
    for (int i = 0; i < 30000; i++) {
        exafault_compute(1e4);
        MPI_Iprobe(MPI_ANY_SOURCE, 4, MPI_COMM_WORLD, &(int){0}, MPI_STATUS_IGNORE);
    }
}

static void spin(void)
{
    for (volatile int goes_on = rank == 1; goes_on;)
        continue;
}

static int recurse(const volatile char *outer)
{
    volatile char frame[1000] = {*outer};
    return *outer ? recurse(frame) + frame[1] : 0;
}

/* With a way for the second rank to end. */
static void mishap(void)
{
    const char *way = rank == 1 ? arguments[2] : "";
    if (strcmp(way, "segv") == 0)
        *(volatile char *)(uintptr_t)(rank * 16) = 1;
    if (strcmp(way, "stack") == 0)
        recurse(way);
    if (strcmp(way, "heap") == 0)
        ((volatile char *)malloc(8))[7 + rank] = 1;
    if (strcmp(way, "exit") == 0)
        exit(3);
    if (strcmp(way, "errx") == 0)
        errx(4, "no good");
    if (strcmp(way, "abort") == 0)
        MPI_Abort(MPI_COMM_WORLD, 7);
    if (strcmp(way, "rank") == 0)
        MPI_Send(data, 1, MPI_INT, size, 0, MPI_COMM_WORLD);
    assert(strcmp(way, "assert") != 0);
    MPI_Barrier(MPI_COMM_WORLD);
}

/* With the number of a process that the test has started. */
static void signal_outside(void)
{
    CHECK(kill((pid_t)number(2), SIGTERM) == -1 && errno == EPERM);
}

static void start_child(void)
{
    pid_t child = fork();
    if (child == 0)
        exit(3);
    int status = 0;
    CHECK(waitpid(child, &status, 0) == child && WEXITSTATUS(status) == 3);
}

static void write_file(void)
{
    FILE *file = rank == 0 ? fopen("written", "wxe") : stdout;
    CHECK(file && access("given", R_OK) == 0);
}

int main(int argc, char **argv)
{
    (void)argc;
    static const Case CASES[] = {CASE(own_state),    CASE(echo),          CASE(compute),
                                 CASE(count_blocks), CASE(clocks),        CASE(collective),
                                 CASE(deadlock),     CASE(poll_for_ever), CASE(poll_at_work),
                                 CASE(spin),         CASE(mishap),        CASE(signal_outside),
                                 CASE(write_file),   CASE(start_child),   {0}};
    return run_case(CASES, argv);
}
