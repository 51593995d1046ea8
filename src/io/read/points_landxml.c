/* The survey points of a LandXML file, or the points of one of its surfaces. */
#include "io/landxml_header.h"
#include "io/read/points.h"
#include "io/text.h"
#include "io/xml.h"

enum { XML_HEAD_SIZE = 1 << 14 };

typedef struct {
    tin_opening *opening;
    const char *wanted; /* a group or a surface; NULL for every group */
    tin_landxml_header header;
    tin_name_list groups, surfaces;
    int group_depth, wanted_depth; /* of CgPoints, which nest; 0 outside */
    bool in_surface, is_found;
    tin_point_array surface_points; /* of the wanted surface, else the first */
    char surface_name[128];
    char point_name[2 * TIN_MAX_POINT_NAME];
} landxml_points;

bool tin_is_landxml(const tin_text_stream *stream)
{
    const char *start = stream->at + strspn(stream->at, " \t\r\n");
    const char *root = *start == '<' ? strstr(start, "LandXML") : NULL;
    for (; root && root - start < XML_HEAD_SIZE; root = strstr(root + 1, "LandXML"))
        if (root[-1] == '<' || root[-1] == ':')
            return true;
    return false;
}

static void start_part(landxml_points *xml, bool is_group, const char *name)
{
    const bool is_wanted = xml->wanted && strcmp(name, xml->wanted) == 0;
    xml->is_found = xml->is_found || is_wanted;
    if (is_group) {
        xml->group_depth++;
        if (is_wanted && xml->wanted_depth == 0)
            xml->wanted_depth = xml->group_depth;
        if (*name)
            tin_name_list_add(&xml->groups, name);
        return;
    }
    tin_name_list_add(&xml->surfaces, name);
    xml->in_surface = xml->wanted ? is_wanted : xml->surfaces.count == 1;
    if (xml->in_surface)
        TIN_SET_TEXT(xml->surface_name, "%s", name);
}

static tin_status start_element(void *data, const char *name, const char **attributes)
{
    landxml_points *xml = data;
    const bool is_group = strcmp(name, "CgPoints") == 0;
    if (is_group || strcmp(name, "Surface") == 0) {
        const char *own = tin_xml_attribute(attributes, "name");
        start_part(xml, is_group, own ? own : "");
    }
    if (strcmp(name, "CgPoint") == 0) {
        const char *own = tin_xml_attribute(attributes, "name");
        TIN_SET_TEXT(xml->point_name, "%s", own ? own : "");
    }
    return tin_landxml_header_note(xml->opening->context, xml->opening->path, &xml->header, name,
                                   attributes);
}

static tin_status end_element(void *data, const char *name, const char *text, unsigned long line)
{
    landxml_points *xml = data;
    if (strcmp(name, "CgPoints") == 0 && xml->group_depth-- == xml->wanted_depth)
        xml->wanted_depth = 0;
    if (strcmp(name, "Surface") == 0)
        xml->in_surface = false;
    const bool is_surveyed = strcmp(name, "CgPoint") == 0 && (!xml->wanted || xml->wanted_depth);
    if (!is_surveyed && !(xml->in_surface && strcmp(name, "P") == 0))
        return TIN_OK;
    double numbers[3] = {0, 0, NAN};
    const int count = tin_scan_numbers(text, numbers, 3);
    if (count == 0 && is_surveyed) /* it refers to a point given elsewhere */
        return TIN_OK;
    if (count < 2)
        return tin_fail(xml->opening->context, TIN_ERROR_INPUT,
                        "%s: line %lu: a point needs a northing, an easting and a height; mend it",
                        xml->opening->path, line);
    const tin_point point = {numbers[1], numbers[0], numbers[2]};
    if (!is_surveyed)
        return TIN_ARRAY_PUSH(xml->opening->context, &xml->surface_points, point);
    TIN_TRY(tin_points_add(xml->opening, point));
    return tin_points_name_last(xml->opening, xml->point_name);
}

/* Parcel corners and the like are written at height 0. */
static bool has_terrain(const tin_point_array *points)
{
    for (size_t i = 0; i < points->count; i++)
        if (points->items[i].z != 0 && !isnan(points->items[i].z))
            return true;
    return false;
}

static tin_status choose_points(landxml_points *xml)
{
    tin_opening *opening = xml->opening;
    tin_reader *reader = opening->reader;
    if (xml->wanted && !xml->is_found)
        return tin_fail(
            opening->context, TIN_ERROR_INPUT,
            "%s: it has no point group or surface '%s'; %s%s%s%s", opening->path, xml->wanted,
            xml->groups.count + xml->surfaces.count ? "give --layer one of " : "leave out --layer",
            xml->groups.text, xml->groups.count && xml->surfaces.count ? ", " : "",
            xml->surfaces.text);
    if (xml->wanted)
        TIN_SET_TEXT(reader->info.layer, "%s", xml->wanted);
    if (has_terrain(&reader->points) || xml->surface_points.count == 0) {
        if (!xml->wanted && xml->surfaces.count > 0)
            tin_warn(opening->context,
                     "%s: reading its survey points; for a surface's, give --layer one of %s",
                     opening->path, xml->surfaces.text);
        return TIN_OK;
    }
    if (!xml->wanted && xml->surfaces.count > 1)
        return tin_fail(opening->context, TIN_ERROR_INPUT,
                        "%s: it has no survey points with heights, but %d surfaces (%s); name one "
                        "with --layer",
                        opening->path, xml->surfaces.count, xml->surfaces.text);
    TIN_SET_TEXT(reader->info.layer, "%s", xml->surface_name);
    const tin_point_array surveyed = reader->points;
    reader->points = xml->surface_points;
    xml->surface_points = surveyed;
    tin_points_forget_names(reader);
    return TIN_OK;
}

static tin_status read_points(landxml_points *xml)
{
    tin_opening *opening = xml->opening;
    TIN_SET_TEXT(opening->reader->info.format, "LandXML");
    TIN_TRY(tin_opening_refuse_columns(opening));
    const tin_xml_handler handler = {start_element, end_element, xml};
    TIN_TRY(
        tin_xml_parse(opening->context, opening->path, opening->reader->location.source, &handler));
    TIN_TRY(choose_points(xml));
    return tin_opening_set_georef(opening, tin_landxml_header_source(&xml->header, opening->path));
}

tin_status tin_points_read_landxml(tin_opening *opening)
{
    landxml_points xml = {.opening = opening, .wanted = opening->reader->location.layer};
    const tin_status status = read_points(&xml);
    tin_landxml_header_free(&xml.header);
    tin_free(xml.surface_points.items);
    return status;
}
