#include "io/mesh/parser.h"

#include <inttypes.h>
#include <stdio.h>

#include "geom/predicates.h"
#include "io/text.h"
#include "mesh/mesh.h"

/* No terrain comes near it, and products of coordinates stay finite. */
static const double MAX_COORDINATE = 1e15;

/* Heights at one position that differ by less are one height, rounded in two ways. */
static const double SAME_HEIGHT = 1e-6;

enum { FEWEST_TO_TELL_UP = 16 };

tin_status tin_parser_fail(const tin_mesh_parser *parser, const char *cause)
{
    char line[40] = "";
    if (parser->scanner.line > 0)
        snprintf(line, sizeof line, " line %" PRIu64 ":", parser->scanner.line);
    return tin_fail(parser->context, TIN_ERROR_INPUT, "%s:%s %s; mend it, or export it again",
                    parser->path, line, cause);
}

static tin_status check_room(const tin_mesh_parser *parser, size_t count)
{
    if (count < 3 * (size_t)(TIN_MAX_TRIANGLES - 1))
        return TIN_OK;
    return tin_fail(parser->context, TIN_ERROR_LIMIT,
                    "%s: holds more than %d triangles; cut it into parts", parser->path,
                    TIN_MAX_TRIANGLES - 1);
}

/* Rounding noise this near zero would underflow in the exact predicates. */
static double without_dust(double coordinate)
{
    return fabs(coordinate) < 1e-30 ? 0 : coordinate;
}

tin_status tin_parser_add_vertex(tin_mesh_parser *parser, tin_point vertex)
{
    if (!(fabs(vertex.x) < MAX_COORDINATE && fabs(vertex.y) < MAX_COORDINATE &&
          fabs(vertex.z) < MAX_COORDINATE))
        return tin_parser_fail(parser, "a vertex has a coordinate that is missing or beyond 1e15");
    TIN_TRY(check_room(parser, parser->file->points.count));
    return TIN_ARRAY_PUSH(parser->context, &parser->file->points,
                          (tin_point){without_dust(vertex.x), without_dust(vertex.y), vertex.z});
}

static bool is_index(double number)
{
    return number >= 0 && number < UINT32_MAX && number == floor(number);
}

tin_status tin_parser_add_vertex_with_id(tin_mesh_parser *parser, double id, tin_point vertex)
{
    if (!is_index(id))
        return tin_parser_fail(parser, "a vertex's id is not a whole number below 2^32");
    uint64_t position = parser->file->points.count;
    TIN_TRY(
        tin_pair_map_add(parser->context, &parser->ids, (tin_pair){(uint64_t)id, 0}, &position));
    if (position == parser->file->points.count)
        return tin_parser_add_vertex(parser, vertex);
    char cause[64];
    snprintf(cause, sizeof cause, "two vertices have the id %u", (uint32_t)id);
    return tin_parser_fail(parser, cause);
}

tin_status tin_parser_add_face(tin_mesh_parser *parser, const double corners[4], size_t count)
{
    if (count < 3 || count > 4)
        return tin_parser_fail(parser, "a face is neither a triangle nor a quadrilateral");
    for (size_t i = 0; i < count; i++)
        if (!is_index(corners[i]))
            return tin_parser_fail(parser, "a face names a vertex that does not exist");
    tin_index_array *all = &parser->file->corners;
    TIN_TRY(check_room(parser, all->count));
    if (count == 4)
        TIN_TRY(TIN_ARRAY_PUSH(parser->context, &parser->quadrilaterals, (uint32_t)all->count));
    static const int order[] = {0, 1, 2, 0, 2, 3};
    for (size_t i = 0; i < 3 * (count - 2); i++)
        TIN_TRY(TIN_ARRAY_PUSH(parser->context, all, (uint32_t)corners[order[i]]));
    return TIN_OK;
}

