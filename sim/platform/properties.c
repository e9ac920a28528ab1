#include "sim/platform/properties.h"

#include "sim/base/text.h"

#include <string.h>

/* A text that every result on the platform repeats. */
static const char CAVEAT[] = "exafault/caveat";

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

static bool read_own_property(const xmlNode *prop, const char *id, PlatformProperties *properties,
                              HostGroup *group, GError **error)
{
    const struct {
        const char *id;
        UnitKind kind;
        double *value;
        int *whole;
    } own[] = {
        {"exafault/memory", UNIT_SIZE, &group->memory_bytes, NULL},
        {"exafault/message_latency", UNIT_TIME, &properties->message_latency_s, NULL},
        {"exafault/allreduce_stage", UNIT_TIME, &properties->allreduce_stage_s, NULL},
        {"exafault/filesystem_bandwidth", UNIT_BANDWIDTH, &properties->filesystem_bytes_per_s,
         NULL},
        {"exafault/nodes_per_board", UNIT_NONE, NULL, &properties->nodes_per_board},
        {"exafault/nodes_per_rack", UNIT_NONE, NULL, &properties->nodes_per_rack},
        {"exafault/surface_cost", UNIT_NONE, &properties->surface_cost, NULL},
        {"exafault/coarse_cost", UNIT_NONE, &properties->coarse_cost, NULL},
        {"exafault/visit_cost", UNIT_NONE, &properties->visit_cost, NULL},
        {"exafault/loaded_speed", UNIT_NONE, &properties->loaded_speed, NULL},
    };
    const char *text = xml_text(prop, "value");
    const char *known[G_N_ELEMENTS(own) + 2] = {[G_N_ELEMENTS(own)] = CAVEAT};
    properties->has_own_properties = true;
    for (size_t i = 0; i < G_N_ELEMENTS(own); i++) {
        known[i] = own[i].id;
        if (strcmp(id, known[i]) != 0)
            continue;
        properties->has_packaging |= own[i].whole != NULL;
        properties->reduces_in_hardware |= own[i].value == &properties->allreduce_stage_s;
        if (own[i].whole)
            return xml_whole(prop, id, text, 1, own[i].whole, error);
        return xml_quantity(prop, id, text, own[i].kind, own[i].value, error) &&
               (properties->loaded_speed > 0 || XML_FAIL(prop, error, "%s must be above zero", id));
    }
    const char *meant = text_nearest(known, id);
    g_autofree char *choices = meant ? g_strdup(meant) : text_list_words(known);
    return XML_FAIL(prop, error, "unknown property '%s'; did you mean %s?", id, choices);
}

static bool read_property(const xmlNode *prop, PlatformProperties *properties, HostGroup *group,
                          GError **error)
{
    const char *id = xml_text(prop, "id");
    const char *text = xml_text(prop, "value");
    if (strcmp(id, "wattage_per_state") == 0 || strcmp(id, "watt_per_state") == 0)
        return read_wattage(prop, text, &group->wattage, error);
    if (strcmp(id, "wattage_off") == 0 || strcmp(id, "watt_off") == 0)
        return xml_quantity(prop, id, text, UNIT_NONE, &group->wattage.off_w, error);
    return g_ascii_strncasecmp(id, "exafault", strlen("exafault")) != 0 ||
           read_own_property(prop, id, properties, group, error);
}

bool properties_read(xmlNode *element, PlatformProperties *properties, HostGroup *group,
                     GPtrArray *notes, GError **error)
{
    for (xmlNode *child = xmlFirstElementChild(element), *next = NULL; child; child = next) {
        next = xmlNextElementSibling(child);
        if (!xml_is(child, "prop"))
            continue;
        if (g_str_equal(xml_text(child, "id"), CAVEAT))
            notes_add(notes, "The platform's caveat: %s", xml_text(child, "value"));
        else if (!read_property(child, properties, group, error))
            return false;
        xml_remove(child);
    }
    return true;
}
