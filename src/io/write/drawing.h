/* LandXML and DXF have one unit for all three axes, so heights take that of x and y. */
#ifndef TIN_IO_WRITE_DRAWING_H
#define TIN_IO_WRITE_DRAWING_H

#include "io/write/format.h"

typedef struct {
    const char *name; /* as in io/units.h */
    const char *landxml_name;
    bool is_metric;
    uint64_t dxf_code;
} tin_drawing_unit;

typedef struct {
    tin_sink *sink;
    const char *name;
    const tin_drawing_unit *unit;
    double height_scale;
} tin_drawing;

/* Fills in the unit and the scale, and warns if heights change. */
tin_status tin_drawing_choose_unit(const tin_stream *stream, tin_drawing *drawing);

#endif
