/* Reads the triangles of a TIN that any tool wrote. Nothing is assumed about how they fit together:
 * see assemble.h. */
#ifndef TIN_IO_MESH_MESH_FILE_H
#define TIN_IO_MESH_MESH_FILE_H

#include "io/read/input.h"

/* All zeros is an empty one. */
typedef struct {
    const char *path; /* the caller's */
    char format[64];  /* for people */
    char layer[256];  /* the layer or surface that was chosen, if the format has them */
    char *file;       /* the path, without any layer or archive member */
    tin_georef georef;

    tin_point_array points;  /* map coordinates, finite; no two are the same on all three axes */
    tin_index_array corners; /* three for each triangle, in the file's order and direction */
    size_t unused_points;    /* that no triangle has; they are left out */

    bool has_no_faces; /* the reason for a failure: it may still be a file of points */
} tin_mesh_file;

/* Of the options, `crs`, `z_unit` and `layer` apply. `file` must be empty, and needs freeing even
 * after a failure. */
tin_status tin_mesh_file_read(tin_context *context, const char *path,
                              const tin_read_options *options, tin_mesh_file *file);

void tin_mesh_file_free(tin_mesh_file *file);

#endif
