#include "io/write/drawing.h"

#include "io/units.h"

/* Older programs lack DXF's code for the survey foot. */
static const tin_drawing_unit UNITS[] = {
    {"m", "meter", true, 6},
    {"ft", "foot", false, 2},
    {"us-ft", "USSurveyFoot", false, 2},
    {"mm", "millimeter", true, 4},
    {"cm", "centimeter", true, 5},
    {"km", "kilometer", true, 7},
};

tin_status tin_drawing_choose_unit(const tin_stream *stream, tin_drawing *drawing)
{
    const tin_georef *georef = stream->georef;
    const tin_unit *unit = tin_unit_of_length(georef->xy_metres > 0 ? georef->xy_metres : 1);
    drawing->unit = NULL;
    for (size_t i = 0; unit && i < TIN_COUNT_OF(UNITS); i++)
        if (strcmp(UNITS[i].name, unit->name) == 0)
            drawing->unit = &UNITS[i];
    if (!drawing->unit)
        return tin_fail(stream->context, TIN_ERROR_OUTPUT,
                        "%s: the format has no unit of %g m; use --to-crs with a CRS in metres or "
                        "feet",
                        stream->path, georef->xy_metres);
    drawing->height_scale = stream->metres.z / unit->metres;
    if (fabs(drawing->height_scale - 1) > 1e-3)
        tin_warn(stream->context,
                 "%s: heights are converted from %s to %s, since the format has one unit for all "
                 "axes",
                 stream->path, georef->z_unit, unit->name);
    return TIN_OK;
}
