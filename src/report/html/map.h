/* Figures in map coordinates, north up, with a metre as long eastward as northward. */
#ifndef TIN_REPORT_HTML_MAP_H
#define TIN_REPORT_HTML_MAP_H

#include "geom/box.h"
#include "report/formats.h"
#include "report/html/plot.h"

enum { TIN_MAP_FIGURE_WIDTH = 578, TIN_MAP_WIDTH = 470, TIN_MAP_LEFT = 84 };

typedef struct {
    tin_figure figure;
    tin_plot plot;
    const tin_report_subject *subject;
} tin_map;

/* Blocks of ground, as the pixels of a picture. */
typedef struct {
    int columns, rows;
    cairo_matrix_t to_map; /* from a position in blocks */
} tin_blocks;

/* The colour of a block, as 0xAARRGGBB: opaque, or 0 for nothing. */
typedef uint32_t (*tin_block_colour)(const void *data, int column, int row);

/* In map coordinates, as every box here is. */
tin_box tin_surface_extent(const tin_surface *surface);

/* Each block is `cells` by `cells` of the grid. */
tin_blocks tin_blocks_of_grid(const tin_grid *grid, int cells);

/* Starts a figure with `footer` free pixels under the axes, clipped to the map. */
tin_map tin_map_begin(const tin_report_subject *subject, tin_box extent, int footer);

/* A plan position's place in the figure. */
tin_point tin_map_place(const tin_map *map, tin_point plan);

void tin_map_paint(const tin_map *map, const tin_blocks *blocks, cairo_filter_t filter,
                   tin_block_colour colour, const void *data);

/* Ends the clipping and draws the axes. */
void tin_map_axes(const tin_map *map);

/* The figures of a subject with a surface. A coarse mesh gets no close-up. */
tin_status tin_html_mesh_map(tin_context *context, const tin_report_subject *subject, FILE *page);
tin_status tin_html_close_up(tin_context *context, const tin_report_subject *subject, FILE *page);

#endif
