/* The table of scenario keys. It drives parsing, defaults, --set, help and the reference page. */
#pragma once

#include "sim/scenario/scenario.h"

typedef enum {
    KEY_INTEGER,  /* int */
    KEY_NUMBER,   /* double */
    KEY_DURATION, /* double, in seconds */
    KEY_CHOICE,   /* an int or an enum, which indexes the words */
    KEY_FLAG,     /* int */
    KEY_CHOICES,  /* GArray of such enums, without repeats */
    KEY_TEXTS,    /* GArray of const char *; one may stand alone */
    KEY_TEXT,     /* const char * */
    KEY_PATH,     /* const char *, made absolute */
    KEY_TRIPLE,   /* int[3] */
    KEY_RECORDS,  /* GArray of structs */
    KEY_TREE,     /* const Value *, a map that another module reads */
} KeyType;

typedef struct Key {
    const char *name;
    KeyType type;
    unsigned offset;
    const char *fallback; /* the default, as a user would write it; NULL if there is none */
    const char *help;
    double least, most;
    const char *const *words;
    /* What it takes in place of a number, up to KEYWORD_NONE. The field is a NumberOrKeyword. */
    const Keyword *keywords;
    /* Keys of one group exclude each other. One that is set on the command line displaces the
     * file's; a default applies only if none of the group is given. */
    const char *group;
    const struct Key *fields; /* of each record */
    size_t record_bytes;
    /* It came after format 1, with a default. At that it stays out of signatures, so that the
     * solves in a stored study folder keep their names. */
    bool is_addition;
} Key;

/* Each ends with a key without a name. */
extern const Key SCENARIO_KEYS[], EVENT_KEYS[];

/* NULL if the table has no such key. */
const Key *key_find(const Key *table, const char *name);

/* True for a key that means nothing to a user's program. */
bool key_is_solvers(const Key *key);

/* What a key takes, as in "a whole number from 1 to 12". */
char *key_describe(const Key *key);

/* Where a record holds the key's value, and its keyword if it takes one. */
void *key_field(const Key *key, const void *record);
Keyword *key_keyword(const Key *key, const void *record);

/* False if it is unset, or an empty list. */
bool key_has_value(const Key *key, const void *record);
