#include <errno.h>

#include <json.h>

#include "report/formats.h"
#include "report/leaves.h"

/* Without its members. NULL is JSON's null, or a failure for any other kind. */
static json_object *create_object(const tin_value *value)
{
    switch (value->kind) {
    case TIN_VALUE_FLAG:
        return json_object_new_boolean(value->number != 0);
    case TIN_VALUE_COUNT:
        return json_object_new_uint64(value->count);
    case TIN_VALUE_NUMBER:
        return json_object_new_double_s(value->number, tin_exact(value->number).text);
    case TIN_VALUE_TEXT:
        return json_object_new_string(value->text);
    case TIN_VALUE_GROUP:
        return json_object_new_object();
    case TIN_VALUE_LIST:
        return json_object_new_array();
    default:
        return NULL;
    }
}

static bool add_member(json_object *parent, const tin_value *value, json_object **member)
{
    *member = create_object(value);
    if (!*member && value->kind != TIN_VALUE_NULL)
        return false;
    const int result = value->key ? json_object_object_add(parent, value->key, *member)
                                  : json_object_array_add(parent, *member);
    if (result != 0)
        json_object_put(*member);
    return result == 0;
}

static bool add_tree(json_object *root, const tin_value *tree)
{
    json_object *parents[TIN_MAX_REPORT_DEPTH] = {root};
    const tin_value *waiting[TIN_MAX_REPORT_DEPTH] = {tree->first};
    for (int depth = 0; depth >= 0;) {
        const tin_value *value = waiting[depth];
        if (!value) {
            depth--;
            continue;
        }
        waiting[depth] = value->next;
        json_object *member;
        if (!add_member(parents[depth], value, &member))
            return false;
        if (value->first && depth + 1 < TIN_MAX_REPORT_DEPTH) {
            parents[++depth] = member;
            waiting[depth] = value->first;
        }
    }
    return true;
}

static const char *text_of(json_object *root)
{
    const int style =
        JSON_C_TO_STRING_PRETTY | JSON_C_TO_STRING_SPACED | JSON_C_TO_STRING_NOSLASHESCAPE;
    errno = 0;
    const char *text = json_object_to_json_string_ext(root, style);
    /* json-c leaves out what it has no memory for, and goes on. */
    return errno == ENOMEM ? NULL : text;
}

tin_status tin_print_json(tin_context *context, const tin_report_subject *subject, FILE *stream)
{
    json_object *root = json_object_new_object();
    const char *text = root && add_tree(root, &subject->report->root) ? text_of(root) : NULL;
    if (text)
        (void)fprintf(stream, "%s\n", text);
    json_object_put(root);
    return text ? TIN_OK : tin_fail(context, TIN_ERROR_MEMORY, "out of memory for the JSON report");
}
