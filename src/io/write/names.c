#include "io/write/names.h"

#include <stdio.h>
#include <string.h>

#include "io/text.h"

const char *tin_path_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *tin_path_extension(const char *path)
{
    const char *dot = strrchr(tin_path_name(path), '.');
    return dot ? dot : path + strlen(path);
}

void tin_name_from_path(const char *path, char name[TIN_NAME_SIZE])
{
    const char *stem = tin_path_name(path);
    const int stem_length = (int)(tin_path_extension(path) - stem);
    snprintf(name, TIN_NAME_SIZE, "%.*s%s", stem_length, stem, stem_length > 0 ? "" : "tin");
    while (*name) {
        const size_t length = tin_printable_length(name);
        if (length == 0)
            *name++ = '_';
        name += length;
    }
}
