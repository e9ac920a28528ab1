#include "sim/base/files.h"
#include "sim/cli/commands.h"
#include "sim/cli/common.h"
#include "sim/result/stored.h"

ExitStatus command_report(const Arguments *arguments, GError **error)
{
    const char *given = arguments->operand;
    g_autofree char *path = g_file_test(given, G_FILE_TEST_IS_DIR)
                                ? g_build_filename(given, "result.json", NULL)
                                : g_strdup(given);
    g_autofree char *text = file_read_text(path, RESULT_MOST_BYTES, error);
    g_autoptr(Results) results = text ? results_parse(path, text, error) : NULL;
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