/* Only a code or WKT: a file must not make GDAL open another. */
static OGRSpatialReferenceH read_crs(const char *text)
{
    static const char letters[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789";
    const size_t authority = strspn(text, letters);
    const char *code = text + authority + 1;
    char urn[96];
    OGRSpatialReferenceH crs = OSRNewSpatialReference(NULL);
    OGRErr error;
    if (text[authority] == ':' && code[strspn(code, letters)] == '\0') {
        snprintf(urn, sizeof urn, "urn:ogc:def:crs:%.*s::%.32s", (int)authority % 32, text, code);
        error = OSRSetFromUserInput(crs, urn);
    } else {
        error = OSRImportFromWkt(crs, (char **)&text);
    }
    if (error == OGRERR_NONE)
        return crs;
    OSRRelease(crs);
    return NULL;
}

void tin_parser_note_comment(tin_mesh_parser *parser, char *comment)
{
    char *cursor = comment;
    const char *key = tin_take_word(&cursor);
    if (strcmp(key, "z_unit:") == 0)
        snprintf(parser->z_unit, sizeof parser->z_unit, "%s", tin_take_word(&cursor));
    if (strcmp(key, "xy_unit:") == 0)
        parser->xy_unit = tin_unit_named(tin_take_word(&cursor));
    if (strcmp(key, "crs:") != 0 || parser->has_crs_comment)
        return;
    parser->has_crs_comment = true;
    cursor += strspn(cursor, " \t");
    if (!strchr(cursor, '['))
        cursor = tin_take_word(&cursor);
    parser->crs = *cursor ? read_crs(cursor) : NULL;
    tin_gdal_clear(&parser->gdal);
    if (*cursor && !parser->crs && !parser->options->crs)
        tin_warn(parser->context, "%s: its CRS is not known; give it with --crs", parser->path);
}

static tin_status resolve_corners(tin_mesh_parser *parser)
{
    const tin_index_array *corners = &parser->file->corners;
    for (size_t i = 0; i < corners->count; i++) {
        const uint32_t name = corners->items[i];
        const uint64_t position =
            parser->has_ids ? tin_pair_map_find(&parser->ids, (tin_pair){name, 0}) : name;
        if (position >= parser->file->points.count) {
            char cause[80];
            snprintf(cause, sizeof cause, "triangle %zu names a vertex that does not exist",
                     i / 3 + 1);
            return tin_parser_fail(parser, cause);
        }
        corners->items[i] = (uint32_t)position;
    }
    return TIN_OK;
}

static tin_point with_y_up(tin_point point)
{
    return (tin_point){point.x, without_dust(0 - point.z), point.y};
}

/* The number of triangles that face the way most of them do, seen along y or along z. */
static size_t count_agreeing(const tin_mesh_file *file, bool y_is_up)
{
    size_t turns[3] = {0};
    for (size_t first = 0; first < file->corners.count; first += 3) {
        tin_point corners[3];
        for (size_t i = 0; i < 3; i++) {
            corners[i] = file->points.items[file->corners.items[first + i]];
            corners[i] = y_is_up ? with_y_up(corners[i]) : corners[i];
        }
        turns[1 + tin_orientation(&corners[0], &corners[1], &corners[2])]++;
    }
    return turns[0] > turns[2] ? turns[0] : turns[2];
}

/* 3D programs export with y up. That is taken only for what is a terrain so, and is none with z
 * up; a few triangles could agree by chance. */
static void stand_upright(const tin_mesh_parser *parser)
{
    const tin_mesh_file *file = parser->file;
    const size_t triangles = file->corners.count / 3;
    if (!parser->may_be_y_up || triangles < FEWEST_TO_TELL_UP ||
        count_agreeing(file, false) == triangles || count_agreeing(file, true) < triangles)
        return;
    for (size_t i = 0; i < file->points.count; i++)
        file->points.items[i] = with_y_up(file->points.items[i]);
    tin_warn(parser->context, "%s: is a terrain only with y up, so y is height and -z is north",
             parser->path);
}

/* abc and acd become abd and bcd where the diagonal ac lies outside. */
static void choose_diagonals(const tin_mesh_parser *parser)
{
    const tin_point *points = parser->file->points.items;
    for (size_t i = 0; i < parser->quadrilaterals.count; i++) {
        uint32_t *c = &parser->file->corners.items[parser->quadrilaterals.items[i]];
        if (tin_orientation(&points[c[0]], &points[c[1]], &points[c[2]]) *
                tin_orientation(&points[c[3]], &points[c[4]], &points[c[5]]) <=
            0) {
            c[2] = c[5];
            c[3] = c[1];
        }
    }
    if (parser->quadrilaterals.count > 0)
        tin_warn(parser->context, "%s: %zu quadrilaterals are each split into two triangles",
                 parser->path, parser->quadrilaterals.count);
}

/* Moves the points that are used to the front, each position and height once. */
static tin_status weld(tin_mesh_parser *parser, uint32_t *renumbered, tin_pair_map *positions)
{
    tin_mesh_file *file = parser->file;
    for (size_t i = 0; i < file->corners.count; i++)
        renumbered[file->corners.items[i]] = 1;
    size_t kept = 0;
    for (size_t i = 0; i < file->points.count; i++) {
        const tin_point point = file->points.items[i];
        file->unused_points += !renumbered[i];
        if (!renumbered[i])
            continue;
        uint64_t first = kept;
        TIN_TRY(tin_pair_map_add(parser->context, positions, tin_pair_of_point(point), &first));
        if (first != kept && fabs(file->points.items[first].z - point.z) > SAME_HEIGHT) {
            /* A step: its other heights are found under the first one's number. */
            const tin_pair height = {~first, tin_pair_of_point((tin_point){point.z, 0, 0}).first};
            first = kept;
            TIN_TRY(tin_pair_map_add(parser->context, positions, height, &first));
        }
        if (first == kept)
            file->points.items[kept++] = point;
        renumbered[i] = (uint32_t)first;
    }
    file->points.count = kept;
    for (size_t i = 0; i < file->corners.count; i++)
        file->corners.items[i] = renumbered[file->corners.items[i]];
    return TIN_OK;
}

tin_status tin_parser_finish(tin_mesh_parser *parser)
{
    tin_mesh_file *file = parser->file;
    parser->scanner.line = 0;
    file->has_no_faces = file->corners.count == 0;
    if (file->has_no_faces)
        return tin_fail(parser->context, TIN_ERROR_INPUT,
                        "%s: holds no triangles; 'tinsmith build' makes a TIN from points",
                        parser->path);
    TIN_TRY(resolve_corners(parser));
    stand_upright(parser);
    choose_diagonals(parser);
    uint32_t *renumbered = tin_alloc_zeroed(parser->context, file->points.count, sizeof(uint32_t));
    tin_pair_map positions = {0};
    const tin_status status = renumbered ? weld(parser, renumbered, &positions) : TIN_ERROR_MEMORY;
    tin_pair_map_free(&positions);
    tin_free(renumbered);
    return status;
}
