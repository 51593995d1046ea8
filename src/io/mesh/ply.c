/* PLY, as text or in either byte order. Counts in the header reserve no memory, so a false one only
 * runs into the end of the file. */
#include "io/mesh/parser.h"
#include "io/text.h"

enum { MAX_ELEMENTS = 32, MAX_PROPERTIES = 256, MAX_HEADER_LINES = 10000 };

typedef struct {
    const char *names;
    int size;
    enum { UNSIGNED, SIGNED, REAL } kind;
} ply_type;

static const ply_type TYPES[] = {
    {"char int8", 1, SIGNED},       {"uchar uint8", 1, UNSIGNED}, {"short int16", 2, SIGNED},
    {"ushort uint16", 2, UNSIGNED}, {"int int32", 4, SIGNED},     {"uint uint32", 4, UNSIGNED},
    {"int64", 8, SIGNED},           {"uint64", 8, UNSIGNED},      {"float float32", 4, REAL},
    {"double float64", 8, REAL},
};

typedef enum { ROLE_X, ROLE_Y, ROLE_Z, ROLE_CORNERS, ROLE_NONE } ply_role;

typedef struct {
    const ply_type *type;
    const ply_type *count_type; /* NULL unless it is a list */
    ply_role role;
} ply_property;

typedef struct {
    enum { OTHER, VERTEX, FACE } kind;
    uint64_t count;
    int first_property, property_count;
    unsigned roles; /* a bit for each that it has */
} ply_element;

typedef struct {
    tin_mesh_parser *parser;
    enum { UNDECLARED, TEXT, LITTLE_ENDIAN_BYTES, BIG_ENDIAN_BYTES } encoding;
    ply_element elements[MAX_ELEMENTS];
    ply_property properties[MAX_PROPERTIES];
    int element_count, property_count;
    char *cursor; /* in the current line of text */
} ply_file;

static const ply_type *type_named(const char *name)
{
    for (size_t i = 0; i < TIN_COUNT_OF(TYPES); i++)
        if (tin_is_listed(name, TYPES[i].names))
            return &TYPES[i];
    return NULL;
}

static bool is_count(double number)
{
    return number >= 0 && number <= UINT32_MAX && number == floor(number);
}

static tin_status declare_element(ply_file *ply, char *cursor)
{
    const char *name = tin_take_word(&cursor);
    double count;
    if (!tin_take_numbers(&cursor, &count, 1) || !is_count(count))
        return tin_parser_fail(ply->parser, "an element's count is not a whole number below 2^32");
    if (ply->element_count == MAX_ELEMENTS)
        return tin_parser_fail(ply->parser, "it has more than 32 kinds of element");
    ply_element *element = &ply->elements[ply->element_count++];
    *element = (ply_element){.count = (uint64_t)count, .first_property = ply->property_count};
    if (tin_is_listed(name, "vertex"))
        element->kind = VERTEX;
    else if (tin_is_listed(name, "face"))
        element->kind = FACE;
    else if (tin_is_listed(name, "tristrips") && count > 0)
        return tin_parser_fail(ply->parser, "it has triangle strips in place of faces");
    return TIN_OK;
}

static ply_role role_of(const ply_element *element, const char *name, bool is_list)
{
    static const char *const axes[] = {"x", "y", "z"};
    for (ply_role axis = ROLE_X; axis <= ROLE_Z; axis++)
        if (element->kind == VERTEX && !is_list && tin_is_listed(name, axes[axis]))
            return axis;
    return element->kind == FACE && is_list && tin_is_listed(name, "vertex_indices vertex_index")
               ? ROLE_CORNERS
               : ROLE_NONE;
}

static tin_status declare_property(ply_file *ply, char *cursor)
{
    if (ply->element_count == 0)
        return tin_parser_fail(ply->parser, "a property comes before any element");
    if (ply->property_count == MAX_PROPERTIES)
        return tin_parser_fail(ply->parser, "it has more than 256 properties");
    ply_element *element = &ply->elements[ply->element_count - 1];
    ply_property *property = &ply->properties[ply->property_count++];
    const char *word = tin_take_word(&cursor);
    const bool is_list = strcmp(word, "list") == 0;
    property->count_type = is_list ? type_named(tin_take_word(&cursor)) : NULL;
    property->type = type_named(is_list ? tin_take_word(&cursor) : word);
    if (!property->type || (is_list && !property->count_type))
        return tin_parser_fail(ply->parser, "a property has an unknown type");
    property->role = role_of(element, tin_take_word(&cursor), is_list);
    element->roles |= 1U << property->role;
    element->property_count++;
    return TIN_OK;
}

static void declare_encoding(ply_file *ply, const char *name)
{
    if (strcmp(name, "ascii") == 0)
        ply->encoding = TEXT;
    else if (strcmp(name, "binary_little_endian") == 0)
        ply->encoding = LITTLE_ENDIAN_BYTES;
    else if (strcmp(name, "binary_big_endian") == 0)
        ply->encoding = BIG_ENDIAN_BYTES;
}

