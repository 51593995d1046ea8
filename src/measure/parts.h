/* A TIN's cells in parts that threads can share, each cell in just one. A part is a run of
 * triangles and the run of vertices with the same numbers. Cells at vertices are taken apart from
 * the triangles, since a border vertex may belong to none of its triangles by the scanner's rule,
 * or to several. */
#ifndef TIN_MEASURE_PARTS_H
#define TIN_MEASURE_PARTS_H

#include "mesh/surface.h"
#include "terrain/scan.h"

enum { TIN_PART_SIZE = 256 };

static inline size_t tin_part_count(const tin_surface *surface)
{
    const size_t triangles = surface->mesh.triangle_count;
    const size_t longer = triangles > surface->vertices.count ? triangles : surface->vertices.count;
    return (longer + TIN_PART_SIZE - 1) / TIN_PART_SIZE;
}

static inline uint32_t tin_part_start(size_t part)
{
    return (uint32_t)part * TIN_PART_SIZE;
}

/* `count` is the number of triangles, or of vertices. */
static inline uint32_t tin_part_end(size_t part, size_t count)
{
    return tin_part_start(part + 1) < count ? tin_part_start(part + 1) : (uint32_t)count;
}

static inline unsigned tin_part_rule(const tin_mesh *mesh, uint32_t triangle)
{
    unsigned rule = TIN_SCAN_WITHOUT_CORNERS;
    for (uint32_t side = 0; side < 3; side++)
        rule |= (unsigned)tin_mesh_is_border(mesh, 3 * triangle + side) << side;
    return rule;
}

static inline void tin_visit_triangle(const tin_surface *surface, const tin_grid *grid,
                                      uint32_t triangle, tin_cell_visitor visitor, void *data)
{
    tin_scan_visit(grid, tin_surface_corner(surface, triangle, 0),
                   tin_surface_corner(surface, triangle, 1),
                   tin_surface_corner(surface, triangle, 2),
                   tin_part_rule(&surface->mesh, triangle), visitor, data);
}

static inline void tin_visit_vertices(const tin_surface *surface, const tin_grid *grid, size_t part,
                                      tin_cell_visitor visitor, void *data)
{
    const uint32_t end = tin_part_end(part, surface->vertices.count);
    for (uint32_t vertex = tin_part_start(part); vertex < end; vertex++) {
        const tin_point *point = &surface->vertices.items[vertex];
        tin_cell cell;
        if (!tin_grid_cell_of(grid, point, &cell.column, &cell.row))
            continue;
        const double error = point->z - tin_grid_height(grid, cell.column, cell.row);
        visitor(data, cell.column, cell.row, 1, &error);
    }
}

#endif
