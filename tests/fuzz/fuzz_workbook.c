/* A zip's checksums stop a mutated workbook early, so this zips the parts itself. */
#include "sim/logs/workbook.h"
#include "tests/fuzz/target.h"

#include <archive.h>
#include <archive_entry.h>
#include <string.h>

/* In the input, form feeds set them apart. */
static const char *const PARTS[] = {"_rels/.rels",          "xl/_rels/workbook.xml.rels",
                                    "xl/workbook.xml",      "xl/styles.xml",
                                    "xl/sharedStrings.xml", "xl/worksheets/sheet1.xml"};

bool fuzz_read(const char *bytes, size_t length, GError **error)
{
    g_auto(GStrv) texts = g_strsplit(bytes, "\f", G_N_ELEMENTS(PARTS));
    g_autoptr(GString) zip = g_string_sized_new(length + 20000);
    struct archive *writer = archive_write_new();
    archive_write_set_format_zip(writer);
    archive_write_open_memory(writer, zip->str, zip->allocated_len - 1, &zip->len);
    for (int i = 0; texts[i]; i++) {
        struct archive_entry *entry = archive_entry_new();
        archive_entry_set_pathname(entry, PARTS[i]);
        archive_entry_set_filetype(entry, AE_IFREG);
        archive_write_header(writer, entry);
        archive_write_data(writer, texts[i], strlen(texts[i]));
        archive_entry_free(entry);
    }
    archive_write_free(writer);
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *csv = workbook_first_sheet("input", zip, notes, error);
    return csv != NULL;
}
