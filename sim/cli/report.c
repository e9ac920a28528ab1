#include "sim/base/files.h"
#include "sim/cli/commands.h"
#include "sim/cli/common.h"
#include "sim/result/stored.h"

ExitStatus command_report(const Arguments *arguments, GError **error)
{
    g_autofree char *path = NULL;
    g_autoptr(Results) results = common_read_results(arguments->operand, &path, error);
    const char *folder = argument(arguments, OPTION_OUT);
    if (!results || (folder && !file_make_folder(folder, error)))
        return EXIT_BAD_INPUT;

    g_autofree char *beside = g_path_get_dirname(path);
    g_autofree char *usual = g_build_filename(folder ? folder : beside, "report.html", NULL);
    const char *output =
        argument(arguments, OPTION_OUTPUT) ? argument(arguments, OPTION_OUTPUT) : usual;
    g_autofree char *html = common_report(results);
    g_autofree char *line = g_strconcat(output, "\n", NULL);
    return console_emit(output, html, error) &&
                   (g_str_equal(output, "-") || console_print(line, error))
               ? EXIT_DONE
               : EXIT_INTERNAL;
}
