/* The 2DM mesh of SMS, TUFLOW and QGIS. */
#include "io/mesh/parser.h"
#include "io/text.h"

/* In quadratic elements, every second node is the middle of an edge. */
static const struct {
    const char *card;
    int corners, step;
} ELEMENTS[] = {{"e3t", 3, 1}, {"e4q", 4, 1}, {"e6t", 3, 2}, {"e8q", 4, 2}, {"e9q", 4, 2}};

static tin_status read_card(tin_mesh_parser *parser, const char *card, char *cursor)
{
    double numbers[9];
    if (tin_is_listed(card, "nd")) {
        if (!tin_take_numbers(&cursor, numbers, 4))
            return tin_parser_fail(parser, "a node needs an id and three numbers");
        return tin_parser_add_vertex_with_id(parser, numbers[0],
                                             (tin_point){numbers[1], numbers[2], numbers[3]});
    }
    for (size_t i = 0; i < TIN_COUNT_OF(ELEMENTS); i++) {
        if (!tin_is_listed(card, ELEMENTS[i].card))
            continue;
        if (!tin_take_numbers(&cursor, numbers, 1 + ELEMENTS[i].corners * ELEMENTS[i].step))
            return tin_parser_fail(parser, "an element has too few nodes");
        double corners[4] = {0};
        for (int corner = 0; corner < ELEMENTS[i].corners; corner++)
            corners[corner] = numbers[1 + corner * ELEMENTS[i].step];
        return tin_parser_add_face(parser, corners, ELEMENTS[i].corners);
    }
    return TIN_OK;
}

tin_status tin_parse_2dm(tin_mesh_parser *parser)
{
    parser->has_ids = true;
    for (bool begun = false;;) {
        char *cursor;
        TIN_TRY(tin_scan_line(&parser->scanner, &cursor));
        if (!cursor)
            return TIN_OK;
        const char *card = tin_take_word(&cursor);
        if (!*card || *card == '#')
            continue;
        if (!begun && !tin_is_listed(card, "mesh2d"))
            return tin_parser_fail(parser, "a 2DM file starts with MESH2D");
        begun = true;
        TIN_TRY(read_card(parser, card, cursor));
    }
}
