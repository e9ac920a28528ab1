#include "sim/base/files.h"

#include "sim/base/encoding.h"
#include "sim/base/packing.h"
#include "sim/base/text.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

GString *file_read(const char *path, size_t most_bytes, GError **error)
{
    FILE *file = fopen(path, "rbe");
    if (!file) {
        error_set(error, EXIT_BAD_INPUT, "%s: cannot open the file: %s", path, g_strerror(errno));
        return NULL;
    }
    struct stat status;
    bool too_large = fstat(fileno(file), &status) == 0 && (size_t)status.st_size > most_bytes;
    g_autoptr(GString) content = g_string_new(NULL);
    char chunk[16384];
    for (size_t got = 0; !too_large && (got = fread(chunk, 1, sizeof chunk, file)) > 0;)
        too_large = g_string_append_len(content, chunk, (gssize)got)->len > most_bytes;
    int problem = ferror(file) ? errno : 0;
    fclose(file);
    if (problem)
        error_set(error, EXIT_BAD_INPUT, "%s: cannot read the file: %s", path, g_strerror(problem));
    else if (too_large)
        error_set(error, EXIT_BAD_INPUT, "%s: larger than the limit of %s for such a file", path,
                  text_si((double)most_bytes, "B").text);
    return problem || too_large
               ? NULL
               : packing_unpack(path, g_steal_pointer(&content), most_bytes, error);
}

char *file_read_text(const char *path, size_t most_bytes, GPtrArray *notes, GError **error)
{
    g_autoptr(GString) bytes = file_read(path, most_bytes, error);
    return bytes ? encoding_decode(path, bytes->str, bytes->len, notes, error) : NULL;
}

bool file_write(const char *path, const char *content, size_t length, GError **error)
{
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode))
        return FAIL(error, "%s is a folder or a device; name an ordinary file", path);
    /* A signal waits until the temporary file is renamed or removed. */
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    g_autoptr(GError) cause = NULL;
    bool written = g_file_set_contents_full(path, content, (gssize)length,
                                            G_FILE_SET_CONTENTS_CONSISTENT, 0666, &cause);
    sigprocmask(SIG_SETMASK, &before, NULL);
    if (written)
        return true;
    const char *reason = strrchr(cause->message, ':');
    bool bad_path = cause->code == G_FILE_ERROR_NOENT || cause->code == G_FILE_ERROR_NOTDIR ||
                    cause->code == G_FILE_ERROR_ACCES;
    error_set(error, bad_path ? EXIT_BAD_INPUT : EXIT_INTERNAL,
              "cannot write %s: %s; the file is unchanged", path,
              reason ? reason + 2 : cause->message);
    return false;
}

bool file_make_folder(const char *path, GError **error)
{
    if (g_mkdir_with_parents(path, 0777) == 0 && access(path, W_OK | X_OK) == 0)
        return true;
    return FAIL(error, "%s: cannot use this folder for results: %s", path, g_strerror(errno));
}

static int compare_names(const void *left, const void *right)
{
    return strcmp(*(char *const *)left, *(char *const *)right);
}

GStrv file_list(const char *folder, const char *suffix)
{
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    GPtrArray *names = g_ptr_array_new();
    for (const char *file = NULL; entries && (file = g_dir_read_name(entries));)
        if (g_str_has_suffix(file, suffix))
            g_ptr_array_add(names, g_strndup(file, strlen(file) - strlen(suffix)));
    g_ptr_array_sort(names, compare_names);
    g_ptr_array_add(names, NULL);
    return (GStrv)g_ptr_array_free(names, false);
}

int file_in_memory(const char *content)
{
    int descriptor = memfd_create("exafault", MFD_CLOEXEC);
    size_t length = strlen(content);
    if (descriptor >= 0 && pwrite(descriptor, content, length, 0) != (ssize_t)length) {
        close(descriptor);
        return -1;
    }
    return descriptor;
}

char *file_installed(const char *relative_path)
{
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *folder = g_path_get_dirname(program ? program : ".");
    g_autofree char *prefix = g_path_get_dirname(folder);
    return g_build_filename(prefix, relative_path, NULL);
}
