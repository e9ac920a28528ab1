#include "sim/platform/properties.h"

#include "sim/base/text.h"

#include <string.h>

char *properties_for_pstate(const xmlNode *element, const char *list, GError **error)
{
    int pstate = 0;
    const char *given = xml_get(element, "pstate");
    if (given && !xml_whole(element, "pstate", given, 0, &pstate, error))
        return NULL;
    g_auto(GStrv) items = g_strsplit(list ? list : "", ",", -1);
    if ((guint)pstate >= g_strv_length(items)) {
        xml_error(element, error, "\"%s\" has no entry for power state %d", list ? list : "",
                  pstate);
        return NULL;
    }
    return g_strdup(items[pstate]);
}

static bool read_wattage(const xmlNode *prop, const char *text, Wattage *wattage, GError **error)
{
    g_autofree char *state = properties_for_pstate(prop->parent, text, error);
    if (!state)
        return false;
    g_auto(GStrv) figures = g_strsplit(state, ":", -1);
    guint count = g_strv_length(figures);
    double watts[3] = {0};
    bool valid = count == 2 || count == 3;
    for (guint i = 0; valid && i < count; i++)
        valid = text_to_number(figures[i], &watts[i]) && watts[i] >= 0;
    if (!valid)
        return XML_FAIL(prop, error,
                        "wattage_per_state=\"%s\" must be watts as "
                        "idle:lightest load:full load, such as 50:55:80",
                        text);
    *wattage = (Wattage){true, watts[0], watts[count - 2], watts[count - 1], wattage->off_w};
    return true;
}

static bool read_property(const xmlNode *prop, Traits *traits, HostGroup *group, GError **error)
{
    const struct {
        const char *id;
        UnitKind kind;
        double *value;
    } quantities[] = {
        {"exafault/filesystem_bandwidth", UNIT_BANDWIDTH, &traits->filesystem_bytes_per_s},
        {"exafault/memory", UNIT_SIZE, &group->memory_bytes},
        {"exafault/message_latency", UNIT_TIME, &traits->message_latency_s},
        {"exafault/allreduce_stage", UNIT_TIME, &traits->allreduce_stage_s},
    };
    const char *id = xml_get(prop, "id") ? xml_get(prop, "id") : "";
    const char *text = xml_get(prop, "value") ? xml_get(prop, "value") : "";
    const char *known[G_N_ELEMENTS(quantities) + 3] = {
        [G_N_ELEMENTS(quantities)] = "exafault/nodes_per_board", "exafault/nodes_per_rack"};
    int packaging = text_find_word(known + G_N_ELEMENTS(quantities), id);
    traits->has_packaging |= packaging >= 0;
    if (packaging >= 0)
        return xml_whole(prop, id, text, 1,
                         packaging ? &traits->nodes_per_rack : &traits->nodes_per_board, error);
    for (size_t i = 0; i < G_N_ELEMENTS(quantities); i++) {
        known[i] = quantities[i].id;
        if (strcmp(id, known[i]) == 0)
            return xml_quantity(prop, id, text, quantities[i].kind, quantities[i].value, error);
    }
    if (strcmp(id, "wattage_per_state") == 0)
        return read_wattage(prop, text, &group->wattage, error);
    if (strcmp(id, "wattage_off") == 0 && !text_to_number(text, &group->wattage.off_w))
        return XML_FAIL(prop, error, "wattage_off=\"%s\" must be a number of watts", text);
    if (!g_str_has_prefix(id, "exafault"))
        return true;
    g_autofree char *choices = text_list_words(known);
    return XML_FAIL(prop, error, "unknown property '%s'; use %s", id, choices);
}

bool properties_read(xmlNode *element, Traits *traits, HostGroup *group, GError **error)
{
    for (xmlNode *child = xmlFirstElementChild(element), *next = NULL; child; child = next) {
        next = xmlNextElementSibling(child);
        if (!xml_is(child, "prop"))
            continue;
        if (!read_property(child, traits, group, error))
            return false;
        xml_remove(child);
    }
    return true;
}
