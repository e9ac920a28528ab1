/* Reading numbers from a Gmsh file, whether they stand there as text or as binary. After the first
 * failure every read gives zero, so callers check once in each loop. */
#pragma once

#include "sim/base/error.h"

typedef struct {
    const char *name;
    const char *start, *at, *end; /* a NUL follows the end */
    bool is_binary, swaps_bytes;
    size_t size_bytes; /* of the file's size_t */
    GError **error;
} Scanner;

/* False from the first failure on. */
static inline bool scanner_ok(const Scanner *scanner)
{
    return !*scanner->error;
}

/* Fails at the present line, or byte if the file is binary. */
void scanner_fail(Scanner *scanner, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Always text. The caller frees the word, which is empty at the end of the file. */
char *scanner_word(Scanner *scanner);
double scanner_text_number(Scanner *scanner);
void scanner_skip_line(Scanner *scanner);

/* Text or binary, as the file is. */
double scanner_double(Scanner *scanner);
gint64 scanner_int(Scanner *scanner);
gint64 scanner_size(Scanner *scanner);

/* Fails unless `count` is a whole number of items that the rest of the file could hold. */
gint64 scanner_check_count(Scanner *scanner, double count);
