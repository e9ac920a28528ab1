#include "sim/workload/fault_response.h"

#include <math.h>

FaultResponse *fault_response_create(const SolveState *state, double time_s, double due_s)
{
    FaultResponse *response = g_new0(FaultResponse, 1);
    *response = (FaultResponse){
        .state = *state,
        .time_s = time_s,
        .due_s = due_s,
        .first_loss_s = HUGE_VAL,
        .known_s = due_s,
        .damages = g_array_new(false, false, sizeof(Damage)),
        .flips = g_array_new(false, false, sizeof(BitFlip)),
        .victims = g_array_new(false, false, sizeof(Victim)),
        .failed_hosts = g_array_new(false, false, sizeof(int)),
        .lost_homes = g_array_new(false, false, sizeof(int)),
        .lost = g_array_new(false, false, sizeof(CellId)),
        .spares = g_array_new(false, false, sizeof(Rank)),
    };
    response->state.corrupt = NULL;
    response->state.corrupt_count = 0;
    return response;
}

void fault_response_free(void *item)
{
    FaultResponse *response = item;
    g_array_unref(response->damages);
    g_array_unref(response->flips);
    g_array_unref(response->victims);
    g_array_unref(response->failed_hosts);
    g_array_unref(response->lost_homes);
    g_array_unref(response->lost);
    g_array_unref(response->spares);
    incident_destroy(response->incident);
    g_free(response);
}

const Victim *fault_response_victim(const FaultResponse *response, Rank rank)
{
    for (guint i = 0; i < response->victims->len; i++)
        if (g_array_index(response->victims, Victim, i).rank == rank)
            return &g_array_index(response->victims, Victim, i);
    return NULL;
}

FaultNotice fault_response_notice(const FaultResponse *response)
{
    return response ? (FaultNotice){response->incident, .out_of_spares = response->out_of_spares}
                    : (FaultNotice){0};
}

bool fault_response_calls_up(const FaultResponse *response, Rank spare)
{
    for (guint i = 0; response && i < response->spares->len; i++)
        if (g_array_index(response->spares, Rank, i) == spare)
            return true;
    return false;
}
