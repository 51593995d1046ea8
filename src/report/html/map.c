#include "report/html/map.h"

enum { MAP_TOP = 8, MIN_HEIGHT = 170, MAX_HEIGHT = 600, AXIS_HEIGHT = 44, BACKGROUND = 0xe3e7ec };

tin_box tin_surface_extent(const tin_surface *surface)
{
    tin_box extent = tin_box_empty();
    for (size_t i = 0; i < surface->vertices.count; i++) {
        const tin_point point = tin_frame_plan_to_map(&surface->frame, surface->vertices.items[i]);
        tin_box_add(&extent, &point);
    }
    return extent;
}

tin_blocks tin_blocks_of_grid(const tin_grid *grid, int cells)
{
    tin_blocks blocks = {.columns = (grid->width + cells - 1) / cells,
                         .rows = (grid->height + cells - 1) / cells};
    const double *to_map = grid->frame.to_map;
    cairo_matrix_init(&blocks.to_map, to_map[1], to_map[4], to_map[2], to_map[5], to_map[0],
                      to_map[3]);
    cairo_matrix_translate(&blocks.to_map, grid->first_column - 0.5, grid->first_row - 0.5);
    cairo_matrix_scale(&blocks.to_map, cells, cells);
    return blocks;
}

static tin_range centred(double low, double high, double length)
{
    const double middle = (low + high) / 2;
    return (tin_range){middle - length / 2, middle + length / 2};
}

tin_map tin_map_begin(const tin_report_subject *subject, tin_box extent, int footer)
{
    const tin_frame *frame = &subject->surface->frame;
    const double across = (extent.east - extent.west) * frame->east_metres;
    const double up = (extent.north - extent.south) * frame->north_metres;
    const int height = (int)fmin(fmax(TIN_MAP_WIDTH * up / across, MIN_HEIGHT), MAX_HEIGHT);
    const double pixel_metres = 1.02 * fmax(across / TIN_MAP_WIDTH, up / height);

    const tin_figure figure =
        tin_figure_begin(TIN_MAP_FIGURE_WIDTH, MAP_TOP + height + AXIS_HEIGHT + footer);
    const tin_plot plot = {
        .cairo = figure.cairo,
        .left = TIN_MAP_LEFT,
        .top = MAP_TOP,
        .width = TIN_MAP_WIDTH,
        .height = height,
        .x = centred(extent.west, extent.east, TIN_MAP_WIDTH * pixel_metres / frame->east_metres),
        .y = centred(extent.south, extent.north, height * pixel_metres / frame->north_metres),
    };
    cairo_save(plot.cairo);
    cairo_rectangle(plot.cairo, plot.left, plot.top, plot.width, plot.height);
    cairo_clip(plot.cairo);
    tin_figure_colour(plot.cairo, BACKGROUND);
    cairo_paint(plot.cairo);
    return (tin_map){figure, plot, subject};
}

tin_point tin_map_place(const tin_map *map, tin_point plan)
{
    const tin_point point = tin_frame_plan_to_map(&map->subject->surface->frame, plan);
    return (tin_point){tin_plot_x(&map->plot, point.x), tin_plot_y(&map->plot, point.y), point.z};
}

void tin_map_paint(const tin_map *map, const tin_blocks *blocks, cairo_filter_t filter,
                   tin_block_colour colour, const void *data)
{
    cairo_surface_t *image =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, blocks->columns, blocks->rows);
    unsigned char *bytes = cairo_image_surface_get_data(image);
    const size_t stride = (size_t)cairo_image_surface_get_stride(image);
    for (int row = 0; bytes && row < blocks->rows; row++) {
        uint32_t *pixels = (uint32_t *)(bytes + (size_t)row * stride);
        for (int column = 0; column < blocks->columns; column++)
            pixels[column] = colour(data, column, row);
    }
    cairo_surface_mark_dirty(image);

    const tin_plot *plot = &map->plot;
    cairo_matrix_t to_figure;
    cairo_matrix_init_translate(&to_figure, plot->left, plot->top);
    cairo_matrix_scale(&to_figure, plot->width / (plot->x.high - plot->x.low),
                       -plot->height / (plot->y.high - plot->y.low));
    cairo_matrix_translate(&to_figure, -plot->x.low, -plot->y.high);
    cairo_matrix_multiply(&to_figure, &blocks->to_map, &to_figure);

    cairo_save(plot->cairo);
    cairo_transform(plot->cairo, &to_figure);
    cairo_set_source_surface(plot->cairo, image, 0, 0);
    cairo_pattern_set_filter(cairo_get_source(plot->cairo), filter);
    cairo_paint(plot->cairo);
    cairo_restore(plot->cairo);
    cairo_surface_destroy(image);
}

static const char *unit_of_length(double metres)
{
    static const struct {
        double metres;
        const char *name;
    } units[] = {{1, "m"}, {0.3048, "ft"}, {1200.0 / 3937, "US survey ft"}, {1000, "km"}};
    for (size_t i = 0; i < TIN_COUNT_OF(units); i++) {
        if (fabs(metres / units[i].metres - 1) < 1e-7)
            return units[i].name;
    }
    return "map units";
}

void tin_map_axes(const tin_map *map)
{
    const double metres = map->subject->surface->frame.north_metres;
    /* A degree of latitude is 110.6 to 111.7 km, and no unit of length comes near that. */
    const bool in_degrees = metres > 110000 && metres < 112000;
    const char *unit = in_degrees ? "°" : unit_of_length(metres);
    cairo_restore(map->plot.cairo);
    tin_plot_border(&map->plot);
    tin_plot_x_axis(&map->plot, in_degrees ? "Longitude" : "Easting", unit);
    tin_plot_y_axis(&map->plot, in_degrees ? "Latitude" : "Northing", unit);
}
