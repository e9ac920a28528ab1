#include "sim/platform/properties.h"

#include "sim/base/text.h"

#include <string.h>

/* A text that every result on the platform repeats. */
static const char CAVEAT[] = "exafault/caveat";
static const char WIRING[] = "exafault/wiring";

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

static bool read_watts(const xmlNode *element, const char *states, const char *state,
                       Wattage *wattage, GError **error)
{
    g_auto(GStrv) figures = g_strsplit(state, ":", -1);
    guint count = g_strv_length(figures);
    double watts[3] = {0};
    bool valid = count == 2 || count == 3;
    for (guint i = 0; valid && i < count; i++)
        valid = text_to_number(figures[i], &watts[i]) && watts[i] >= 0;
    if (!valid)
        return XML_FAIL(element, error,
                        "wattage_per_state=\"%s\" must be watts as "
                        "idle:lightest load:full load, such as 50:55:80",
                        states);
    *wattage = (Wattage){true, watts[0], watts[count - 2], watts[count - 1], wattage->off_w};
    return true;
}

bool properties_settle_wattage(const xmlNode *element, Inherited *inherited, GError **error)
{
    const char *states = inherited->wattage_per_state;
    if (!states)
        return true;
    g_autofree char *state =
        strchr(states, ',') ? properties_for_pstate(element, states, error) : g_strdup(states);
    return state && read_watts(element, states, state, &inherited->group.wattage, error);
}

static bool read_wiring(const xmlNode *prop, const char *text, Dragonfly *dragonfly, GError **error)
{
    dragonfly->is_spread = text_find_word(WORDS("spread"), text) == 0;
    return dragonfly->is_spread || text_find_word(WORDS("simgrid"), text) == 0 ||
           XML_FAIL(prop, error, "%s=\"%s\" must be simgrid or spread", WIRING, text);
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
    const char *known[G_N_ELEMENTS(own) + 3] = {[G_N_ELEMENTS(own)] = CAVEAT, WIRING};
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

static bool read_property(const xmlNode *prop, PlatformProperties *properties, Inherited *inherited,
                          GError **error)
{
    const char *id = xml_text(prop, "id");
    const char *text = xml_text(prop, "value");
    HostGroup *group = &inherited->group;
    if (strcmp(id, "wattage_per_state") == 0 || strcmp(id, "watt_per_state") == 0) {
        inherited->wattage_per_state = g_intern_string(text);
        g_autofree char *first = g_strndup(text, strcspn(text, ","));
        return read_watts(prop, text, first, &group->wattage, error);
    }
    if (strcmp(id, WIRING) == 0)
        return read_wiring(prop, text, &group->dragonfly, error);
    if (strcmp(id, "wattage_off") == 0 || strcmp(id, "watt_off") == 0)
        return xml_quantity(prop, id, text, UNIT_NONE, &group->wattage.off_w, error);
    return g_ascii_strncasecmp(id, "exafault", strlen("exafault")) != 0 ||
           read_own_property(prop, id, properties, group, error);
}

/* All but a node's memory hold for the whole machine. */
static void note_repeat(const xmlNode *prop, GHashTable *seen, GPtrArray *notes)
{
    const char *id = xml_text(prop, "id");
    if (!g_str_has_prefix(id, "exafault/") ||
        g_strv_contains(WORDS("exafault/memory", CAVEAT, WIRING), id))
        return;
    const char *before = g_hash_table_lookup(seen, id);
    g_autofree char *place = xml_place(prop);
    if (before && !xml_has(prop, "value", before))
        notes_add(notes, "%s: %s holds for the whole machine, so \"%s\" replaces \"%s\".", place,
                  id, xml_text(prop, "value"), before);
    g_hash_table_insert(seen, g_strdup(id), g_strdup(xml_text(prop, "value")));
}

bool properties_read(xmlNode *element, Platform *platform, Inherited *inherited, GError **error)
{
    for (xmlNode *child = xmlFirstElementChild(element), *next = NULL; child; child = next) {
        next = xmlNextElementSibling(child);
        if (!xml_is(child, "prop"))
            continue;
        note_repeat(child, inherited->seen, platform->notes);
        if (xml_has(child, "id", CAVEAT))
            notes_add(platform->notes, "The platform's caveat: %s", xml_text(child, "value"));
        else if (!read_property(child, &platform->properties, inherited, error))
            return false;
        xml_remove(child);
    }
    return true;
}

bool properties_read_config(const xmlNode *config, Platform *platform, GError **error)
{
    for (const xmlNode *prop = config->children; prop; prop = prop->next) {
        if (!xml_is(prop, "prop"))
            continue;
        const char *id = xml_text(prop, "id");
        int which = text_find_word(WORDS("network/loopback-bw", "network/loopback-lat"), id);
        LinkKind *loopback = &platform->loopback;
        if (which < 0)
            notes_add(platform->notes,
                      "The <config> option %s is ignored: SimGrid is set up so that the "
                      "file's figures are the simulated ones.",
                      id);
        else if (!xml_quantity(prop, id, xml_text(prop, "value"),
                               which ? UNIT_TIME : UNIT_BANDWIDTH,
                               which ? &loopback->latency_s : &loopback->bytes_per_s, error))
            return false;
        if (loopback->bytes_per_s == 0)
            return XML_FAIL(prop, error, "%s must be above zero", id);
    }
    return true;
}
