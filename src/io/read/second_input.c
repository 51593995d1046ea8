#include "io/read/second_input.h"

#include <stdio.h>

#include "base/memory.h"

static const char LAYER_SUFFIX[] = "\"FILE|layername=\"";

/* By tin_second_kind; NULL where there is no such option. */
static const struct {
    const char *option;
    const char *names[4];
} OPTIONS[] = {
    {"--layer", {"--dem-layer", "--points-layer", LAYER_SUFFIX, LAYER_SUFFIX}},
    {"--crs", {"--dem-crs", "--points-crs"}},
    {"--z-unit", {"--dem-z-unit", "--points-z-unit"}},
    {"--columns", {NULL, "--columns", "--checkpoint-columns"}},
    {"--nodata", {"--nodata"}},
};

/* A message is "path: cause; remedy". A remedy that the user cannot apply is left out. */
static void cut_remedy(char *text, const char *option)
{
    char *remedy = NULL;
    for (char *at = text; (at = strstr(at, "; ")) && at < option; at++)
        remedy = at;
    if (remedy)
        *remedy = '\0';
}

static void reword(const void *data, char message[TIN_MESSAGE_SIZE])
{
    const tin_second_input *input = data;
    const char *path = input->path;
    const size_t path_length = path ? strlen(path) : 0;
    char *text = message + (path && strncmp(message, path, path_length) == 0 ? path_length : 0);
    for (size_t i = 0; i < TIN_COUNT_OF(OPTIONS); i++) {
        const char *name = OPTIONS[i].names[input->kind];
        char *at = strstr(text, OPTIONS[i].option);
        if (at && !name)
            cut_remedy(text, at);
        for (; at && name; at = strstr(at + 1, OPTIONS[i].option)) {
            char rest[TIN_MESSAGE_SIZE];
            (void)snprintf(rest, sizeof rest, "%s%s", name, at + strlen(OPTIONS[i].option));
            (void)snprintf(at, TIN_MESSAGE_SIZE - (size_t)(at - message), "%s", rest);
        }
    }
}

void tin_second_input_begin(tin_context *context, const tin_second_input *input)
{
    context->reword = reword;
    context->reword_data = input;
}

tin_status tin_second_input_end(tin_context *context, tin_status status)
{
    context->reword = NULL;
    context->reword_data = NULL;
    return status;
}
