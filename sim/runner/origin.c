#include "sim/runner/origin.h"

#include "sim/base/computer.h"
#include "sim/base/files.h"

#include <simgrid/engine.h>
#include <simgrid/version.h>

static void add_file(GChecksum *checksum, const char *path)
{
    g_autofree char *content = NULL;
    gsize length = 0;
    if (g_file_get_contents(path, &content, &length, NULL))
        g_checksum_update(checksum, (const guchar *)content, (gssize)length);
}

static char *digest_build(bool is_native)
{
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
    add_file(checksum, "/proc/self/exe");
    g_autofree char *native = file_installed("libexec/exafault-native");
    g_autofree char *ranks = file_installed("libexec/exafault-ranks");
    add_file(checksum, is_native ? native : ranks);
    int simgrid[3] = {0};
    sg_version_get(&simgrid[0], &simgrid[1], &simgrid[2]);
    g_checksum_update(checksum, (const guchar *)simgrid, sizeof simgrid);
    return g_strdup(g_checksum_get_string(checksum));
}

Origin origin_here(bool is_native, const char *launcher)
{
    if (!is_native)
        return (Origin){.build = digest_build(false)};
    return (Origin){digest_build(true), computer_identity(),
                    g_utf8_make_valid(launcher ? launcher : "", -1)};
}

void origin_clear(Origin *origin)
{
    g_free(origin->build);
    g_free(origin->computer);
    g_free(origin->launcher);
}

void origin_describe(Codec *codec, Origin *origin)
{
    if (!codec_has(codec, "origin", origin->build != NULL))
        return;
    codec_begin(codec, "origin");
    codec_text(codec, "build", &origin->build);
    if (codec_has(codec, "computer", origin->computer != NULL)) {
        codec_text(codec, "computer", &origin->computer);
        codec_text(codec, "launcher", &origin->launcher);
    }
    codec_end(codec);
}

const char *origin_mismatch(const Origin *stored, const Origin *here)
{
    if (!stored->build)
        return "an earlier release stored it, and did not record its build";
    if (g_strcmp0(stored->build, here->build) != 0)
        return "another build of exafault stored it";
    if (g_strcmp0(stored->computer, here->computer) != 0)
        return "it was timed on another computer";
    return g_strcmp0(stored->launcher, here->launcher) != 0 ? "it was timed with another launcher"
                                                            : NULL;
}
