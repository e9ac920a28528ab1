#include "sim/runner/scratch.h"

#include <ftw.h>
#include <stdio.h>
#include <unistd.h>

char *scratch_create(GError **error)
{
    g_autoptr(GError) cause = NULL;
    g_autofree char *made = g_dir_make_tmp("exafault-XXXXXX", &cause);
    if (!made) {
        error_set(error, EXIT_INTERNAL, "no temporary folder for the program: %s; check TMPDIR",
                  cause->message);
        return NULL;
    }
    char *folder = g_canonicalize_filename(made, NULL);
    g_autofree char *here = g_get_current_dir();
    g_autoptr(GDir) entries = g_dir_open(here, 0, NULL);
    for (const char *name = NULL; entries && (name = g_dir_read_name(entries));) {
        g_autofree char *target = g_build_filename(here, name, NULL);
        g_autofree char *link = g_build_filename(folder, name, NULL);
        if (symlink(target, link) != 0)
            break;
    }
    return folder;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    remove(path);
    return 0;
}

void scratch_remove(const char *folder)
{
    enum { OPEN_FOLDERS = 16 };
    nftw(folder, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
}
