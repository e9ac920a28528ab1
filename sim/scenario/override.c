#include "sim/scenario/override.h"

#include "sim/base/text.h"

#include <string.h>

static void mark_overriding(Value *value)
{
    value->overrides = true;
    for (guint i = 0; i < value_count(value); i++)
        mark_overriding(value_child(value, i));
}

/* The entry that `*steps` lead to, made if missing. A file's key may itself be a dotted path. */
static guint enter_map(Value *map, char ***steps, const char *place)
{
    map->kind = VALUE_MAP;
    g_autoptr(GString) key = g_string_new(NULL);
    for (char **step = *steps; *step; step++) {
        g_string_append_printf(key, step == *steps ? "%s" : ".%s", *step);
        guint index = 0;
        const Value *entry = value_get(map, key->str);
        if (entry && g_ptr_array_find(map->children, entry, &index)) {
            *steps = step + 1;
            return index;
        }
    }
    Value *entry = value_new(VALUE_NULL, place);
    entry->key = g_strdup(*(*steps)++);
    g_ptr_array_add(map->children, entry);
    return value_count(map) - 1;
}

static bool enter(Value *parent, char ***steps, const char *place, guint *index, GError **error)
{
    const char *step = **steps;
    guint64 number = 0;
    bool numbered = g_ascii_string_to_unsigned(step, 10, 0, G_MAXINT, &number, NULL);
    if (parent->kind == VALUE_TEXT)
        return FAIL(error, "%s: '%s' is a single value, with no '%s' inside", place,
                    parent->key ? parent->key : parent->text, step);
    if (parent->kind != VALUE_LIST && !numbered) {
        *index = enter_map(parent, steps, place);
        return true;
    }
    guint count = parent->kind == VALUE_LIST ? value_count(parent) : 0;
    if (!numbered || number > count || parent->kind == VALUE_MAP)
        return FAIL(error, "%s: there is no item '%s'; the list has %u item%s, numbered from 0",
                    place, step, count, text_plural(count));
    parent->kind = VALUE_LIST;
    if (number == count)
        g_ptr_array_add(parent->children, value_new(VALUE_NULL, place));
    *index = (guint)number;
    ++*steps;
    return true;
}

bool override_set(Value *root, const char *path, const Value *value, GError **error)
{
    g_auto(GStrv) all_steps = text_path_steps(path);
    if (!*all_steps || g_strv_length(all_steps) > DOCUMENT_MOST_DEPTH)
        return FAIL(error, "%s: '%s' is not a key; write one such as recovery.eta", value->place,
                    path);
    Value *parent = root;
    guint index = 0;
    for (char **steps = all_steps;; parent = value_child(parent, index)) {
        if (!enter(parent, &steps, value->place, &index, error))
            return false;
        if (!*steps)
            break;
    }
    Value *old = value_child(parent, index);
    Value *copy = value_copy(value);
    g_free(copy->key);
    copy->key = g_steal_pointer(&old->key);
    mark_overriding(copy);
    parent->children->pdata[index] = copy;
    value_free(old);
    return true;
}

bool override_fixes(const Value *root, const char *path)
{
    g_autoptr(Value) copy = value_copy(root);
    g_auto(GStrv) all_steps = text_path_steps(path);
    Value *found = copy;
    guint index = 0;
    for (char **steps = all_steps; *steps; found = value_child(found, index))
        if (!enter(found, &steps, path, &index, NULL))
            return false;
    return found->overrides;
}

bool override_assign(Value *root, const char *assignment, GError **error)
{
    g_autofree char *place = g_strconcat("--set ", assignment, NULL);
    const char *equals = strchr(assignment, '=');
    if (!equals)
        return FAIL(error, "%s: expected KEY=VALUE, such as recovery.eta=8", place);
    g_autofree char *path = g_strstrip(g_strndup(assignment, (gsize)(equals - assignment)));
    g_autoptr(Value) value = document_parse(equals + 1, place, false, error);
    return value && override_set(root, path, value, error);
}
