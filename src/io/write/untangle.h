#ifndef TIN_IO_WRITE_UNTANGLE_H
#define TIN_IO_WRITE_UNTANGLE_H

#include "io/write/stream.h"

/* If a triangle of the piece in hand is not counter-clockwise in the output's coordinates, points
 * the stream's `mesh` at a mended copy. */
tin_status tin_untangle_piece(tin_stream *stream);

#endif
