/* A TIN: a mesh, its vertices and the frame they are in. */
#ifndef TIN_MESH_SURFACE_H
#define TIN_MESH_SURFACE_H

#include "geom/frame.h"
#include "mesh/mesh.h"

/* Between stages, no triangle is discarded and every vertex is used. All zeros is an empty one. */
typedef struct tin_surface {
    tin_mesh mesh;
    tin_point_array vertices;
    tin_frame frame;
} tin_surface;

static inline const tin_point *tin_surface_origin(const tin_surface *surface, uint32_t edge)
{
    return &surface->vertices.items[surface->mesh.origin[edge]];
}

static inline const tin_point *tin_surface_corner(const tin_surface *surface, uint32_t triangle,
                                                  uint32_t corner)
{
    return tin_surface_origin(surface, 3 * triangle + corner);
}

/* `copy` must be empty, and needs freeing even after a failure. */
tin_status tin_surface_copy(tin_context *context, const tin_surface *surface, tin_surface *copy);

/* Closes discarded triangles' slots and drops the vertices that no triangle uses. */
tin_status tin_surface_compact(tin_context *context, tin_surface *surface);

void tin_surface_free(tin_surface *surface);

#endif
