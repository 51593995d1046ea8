/* The error map and the histogram, which share one colour scale. */
#include "report/html/error_field.h"

enum { LEGEND_HEIGHT = 62, LEVELS_EACH_WAY = 20 };

/* Blue to red through white, which differ in every common kind of colour blindness. Few levels
 * keep the picture's file small. */
static uint32_t error_colour(double error, double limit)
{
    static const double stops[5][3] = {
        {16, 70, 140}, {104, 170, 214}, {255, 255, 255}, {240, 142, 92}, {150, 20, 24}};
    const double share = round(LEVELS_EACH_WAY * fmin(fmax(error / limit, -1), 1));
    const double position = 2 + 2 * share / LEVELS_EACH_WAY;
    const int stop = position < 4 ? (int)position : 3;
    uint32_t colour = 0;
    for (int channel = 0; channel < 3; channel++) {
        const double from = stops[stop][channel], to = stops[stop + 1][channel];
        colour = colour << 8 | (uint32_t)lround(from + (to - from) * (position - stop));
    }
    return colour;
}

static uint32_t block_colour(const void *data, int column, int row)
{
    const tin_error_field *field = data;
    const double error = field->block_worst[(size_t)row * (size_t)field->blocks.columns + column];
    return isnan(error) ? 0 : 0xff000000U | error_colour(error, field->limit);
}

static void draw_legend(const tin_plot *map, double limit, const char *unit)
{
    cairo_t *cairo = map->cairo;
    const tin_plot bar = {.cairo = cairo,
                          .left = map->left + 50,
                          .top = map->top + map->height + 52,
                          .width = map->width - 100,
                          .height = 12,
                          .x = {-limit, limit}};
    for (int x = 0; x < (int)bar.width; x++) {
        tin_figure_colour(cairo, error_colour(2 * (x + 0.5) / bar.width - 1, 1));
        cairo_rectangle(cairo, bar.left + x, bar.top, 1, bar.height);
        cairo_fill(cairo);
    }
    tin_plot_border(&bar);
    tin_figure_text(cairo, bar.left - 8, bar.top + bar.height / 2, 1, "TIN too low");
    tin_figure_text(cairo, bar.left + bar.width + 8, bar.top + bar.height / 2, 0, "too high");
    tin_plot_x_axis(&bar, "Error", unit);
}

static void draw_ring(cairo_t *cairo, tin_point centre)
{
    cairo_arc(cairo, centre.x, centre.y, 8, 0, 2 * M_PI);
    tin_figure_colour(cairo, 0xffffff);
    cairo_set_line_width(cairo, 4);
    cairo_stroke_preserve(cairo);
    tin_figure_colour(cairo, 0x000000);
    cairo_set_line_width(cairo, 1.8);
    cairo_stroke(cairo);
}

tin_status tin_html_error_map(tin_context *context, const tin_report_subject *subject,
                              const tin_error_field *field, const char *unit, FILE *page)
{
    tin_map map = tin_map_begin(subject, tin_surface_extent(subject->surface), LEGEND_HEIGHT);
    tin_map_paint(&map, &field->blocks, CAIRO_FILTER_NEAREST, block_colour, field);
    draw_ring(map.plot.cairo, tin_map_place(&map, field->worst));
    tin_map_axes(&map);
    draw_legend(&map.plot, field->limit, unit);

    char blocks[96] = "";
    if (field->block_cells == 0)
        snprintf(blocks, sizeof blocks, " Each square shows the worst of its points.");
    else if (field->block_cells > 1)
        snprintf(blocks, sizeof blocks, " Each pixel shows the worst of %d × %d cells.",
                 field->block_cells, field->block_cells);
    return tin_figure_end(context, &map.figure, page, "Error map",
                          "The TIN's height minus the terrain's. The ring marks the largest error,"
                          " %+.3g %s.%s",
                          field->worst.z, unit, blocks);
}

tin_status tin_html_histogram(tin_context *context, const tin_error_field *field, const char *unit,
                              FILE *page)
{
    const double percent = 100 / (double)field->count;
    double tallest = 1;
    for (int bin = 0; bin < TIN_ERROR_BINS; bin++)
        tallest = fmax(tallest, (double)field->bins[bin]);

    tin_figure figure = tin_figure_begin(TIN_MAP_FIGURE_WIDTH, 400);
    const tin_plot plot = {.cairo = figure.cairo,
                           .left = TIN_MAP_LEFT,
                           .top = 8,
                           .width = TIN_MAP_WIDTH,
                           .height = figure.height - 52,
                           .x = {-field->limit, field->limit},
                           .y = {0, 1.05 * percent * tallest}};
    tin_plot_rules(&plot);
    const double width = plot.width / TIN_ERROR_BINS;
    cairo_set_line_width(plot.cairo, 0.5);
    for (int bin = 0; bin < TIN_ERROR_BINS; bin++) {
        const double top = tin_plot_y(&plot, percent * (double)field->bins[bin]);
        cairo_rectangle(plot.cairo, plot.left + bin * width, top, width,
                        plot.top + plot.height - top);
        tin_figure_colour(plot.cairo, error_colour((2.0 * bin + 1) / TIN_ERROR_BINS - 1, 1));
        cairo_fill_preserve(plot.cairo);
        tin_figure_colour(plot.cairo, TIN_AXIS_INK);
        cairo_stroke(plot.cairo);
    }
    cairo_set_line_width(plot.cairo, 1);
    tin_plot_border(&plot);
    tin_plot_x_axis(&plot, "Error", unit);
    tin_plot_y_axis(&plot, field->block_cells ? "Share of cells" : "Share of points", "%");

    char beyond[64] = "";
    if (field->beyond_limit)
        snprintf(beyond, sizeof beyond, " Another %.2g%% lie beyond the axis.",
                 percent * (double)field->beyond_limit);
    return tin_figure_end(context, &figure, page, "Error histogram", "Bins are %.2g %s wide.%s",
                          2 * field->limit / TIN_ERROR_BINS, unit, beyond);
}
