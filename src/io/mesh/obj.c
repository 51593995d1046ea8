/* Wavefront OBJ. The comments that io/write/obj.c leaves put it back on the map. */
#include "io/mesh/parser.h"

typedef struct {
    double origin[3], metres[3];
} placement;

static tin_status read_comment(tin_mesh_parser *parser, char *comment, placement *place)
{
    comment += strspn(comment, " ");
    const bool is_origin = strncmp(comment, "origin:", 7) == 0;
    if (!is_origin && strncmp(comment, "metres_per_unit:", 16) != 0) {
        tin_parser_note_comment(parser, comment);
        return TIN_OK;
    }
    tin_take_word(&comment);
    double values[3];
    if (!tin_take_numbers(&comment, values, 3))
        return TIN_OK;
    if (!is_origin && !(values[0] > 0 && values[1] > 0 && values[2] > 0))
        return tin_parser_fail(parser, "metres_per_unit is not positive");
    parser->may_be_y_up = false;
    memcpy(is_origin ? place->origin : place->metres, values, sizeof values);
    return TIN_OK;
}

static tin_status read_vertex(tin_mesh_parser *parser, char *cursor, const placement *place)
{
    double v[3];
    if (!tin_take_numbers(&cursor, v, 3))
        return tin_parser_fail(parser, "a vertex needs three numbers");
    for (int axis = 0; axis < 3; axis++)
        v[axis] = place->origin[axis] + v[axis] / place->metres[axis];
    return tin_parser_add_vertex(parser, (tin_point){v[0], v[1], v[2]});
}

/* A corner is "vertex/texture/normal". Vertices count from 1, or back from the latest. */
static tin_status read_face(tin_mesh_parser *parser, char *cursor)
{
    double corners[4] = {0};
    size_t count = 0;
    for (char *word; *(word = tin_take_word(&cursor)) && *word != '#'; count++) {
        word[strcspn(word, "/")] = '\0';
        double number;
        if (!tin_word_is_number(word, &number))
            return tin_parser_fail(parser, "a face's corner is not a number");
        corners[count % 4] = number < 0 ? (double)parser->file->points.count + number : number - 1;
    }
    return tin_parser_add_face(parser, corners, count);
}

tin_status tin_parse_obj(tin_mesh_parser *parser)
{
    placement place = {.metres = {1, 1, 1}};
    parser->may_be_y_up = true;
    for (;;) {
        char *cursor;
        TIN_TRY(tin_scan_line(&parser->scanner, &cursor));
        if (!cursor)
            return TIN_OK;
        const char *keyword = tin_take_word(&cursor);
        if (strcmp(keyword, "v") == 0)
            TIN_TRY(read_vertex(parser, cursor, &place));
        else if (strcmp(keyword, "f") == 0)
            TIN_TRY(read_face(parser, cursor));
        else if (strcmp(keyword, "#") == 0 && parser->file->points.count == 0)
            TIN_TRY(read_comment(parser, cursor, &place));
    }
}
