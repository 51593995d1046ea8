#include "io/write/names.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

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
        const size_t length = tin_character_length(name);
        if (length == 0)
            *name++ = '_';
        name += length;
    }
}

size_t tin_character_length(const char *text)
{
    const unsigned char *bytes = (const unsigned char *)text;
    if (bytes[0] < 0x80)
        return bytes[0] >= ' ' && bytes[0] != 0x7f;
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const size_t length = 1U + (bytes[0] >= 0xc0) + (bytes[0] >= 0xe0) + (bytes[0] >= 0xf0);
    uint32_t code = bytes[0] & (0xffU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    const bool forbidden = (code >= 0xd800 && code < 0xe000) || (code | 1) == 0xffff;
    return length == 1 || code < smallest[length] || code > 0x10ffff || forbidden ? 0 : length;
}
