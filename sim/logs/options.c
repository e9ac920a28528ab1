#include "sim/logs/options.h"

const char *log_option_name(const LogOptions *options, const char *option)
{
    g_autofree char *name =
        g_strconcat(options->in_scenario ? "faults.trace." : "--", option, NULL);
    return g_intern_string(options->in_scenario ? g_strdelimit(name, "-", '_') : name);
}
