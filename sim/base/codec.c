#include "sim/base/codec.h"

#include "sim/base/json.h"
#include "sim/base/text.h"

#include <math.h>

const char CODEC_ITEM[] = "item";
const char CODEC_KEY[] = "key";

typedef enum { WRITING, READING, DETACHING, CLEARING } Mode;

/* An object that is being written or read. Each item of a list or map passes through one of its
 * own, as the members CODEC_KEY and CODEC_ITEM. */
typedef struct {
    json_t *object;
    size_t path_length; /* before it was entered */
} Scope;

struct Codec {
    Mode mode;
    GArray *scopes;
    GString *path;
    CodecProblem problem;
};

static json_t *open_object(const Codec *codec)
{
    return g_array_index(codec->scopes, Scope, codec->scopes->len - 1).object;
}

static void append_step(GString *path, const char *name)
{
    if (name && name != CODEC_ITEM && name != CODEC_KEY)
        g_string_append_printf(path, "%s%s", path->len > 0 ? "." : "", name);
}

static void enter(Codec *codec, const char *name, json_t *object)
{
    Scope scope = {object, codec->path->len};
    g_array_append_val(codec->scopes, scope);
    append_step(codec->path, name);
}

void codec_end(Codec *codec)
{
    guint last = codec->scopes->len - 1;
    g_string_truncate(codec->path, g_array_index(codec->scopes, Scope, last).path_length);
    g_array_set_size(codec->scopes, last);
}

static bool is_reading(const Codec *codec)
{
    return codec->mode == READING && !codec->problem.cause;
}

void codec_require(Codec *codec, const char *name, bool holds, const char *cause)
{
    if (holds || !is_reading(codec))
        return;
    GString *path = g_string_new(codec->path->str);
    append_step(path, name);
    codec->problem = (CodecProblem){g_string_free(path, false), g_strdup(cause)};
}

/* The member to read, or NULL if there is none to read. */
static json_t *member(Codec *codec, const char *name)
{
    json_t *value = is_reading(codec) ? json_object_get(open_object(codec), name) : NULL;
    codec_require(codec, name, value != NULL, "is missing");
    return value;
}

/* True if there is a member, and it is what is `wanted`. */
static bool accept(Codec *codec, const char *name, const json_t *value, bool fits,
                   const char *wanted)
{
    if (!value || fits)
        return value != NULL;
    g_autofree char *shown = literal_show(value);
    g_autofree char *cause = g_strdup_printf(
        json_is_string(value) ? "must be %s, not the text '%.40s'" : "must be %s, not %.40s",
        wanted, shown);
    codec_require(codec, name, false, cause);
    return false;
}

static json_t *put(const Codec *codec, const char *name, json_t *value)
{
    json_object_set_new(open_object(codec), name, value);
    return value;
}

void codec_begin(Codec *codec, const char *name)
{
    json_t *object = codec->mode == WRITING ? put(codec, name, json_object()) : member(codec, name);
    enter(codec, name,
          accept(codec, name, object, json_is_object(object), "a map") ? object : NULL);
}

void codec_number(Codec *codec, const char *name, double *number, unsigned form)
{
    if (codec->mode == WRITING)
        put(codec, name, form & NUMBER_COUNT ? json_plain(*number) : json_finite(*number));
    const json_t *value = member(codec, name);
    double read = literal_number(value);
    if (accept(codec, name, value, !isnan(read) || (form & NUMBER_NULLABLE && json_is_null(value)),
               "a number") &&
        accept(codec, name, value, form & NUMBER_SIGNED || !(read < 0), "0 or more"))
        *number = read;
}

void codec_integer(Codec *codec, const char *name, int *integer)
{
    if (codec->mode == WRITING)
        put(codec, name, json_integer(*integer));
    const json_t *value = member(codec, name);
    double read = literal_number(value);
    if (accept(codec, name, value, read >= 0 && read < G_MAXINT && read == floor(read),
               "a whole number from 0 on"))
        *integer = (int)read;
}

void codec_flag(Codec *codec, const char *name, bool *flag)
{
    if (codec->mode == WRITING)
        put(codec, name, json_boolean(*flag));
    const json_t *value = member(codec, name);
    if (accept(codec, name, value, json_is_boolean(value), "true or false"))
        *flag = json_is_true(value);
}

