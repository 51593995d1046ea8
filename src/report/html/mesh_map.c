/* The mesh over a hillshade: of the raster if there is one, else of the TIN's own facets. */
#include "report/html/map.h"

enum {
    MESH_INK = 0x00407a,
    WINDOW_INK = 0xe69f00,
    EDGES_PER_STROKE = 256, /* cairo slows down on long paths */
    CLOSE_UP_VERTICES = 700,
    CLOSE_UP_FROM = 4 * CLOSE_UP_VERTICES
};

typedef struct {
    double east, north; /* rise over run */
} gradient;

typedef struct {
    const tin_grid *grid;
    int cells; /* along a block's side */
    double exaggeration;
} relief;

/* The gradient that rises by u.z along u and by v.z along v, both in map units. */
static gradient gradient_of(const tin_frame *frame, tin_point u, tin_point v)
{
    const double scale = frame->height_metres / (u.x * v.y - u.y * v.x);
    return (gradient){scale * (u.z * v.y - v.z * u.y) / frame->east_metres,
                      scale * (v.z * u.x - u.z * v.x) / frame->north_metres};
}

static gradient facet_gradient(const tin_surface *surface, uint32_t triangle, double *weight)
{
    tin_point corners[3];
    for (uint32_t i = 0; i < 3; i++)
        corners[i] =
            tin_frame_plan_to_map(&surface->frame, *tin_surface_corner(surface, triangle, i));
    tin_point sides[2];
    for (int i = 0; i < 2; i++)
        sides[i] = (tin_point){corners[i + 1].x - corners[0].x, corners[i + 1].y - corners[0].y,
                               corners[i + 1].z - corners[0].z};
    *weight = fabs(sides[0].x * sides[1].y - sides[0].y * sides[1].x);
    return *weight > 0 ? gradient_of(&surface->frame, sides[0], sides[1]) : (gradient){0, 0};
}

/* Gentle ground is stretched upward until its relief shows. */
static double exaggeration_of(const tin_surface *surface)
{
    double slope_sum = 0, weight_sum = 0;
    for (uint32_t triangle = 0; triangle < surface->mesh.triangle_count; triangle++) {
        double weight;
        const gradient slope = facet_gradient(surface, triangle, &weight);
        slope_sum += weight * hypot(slope.east, slope.north);
        weight_sum += weight;
    }
    const double wanted = 0.2 * weight_sum / slope_sum;
    return wanted > 1 ? tin_round_step(fmin(wanted, 100)) : 1;
}

/* Lit from the north-west, 45 degrees up, and kept pale so that lines show on it. */
static uint32_t shade_of(gradient slope, double exaggeration)
{
    const double east = slope.east * exaggeration, north = slope.north * exaggeration;
    const double light = (0.5 * east - 0.5 * north + M_SQRT1_2) / hypot(1, hypot(east, north));
    return 0x010101U * (uint32_t)(70 + 185 * fmin(fmax(light, 0), 1));
}

/* Per cell; one-sided beside nodata. */
static double rise(const relief *ground, int column, int row, int east, int north)
{
    const double here = tin_grid_height(ground->grid, column, row);
    const double after = tin_grid_height(ground->grid, column + east, row + north) - here;
    const double before = here - tin_grid_height(ground->grid, column - east, row - north);
    if (isnan(before))
        return isnan(after) ? 0 : after / ground->cells;
    return (isnan(after) ? before : (before + after) / 2) / ground->cells;
}

static uint32_t block_shade(const void *data, int block_column, int block_row)
{
    const relief *ground = data;
    const int cells = ground->cells;
    const int column = block_column * cells + (cells - 1) / 2;
    const int row = block_row * cells + (cells - 1) / 2;
    if (isnan(tin_grid_height(ground->grid, column, row)))
        return 0;
    const tin_frame *frame = &ground->grid->frame;
    const tin_point u = {frame->to_map[1], frame->to_map[4], rise(ground, column, row, cells, 0)};
    const tin_point v = {frame->to_map[2], frame->to_map[5], rise(ground, column, row, 0, cells)};
    return 0xff000000U | shade_of(gradient_of(frame, u, v), ground->exaggeration);
}

/* The blocks under the map, with a margin. */
typedef struct {
    relief ground;
    int first_column, first_row; /* in blocks */
} relief_window;

