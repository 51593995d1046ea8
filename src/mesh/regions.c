#include "mesh/regions.h"

#include "geom/segment.h"

static double triangle_area(const tin_surface *surface, uint32_t triangle)
{
    return tin_plan_cross(tin_surface_corner(surface, triangle, 0),
                          tin_surface_corner(surface, triangle, 1),
                          tin_surface_corner(surface, triangle, 2)) /
           2;
}

double tin_surface_plan_area(const tin_surface *surface)
{
    double area = 0;
    for (uint32_t triangle = 0; triangle < surface->mesh.triangle_count; triangle++)
        area += triangle_area(surface, triangle);
    return area;
}

/* Lists the triangles that free edges join to the first member, and returns their number. */
static size_t flood(const tin_mesh *mesh, uint32_t *members, bool *seen)
{
    size_t count = 1;
    seen[members[0]] = true;
    for (size_t i = 0; i < count; i++) {
        for (uint32_t edge = 3 * members[i]; edge < 3 * members[i] + 3; edge++) {
            if (!tin_mesh_is_free(mesh, edge) || seen[mesh->link[edge] / 3])
                continue;
            members[count] = mesh->link[edge] / 3;
            seen[members[count++]] = true;
        }
    }
    return count;
}

static tin_point point_well_inside(const tin_surface *surface, const uint32_t *members,
                                   size_t count)
{
    uint32_t largest = members[0];
    for (size_t i = 1; i < count; i++)
        if (triangle_area(surface, members[i]) > triangle_area(surface, largest))
            largest = members[i];
    const tin_point middle = tin_segment_point(tin_surface_corner(surface, largest, 0),
                                               tin_surface_corner(surface, largest, 1), 0.5);
    return tin_segment_point(&middle, tin_surface_corner(surface, largest, 2), 1.0 / 3);
}

tin_status tin_keep_regions(tin_context *context, tin_surface *surface, tin_region_test keeps,
                            void *data)
{
    tin_mesh *mesh = &surface->mesh;
    uint32_t *members = tin_alloc(context, mesh->triangle_count, sizeof *members);
    bool *seen = tin_alloc_zeroed(context, mesh->triangle_count, sizeof *seen);
    tin_status status = members && seen ? TIN_OK : TIN_ERROR_MEMORY;
    for (uint32_t first = 0; first < mesh->triangle_count && status == TIN_OK; first++) {
        if (seen[first])
            continue;
        members[0] = first;
        const size_t count = flood(mesh, members, seen);
        const tin_point inside = point_well_inside(surface, members, count);
        if (!keeps(data, &inside))
            for (size_t i = 0; i < count; i++)
                tin_mesh_discard(mesh, members[i]);
        status = tin_check_cancel(context);
    }
    tin_free(members);
    tin_free(seen);
    TIN_TRY(status);
    return tin_surface_compact(context, surface);
}