void codec_text(Codec *codec, const char *name, char **text)
{
    const json_t *value = member(codec, name);
    if (codec->mode == WRITING)
        put(codec, name, json_text(*text));
    else if (codec->mode == DETACHING)
        *text = g_strdup(*text);
    else if (codec->mode == CLEARING)
        g_free(*text);
    else if (accept(codec, name, value, json_is_string(value), "text"))
        *text = g_strdup(json_string_value(value));
}

void codec_literal(Codec *codec, const char *name, Literal **literal)
{
    if (codec->mode == WRITING)
        put(codec, name, json_incref(*literal));
    else if (codec->mode == READING)
        *literal = json_incref(member(codec, name));
    else if (codec->mode == DETACHING)
        json_incref(*literal);
    else
        json_decref(*literal);
}

unsigned codec_choice(Codec *codec, const char *name, unsigned value, const char *const *words)
{
    if (codec->mode == WRITING)
        put(codec, name, json_string(words[value]));
    const json_t *given = member(codec, name);
    if (!given)
        return value;
    int word = json_is_string(given) ? text_find_word(words, json_string_value(given)) : -1;
    g_autofree char *choices = word < 0 ? text_list_words(words) : NULL;
    return accept(codec, name, given, word >= 0, choices) ? (unsigned)word : value;
}

unsigned codec_variant(Codec *codec, unsigned value, const char *const *names)
{
    if (!is_reading(codec))
        return value;
    for (unsigned i = 0; names[i]; i++)
        if (json_object_get(open_object(codec), names[i]))
            return i;
    g_autofree char *choices = text_list_words(names);
    g_autofree char *cause = g_strconcat("must have ", choices, NULL);
    codec_require(codec, NULL, false, cause);
    return value;
}

bool codec_has(Codec *codec, const char *name, bool is_present)
{
    return is_reading(codec) ? json_object_get(open_object(codec), name) != NULL : is_present;
}

bool codec_has_value(Codec *codec, const char *name, bool is_present)
{
    if (codec->mode == WRITING && !is_present)
        put(codec, name, json_null());
    const json_t *value = member(codec, name);
    return value ? !json_is_null(value) : is_present;
}

static void write_items(Codec *codec, json_t *container, char *items, int count,
                        const CodecType *type)
{
    for (int i = 0; i < count; i++) {
        g_autoptr(json_t) slot = json_object();
        enter(codec, NULL, slot);
        type->describe(codec, items + (size_t)i * type->bytes);
        codec_end(codec);
        json_t *item = json_object_get(slot, CODEC_ITEM);
        if (json_is_array(container))
            json_array_append(container, item);
        else
            json_object_set(container, json_string_value(json_object_get(slot, CODEC_KEY)), item);
    }
}

static void *read_items(Codec *codec, const char *name, json_t *container, int *count,
                        const CodecType *type)
{
    *count = (int)(json_array_size(container) + json_object_size(container));
    char *items = g_malloc0_n((size_t)*count, type->bytes);
    void *entry = json_object_iter(container);
    for (int i = 0; i < *count && is_reading(codec); i++) {
        const char *key = json_object_iter_key(entry);
        g_autoptr(json_t) slot =
            json_pack("{s:s*, s:O}", CODEC_KEY, key, CODEC_ITEM,
                      key ? json_object_iter_value(entry) : json_array_get(container, (size_t)i));
        enter(codec, name, slot);
        if (key)
            append_step(codec->path, key);
        else
            g_string_append_printf(codec->path, "[%d]", i);
        type->describe(codec, items + (size_t)i * type->bytes);
        codec_end(codec);
        entry = json_object_iter_next(container, entry);
    }
    return items;
}

static void *describe_items(Codec *codec, const char *name, bool is_map, void *items, int *count,
                            const CodecType *type)
{
    if (codec->mode == WRITING) {
        write_items(codec, put(codec, name, is_map ? json_object() : json_array()), items, *count,
                    type);
        return items;
    }
    if (codec->mode == READING) {
        json_t *container = member(codec, name);
        bool fits = is_map ? json_is_object(container) : json_is_array(container);
        return accept(codec, name, container, fits, is_map ? "a map" : "a list")
                   ? read_items(codec, name, container, count, type)
                   : NULL;
    }
    char *own = codec->mode == DETACHING ? g_memdup2(items, (size_t)*count * type->bytes) : items;
    for (int i = 0; i < *count; i++)
        type->describe(codec, own + (size_t)i * type->bytes);
    if (codec->mode == DETACHING)
        return own;
    g_free(own);
    *count = 0;
    return NULL;
}