static uint32_t window_shade(const void *data, int column, int row)
{
    const relief_window *window = data;
    return block_shade(&window->ground, window->first_column + column, window->first_row + row);
}

static void shade_grid(const tin_map *map, const tin_grid *grid, double exaggeration)
{
    const tin_box view = {map->plot.x.low, map->plot.y.low, map->plot.x.high, map->plot.y.high};
    tin_box seen = tin_box_empty();
    for (int corner = 0; corner < 4; corner++) {
        const tin_point cell = tin_grid_position(
            grid, tin_frame_map_to_plan(&grid->frame, tin_box_corner(&view, corner)));
        tin_box_add(&seen, &(tin_point){fmin(fmax(cell.x, 0), grid->width),
                                        fmin(fmax(cell.y, 0), grid->height), 0});
    }
    const double across = seen.east - seen.west, up = seen.north - seen.south;
    const int cells = 1 + (int)(fmax(across, up) / (1.5 * TIN_FIGURE_SCALE * TIN_MAP_WIDTH));
    const relief_window window = {
        {grid, cells, exaggeration}, (int)seen.west / cells - 1, (int)seen.south / cells - 1};
    tin_blocks blocks = tin_blocks_of_grid(grid, cells);
    blocks.columns = (int)across / cells + 4;
    blocks.rows = (int)up / cells + 4;
    cairo_matrix_translate(&blocks.to_map, window.first_column, window.first_row);
    tin_map_paint(map, &blocks, CAIRO_FILTER_BILINEAR, window_shade, &window);
}

/* Puts a triangle's corners in the figure, and says whether it may show. */
static bool place_triangle(const tin_map *map, uint32_t triangle, tin_point corners[3])
{
    for (uint32_t i = 0; i < 3; i++)
        corners[i] = tin_map_place(map, *tin_surface_corner(map->subject->surface, triangle, i));
    const tin_box box = tin_box_of(corners, 3);
    return tin_boxes_meet(&box, &(tin_box){0, 0, map->figure.width, map->figure.height});
}

/* This and the next stop early on a cancellation, which tin_figure_end then returns. */
static void shade_facets(tin_context *context, const tin_map *map, double exaggeration)
{
    cairo_t *cairo = map->plot.cairo;
    const tin_surface *surface = map->subject->surface;
    /* Smoothed edges would leave seams between neighbours. */
    cairo_set_antialias(cairo, CAIRO_ANTIALIAS_NONE);
    for (uint32_t triangle = 0; triangle < surface->mesh.triangle_count; triangle++) {
        if (tin_check_cancel(context) != TIN_OK)
            break;
        tin_point corners[3];
        if (!place_triangle(map, triangle, corners))
            continue;
        double weight;
        tin_figure_colour(cairo,
                          shade_of(facet_gradient(surface, triangle, &weight), exaggeration));
        for (int i = 0; i < 3; i++)
            cairo_line_to(cairo, corners[i].x, corners[i].y);
        cairo_fill(cairo);
    }
    cairo_set_antialias(cairo, CAIRO_ANTIALIAS_DEFAULT);
}

/* Lines thin as they crowd, so that a fine mesh shows as a tint that follows its density. */
static void stroke_edges(tin_context *context, const tin_map *map, double triangles_shown)
{
    cairo_t *cairo = map->plot.cairo;
    const tin_mesh *mesh = &map->subject->surface->mesh;
    const double spacing = sqrt(map->plot.width * map->plot.height / triangles_shown);
    cairo_set_line_width(cairo, fmin(fmax(spacing / 18, 0.04), 0.7));
    tin_figure_colour(cairo, MESH_INK);
    int pending = 0;
    for (uint32_t triangle = 0; triangle < mesh->triangle_count; triangle++) {
        if (tin_check_cancel(context) != TIN_OK)
            break;
        tin_point corners[3];
        if (!place_triangle(map, triangle, corners))
            continue;
        for (uint32_t i = 0; i < 3; i++) {
            if (tin_mesh_twin(mesh, 3 * triangle + i) < 3 * triangle)
                continue;
            cairo_move_to(cairo, corners[i].x, corners[i].y);
            cairo_line_to(cairo, corners[(i + 1) % 3].x, corners[(i + 1) % 3].y);
            if (++pending % EDGES_PER_STROKE == 0)
                cairo_stroke(cairo);
        }
    }
    cairo_stroke(cairo);
}

