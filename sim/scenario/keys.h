/* The table of scenario keys. It drives parsing, defaults, --set, help and the reference page. */
#pragma once

#include "sim/scenario/scenario.h"

typedef enum {
    KEY_INTEGER,  /* int */
    KEY_NUMBER,   /* double */
    KEY_DURATION, /* double, in seconds */
    KEY_CHOICE,   /* int, the position among the words */
    KEY_FLAG,     /* int */
    KEY_CHOICES,  /* List of int, without repeats */
    KEY_TEXTS,    /* List of const char *; one may stand alone */
    KEY_TEXT,     /* const char * */
    KEY_PATH,     /* const char *, made absolute */
    KEY_TRIPLE,   /* int[3] */
    KEY_RECORDS,  /* List of structs */
    KEY_TREE,     /* const Value *, a map that another module reads */
} KeyType;

typedef struct Key {
    const char *name;
    KeyType type;
    size_t offset;
    const char *fallback; /* the default, as a user would write it; NULL if there is none */
    const char *help;
    double least, most;
    const char *const *words;
    /* Keys of one group exclude each other. One that is set on the command line displaces the
     * file's; a default applies only if none of the group is given. */
    const char *group;
    const struct Key *fields; /* of each record */
    size_t record_bytes;
} Key;

/* Ends with a key without a name. */
extern const Key SCENARIO_KEYS[];

const Key *key_find(const Key *table, const char *name);

/* What a key takes, as in "a whole number from 1 to 12". */
char *key_describe(const Key *key);
