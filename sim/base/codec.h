/* Structs to and from JSON.
 *
 * One function describes a struct, member by member, with the calls below. That description writes
 * the struct, reads and checks it, copies it and frees it, so the four cannot drift apart. Reading
 * stops at the first problem; the members after it stay zero. */
#pragma once

#include "sim/base/error.h"
#include "sim/base/literal.h"

struct json_t;
typedef struct Codec Codec;
typedef void (*CodecDescription)(Codec *codec, void *record);

typedef struct {
    CodecDescription describe;
    size_t bytes;
} CodecType;

/* Where reading stopped, as in "faults[0].time", and why, as in "must be a number, not null". */
typedef struct {
    char *path, *cause;
} CodecProblem;

/* A new JSON object. */
struct json_t *codec_write(const CodecType *type, const void *record);

/* That as indented text, which the caller frees. */
char *codec_pretty(const CodecType *type, const void *record);

/* A new record, or NULL and a problem, whose texts the caller frees. `problem` may be NULL. Members
 * that the description does not name are ignored, since later releases add some. */
void *codec_read(const CodecType *type, struct json_t *object, CodecProblem *problem);

/* Gives a record that was copied by assignment its own texts and lists. */
void codec_detach(const CodecType *type, void *record);

/* Frees a record's texts and lists, but not the record. */
void codec_clear(const CodecType *type, void *record);

/* The members between these two stand in an object of their own. */
void codec_begin(Codec *codec, const char *name);
void codec_end(Codec *codec);

typedef enum {
    NUMBER_REAL = 0,
    NUMBER_COUNT = 1,    /* written without a point if it is whole */
    NUMBER_NULLABLE = 2, /* NaN stands for null */
    NUMBER_SIGNED = 4,   /* may be below zero */
} NumberForm;

/* `form` combines NumberForms. */
void codec_number(Codec *codec, const char *name, double *number, unsigned form);

/* A whole number from 0 on, and a list of exactly `count` of them. */
void codec_integer(Codec *codec, const char *name, int *integer);
void codec_integers(Codec *codec, const char *name, int *integers, int count);

/* The record owns its texts, and a list of texts frees them itself. */
void codec_flag(Codec *codec, const char *name, bool *flag);
void codec_text(Codec *codec, const char *name, char **text);
void codec_texts(Codec *codec, const char *name, GPtrArray **texts);
void codec_literal(Codec *codec, const char *name, Literal **literal);

/* An enum's value as one of `words`, which ends with NULL. Returns the value. */
unsigned codec_choice(Codec *codec, const char *name, unsigned value, const char *const *words);

/* For an object that has one of several members: the first of `names` that it has. Returns that
 * position; the description must then go on to the member itself. */
unsigned codec_variant(Codec *codec, unsigned value, const char *const *names);

/* Whether the object has a member that may be left out; if so, the description goes on to it. */
bool codec_has(Codec *codec, const char *name, bool is_present);

/* The same for a member that is always there, but may be null. */
bool codec_has_value(Codec *codec, const char *name, bool is_present);

/* What an item's description calls the item, and in a map its key. */
extern const char CODEC_ITEM[], CODEC_KEY[];

/* An array of `*count` items as a list, or as a map. Both return the array. One that was read or
 * detached has no room to grow. */
void *codec_list(Codec *codec, const char *name, void *items, int *count, const CodecType *item);
void *codec_map(Codec *codec, const char *name, void *items, int *count, const CodecType *item);

/* A value that has its own functions. */
typedef struct {
    struct json_t *(*write)(const void *value);
    const void *(*read)(struct json_t *json, GError **error);
    const void *(*copy)(const void *value);
    void (*free)(const void *value);
} CodecHandlers;

/* Returns the value. */
const void *codec_custom(Codec *codec, const char *name, const void *value,
                         const CodecHandlers *handlers);

/* A condition on a member that was read. `cause` follows its name, as in "must be below 1". */
void codec_require(Codec *codec, const char *name, bool holds, const char *cause);