/* Returns the heights' exaggeration. */
static double draw_mesh(tin_context *context, const tin_map *map, double triangles_shown)
{
    const double exaggeration = exaggeration_of(map->subject->surface);
    if (map->subject->grid)
        shade_grid(map, map->subject->grid, exaggeration);
    else
        shade_facets(context, map, exaggeration);
    stroke_edges(context, map, triangles_shown);
    return exaggeration;
}

/* In metres, along the axis where they lie farther apart. */
static double box_distance(const tin_frame *frame, tin_point plan, tin_point map)
{
    const tin_point point = tin_frame_plan_to_map(frame, plan);
    return fmax(fabs(point.x - map.x) * frame->east_metres,
                fabs(point.y - map.y) * frame->north_metres);
}

/* The vertex nearest the extent's middle: that itself may lie off a ribbon or in a lake. */
static tin_point central_vertex(const tin_surface *surface, tin_box extent)
{
    const tin_point middle = {(extent.west + extent.east) / 2, (extent.south + extent.north) / 2,
                              0};
    size_t nearest = 0;
    double least = INFINITY;
    for (size_t i = 0; i < surface->vertices.count; i++) {
        const double distance = box_distance(&surface->frame, surface->vertices.items[i], middle);
        if (distance < least) {
            least = distance;
            nearest = i;
        }
    }
    return tin_frame_plan_to_map(&surface->frame, surface->vertices.items[nearest]);
}

/* A square with few enough vertices to tell apart. */
static tin_box close_up_extent(const tin_surface *surface)
{
    const tin_frame *frame = &surface->frame;
    const tin_box whole = tin_surface_extent(surface);
    const tin_point centre = central_vertex(surface, whole);
    double reach = fmax((whole.east - whole.west) * frame->east_metres,
                        (whole.north - whole.south) * frame->north_metres);
    for (int round = 0; round < 40; round++) {
        size_t inside = 0;
        for (size_t i = 0; i < surface->vertices.count; i++)
            inside += box_distance(frame, surface->vertices.items[i], centre) <= reach;
        if (inside <= CLOSE_UP_VERTICES)
            break;
        reach *= fmax(0.95 * sqrt(CLOSE_UP_VERTICES / (double)inside), 0.4);
    }
    const double across = reach / frame->east_metres, up = reach / frame->north_metres;
    return (tin_box){centre.x - across, centre.y - up, centre.x + across, centre.y + up};
}

static void mark_window(const tin_plot *plot, tin_box window)
{
    const double left = tin_plot_x(plot, window.west), top = tin_plot_y(plot, window.north);
    cairo_rectangle(plot->cairo, left, top, tin_plot_x(plot, window.east) - left,
                    tin_plot_y(plot, window.south) - top);
    cairo_set_line_width(plot->cairo, 2);
    tin_figure_colour(plot->cairo, WINDOW_INK);
    cairo_stroke(plot->cairo);
}

tin_status tin_html_mesh_map(tin_context *context, const tin_report_subject *subject, FILE *page)
{
    const tin_surface *surface = subject->surface;
    tin_map map = tin_map_begin(subject, tin_surface_extent(surface), 0);
    const double exaggeration = draw_mesh(context, &map, surface->mesh.triangle_count);
    if (surface->vertices.count >= CLOSE_UP_FROM)
        mark_window(&map.plot, close_up_extent(surface));
    tin_map_axes(&map);
    char stretch[64] = "";
    if (exaggeration > 1)
        snprintf(stretch, sizeof stretch, ", with heights exaggerated %g times", exaggeration);
    return tin_figure_end(context, &map.figure, page, "Mesh",
                          "The triangles over a hillshade of the %s, lit from the north-west%s.",
                          subject->grid ? "raster" : "TIN", stretch);
}

tin_status tin_html_close_up(tin_context *context, const tin_report_subject *subject, FILE *page)
{
    if (subject->surface->vertices.count < CLOSE_UP_FROM)
        return TIN_OK;
    tin_map map = tin_map_begin(subject, close_up_extent(subject->surface), 0);
    draw_mesh(context, &map, 2 * CLOSE_UP_VERTICES);
    tin_map_axes(&map);
    return tin_figure_end(context, &map.figure, page, "Close-up",
                          "The square marked on the whole mesh.");
}
