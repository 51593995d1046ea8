/* One surface of a LandXML file. Faces marked invisible are outside its boundary, and left out. */
#include <stdio.h>

#include "io/landxml_header.h"
#include "io/mesh/parser.h"
#include "io/text.h"
#include "io/xml.h"

typedef struct {
    tin_mesh_parser *parser;
    tin_landxml_header header;
    tin_name_list names;
    int matches; /* surfaces that could be the one asked for */
    bool in_chosen_surface;
    double id;
    bool is_hidden;
} landxml_file;

static void start_surface(landxml_file *xml, const char *name)
{
    tin_mesh_parser *parser = xml->parser;
    const char *wanted = parser->location.layer;
    tin_name_list_add(&xml->names, name);
    xml->in_chosen_surface = (!wanted || strcmp(name, wanted) == 0) && ++xml->matches == 1;
    if (xml->in_chosen_surface)
        snprintf(parser->file->layer, sizeof parser->file->layer, "%s", name);
}

static const char *attribute(const char **attributes, const char *name)
{
    const char *value = tin_xml_attribute(attributes, name);
    return value ? value : "";
}

static tin_status start_element(void *data, const char *name, const char **attributes)
{
    landxml_file *xml = data;
    if (strcmp(name, "Surface") == 0)
        start_surface(xml, attribute(attributes, "name"));
    else if (strcmp(name, "F") == 0)
        xml->is_hidden = tin_is_listed(attribute(attributes, "i"), "1 true");
    else if (strcmp(name, "P") == 0 &&
             tin_scan_numbers(attribute(attributes, "id"), &xml->id, 1) < 1)
        xml->id = NAN;
    return tin_landxml_header_note(xml->parser->context, xml->parser->path, &xml->header, name,
                                   attributes);
}

static tin_status end_element(void *data, const char *name, const char *text, unsigned long line)
{
    landxml_file *xml = data;
    tin_mesh_parser *parser = xml->parser;
    if (strcmp(name, "Surface") == 0)
        xml->in_chosen_surface = false;
    const bool is_point = strcmp(name, "P") == 0;
    if (!xml->in_chosen_surface || (!is_point && (strcmp(name, "F") != 0 || xml->is_hidden)))
        return TIN_OK;
    parser->scanner.line = line;
    double numbers[4];
    const int count = tin_scan_numbers(text, numbers, 4);
    if (!is_point)
        return tin_parser_add_face(parser, numbers, count < 0 ? 0 : (size_t)count);
    if (count != 3)
        return tin_parser_fail(parser, "a point needs a northing, an easting and a height");
    return tin_parser_add_vertex_with_id(parser, xml->id,
                                         (tin_point){numbers[1], numbers[0], numbers[2]});
}

static tin_status check_choice(const landxml_file *xml)
{
    const tin_mesh_parser *parser = xml->parser;
    if (xml->matches > 1)
        return tin_fail(parser->context, TIN_ERROR_INPUT,
                        "%s: holds %d surfaces (%s); name one with --layer", parser->path,
                        xml->names.count, xml->names.text);
    if (xml->matches == 1 || xml->names.count == 0)
        return TIN_OK;
    parser->file->has_no_faces = true;
    return tin_fail(parser->context, TIN_ERROR_INPUT,
                    "%s: has no surface named '%s'; give --layer one of %s", parser->path,
                    parser->location.layer, xml->names.text);
}

tin_status tin_parse_landxml_surface(tin_mesh_parser *parser)
{
    parser->has_ids = true;
    landxml_file xml = {.parser = parser};
    const tin_xml_handler handler = {start_element, end_element, &xml};
    const tin_status status =
        tin_xml_parse(parser->context, parser->path, parser->location.source, &handler);
    const tin_georef_source declared = tin_landxml_header_source(&xml.header, parser->path);
    parser->crs = declared.crs ? OSRClone(declared.crs) : NULL;
    parser->xy_unit = declared.xy_unit;
    snprintf(parser->z_unit, sizeof parser->z_unit, "%s", declared.z_unit ? declared.z_unit : "");
    tin_landxml_header_free(&xml.header);
    return status == TIN_OK ? check_choice(&xml) : status;
}
