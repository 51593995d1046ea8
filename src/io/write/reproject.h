#ifndef TIN_IO_WRITE_REPROJECT_H
#define TIN_IO_WRITE_REPROJECT_H

#include "io/write/stream.h"

/* Moves the map coordinates of the piece in hand into the output's CRS, and fills
 * `reprojected_mesh` with triangles that are all counter-clockwise there. */
tin_status tin_reproject_piece(tin_stream *stream);

#endif
