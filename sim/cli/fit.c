#include "sim/study/fit.h"
#include "sim/base/files.h"
#include "sim/cli/commands.h"
#include "sim/cli/common.h"
#include "sim/report/summary.h"
#include "sim/result/format.h"

ExitStatus command_fit(const Arguments *arguments, GError **error)
{
    LogOptions options = {.time_column = argument(arguments, OPTION_TIME_COLUMN),
                          .time_unit = argument(arguments, OPTION_TIME_UNIT),
                          .date_order = argument(arguments, OPTION_DATE_ORDER),
                          .time_kind = argument(arguments, OPTION_TIME_KIND),
                          .location_column = argument(arguments, OPTION_LOCATION_COLUMN),
                          .repair_column = argument(arguments, OPTION_REPAIR_COLUMN),
                          .repair_unit = argument(arguments, OPTION_REPAIR_UNIT),
                          .filters = arguments->values[OPTION_WHERE]};
    g_autoptr(Log) log = log_read(arguments->operand, &options, error);
    g_autoptr(Result) result = log ? fit_log(arguments->operand, log, error) : NULL;
    const char *folder = argument(arguments, OPTION_OUT);
    if (!result || (folder && !file_make_folder(folder, error)))
        return EXIT_BAD_INPUT;
    g_autoptr(GString) summary = g_string_new(NULL);
    summary_of_fit(summary, result);
    return common_deliver(arguments, &(Results){false, &result, 1}, summary->str, error)
               ? EXIT_DONE
               : EXIT_INTERNAL;
}
