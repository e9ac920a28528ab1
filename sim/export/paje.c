#include "sim/export/paje.h"

#include "sim/base/text.h"

#include <errno.h>
#include <stdio.h>

static const char HEADER[] =
    "%EventDef PajeDefineContainerType 0\n% Alias string\n% Type string\n% Name "
    "string\n%EndEventDef\n"
    "%EventDef PajeDefineStateType 1\n% Alias string\n% Type string\n% Name string\n%EndEventDef\n"
    "%EventDef PajeCreateContainer 2\n% Time date\n% Alias string\n% Type string\n% Container "
    "string\n% Name string\n%EndEventDef\n"
    "%EventDef PajeSetState 3\n% Time date\n% Type string\n% Container string\n% Value "
    "string\n%EndEventDef\n"
    "0 H 0 Host\n0 R H Rank\n1 P R Phase\n1 A R Activity\n";

typedef struct {
    double time_s;
    Rank rank;
    PajeLayer layer;
    const char *state;
} Change;

struct Paje {
    GArray *changes;
};

Paje *paje_create(void)
{
    Paje *paje = g_new0(Paje, 1);
    paje->changes = g_array_new(false, false, sizeof(Change));
    return paje;
}

void paje_set(Paje *paje, double time_s, Rank rank, PajeLayer layer, const char *state)
{
    Change change = {time_s, rank, layer, state};
    if (paje)
        g_array_append_val(paje->changes, change);
}

/* A rank's changes are in the order of their times. */
void paje_cut(Paje *paje, double time_s, Rank rank)
{
    for (guint i = paje ? paje->changes->len : 0; i-- > 0;) {
        Change *change = &g_array_index(paje->changes, Change, i);
        if (change->rank == rank && change->time_s <= time_s)
            return;
        change->rank = change->rank == rank ? NO_RANK : change->rank;
    }
}

static int compare_times(const void *left, const void *right)
{
    double a = ((const Change *)left)->time_s;
    double b = ((const Change *)right)->time_s;
    return (a > b) - (a < b);
}

static void write_containers(FILE *file, const Allocation *allocation)
{
    for (int node = 0; node < allocation->nodes; node++) {
        int host = allocation_node_host(allocation, node);
        g_autofree char *name = platform_host_name(allocation->machine->platform, host);
        g_autofree char *quotable =
            g_strdelimit(text_printable(name), "\"\n", '\''); /* Paje has no escapes */
        fprintf(file, "2 0 h%d H 0 \"%s\"\n", host, quotable);
    }
    for (Rank rank = 0; rank < allocation->ranks; rank++)
        fprintf(file, "2 0 r%d R h%d \"%s %d\"\n", rank, allocation_rank_host(allocation, rank),
                rank < allocation->working_ranks ? "rank" : "spare", rank);
}

bool paje_finish(Paje *paje, const char *path, const Allocation *allocation, double start_s,
                 GError **error)
{
    g_autoptr(GArray) changes = paje->changes;
    g_free(paje);
    g_array_sort(changes, compare_times); /* stable, so each rank's own order holds */
    FILE *file = fopen(path, "we");
    if (!file)
        return FAIL_INTERNAL(error, "cannot write the Paje trace: %s", g_strerror(errno));
    fputs(HEADER, file);
    write_containers(file, allocation);
    for (guint i = 0; i < changes->len; i++) {
        const Change *change = &g_array_index(changes, Change, i);
        if (change->rank != NO_RANK)
            fprintf(file, "3 %.12f %c r%d \"%s\"\n", MAX(change->time_s - start_s, 0),
                    change->layer == PAJE_PHASE ? 'P' : 'A', change->rank, change->state);
    }
    bool failed = ferror(file);
    return (fclose(file) == 0 && !failed) ||
           FAIL_INTERNAL(error, "cannot write the Paje trace: %s", g_strerror(errno));
}
