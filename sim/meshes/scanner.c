#include "sim/meshes/scanner.h"

#include "sim/base/text.h"

#include <math.h>
#include <string.h>

void scanner_fail(Scanner *scanner, const char *format, ...)
{
    if (!scanner_ok(scanner))
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    size_t line = 1;
    for (const char *at = scanner->start; at < scanner->at; at++)
        line += *at == '\n';
    if (scanner->is_binary)
        error_set(scanner->error, EXIT_BAD_INPUT, "%s: byte %td: %s", scanner->name,
                  scanner->at - scanner->start, message);
    else
        error_set(scanner->error, EXIT_BAD_INPUT, "%s:%zu: %s", scanner->name, line, message);
}

char *scanner_word(Scanner *scanner)
{
    while (scanner->at < scanner->end && g_ascii_isspace(*scanner->at))
        scanner->at++;
    const char *first = scanner->at;
    while (scanner->at < scanner->end && !g_ascii_isspace(*scanner->at))
        scanner->at++;
    return g_strndup(first, (gsize)(scanner->at - first));
}

double scanner_text_number(Scanner *scanner)
{
    g_autofree char *word = scanner_ok(scanner) ? scanner_word(scanner) : NULL;
    double number = 0;
    if (!word || text_to_number(word, &number))
        return number;
    if (*word && *word != '$')
        scanner_fail(scanner, "expected a number, not '%.40s'", word);
    else
        scanner_fail(scanner,
                     "the %s ends before the numbers that it announces; export the mesh again",
                     *word ? "section" : "file");
    return 0;
}

void scanner_skip_line(Scanner *scanner)
{
    const char *newline = memchr(scanner->at, '\n', (size_t)(scanner->end - scanner->at));
    scanner->at = newline ? newline + 1 : scanner->end;
}

static void read_bytes(Scanner *scanner, void *value, size_t count)
{
    if ((size_t)(scanner->end - scanner->at) < count)
        scanner_fail(scanner,
                     "the file ends before the numbers that it announces; export the mesh again");
    if (!scanner_ok(scanner))
        return;
    for (size_t i = 0; i < count; i++)
        ((char *)value)[i] = scanner->at[scanner->swaps_bytes ? count - 1 - i : i];
    scanner->at += count;
}

double scanner_double(Scanner *scanner)
{
    if (!scanner->is_binary)
        return scanner_text_number(scanner);
    double value = 0;
    read_bytes(scanner, &value, sizeof value);
    return value;
}

gint64 scanner_int(Scanner *scanner)
{
    if (scanner->is_binary) {
        gint32 value = 0;
        read_bytes(scanner, &value, sizeof value);
        return value;
    }
    double number = scanner_text_number(scanner);
    if (number != floor(number) || fabs(number) > 9e15)
        scanner_fail(scanner, "expected a whole number, not %g", number);
    return scanner_ok(scanner) ? (gint64)number : 0;
}

gint64 scanner_size(Scanner *scanner)
{
    if (!scanner->is_binary || scanner->size_bytes == sizeof(gint32))
        return scanner_int(scanner);
    gint64 value = 0;
    read_bytes(scanner, &value, sizeof value);
    return value;
}

gint64 scanner_check_count(Scanner *scanner, double count)
{
    if (count < 0 || count != floor(count) || count > (double)(scanner->end - scanner->at))
        scanner_fail(scanner, "a count of %g does not fit the file; export the mesh again", count);
    return scanner_ok(scanner) ? (gint64)count : 0;
}
