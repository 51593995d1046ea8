/* A rectangle of a figure with two labelled axes. */
#ifndef TIN_REPORT_HTML_PLOT_H
#define TIN_REPORT_HTML_PLOT_H

#include "report/html/figure.h"

enum { TIN_INK = 0x1d2733, TIN_AXIS_INK = 0x566272, TIN_RULE_INK = 0xe4e7eb };

typedef struct {
    double low, high;
} tin_range;

typedef struct {
    cairo_t *cairo;
    double left, top, width, height;
    tin_range x, y;
} tin_plot;

static inline double tin_plot_x(const tin_plot *plot, double x)
{
    return plot->left + plot->width * (x - plot->x.low) / (plot->x.high - plot->x.low);
}

static inline double tin_plot_y(const tin_plot *plot, double y)
{
    return plot->top + plot->height * (plot->y.high - y) / (plot->y.high - plot->y.low);
}

/* The least of 1, 2 and 5 times a power of ten that is at least `value`. */
double tin_round_step(double value);

/* Round numbers along the bottom or the left, and the title with its unit, which may be NULL. */
void tin_plot_x_axis(const tin_plot *plot, const char *title, const char *unit);
void tin_plot_y_axis(const tin_plot *plot, const char *title, const char *unit);

/* The parts of an x axis, for one that is not numbered evenly. */
void tin_plot_x_tick(const tin_plot *plot, double x, const char *label);
void tin_plot_x_title(const tin_plot *plot, const char *title, const char *unit);

/* Faint lines at the y axis's numbers; draw them before the data. */
void tin_plot_rules(const tin_plot *plot);

void tin_plot_border(const tin_plot *plot);

#endif
