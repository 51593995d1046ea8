/* Points as JSON arrays, [[x, y, z], ...], which JavaScript triangulators take. Streamed, since a
 * tree of a million arrays costs more than their triangulation. */
#include "io/read/points.h"
#include "io/text.h"

static const char *skip_spaces(const char *at)
{
    while (tin_is_space(*at))
        at++;
    return at;
}

bool tin_is_json_array(const tin_text_stream *stream)
{
    const char *first = skip_spaces(stream->at);
    return *first == '[' && *skip_spaces(first + 1) == '[';
}

static bool take(tin_text_stream *stream, const char *token)
{
    const char *at = skip_spaces(stream->at);
    const bool is_there = strncmp(at, token, strlen(token)) == 0;
    stream->at = is_there ? at + strlen(token) : at;
    return is_there;
}

static bool take_number(tin_text_stream *stream, double *value)
{
    const char *after = tin_scan_number(skip_spaces(stream->at), stream->end, '.', value);
    stream->at = after ? after : stream->at;
    return after != NULL;
}

static bool take_point(tin_text_stream *stream, tin_point *point)
{
    point->z = NAN;
    return take(stream, "[") && take_number(stream, &point->x) && take(stream, ",") &&
           take_number(stream, &point->y) &&
           (!take(stream, ",") || take(stream, "null") || take(stream, "NaN") ||
            take_number(stream, &point->z)) &&
           take(stream, "]");
}

tin_status tin_points_read_json(tin_opening *opening, tin_text_stream *stream)
{
    TIN_SET_TEXT(opening->reader->info.format, "JSON");
    TIN_TRY(tin_opening_refuse_columns(opening));
    bool is_sound = take(stream, "[");
    do {
        TIN_TRY(tin_text_fill(stream));
        tin_point point;
        is_sound = is_sound && take_point(stream, &point);
        if (is_sound)
            TIN_TRY(tin_points_add(opening, point));
    } while (is_sound && take(stream, ","));
    if (!is_sound || !take(stream, "]") || skip_spaces(stream->at) != stream->end)
        return tin_fail(opening->context, TIN_ERROR_INPUT,
                        "%s: the JSON is damaged or truncated after %zu points; give an array of "
                        "[x, y, z] arrays",
                        opening->path, opening->reader->points.count);
    return tin_points_place_text(opening, (tin_georef_source){0}, false);
}