void *codec_list(Codec *codec, const char *name, void *items, int *count, const CodecType *item)
{
    return describe_items(codec, name, false, items, count, item);
}

void *codec_map(Codec *codec, const char *name, void *items, int *count, const CodecType *item)
{
    return describe_items(codec, name, true, items, count, item);
}

static void describe_integer(Codec *codec, void *integer)
{
    codec_integer(codec, CODEC_ITEM, integer);
}

void codec_integers(Codec *codec, const char *name, int *integers, int count)
{
    const CodecType type = {describe_integer, sizeof(int)};
    if (codec->mode == WRITING)
        codec_list(codec, name, integers, &count, &type);
    if (codec->mode != READING)
        return;
    int given = 0;
    g_autofree int *read = codec_list(codec, name, NULL, &given, &type);
    g_autofree char *cause = g_strdup_printf("must list %d numbers", count);
    codec_require(codec, name, given == count, cause);
    for (int i = 0; i < MIN(given, count); i++)
        integers[i] = read[i];
}

static void describe_text(Codec *codec, void *text)
{
    codec_text(codec, CODEC_ITEM, text);
}

void codec_texts(Codec *codec, const char *name, GPtrArray **texts)
{
    if (codec->mode == CLEARING) {
        g_clear_pointer(texts, g_ptr_array_unref);
        return;
    }
    int count = *texts ? (int)(*texts)->len : 0;
    char **items = codec_list(codec, name, *texts ? (*texts)->pdata : NULL, &count,
                              &(CodecType){describe_text, sizeof(char *)});
    if (codec->mode == WRITING)
        return;
    *texts = g_ptr_array_new_with_free_func(g_free);
    for (int i = 0; i < count; i++)
        g_ptr_array_add(*texts, items[i]);
    g_free(items);
}

const void *codec_custom(Codec *codec, const char *name, const void *value,
                         const CodecHandlers *handlers)
{
    json_t *given = member(codec, name);
    if (given) {
        g_autoptr(GError) error = NULL;
        value = handlers->read(given, &error);
        codec_require(codec, name, !error, error ? error->message : "");
    } else if (value && codec->mode == WRITING) {
        put(codec, name, handlers->write(value));
    } else if (value && codec->mode == DETACHING) {
        value = handlers->copy(value);
    } else if (value && codec->mode == CLEARING) {
        handlers->free(value);
    }
    return value;
}

static CodecProblem run(Mode mode, const CodecType *type, json_t *object, void *record)
{
    g_autoptr(GArray) scopes = g_array_new(false, false, sizeof(Scope));
    g_autoptr(GString) path = g_string_new(NULL);
    Codec codec = {mode, scopes, path, {0}};
    enter(&codec, NULL, object);
    codec_require(&codec, NULL, json_is_object(object), "must be a map");
    type->describe(&codec, record);
    return codec.problem;
}

json_t *codec_write(const CodecType *type, const void *record)
{
    g_autofree void *writable = g_memdup2(record, type->bytes);
    json_t *object = json_object();
    run(WRITING, type, object, writable);
    return object;
}

char *codec_pretty(const CodecType *type, const void *record)
{
    g_autoptr(json_t) json = codec_write(type, record);
    return json_pretty(json);
}

void *codec_read(const CodecType *type, json_t *object, CodecProblem *problem)
{
    g_autofree void *record = g_malloc0(type->bytes);
    CodecProblem found = run(READING, type, object, record);
    if (!found.cause)
        return g_steal_pointer(&record);
    codec_clear(type, record);
    if (problem) {
        *problem = found;
    } else {
        g_free(found.path);
        g_free(found.cause);
    }
    return NULL;
}

void codec_detach(const CodecType *type, void *record)
{
    run(DETACHING, type, NULL, record);
}

void codec_clear(const CodecType *type, void *record)
{
    run(CLEARING, type, NULL, record);
}
