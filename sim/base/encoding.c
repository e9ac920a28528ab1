#include "sim/base/encoding.h"

#include <string.h>

/* Without a mark, the first character is taken to be ASCII, as it is in every format we read. */
static const char *wide_encoding(const unsigned char *bytes, size_t length)
{
    bool ends_in_zeros = length >= 4 && !bytes[2] && !bytes[3];
    if (length >= 4 && !bytes[0] && !bytes[1])
        return "UTF-32BE";
    if (length >= 2 && (!bytes[1] || (bytes[0] == 0xFF && bytes[1] == 0xFE)))
        return ends_in_zeros ? "UTF-32LE" : "UTF-16LE";
    if (length >= 2 && (!bytes[0] || (bytes[0] == 0xFE && bytes[1] == 0xFF)))
        return "UTF-16BE";
    return NULL;
}

static char *with_plain_line_ends(const char *text, size_t length)
{
    char *plain = g_malloc(length + 1);
    char *next = plain;
    for (size_t i = 0; i < length; i++)
        if (text[i] != '\r')
            *next++ = text[i];
        else if (i + 1 == length || text[i + 1] != '\n')
            *next++ = '\n';
    *next = '\0';
    return plain;
}

static int line_at(const char *text, const char *at)
{
    int line = 1;
    for (; text < at; text++)
        line += *text == '\n';
    return line;
}

/* NULL unless the text is XML, and is in the encoding that it declares. */
static char *from_declared_encoding(const char *bytes, size_t length)
{
    g_autofree char *head = g_strndup(bytes, MIN(length, 200));
    g_autoptr(GRegex) declaration = g_regex_new("^\\s*<\\?xml[^>]*encoding *= *.((?!UTF)[\\w-]+)",
                                                G_REGEX_RAW | G_REGEX_CASELESS, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    g_autofree char *encoding =
        g_regex_match(declaration, head, 0, &match) ? g_match_info_fetch(match, 1) : NULL;
    return encoding ? g_convert(bytes, (gssize)length, "UTF-8", encoding, NULL, NULL, NULL) : NULL;
}

/* Valid UTF-8 is kept, since logs get lines from programs of both kinds. */
static char *from_windows_1252(const char *bytes, size_t length)
{
    gunichar characters[256] = {0};
    for (int byte = 0x80; byte <= 0xFF; byte++) {
        g_autofree char *known =
            g_convert(&(char){(char)byte}, 1, "UTF-8", "CP1252", NULL, NULL, NULL);
        characters[byte] = known ? g_utf8_get_char(known) : 0xFFFD;
    }
    GString *text = g_string_sized_new(length);
    for (const char *at = bytes, *end = bytes + length, *invalid = NULL; at < end;
         at = invalid + 1) {
        bool is_rest = g_utf8_validate_len(at, (gsize)(end - at), &invalid);
        g_string_append_len(text, at, invalid - at);
        if (is_rest)
            break;
        g_string_append_unichar(text, characters[(unsigned char)*invalid]);
    }
    return g_string_free(text, false);
}

static char *from_code_page(const char *name, const char *bytes, size_t length, const char *invalid,
                            GPtrArray *notes, GError **error)
{
    for (const char *at = bytes; at < bytes + length; at++)
        if ((unsigned char)*at < '\t') {
            error_set(error, EXIT_BAD_INPUT,
                      "%s:%d: not a text file, since it has the byte 0x%02X; save it as plain text",
                      name, line_at(bytes, at), (unsigned char)*at);
            return NULL;
        }
    char *text = from_declared_encoding(bytes, length);
    if (!text && notes)
        notes_add(notes,
                  "%s:%d: byte 0x%02X is not UTF-8, so the file was read as Windows-1252. If names "
                  "look wrong, save it as UTF-8.",
                  name, line_at(bytes, invalid), (unsigned char)*invalid);
    return text ? text : from_windows_1252(bytes, length);
}

char *encoding_decode(const char *name, const char *bytes, size_t length, GPtrArray *notes,
                      GError **error)
{
    const char *encoding = wide_encoding((const unsigned char *)bytes, length);
    g_autofree char *narrow = NULL;
    if (encoding) {
        bytes = narrow = g_convert(bytes, (gssize)length, "UTF-8", encoding, NULL, &length, NULL);
        if (!narrow) {
            error_set(error, EXIT_BAD_INPUT, "%s: not a text file, or broken %s; save it as UTF-8",
                      name, encoding);
            return NULL;
        }
    }
    for (; length >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0; length -= 3)
        bytes += 3;
    const char *invalid = NULL;
    if (g_utf8_validate_len(bytes, length, &invalid))
        return with_plain_line_ends(bytes, length);
    g_autofree char *text = from_code_page(name, bytes, length, invalid, notes, error);
    return text ? with_plain_line_ends(text, strlen(text)) : NULL;
}
