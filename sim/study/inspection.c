#include "sim/study/inspection.h"

#include "sim/job/estimate.h"
#include "sim/study/result.h"

/* Adds to the `count` of an equal entry, or appends this one. Takes it over. */
static void tally(json_t *entries, json_t *entry, int count)
{
    g_autofree char *key = json_exact(entry);
    if (!json_object_get(entries, key))
        json_object_set(entries, key, entry);
    json_decref(entry);
    json_t *known = json_object_get(entries, key);
    json_object_set_new(known, "count",
                        json_integer(json_integer_value(json_object_get(known, "count")) + count));
}

static json_t *values_of(json_t *entries)
{
    json_t *list = json_array();
    for (void *at = json_object_iter(entries); at; at = json_object_iter_next(entries, at))
        json_array_append(list, json_object_iter_value(at));
    return list;
}

json_t *inspection_of_platform(const Platform *platform)
{
    g_autoptr(json_t) hosts = json_object();
    for (guint i = 0; i < platform->groups->len; i++) {
        const HostGroup *group = &g_array_index(platform->groups, HostGroup, i);
        tally(hosts,
              json_pack("{s:i, s:f, s:s}", "cores", group->cores, "speed", group->flop_per_s,
                        "topology", group->topology ? group->topology : "listed routes"),
              group->count);
    }
    g_autoptr(json_t) links = json_object();
    for (guint i = 0; i < platform->links->len; i++) {
        const LinkKind *link = &g_array_index(platform->links, LinkKind, i);
        tally(links,
              json_pack("{s:s, s:f, s:f}", "role", link->role, "bandwidth", link->bytes_per_s,
                        "latency", link->latency_s),
              1);
    }
    return json_pack("{s:o, s:i, s:o, s:o, s:o, s:f}", "file", json_text(platform->name), "hosts",
                     platform->host_count, "cores", json_plain(platform_cores(platform)),
                     "host_kinds", values_of(hosts), "link_kinds", values_of(links),
                     "message_latency", platform->properties.message_latency_s);
}

json_t *inspection_of_job(const Job *job)
{
    Estimate estimate = estimate_job(job, (Engine)job->scenario->engine);
    json_t *inspection = result_of_job(job);
    json_object_update_new(
        inspection,
        json_pack("{s:o, s:{s:o, s:f}, s:o}", "fidelity", result_fidelity(job), "estimate",
                  "memory_bytes",
                  json_plain((double)(gint64)(estimate.shared_bytes + estimate.solve_bytes)),
                  "wall_time", estimate.solve_s, "scenario", scenario_to_json(job->scenario)));
    return inspection;
}
