#include "sim/base/literal.h"

#include "sim/base/json.h"

#include <math.h>

Literal *literal_of_real(double number)
{
    return json_finite(number);
}

Literal *literal_of_count(double number)
{
    return json_plain(number);
}

Literal *literal_of_text(const char *text)
{
    return json_text(text);
}

Literal *literal_of_flag(bool flag)
{
    return json_boolean(flag);
}

Literal *literal_ref(Literal *literal)
{
    return json_incref(literal);
}

void literal_unref(Literal *literal)
{
    json_decref(literal);
}

bool literal_is_null(const Literal *literal)
{
    return !literal || json_is_null(literal);
}

bool literal_is_real(const Literal *literal)
{
    return json_is_real(literal);
}

double literal_number(const Literal *literal)
{
    return json_is_number(literal) ? json_number_value(literal) : nan("");
}

char *literal_quote(const Literal *literal)
{
    return literal ? json_dumps(literal, JSON_ENCODE_ANY | JSON_REAL_PRECISION(15))
                   : g_strdup("null");
}

char *literal_show(const Literal *literal)
{
    return json_is_string(literal) ? g_strdup(json_string_value(literal)) : literal_quote(literal);
}
