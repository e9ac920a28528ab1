#include "sim/scenario/expect.h"

#include "sim/base/text.h"
#include "sim/scenario/value_json.h"

#include <math.h>
#include <string.h>

const char *const COMPARISON_WORDS[] = {
    [AT_LEAST] = "min", [AT_MOST] = "max", [EQUALS] = "equals", NULL};

typedef struct {
    char *field;
    Comparison comparison;
    const Value *value;
} Condition;

static void condition_clear(void *condition)
{
    g_free(((Condition *)condition)->field);
}

/* Maps lead on to deeper fields until a comparison or a bare value ends the path. */
static void gather(const Value *map, const char *path, GArray *conditions)
{
    for (guint i = 0; i < value_count(map); i++) {
        const Value *value = value_child(map, i);
        g_autofree char *field = g_strconcat(path, *path ? "." : "", value->key, NULL);
        if (value->kind == VALUE_MAP && value_count(value) > 0) {
            gather(value, field, conditions);
            continue;
        }
        char *dot = strrchr(field, '.');
        int comparison = dot ? text_find_word(COMPARISON_WORDS, dot + 1) : -1;
        if (comparison >= 0)
            *dot = '\0';
        Condition condition = {g_steal_pointer(&field),
                               comparison < 0 ? EQUALS : (Comparison)comparison, value};
        g_array_append_val(conditions, condition);
    }
}

static GArray *conditions_of(const Value *expect)
{
    GArray *conditions = g_array_new(false, false, sizeof(Condition));
    g_array_set_clear_func(conditions, condition_clear);
    if (expect)
        gather(expect, "", conditions);
    return conditions;
}

/* Times in results are seconds, so a bound may be a duration. */
static bool bound_of(const Value *value, double *bound)
{
    return value->kind == VALUE_TEXT &&
           (text_to_number(value->text, bound) || text_to_duration(value->text, bound));
}

bool expect_check(const Value *expect, const char *const *fields, GError **error)
{
    g_autoptr(GArray) conditions = conditions_of(expect);
    for (guint i = 0; i < conditions->len; i++) {
        const Condition *condition = &g_array_index(conditions, Condition, i);
        const Value *value = condition->value;
        g_autofree char *top = g_strndup(condition->field, strcspn(condition->field, ".["));
        if (!g_strv_contains(fields, top)) {
            const char *meant = text_nearest(fields, top);
            g_autofree char *choices = meant ? g_strdup(meant) : text_list_words(fields);
            return FAIL(error, "%s: expect: the result has no field '%s'; did you mean %s?",
                        value->place, top, choices);
        }
        double bound = 0;
        bool usable = condition->comparison == EQUALS
                          ? value->kind != VALUE_EMPTY && value->kind != VALUE_MAP
                          : bound_of(value, &bound);
        if (!usable)
            return FAIL(error,
                        "%s: expect: '%s' needs a value to equal, or a number in "
                        "{min: ..., max: ...}",
                        value->place, condition->field);
    }
    return true;
}

static bool holds(const Condition *condition, const json_t *expected, const json_t *actual)
{
    double bound = 0;
    if (!json_is_number(actual) || !bound_of(condition->value, &bound))
        return condition->comparison == EQUALS && json_equal(expected, actual);
    double number = json_number_value(actual);
    /* Results show 15 digits, and a user may paste one of them. */
    if (fabs(number - bound) <= 1e-14 * fabs(bound))
        return true;
    return condition->comparison == AT_LEAST ? number > bound
                                             : condition->comparison == AT_MOST && number < bound;
}

Expectation *expect_evaluate(const Value *expect, const json_t *result, int *count)
{
    g_autoptr(GArray) conditions = conditions_of(expect);
    Expectation *expectations = g_new0(Expectation, conditions->len);
    for (guint i = 0; i < conditions->len; i++) {
        const Condition *condition = &g_array_index(conditions, Condition, i);
        json_t *expected = value_to_json(condition->value);
        json_t *actual = json_incref(json_at(result, condition->field));
        expectations[i] = (Expectation){g_strdup(condition->field), condition->comparison, expected,
                                        actual, .holds = holds(condition, expected, actual)};
    }
    *count = (int)conditions->len;
    return expectations;
}
