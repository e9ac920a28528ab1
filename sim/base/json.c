#include "sim/base/json.h"

#include "sim/base/text.h"

#include <math.h>

json_t *json_at(const json_t *root, const char *path)
{
    g_auto(GStrv) steps = text_path_steps(path);
    json_t *found = NULL;
    for (char **step = steps; *step && root; step++, root = found) {
        guint64 index = 0;
        bool indexed =
            json_is_array(root) && g_ascii_string_to_unsigned(*step, 10, 0, G_MAXINT, &index, NULL);
        found = indexed ? json_array_get(root, index) : json_object_get(root, *step);
    }
    return found;
}

json_t *json_finite(double number)
{
    return isfinite(number) ? json_real(number) : json_null();
}

json_t *json_plain(double number)
{
    return fabs(number) < 9e18 && number == floor(number) ? json_integer((json_int_t)number)
                                                          : json_finite(number);
}

json_t *json_text(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    return json_string(valid);
}

char *json_pretty(const json_t *value)
{
    g_autofree char *text =
        json_dumps(value, JSON_ENCODE_ANY | JSON_INDENT(2) | JSON_REAL_PRECISION(15));
    return g_strconcat(text, "\n", NULL);
}

char *json_exact(const json_t *value)
{
    return json_dumps(value, JSON_ENCODE_ANY | JSON_COMPACT);
}
