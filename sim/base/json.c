#include "sim/base/json.h"

#include <math.h>

char **json_path_steps(const char *path)
{
    g_autoptr(GString) dotted = g_string_new(path);
    g_string_replace(dotted, "[", ".", 0);
    g_string_replace(dotted, "]", "", 0);
    return g_strsplit(dotted->str, ".", -1);
}

json_t *json_at(const json_t *root, const char *path)
{
    g_auto(GStrv) steps = json_path_steps(path);
    json_t *found = NULL;
    for (char **step = steps; *step && root; step++, root = found) {
        guint64 index = 0;
        bool indexed =
            json_is_array(root) && g_ascii_string_to_unsigned(*step, 10, 0, G_MAXINT, &index, NULL);
        found = indexed ? json_array_get(root, index) : json_object_get(root, *step);
    }
    return found;
}

double json_number_at(const json_t *root, const char *path)
{
    const json_t *found = json_at(root, path);
    return json_is_number(found) ? json_number_value(found) : nan("");
}

const char *json_text_at(const json_t *root, const char *path)
{
    const char *text = json_string_value(json_at(root, path));
    return text ? text : "";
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

json_t *json_texts(const GPtrArray *texts)
{
    json_t *list = json_array();
    for (guint i = 0; i < texts->len; i++)
        json_array_append_new(list, json_text(texts->pdata[i]));
    return list;
}

void json_copy_fields(json_t *to, const json_t *from, const char *const *fields)
{
    for (; *fields; fields++)
        if (json_object_get(from, *fields))
            json_object_set(to, *fields, json_object_get(from, *fields));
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

char *json_brief(const json_t *value)
{
    if (json_is_string(value))
        return g_strdup(json_string_value(value));
    return value ? json_dumps(value, JSON_ENCODE_ANY | JSON_REAL_PRECISION(15)) : g_strdup("null");
}
