#include "sim/platform/units.h"

#include "sim/base/text.h"

#include <math.h>
#include <string.h>

typedef struct {
    const char *name;
    double factor;
} Factor;

static double factor_of(const Factor *factors, const char *name, size_t length)
{
    for (; factors->name; factors++)
        if (strlen(factors->name) == length && strncmp(factors->name, name, length) == 0)
            return factors->factor;
    return 0;
}

/* The factor of a unit that is `base` after one of the prefixes, or 0. */
static double prefixed(const char *unit, const char *base)
{
    static const Factor PREFIXES[] = {
        {"", 1},        {"k", 1e3},
        {"M", 1e6},     {"G", 1e9},
        {"T", 1e12},    {"P", 1e15},
        {"E", 1e18},    {"Z", 1e21},
        {"Y", 1e24},    {"Ki", 0x1p10},
        {"Mi", 0x1p20}, {"Gi", 0x1p30},
        {"Ti", 0x1p40}, {"Pi", 0x1p50},
        {"Ei", 0x1p60}, {"kilo", 1e3},
        {"mega", 1e6},  {"giga", 1e9},
        {"tera", 1e12}, {"peta", 1e15},
        {"exa", 1e18},  {0},
    };
    return g_str_has_suffix(unit, base) ? factor_of(PREFIXES, unit, strlen(unit) - strlen(base))
                                        : 0;
}

static double unit_factor(UnitKind kind, const char *unit)
{
    static const Factor TIMES[] = {{"w", 604800}, {"d", 86400}, {"h", 3600},  {"m", 60},
                                   {"s", 1},      {"ms", 1e-3}, {"us", 1e-6}, {"ns", 1e-9},
                                   {"ps", 1e-12}, {0}};
    switch (kind) {
    case UNIT_TIME:
        return factor_of(TIMES, unit, strlen(unit));
    case UNIT_BANDWIDTH:
        return prefixed(unit, "Bps") + prefixed(unit, "bps") / 8;
    case UNIT_SPEED:
        return prefixed(unit, "f") + prefixed(unit, "flops");
    case UNIT_SIZE:
        return prefixed(unit, "B") + prefixed(unit, "b") / 8;
    case UNIT_NONE:
        break;
    }
    return 0;
}

bool units_parse(UnitKind kind, const char *text, double *value)
{
    const char *rest = NULL;
    if (!text_split_number(text, value, &rest) || *value < 0)
        return false;
    g_autofree char *unit = g_strchomp(g_strdup(rest));
    double factor = *unit ? unit_factor(kind, unit) : 1;
    *value *= factor;
    return factor > 0 && isfinite(*value);
}

const char *units_examples(UnitKind kind)
{
    static const char *const EXAMPLES[] = {
        [UNIT_TIME] = "40ns, 2us or 1.5ms", [UNIT_BANDWIDTH] = "1.8GBps (bytes) or 100Gbps (bits)",
        [UNIT_SPEED] = "500Mf or 12.8Gf",   [UNIT_SIZE] = "16GiB or 32GB",
        [UNIT_NONE] = "1.5, with none",
    };
    return EXAMPLES[kind];
}
