/* Each Delaunay edge is dual to a stretch of its bisector. A cell is the convex hull of the ends of
 * those stretches within the box, and of the box's corners that are nearest to its vertex. */
#include "delaunay/voronoi.h"

#include "geom/expansion.h"
#include "geom/hull.h"
#include "geom/segment.h"

typedef struct {
    tin_context *context;
    const tin_surface *surface;
    const tin_box *extent;
    uint32_t *leaving; /* an edge from each vertex: the border's, if there is one */
    uint32_t corner_owners[4];
    tin_point_array ends, ring;
    tin_index_array hull;
} diagram;

/* Measured from the widest corner, where the least cancels. */
static tin_point circumcentre(const tin_surface *surface, uint32_t triangle)
{
    uint32_t longest = 3 * triangle;
    double length = 0;
    for (uint32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const double own = tin_plan_distance(tin_surface_origin(surface, edge),
                                             tin_surface_origin(surface, tin_edge_next(edge)));
        longest = own > length ? edge : longest;
        length = fmax(own, length);
    }
    const tin_point *a = tin_surface_origin(surface, longest);
    const tin_point *b = tin_surface_origin(surface, tin_edge_next(longest));
    const tin_point *c = tin_surface_origin(surface, tin_edge_previous(longest));
    const double ax = a->x - c->x;
    const double ay = a->y - c->y;
    const double bx = b->x - c->x;
    const double by = b->y - c->y;
    const double a_lift = ax * ax + ay * ay;
    const double b_lift = bx * bx + by * by;
    const double rounded = ax * by - ay * bx;
    const double divisor =
        2 * (rounded > 1e-3 * (a_lift + b_lift) ? rounded : tin_exact_area(a, b, c));
    return (tin_point){c->x + (a_lift * by - b_lift * ay) / divisor,
                       c->y + (b_lift * ax - a_lift * bx) / divisor, 0};
}

/* Puts a point where a line leaves the box exactly on the nearest side. */
static tin_point onto_side(const tin_box *box, tin_point point)
{
    point = tin_box_clamp(box, point);
    const double x = point.x - box->west < box->east - point.x ? box->west : box->east;
    const double y = point.y - box->south < box->north - point.y ? box->south : box->north;
    return fabs(x - point.x) < fabs(y - point.y) ? (tin_point){x, point.y, 0}
                                                 : (tin_point){point.x, y, 0};
}

/* Works from the lower half-edge, so that both cells get the same bits. */
static tin_status add_dual_ends(diagram *cells, uint32_t edge)
{
    const tin_surface *surface = cells->surface;
    const uint32_t twin = tin_mesh_twin(&surface->mesh, edge);
    const uint32_t sides[2] = {twin < edge ? edge : twin, twin < edge ? twin : edge};
    const tin_point *a = tin_surface_origin(surface, sides[1]);
    const tin_point *b = tin_surface_origin(surface, tin_edge_next(sides[1]));
    const tin_point middle = tin_segment_point(a, b, 0.5);
    const double x = a->y - b->y; /* along the bisector, from the right side to the left */
    const double y = b->x - a->x;
    double box_ends[2] = {-INFINITY, INFINITY};
    (void)tin_box_clip_line(cells->extent, &middle, x, y, &box_ends[0], &box_ends[1]);
    tin_point centres[2] = {middle, middle};
    double reach[2] = {-INFINITY, INFINITY};
    for (int i = sides[0] == TIN_NONE; i < 2; i++) {
        centres[i] = circumcentre(surface, sides[i] / 3);
        reach[i] =
            ((centres[i].x - middle.x) * x + (centres[i].y - middle.y) * y) / (x * x + y * y);
    }
    for (int i = 0; i < 2; i++) {
        const double at = box_ends[i];
        if (reach[i] >= box_ends[0] && reach[i] <= box_ends[1])
            TIN_TRY(TIN_ARRAY_PUSH(cells->context, &cells->ends,
                                   tin_box_clamp(cells->extent, centres[i])));
        else if (reach[0] <= at && at <= reach[1])
            TIN_TRY(TIN_ARRAY_PUSH(
                cells->context, &cells->ends,
                onto_side(cells->extent, (tin_point){middle.x + at * x, middle.y + at * y, 0})));
    }
    return TIN_OK;
}

