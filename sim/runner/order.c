#include "sim/runner/order.h"

#include "sim/base/codec.h"
#include "sim/base/json.h"
#include "sim/scenario/reader.h"
#include "sim/scenario/writer.h"

#include <string.h>

/* Linux and launchers limit the length of one argument. */
enum { ARGUMENT_BYTES = 8000 };

/* The first argument; the scenario fills the others. */
typedef struct {
    Order order;
    char *vtk_uri, *paje_uri; /* escaped, since a path need not be UTF-8 */
} Header;

static void describe_header(Codec *codec, void *record)
{
    Header *header = record;
    Order *order = &header->order;
    codec_integer(codec, "task", &order->task);
    codec_flag(codec, "with_faults", &order->with_faults);
    codec_flag(codec, "pictures", &order->exports.pictures);
    codec_flag(codec, "instants", &order->exports.instants);
    codec_flag(codec, "shown", &order->exports.streams.are_shown);
    codec_flag(codec, "debugged", &order->exports.streams.is_debugged);
    if (codec_has(codec, "vtk", header->vtk_uri != NULL))
        codec_text(codec, "vtk", &header->vtk_uri);
    if (codec_has(codec, "paje", header->paje_uri != NULL))
        codec_text(codec, "paje", &header->paje_uri);
}

static const CodecType HEADER_FORMAT = {describe_header, sizeof(Header)};

static char *uri_of(const char *path)
{
    return path ? g_uri_escape_string(path, "/", false) : NULL;
}

GPtrArray *order_to_arguments(const SolveRequest *request, int task)
{
    const Exports *exports = &request->exports;
    g_autofree char *vtk_uri = uri_of(exports->vtk_path);
    g_autofree char *paje_uri = uri_of(exports->paje_path);
    g_autoptr(json_t) header = codec_write(
        &HEADER_FORMAT, &(Header){{task, request->with_faults, *exports, NULL}, vtk_uri, paje_uri});
    GPtrArray *arguments = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(arguments, json_exact(header));
    g_autofree char *text = scenario_exact(request->job->scenario);
    for (size_t done = 0, length = strlen(text); done < length; done += ARGUMENT_BYTES)
        g_ptr_array_add(arguments, g_strndup(text + done, ARGUMENT_BYTES));
    return arguments;
}

bool order_from_arguments(char **arguments, Order *order, GError **error)
{
    g_autoptr(json_t) json = json_loads(arguments[0], 0, NULL);
    g_autofree Header *header = codec_read(&HEADER_FORMAT, json, NULL);
    if (!header)
        return FAIL(
            error,
            "the launcher changed the program's arguments; it must pass them on as they are");
    g_autofree char *text = g_strjoinv("", arguments + 1);
    *order = header->order;
    order->exports.vtk_path = g_uri_unescape_string(header->vtk_uri, NULL);
    order->exports.paje_path = g_uri_unescape_string(header->paje_uri, NULL);
    order->scenario = scenario_parse(text, "scenario", error);
    codec_clear(&HEADER_FORMAT, header);
    return order->scenario != NULL;
}
