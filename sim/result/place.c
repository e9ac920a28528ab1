#include "sim/result/place.h"

#include "sim/scenario/reader.h"
#include "solver/mesh/cube.h"

const char *const PLACE_WORDS[] = {[PLACE_CUBE] = "cube",   [PLACE_TET] = "tet",
                                   [PLACE_RANK] = "rank",   [PLACE_NODE] = "node",
                                   [PLACE_HOST] = "host",   [PLACE_BOARD] = "board",
                                   [PLACE_RACK] = "rack",   [PLACE_LINK] = "link",
                                   [PLACE_ROUTES] = "from", NULL};

FaultPlace place_of_fault(const Job *job, const Fault *fault, int host)
{
    if (fault->domain >= DOMAIN_BOARD)
        return (FaultPlace){fault->domain == DOMAIN_BOARD ? PLACE_BOARD : PLACE_RACK,
                            .number = host / machine_domain_size(&job->machine, fault->domain)};
    if (fault->target == TARGET_NODE || fault->target == TARGET_IDLE_SPARE)
        return (FaultPlace){PLACE_NODE, .number = fault->index};
    if (fault->domain == DOMAIN_NODE)
        return (FaultPlace){PLACE_HOST, .name = platform_host_name(job->machine.platform, host)};
    if (fault->target == TARGET_RANK)
        return (FaultPlace){PLACE_RANK, .number = fault->index};
    if (job->workload.mesh_file)
        return (FaultPlace){PLACE_TET, .number = fault->index};
    CubePlace place = cube_place(job->workload.size.cubes, fault->index);
    return (FaultPlace){
        PLACE_CUBE, place.tet, {place.cube[0], place.cube[1], place.cube[2]}, NULL, NULL};
}

FaultPlace place_of_links(const Platform *platform, const WeakLink *links)
{
    return links->name
               ? (FaultPlace){PLACE_LINK, .name = g_strdup(links->name)}
               : (FaultPlace){PLACE_ROUTES, .name = platform_host_name(platform, links->from_host),
                              .to = platform_host_name(platform, links->to_host)};
}

EventKeys place_event(const FaultPlace *place)
{
    EventKeys event = scenario_empty_event();
    int *const numbers[] = {
        [PLACE_CUBE] = &event.tet,  [PLACE_TET] = &event.tet,     [PLACE_RANK] = &event.rank,
        [PLACE_NODE] = &event.node, [PLACE_BOARD] = &event.board, [PLACE_RACK] = &event.rack,
    };
    if (place->kind == PLACE_HOST)
        event.host = g_intern_string(place->name);
    else
        *numbers[place->kind] = place->number;
    for (int axis = 0; place->kind == PLACE_CUBE && axis < 3; axis++)
        event.cube.triple[axis] = place->cube[axis];
    return event;
}

void place_describe(Codec *codec, FaultPlace *place)
{
    codec_begin(codec, "where");
    place->kind = codec_variant(codec, place->kind, PLACE_WORDS);
    const char *key = PLACE_WORDS[place->kind];
    if (place->kind == PLACE_CUBE) {
        codec_integers(codec, key, place->cube, 3);
        codec_integer(codec, PLACE_WORDS[PLACE_TET], &place->number);
    } else if (place->kind == PLACE_HOST || place_is_links(place)) {
        codec_text(codec, key, &place->name);
        if (place->kind == PLACE_ROUTES)
            codec_text(codec, "to", &place->to);
    } else {
        codec_integer(codec, key, &place->number);
    }
    codec_end(codec);
}
