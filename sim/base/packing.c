#include "sim/base/packing.h"

#include "sim/base/text.h"

#include <archive.h>
#include <archive_entry.h>
#include <string.h>

typedef struct archive Archive;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Archive, archive_read_free)

typedef struct {
    const char *name;
    Archive *archive;
    size_t bytes, most_bytes;
} Unpacking;

static bool has_at(const GString *file, size_t offset, const char *mark)
{
    return file->len >= offset + strlen(mark) &&
           memcmp(file->str + offset, mark, strlen(mark)) == 0;
}

static int filter_of(const GString *file)
{
    if (has_at(file, 0, "\x1F\x8B"))
        return ARCHIVE_FILTER_GZIP;
    if (has_at(file, 0, "BZh") && (has_at(file, 4, "1AY&SY") || has_at(file, 4, "\x17rE8P")))
        return ARCHIVE_FILTER_BZIP2;
    if (has_at(file, 0, "\xFD\x37zXZ"))
        return ARCHIVE_FILTER_XZ;
    return has_at(file, 0, "\x28\xB5\x2F\xFD") ? ARCHIVE_FILTER_ZSTD : ARCHIVE_FILTER_NONE;
}

bool packing_is_archive(const GString *file)
{
    return has_at(file, 0, "PK\3\4") || (has_at(file, 257, "ustar") && !file->str[99]);
}

static bool fail(const Unpacking *unpacking, GError **error)
{
    const char *cause = archive_error_string(unpacking->archive);
    return FAIL(error, "%s: cannot unpack the file, which may be cut short or damaged: %s",
                unpacking->name, cause ? cause : "it ends too soon");
}

static bool read_entry(Unpacking *unpacking, GString *content, GError **error)
{
    char chunk[65536];
    for (;;) {
        la_ssize_t got = archive_read_data(unpacking->archive, chunk, sizeof chunk);
        if (got <= 0)
            return got == 0 || fail(unpacking, error);
        unpacking->bytes += (size_t)got;
        if (unpacking->bytes > unpacking->most_bytes)
            return FAIL(error, "%s: it unpacks to more than the limit of %s", unpacking->name,
                        text_si((double)unpacking->most_bytes, "B").text);
        g_string_append_len(content, chunk, got);
    }
}

/* Naming the filter keeps libarchive from undoing further layers, whose sizes nothing would bound.
 */
static GString *decompress(const char *name, const GString *file, size_t most_bytes, GError **error)
{
    g_autoptr(Archive) archive = archive_read_new();
    Unpacking unpacking = {name, archive, 0, MIN(most_bytes, PACKING_MOST_BYTES)};
    archive_read_support_format_raw(archive);
    archive_read_support_format_empty(archive);
    struct archive_entry *entry = NULL;
    int status = archive_read_append_filter(archive, filter_of(file));
    status =
        status == ARCHIVE_OK ? archive_read_open_memory(archive, file->str, file->len) : status;
    status = status == ARCHIVE_OK ? archive_read_next_header(archive, &entry) : status;
    g_autoptr(GString) content = g_string_new(NULL);
    bool is_read = status == ARCHIVE_OK ? read_entry(&unpacking, content, error)
                                        : status == ARCHIVE_EOF || fail(&unpacking, error);
    return is_read ? g_steal_pointer(&content) : NULL;
}

static void free_content(void *content)
{
    g_string_free(content, true);
}

/* macOS adds files of its own. */
static bool is_users_file(struct archive_entry *entry, const char *path)
{
    const char *last = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    return archive_entry_filetype(entry) == AE_IFREG && !g_str_has_prefix(last, "._") &&
           strcmp(last, ".DS_Store") != 0;
}

GHashTable *packing_members(const char *name, const GString *archive, size_t most_bytes,
                            GError **error)
{
    g_autoptr(Archive) reader = archive_read_new();
    Unpacking unpacking = {name, reader, 0, MIN(most_bytes, PACKING_MOST_BYTES)};
    (has_at(archive, 0, "PK") ? archive_read_support_format_zip
                              : archive_read_support_format_tar)(reader);
    g_autoptr(GHashTable) members =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_content);
    struct archive_entry *entry = NULL;
    int status = archive_read_open_memory(reader, archive->str, archive->len);
    while (status >= ARCHIVE_WARN &&
           (status = archive_read_next_header(reader, &entry)) != ARCHIVE_EOF &&
           status >= ARCHIVE_WARN) {
        const char *path = archive_entry_pathname(entry);
        g_autoptr(GString) content = g_string_new(NULL);
        if (!read_entry(&unpacking, content, error))
            return NULL;
        if (is_users_file(entry, path ? path : ""))
            g_hash_table_insert(members,
                                path && !g_hash_table_contains(members, path)
                                    ? g_strdup(path)
                                    : g_strdup_printf("%u", g_hash_table_size(members)),
                                g_steal_pointer(&content));
    }
    return status == ARCHIVE_EOF || fail(&unpacking, error) ? g_steal_pointer(&members) : NULL;
}

GString *packing_unpack(const char *name, GString *file, size_t most_bytes, GError **error)
{
    g_autoptr(GString) given = file;
    g_autoptr(GString) plain = filter_of(given) == ARCHIVE_FILTER_NONE
                                   ? g_steal_pointer(&given)
                                   : decompress(name, given, most_bytes, error);
    if (!plain || !packing_is_archive(plain))
        return g_steal_pointer(&plain);
    g_autoptr(GHashTable) members = packing_members(name, plain, most_bytes, error);
    if (!members)
        return NULL;
    if (g_hash_table_contains(members, "[Content_Types].xml"))
        return g_steal_pointer(&plain);
    if (g_hash_table_size(members) != 1) {
        error_set(error, EXIT_BAD_INPUT, "%s: the archive holds %u files; %s", name,
                  g_hash_table_size(members),
                  g_hash_table_contains(members, "mimetype") ? "save it as .xlsx or CSV"
                                                             : "unpack it, and name one");
        return NULL;
    }
    g_autoptr(GList) contents = g_hash_table_get_values(members);
    const GString *only = contents->data;
    return g_string_new_len(only->str, (gssize)only->len);
}
