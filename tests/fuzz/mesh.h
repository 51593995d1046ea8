/* The body of the targets for TIN formats: whatever is read must also assemble soundly. */
#ifndef TIN_TESTS_FUZZ_MESH_H
#define TIN_TESTS_FUZZ_MESH_H

#include <stdlib.h>

#include <cpl_vsi.h>

#include "fuzz/fuzz.h"
#include "io/mesh/assemble.h"
#include "io/mesh/lattice.h"

static inline void assemble_soundly(tin_context *context, const tin_mesh_file *file)
{
    tin_frame frame = tin_frame_of_points(1, 1, 1);
    tin_surface surface = {0};
    tin_faults faults;
    if (tin_recover_lattice(context, &file->points, &frame) != TIN_OK ||
        tin_assemble(context, file, &frame, &surface, &faults) != TIN_OK ||
        surface.mesh.triangle_count + faults.flat_triangles != file->corners.count / 3)
        abort();
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(&surface.mesh); edge++) {
        const uint32_t twin = tin_mesh_twin(&surface.mesh, edge);
        if (surface.mesh.origin[edge] >= surface.vertices.count ||
            (twin != TIN_NONE && tin_mesh_twin(&surface.mesh, twin) != edge))
            abort();
    }
    tin_surface_free(&surface);
}

/* `path` is in /vsimem/, and its extension picks the parser. */
static inline int fuzz_mesh(const char *path, const uint8_t *bytes, size_t size)
{
    VSIFCloseL(VSIFileFromMemBuffer(path, (GByte *)bytes, size, false));
    tin_context *context = tin_context_create();
    tin_context_set_threads(context, 1);
    tin_mesh_file file = {0};
    if (tin_mesh_file_read(context, path, &(tin_read_options){0}, &file) == TIN_OK)
        assemble_soundly(context, &file);
    else if (strncmp(tin_context_error(context), path, strlen(path)) != 0)
        abort();
    tin_mesh_file_free(&file);
    tin_context_free(context);
    VSIUnlink(path);
    return 0;
}

#endif
