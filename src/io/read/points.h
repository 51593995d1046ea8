/* The readers of points. Each adds them in map coordinates, and sets the format and the georef. */
#ifndef TIN_IO_READ_POINTS_H
#define TIN_IO_READ_POINTS_H

#include "io/read/reader.h"
#include "io/read/text_stream.h"
#include "io/read/vector.h"

/* The mesh counts six half-edges a vertex in 32 bits. */
enum { TIN_MAX_POINTS = 700000000 };

tin_status tin_points_read_table(tin_opening *opening, tin_text_stream *stream);

/* An array of [x, y, z] arrays. */
bool tin_is_json_array(const tin_text_stream *stream);
tin_status tin_points_read_json(tin_opening *opening, tin_text_stream *stream);

bool tin_is_landxml(const tin_text_stream *stream);
tin_status tin_points_read_landxml(tin_opening *opening);

/* These close the dataset. A spatial table is text with a column of WKT. */
tin_status tin_points_read_dataset(tin_opening *opening, GDALDatasetH dataset);
tin_status tin_points_read_spatial_table(tin_opening *opening);

/* A layer without geometry, such as a spreadsheet's, read as its text would be. */
tin_status tin_points_read_sheet(tin_opening *opening, tin_vector *vector);

tin_status tin_points_make_room(tin_opening *opening);

/* z is NaN for no height. */
static inline tin_status tin_points_add(tin_opening *opening, tin_point point)
{
    tin_point_array *points = &opening->reader->points;
    if (points->count == points->capacity)
        TIN_TRY(tin_points_make_room(opening));
    points->items[points->count++] = point;
    return TIN_OK;
}

/* Names the point just added, if names are wanted. */
tin_status tin_points_name_last(tin_opening *opening, const char *name);
void tin_points_forget_names(tin_reader *reader);

/* Sets the georef of a format that has no CRS: from a .prj beside it, or the columns' names. */
tin_status tin_points_place_text(tin_opening *opening, tin_georef_source declared,
                                 bool is_named_degrees);

/* Makes a raster of points that fill a lattice, and leaves others as they are. */
tin_status tin_points_adopt_lattice(tin_opening *opening);

/* Drops the points without a height, and finds the bounds of the rest. */
tin_status tin_points_finish(tin_opening *opening);

#endif
