/* Joins a file's triangles into a surface, and lists what keeps it from being a valid TIN. */
#ifndef TIN_IO_MESH_ASSEMBLE_H
#define TIN_IO_MESH_ASSEMBLE_H

#include "io/mesh/mesh_file.h"
#include "mesh/surface.h"

enum { TIN_MAX_LISTED_FAULTS = 20, TIN_FAULT_SIZE = 200 };

/* Each line says what is wrong and where. Triangles count from 1, in the file's order. */
typedef struct {
    uint64_t count;
    uint64_t flat_triangles; /* without area in plan; they are not in the surface */
    char lines[TIN_MAX_LISTED_FAULTS][TIN_FAULT_SIZE];
} tin_faults;

/* Every triangle is made counter-clockwise, since tools disagree on the direction. If there are
 * faults, the surface can still be measured, sampled and written, but not flipped. It must be
 * empty, and needs freeing even after a failure. */
tin_status tin_assemble(tin_context *context, const tin_mesh_file *file, const tin_frame *frame,
                        tin_surface *surface, tin_faults *faults);

#endif
