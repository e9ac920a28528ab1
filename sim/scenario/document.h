/* A YAML document as a tree of text, in which every value knows where it was written. */
#pragma once

#include "sim/base/error.h"

enum { DOCUMENT_MOST_BYTES = 10000000, DOCUMENT_MOST_DEPTH = 32, DOCUMENT_MOST_VALUES = 500000 };

typedef enum { VALUE_EMPTY, VALUE_NULL, VALUE_TEXT, VALUE_LIST, VALUE_MAP } ValueKind;

typedef struct {
    ValueKind kind;
    char *key; /* if it is in a map */
    char *text;
    char *place;    /* "study.yaml:12", or the option that set it */
    bool overrides; /* set from outside the file */
    GPtrArray *children;
} Value;

/* Parses UTF-8 text. Places are `name`, with line numbers if `is_file`. Aliases are expanded and
 * count towards the limit on values; a key given twice is an error. */
Value *document_parse(const char *text, const char *name, bool is_file, GError **error);
Value *document_read(const char *path, GPtrArray *notes, GError **error);

/* A value without text or children, and a deep copy. The caller frees each. */
Value *value_new(ValueKind kind, const char *place);
Value *value_copy(const Value *value);
void value_free(Value *value);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Value, value_free)

/* The items of a list, or the entries of a map. */
static inline guint value_count(const Value *value)
{
    return value->children->len;
}

/* One of those. */
static inline Value *value_child(const Value *value, guint index)
{
    return value->children->pdata[index];
}

/* A map's entry, or NULL. */
Value *value_get(const Value *map, const char *key);
