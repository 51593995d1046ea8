#include "report/leaves.h"

#include <inttypes.h>
#include <stdio.h>

static bool is_leaf(const tin_value *value)
{
    return !value->first || (value->kind == TIN_VALUE_LIST && value->first->kind < TIN_VALUE_GROUP);
}

static void spell_path(tin_leaves *leaves)
{
    size_t length = 0;
    for (int level = 0; level <= leaves->depth; level++) {
        const char *key = leaves->values[level]->key;
        const char *dot = level > 0 ? "." : "";
        char *end = leaves->path + length;
        if (key)
            (void)snprintf(end, sizeof leaves->path - length, "%s%s", dot, key);
        else
            (void)snprintf(end, sizeof leaves->path - length, "%s%zu", dot,
                           leaves->positions[level]);
        length += strlen(end);
    }
}

static const tin_value *descend(tin_leaves *leaves)
{
    const tin_value *value = leaves->values[leaves->depth];
    while (!is_leaf(value) && leaves->depth + 1 < TIN_MAX_REPORT_DEPTH) {
        value = value->first;
        leaves->values[++leaves->depth] = value;
        leaves->positions[leaves->depth] = 0;
    }
    spell_path(leaves);
    return value;
}

const tin_value *tin_first_leaf(const tin_value *parent, tin_leaves *leaves)
{
    *leaves = (tin_leaves){.values = {parent->first}};
    return parent->first ? descend(leaves) : NULL;
}

const tin_value *tin_next_leaf(tin_leaves *leaves)
{
    while (!leaves->values[leaves->depth]->next) {
        if (leaves->depth == 0)
            return NULL;
        leaves->depth--;
    }
    leaves->values[leaves->depth] = leaves->values[leaves->depth]->next;
    leaves->positions[leaves->depth]++;
    return descend(leaves);
}

tin_digits tin_value_digits(const tin_value *value)
{
    tin_digits digits = {{0}};
    if (value->kind == TIN_VALUE_NUMBER)
        digits = tin_exact(value->number);
    else if (value->kind == TIN_VALUE_COUNT)
        (void)snprintf(digits.text, sizeof digits.text, "%" PRIu64, value->count);
    else if (value->kind == TIN_VALUE_FLAG)
        digits = value->number != 0 ? (tin_digits){"true"} : (tin_digits){"false"};
    return digits;
}
