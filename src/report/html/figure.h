/* A picture drawn with cairo and stored in the page. */
#ifndef TIN_REPORT_HTML_FIGURE_H
#define TIN_REPORT_HTML_FIGURE_H

#include <cairo.h>
#include <stdio.h>

#include "base/context.h"

/* Image pixels to one of the page's, so that figures stay sharp on dense screens. */
enum { TIN_FIGURE_SCALE = 2 };

typedef struct {
    cairo_t *cairo; /* in the page's pixels, white at first */
    int width, height;
} tin_figure;

/* Cairo remembers a failure and ignores the calls after it; tin_figure_end reports it. */
tin_figure tin_figure_begin(int width, int height);

/* The same with `scale` in place of TIN_FIGURE_SCALE. */
tin_figure tin_figure_begin_at_scale(int width, int height, int scale);

/* Frees the figure and prints it with its title and caption, which are plain text. A picture too
 * busy for its share of the page's size loses resolution until it fits. */
tin_status tin_figure_end(tin_context *context, tin_figure *figure, FILE *page, const char *title,
                          const char *caption, ...) TIN_PRINTF(5, 6);

/* Colours are 0xRRGGBB. */
void tin_figure_colour(cairo_t *cairo, uint32_t colour);

/* Centred on y. `align` is the share of the text left of x: 0, 0.5 or 1. Returns its width. */
double tin_figure_text(cairo_t *cairo, double x, double y, double align, const char *text);

void tin_figure_line(cairo_t *cairo, double x0, double y0, double x1, double y1);

#endif
