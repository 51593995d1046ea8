#include "report/report.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/c_locale.h"
#include "report/wording.h"

static bool is_working(tin_section section)
{
    return section.report && section.report->status == TIN_OK;
}

static tin_value *find_member(const tin_value *parent, const char *key, size_t length)
{
    for (tin_value *member = parent->first; member; member = member->next)
        if (member->key && strncmp(member->key, key, length) == 0 && member->key[length] == '\0')
            return member;
    return NULL;
}

static tin_value *append(tin_section section, const char *key)
{
    tin_value *value = tin_alloc_zeroed(section.context, 1, sizeof *value);
    if (!value) {
        section.report->status = TIN_ERROR_MEMORY;
        return NULL;
    }
    value->key = key;
    value->made_before = section.report->newest;
    section.report->newest = value;
    if (section.value->last)
        section.value->last->next = value;
    else
        section.value->first = value;
    section.value->last = value;
    return value;
}

/* The key's value, new or existing. It is emptied if it changes kind. NULL after a failure. */
static tin_value *claim(tin_section section, const char *key, tin_value_kind kind)
{
    if (!is_working(section))
        return NULL;
    tin_value *value = key ? find_member(section.value, key, strlen(key)) : NULL;
    if (!value)
        value = append(section, key);
    if (!value)
        return NULL;
    if (value->kind != kind)
        value->first = value->last = NULL;
    value->kind = kind;
    return value;
}

static void store_text(tin_section section, tin_value *value, const char *text)
{
    char *copy = tin_copy_as_utf8(section.context, text);
    if (!copy)
        section.report->status = TIN_ERROR_MEMORY;
    tin_free(value->text);
    value->text = copy;
}

tin_section tin_report_top(tin_context *context, tin_report *report)
{
    return (tin_section){context, report, report ? &report->root : NULL};
}

tin_section tin_report_create(tin_context *context, const char *command, tin_report **report)
{
    *report = tin_alloc_zeroed(context, 1, sizeof **report);
    if (!*report)
        return tin_report_top(context, NULL);
    (*report)->root.kind = (*report)->summary.kind = TIN_VALUE_GROUP;
    const tin_section top = tin_report_top(context, *report);
    tin_section_count(top, "version", TIN_REPORT_VERSION);
    tin_section_text(top, "command", command);
    return top;
}

tin_status tin_report_finish(tin_section top)
{
    tin_section_null(top, "warnings");
    const tin_section warnings = tin_section_list(top, "warnings");
    for (int i = 0; i < top.context->warning_count; i++)
        tin_section_text(warnings, NULL, top.context->warnings[i]);
    return top.report ? top.report->status : TIN_ERROR_MEMORY;
}

tin_section tin_section_group(tin_section section, const char *key)
{
    section.value = claim(section, key, TIN_VALUE_GROUP);
    return section;
}

tin_section tin_section_list(tin_section section, const char *key)
{
    section.value = claim(section, key, TIN_VALUE_LIST);
    return section;
}

void tin_section_null(tin_section section, const char *key)
{
    claim(section, key, TIN_VALUE_NULL);
}

void tin_section_flag(tin_section section, const char *key, bool flag)
{
    tin_value *value = claim(section, key, TIN_VALUE_FLAG);
    if (value)
        value->number = flag ? 1 : 0;
}

void tin_section_count(tin_section section, const char *key, uint64_t count)
{
    tin_value *value = claim(section, key, TIN_VALUE_COUNT);
    if (!value)
        return;
    value->count = count;
    value->number = (double)count;
}

void tin_section_number(tin_section section, const char *key, double number)
{
    tin_value *value = claim(section, key, isfinite(number) ? TIN_VALUE_NUMBER : TIN_VALUE_NULL);
    if (value)
        value->number = number;
}

void tin_section_text(tin_section section, const char *key, const char *text)
{
    tin_value *value = claim(section, key, text ? TIN_VALUE_TEXT : TIN_VALUE_NULL);
    if (value && text)
        store_text(section, value, text);
}

void tin_section_summary(tin_section section, const char *label, const char *format, ...)
{
    if (!is_working(section))
        return;
    char line[2 * TIN_MESSAGE_SIZE];
    const locale_t previous = tin_enter_c_locale();
    va_list arguments;
    va_start(arguments, format);
    if (vsnprintf(line, sizeof line, format, arguments) < 0)
        line[0] = '\0';
    va_end(arguments);
    tin_leave_c_locale(previous);

    section.value = &section.report->summary;
    tin_value *value = append(section, label);
    if (!value)
        return;
    value->kind = TIN_VALUE_TEXT;
    store_text(section, value, line);
}

static const tin_value *find_item(const tin_value *list, const char *digits, size_t length)
{
    if (length == 0 || strspn(digits, "0123456789") != length)
        return NULL;
    const tin_value *item = list->first;
    for (unsigned long index = strtoul(digits, NULL, 10); item && index > 0; index--)
        item = item->next;
    return item;
}

const tin_value *tin_value_find(const tin_value *parent, const char *path)
{
    while (parent) {
        const size_t length = strcspn(path, ".");
        parent = parent->kind == TIN_VALUE_LIST ? find_item(parent, path, length)
                                                : find_member(parent, path, length);
        if (path[length] == '\0')
            break;
        path += length + 1;
    }
    return parent;
}

double tin_report_number(const tin_report *report, const char *key)
{
    const tin_value *value = report && key ? tin_value_find(&report->root, key) : NULL;
    const bool is_number =
        value && (value->kind == TIN_VALUE_FLAG || value->kind == TIN_VALUE_COUNT ||
                  value->kind == TIN_VALUE_NUMBER);
    return is_number ? value->number : NAN;
}

const char *tin_report_text(const tin_report *report, const char *key)
{
    const tin_value *value = report && key ? tin_value_find(&report->root, key) : NULL;
    return value && value->kind == TIN_VALUE_TEXT ? value->text : NULL;
}

void tin_report_free(tin_report *report)
{
    if (!report)
        return;
    while (report->newest) {
        tin_value *value = report->newest;
        report->newest = value->made_before;
        tin_free(value->text);
        tin_free(value);
    }
    tin_free(report);
}
