#include "sim/cli/exports.h"

#include "sim/base/files.h"
#include "sim/cli/common.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static bool begin_one(const Arguments *arguments, OptionId option, char **path, GError **error)
{
    const char *folder = argument(arguments, OPTION_OUT);
    if (!argument(arguments, option))
        return true;
    if (!folder)
        return FAIL(error, "%s needs --out, the folder for its file", OPTIONS[option].name);
    g_autofree char *absolute = g_canonicalize_filename(folder, NULL);
    g_autofree char *hidden = g_build_filename(absolute, ".unfinished-XXXXXX", NULL);
    if (!file_make_folder(folder, error))
        return false;
    int descriptor = g_mkstemp_full(hidden, O_WRONLY | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return FAIL_INTERNAL(error, "cannot write in %s: %s", folder, g_strerror(errno));
    close(descriptor);
    *path = g_steal_pointer(&hidden);
    return true;
}

static bool begin_all(const Arguments *arguments, const Job *job, Exports *exports, GError **error)
{
    if (argument(arguments, OPTION_PAJE) && job->engine != ENGINE_SMPI)
        return FAIL(error,
                    "--paje traces every rank, which only one engine has; add --set engine=smpi");
    if (argument(arguments, OPTION_VTK) && job_is_program(job))
        return FAIL(error, "--vtk writes the solver's fields, which a program lacks; leave it out");
    return begin_one(arguments, OPTION_PAJE, &exports->paje_path, error) &&
           begin_one(arguments, OPTION_VTK, &exports->vtk_path, error);
}

/* A solve that has nothing to write leaves its file empty, and says so in a note. */
static bool end_one(const Arguments *arguments, char **path, const char *name, bool keeps,
                    GError **error)
{
    g_autofree char *hidden = g_steal_pointer(path);
    if (!hidden)
        return true;
    g_autofree char *final = g_build_filename(argument(arguments, OPTION_OUT), name, NULL);
    struct stat status;
    keeps = keeps && (stat(hidden, &status) != 0 || status.st_size > 0);
    if (keeps && rename(hidden, final) == 0)
        return true;
    int problem = errno;
    unlink(hidden);
    return !keeps || FAIL_INTERNAL(error, "cannot write %s: %s", final, g_strerror(problem));
}

static bool end_all(const Arguments *arguments, Exports *exports, bool keeps, GError **error)
{
    bool kept = end_one(arguments, &exports->paje_path, "trace.paje", keeps, error);
    return end_one(arguments, &exports->vtk_path, "fields.vtu", keeps && kept, error) && kept;
}

bool exports_solve(const Arguments *arguments, Study *study, SolveCache *cache, Exports exports,
                   GError **error)
{
    bool solved = begin_all(arguments, study_job(study), &exports, error);
    study_export(study, exports);
    solved = solved && common_solve(arguments, cache, &study, 1, 1, error);
    return end_all(arguments, &exports, solved, error) && solved;
}