static tin_status read_header(ply_file *ply)
{
    tin_mesh_parser *parser = ply->parser;
    for (int line = 0; line < MAX_HEADER_LINES; line++) {
        char *cursor;
        TIN_TRY(tin_scan_line(&parser->scanner, &cursor));
        if (!cursor)
            break;
        const char *keyword = tin_take_word(&cursor);
        if (line == 0 && !tin_is_listed(keyword, "ply"))
            return tin_parser_fail(parser, "a PLY file starts with 'ply'");
        if (strcmp(keyword, "format") == 0)
            declare_encoding(ply, tin_take_word(&cursor));
        else if (strcmp(keyword, "element") == 0)
            TIN_TRY(declare_element(ply, cursor));
        else if (strcmp(keyword, "property") == 0)
            TIN_TRY(declare_property(ply, cursor));
        else if (strcmp(keyword, "comment") == 0)
            tin_parser_note_comment(parser, cursor);
        else if (strcmp(keyword, "end_header") == 0)
            return ply->encoding ? TIN_OK : tin_parser_fail(parser, "it names no known format");
    }
    return tin_parser_fail(parser, "its header does not end");
}

static double decode(const ply_type *type, const char *bytes, bool is_big_endian)
{
    uint64_t bits = 0;
    for (int i = 0; i < type->size; i++)
        bits = bits << 8 | (unsigned char)bytes[is_big_endian ? i : type->size - 1 - i];
    if (type->kind != REAL) {
        const double range = ldexp(1, 8 * type->size);
        return type->kind == SIGNED && bits >= range / 2 ? bits - range : bits;
    }
    const union {
        uint32_t bits;
        float value;
    } single = {(uint32_t)bits};
    const union {
        uint64_t bits;
        double value;
    } twice = {bits};
    return type->size == 4 ? single.value : twice.value;
}

static tin_status ends_early(const ply_file *ply)
{
    return tin_parser_fail(ply->parser, "it ends before all that its header lists");
}

/* Text that is no number, such as "nan" in a property that is not used, gives NaN. */
static tin_status read_value(ply_file *ply, const ply_type *type, double *value)
{
    *value = NAN;
    if (ply->encoding == TEXT) {
        const char *word = tin_take_word(&ply->cursor);
        if (!tin_word_is_number(word, value))
            *value = NAN;
        return *word ? TIN_OK : tin_parser_fail(ply->parser, "it has too few values");
    }
    const char *bytes;
    TIN_TRY(tin_scan_bytes(&ply->parser->scanner, type->size, &bytes));
    if (!bytes)
        return ends_early(ply);
    *value = decode(type, bytes, ply->encoding == BIG_ENDIAN_BYTES);
    return TIN_OK;
}

static tin_status read_list(ply_file *ply, const ply_property *property)
{
    double count;
    TIN_TRY(read_value(ply, property->count_type, &count));
    if (!is_count(count))
        return tin_parser_fail(ply->parser, "a list's length is not a whole number");
    double corners[4] = {0};
    for (size_t i = 0; i < (size_t)count; i++)
        TIN_TRY(read_value(ply, property->type, &corners[i % 4]));
    return property->role == ROLE_CORNERS ? tin_parser_add_face(ply->parser, corners, (size_t)count)
                                          : TIN_OK;
}

static tin_status start_text_record(ply_file *ply)
{
    do {
        TIN_TRY(tin_scan_line(&ply->parser->scanner, &ply->cursor));
        if (!ply->cursor)
            return ends_early(ply);
    } while (ply->cursor[strspn(ply->cursor, " \t\r")] == '\0');
    return TIN_OK;
}

static tin_status read_record(ply_file *ply, const ply_element *element)
{
    if (ply->encoding == TEXT)
        TIN_TRY(start_text_record(ply));
    double values[ROLE_NONE + 1] = {0};
    for (int i = 0; i < element->property_count; i++) {
        const ply_property *property = &ply->properties[element->first_property + i];
        TIN_TRY(property->count_type ? read_list(ply, property)
                                     : read_value(ply, property->type, &values[property->role]));
    }
    if (element->kind != VERTEX)
        return TIN_OK;
    return tin_parser_add_vertex(ply->parser,
                                 (tin_point){values[ROLE_X], values[ROLE_Y], values[ROLE_Z]});
}

tin_status tin_parse_ply(tin_mesh_parser *parser)
{
    static const unsigned needed[] = {
        [VERTEX] = 1U << ROLE_X | 1U << ROLE_Y | 1U << ROLE_Z, [FACE] = 1U << ROLE_CORNERS};
    ply_file ply = {.parser = parser};
    TIN_TRY(read_header(&ply));
    for (int i = 0; i < ply.element_count; i++) {
        const ply_element *element = &ply.elements[i];
        if (element->count > 0 && (needed[element->kind] & ~element->roles))
            return tin_parser_fail(parser, element->kind == VERTEX
                                               ? "its vertices lack x, y or z"
                                               : "its faces lack vertex_indices");
        for (uint64_t record = 0; element->property_count > 0 && record < element->count; record++)
            TIN_TRY(read_record(&ply, element));
    }
    return TIN_OK;
}
