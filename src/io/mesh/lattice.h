#ifndef TIN_IO_MESH_LATTICE_H
#define TIN_IO_MESH_LATTICE_H

#include "geom/frame.h"

/* A TIN from a raster is full of exact ties, which rounded map coordinates break at random. If the
 * points (in map coordinates) are cell centres of an upright raster, this changes their frame to
 * that raster's, where the ties are exact again. */
tin_status tin_recover_lattice(tin_context *context, const tin_point_array *points,
                               tin_frame *frame);

#endif