static tin_status outline_cell(diagram *cells, uint32_t vertex)
{
    const tin_mesh *mesh = &cells->surface->mesh;
    cells->ends.count = cells->ring.count = cells->hull.count = 0;
    uint32_t edge = cells->leaving[vertex];
    do {
        TIN_TRY(add_dual_ends(cells, edge));
        if (tin_mesh_is_border(mesh, tin_edge_previous(edge)))
            TIN_TRY(add_dual_ends(cells, tin_edge_previous(edge)));
        edge = tin_mesh_turn_left(mesh, edge);
    } while (edge != TIN_NONE && edge != cells->leaving[vertex]);
    for (int corner = 0; corner < 4; corner++)
        if (cells->corner_owners[corner] == vertex)
            TIN_TRY(TIN_ARRAY_PUSH(cells->context, &cells->ends,
                                   tin_box_corner(cells->extent, corner)));
    TIN_TRY(tin_convex_hull(cells->context, cells->ends.items, cells->ends.count, &cells->hull));
    for (size_t i = 0; i < cells->hull.count; i++) {
        tin_point corner = cells->ends.items[cells->hull.items[i]];
        corner.z = cells->surface->vertices.items[vertex].z;
        TIN_TRY(TIN_ARRAY_PUSH(cells->context, &cells->ring, corner));
    }
    return TIN_OK;
}

/* By the side of their bisector, since distances from afar to two close vertices round alike. */
static bool is_nearer(const tin_point *a, const tin_point *b, const tin_point *point)
{
    const tin_point middle = tin_segment_point(a, b, 0.5);
    return (a->x - b->x) * (point->x - middle.x) + (a->y - b->y) * (point->y - middle.y) > 0;
}

static uint32_t nearest_vertex(const tin_point_array *vertices, tin_point point)
{
    uint32_t nearest = 0;
    for (uint32_t i = 1; i < vertices->count; i++)
        if (is_nearer(&vertices->items[i], &vertices->items[nearest], &point))
            nearest = i;
    return nearest;
}

static tin_status give_cells(diagram *cells, tin_cell_receiver receive, void *data)
{
    const tin_mesh *mesh = &cells->surface->mesh;
    const tin_point_array *vertices = &cells->surface->vertices;
    TIN_TRY(tin_resize(cells->context, &cells->leaving, vertices->count, sizeof *cells->leaving));
    for (int only_border = 0; only_border < 2; only_border++)
        for (uint32_t edge = 0; edge < tin_mesh_edge_count(mesh); edge++)
            if (!only_border || tin_mesh_is_border(mesh, edge))
                cells->leaving[mesh->origin[edge]] = edge;
    for (int corner = 0; corner < 4; corner++)
        cells->corner_owners[corner] =
            nearest_vertex(vertices, tin_box_corner(cells->extent, corner));
    for (uint32_t vertex = 0; vertex < vertices->count; vertex++) {
        TIN_TRY(tin_check_cancel(cells->context));
        TIN_TRY(outline_cell(cells, vertex));
        if (cells->ring.count >= 3)
            TIN_TRY(receive(data, vertex, cells->ring.items, cells->ring.count));
    }
    return TIN_OK;
}

tin_status tin_voronoi_cells(tin_context *context, const tin_surface *delaunay,
                             const tin_box *extent, tin_cell_receiver receive, void *data)
{
    diagram cells = {.context = context, .surface = delaunay, .extent = extent};
    const tin_status status = give_cells(&cells, receive, data);
    tin_free(cells.leaving);
    tin_free(cells.ends.items);
    tin_free(cells.ring.items);
    tin_free(cells.hull.items);
    return status;
}
