#include "sim/scenario/value_json.h"

#include "sim/base/text.h"

json_t *value_to_json(const Value *value)
{
    double number = 0;
    if (value->kind == VALUE_TEXT) {
        int truth = text_find_word(WORDS("false", "true"), value->text);
        if (truth >= 0)
            return json_boolean(truth);
        return text_to_number(value->text, &number) ? json_plain(number) : json_text(value->text);
    }
    if (value->kind != VALUE_LIST && value->kind != VALUE_MAP)
        return json_null();
    json_t *json = value->kind == VALUE_LIST ? json_array() : json_object();
    for (guint i = 0; i < value_count(value); i++) {
        const Value *child = value_child(value, i);
        if (value->kind == VALUE_LIST)
            json_array_append_new(json, value_to_json(child));
        else
            json_object_set_new(json, child->key, value_to_json(child));
    }
    return json;
}

Value *value_from_json(json_t *json, const char *place)
{
    ValueKind kind = json_is_object(json)  ? VALUE_MAP
                     : json_is_array(json) ? VALUE_LIST
                     : json_is_null(json)  ? VALUE_NULL
                                           : VALUE_TEXT;
    Value *value = value_new(kind, place);
    if (kind == VALUE_TEXT)
        value->text = json_is_string(json) ? g_strdup(json_string_value(json)) : json_exact(json);
    for (size_t i = 0; i < json_array_size(json); i++)
        g_ptr_array_add(value->children, value_from_json(json_array_get(json, i), place));
    const char *key = NULL;
    json_t *member = NULL;
    json_object_foreach(json, key, member) {
        Value *entry = value_from_json(member, place);
        entry->key = g_strdup(key);
        g_ptr_array_add(value->children, entry);
    }
    return value;
}
