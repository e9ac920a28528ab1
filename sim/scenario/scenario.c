#include "sim/scenario/scenario.h"

#include <stdint.h>

static void source_clear(void *data)
{
    ScenarioSource *source = data;
    g_free(source->origin);
    value_free(source->document);
    g_hash_table_unref(source->places);
    g_string_chunk_free(source->texts);
}

static void for_each_list(ScenarioDraft *draft, void (*visit)(GArray **list))
{
    visit(&draft->program.args);
    visit(&draft->platform.slow_hosts);
    visit(&draft->platform.weak_links);
    visit(&draft->faults.events);
    visit(&draft->faults.trace.where);
    visit(&draft->campaign.strategies);
}

static void copy_list(GArray **list)
{
    *list = g_array_copy(*list);
}

static void free_list(GArray **list)
{
    g_array_unref(*list);
}

ScenarioDraft *scenario_allocate(const Value *document, const char *origin)
{
    enum { CHUNK_BYTES = 256 };
    ScenarioDraft *draft = g_new0(ScenarioDraft, 1);
    draft->source = g_atomic_rc_box_new0(ScenarioSource);
    *draft->source = (ScenarioSource){g_strdup(origin), value_copy(document),
                                      g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                                      g_string_chunk_new(CHUNK_BYTES)};
    return draft;
}

Scenario *scenario_copy(const ScenarioDraft *values)
{
    ScenarioDraft *copy = g_memdup2(values, sizeof *values);
    copy->source = g_atomic_rc_box_acquire(values->source);
    for_each_list(copy, copy_list);
    return copy;
}

void scenario_free(Scenario *scenario)
{
    ScenarioDraft *own = (ScenarioDraft *)(uintptr_t)scenario;
    if (!own)
        return;
    for_each_list(own, free_list);
    g_atomic_rc_box_release_full(own->source, source_clear);
    g_free(own);
}

const char *scenario_place(Scenario *scenario, const char *key)
{
    const char *place = g_hash_table_lookup(scenario->source->places, key);
    return place ? place : scenario->source->origin;
}

bool scenario_gives(Scenario *scenario, const char *key)
{
    return g_hash_table_contains(scenario->source->places, key);
}
