/* The names that a file gives its points, kept for output that has a row for each point. */
#include "io/read/points.h"
#include "io/text.h"

/* Returns the copy's length. Control characters become blanks and broken UTF-8 question marks. */
static size_t copy_printable(const char *name, char *copy)
{
    size_t length = 0;
    for (const char *at = name; *at;) {
        const size_t size = tin_printable_length(at);
        if (length + (size ? size : 1) > TIN_MAX_POINT_NAME)
            break;
        if (size == 0) {
            copy[length++] = *at++ & 0x80 ? '?' : ' ';
            continue;
        }
        memcpy(copy + length, at, size);
        length += size;
        at += size;
    }
    copy[length] = '\0';
    return length;
}

tin_status tin_points_name_last(tin_opening *opening, const char *name)
{
    tin_reader *reader = opening->reader;
    tin_point_names *names = &reader->names;
    if (!opening->options->heights_optional || *name == '\0')
        return TIN_OK;
    TIN_TRY(TIN_ARRAY_RESERVE(opening->context, &names->starts, reader->points.count));
    TIN_TRY(TIN_ARRAY_RESERVE(opening->context, &names->text,
                              names->text.count + TIN_MAX_POINT_NAME + 1));
    while (names->starts.count + 1 < reader->points.count)
        names->starts.items[names->starts.count++] = SIZE_MAX;
    names->starts.items[names->starts.count++] = names->text.count;
    const size_t length = copy_printable(name, names->text.items + names->text.count);
    names->text.count += length + 1;
    if (length > reader->info.longest_name)
        reader->info.longest_name = length;
    return TIN_OK;
}

void tin_points_forget_names(tin_reader *reader)
{
    tin_free(reader->names.text.items);
    tin_free(reader->names.starts.items);
    reader->names = (tin_point_names){0};
    reader->info.longest_name = 0;
}

const char *tin_reader_point_name(const tin_reader *reader, size_t index)
{
    const tin_point_names *names = &reader->names;
    const bool is_named = index < names->starts.count && names->starts.items[index] != SIZE_MAX;
    return is_named ? names->text.items + names->starts.items[index] : "";
}
