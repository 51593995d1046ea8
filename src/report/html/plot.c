#include "report/html/plot.h"

#include <math.h>

enum { TICK_LENGTH = 4, LABEL_SIZE = 160, X_TICK_SPACING = 70, Y_TICK_SPACING = 32 };

typedef struct {
    double first, step; /* tick i is at (first + i) * step */
    int count;
} tick_set;

double tin_round_step(double value)
{
    const double power = pow(10, floor(log10(value)));
    const double leading = value / power;
    return power * (leading <= 1 ? 1 : leading <= 2 ? 2 : leading <= 5 ? 5 : 10);
}

static tick_set ticks_of(tin_range range, double pixels, double spacing)
{
    /* Five intervals before rounding leave at least two ticks after it. */
    const double step = tin_round_step((range.high - range.low) / fmax(pixels / spacing, 5));
    const double first = ceil(range.low / step - 1e-9);
    const double count = floor(range.high / step + 1e-9) - first + 1;
    return (tick_set){first, step, count > 0 && count < 100 ? (int)count : 0};
}

static double tick_value(const tick_set *ticks, int index)
{
    return (ticks->first + index) * ticks->step;
}

static void format_tick(char label[LABEL_SIZE], const tick_set *ticks, int index)
{
    const double value = tick_value(ticks, index);
    const int decimals = (int)fmax(0, ceil(-log10(ticks->step) - 1e-9));
    const char *sign = value < 0 ? "−" : "";
    if (decimals > 7 || fabs(value) >= 1e9)
        snprintf(label, LABEL_SIZE, "%s%.7g", sign, fabs(value));
    else
        snprintf(label, LABEL_SIZE, "%s%.*f", sign, decimals, fabs(value));
}

static void draw_title(cairo_t *cairo, const char *title, const char *unit)
{
    char label[LABEL_SIZE];
    snprintf(label, sizeof label, "%s (%s)", title, unit ? unit : "");
    tin_figure_colour(cairo, TIN_INK);
    tin_figure_text(cairo, 0, 0, 0.5, unit ? label : title);
}

void tin_plot_x_tick(const tin_plot *plot, double x, const char *label)
{
    const double at = tin_plot_x(plot, x);
    const double bottom = plot->top + plot->height;
    tin_figure_colour(plot->cairo, TIN_AXIS_INK);
    tin_figure_line(plot->cairo, at, bottom, at, bottom + TICK_LENGTH);
    tin_figure_text(plot->cairo, at, bottom + 13, 0.5, label);
}

void tin_plot_x_title(const tin_plot *plot, const char *title, const char *unit)
{
    cairo_save(plot->cairo);
    cairo_translate(plot->cairo, plot->left + plot->width / 2, plot->top + plot->height + 31);
    draw_title(plot->cairo, title, unit);
    cairo_restore(plot->cairo);
}

void tin_plot_x_axis(const tin_plot *plot, const char *title, const char *unit)
{
    const tick_set ticks = ticks_of(plot->x, plot->width, X_TICK_SPACING);
    for (int i = 0; i < ticks.count; i++) {
        char label[LABEL_SIZE];
        format_tick(label, &ticks, i);
        tin_plot_x_tick(plot, tick_value(&ticks, i), label);
    }
    tin_plot_x_title(plot, title, unit);
}

void tin_plot_y_axis(const tin_plot *plot, const char *title, const char *unit)
{
    cairo_t *cairo = plot->cairo;
    const tick_set ticks = ticks_of(plot->y, plot->height, Y_TICK_SPACING);
    double widest = 0;
    tin_figure_colour(cairo, TIN_AXIS_INK);
    for (int i = 0; i < ticks.count; i++) {
        char label[LABEL_SIZE];
        format_tick(label, &ticks, i);
        const double at = tin_plot_y(plot, tick_value(&ticks, i));
        tin_figure_line(cairo, plot->left - TICK_LENGTH, at, plot->left, at);
        widest = fmax(widest, tin_figure_text(cairo, plot->left - 7, at, 1, label));
    }
    cairo_save(cairo);
    cairo_translate(cairo, fmax(plot->left - widest - 18, 7), plot->top + plot->height / 2);
    cairo_rotate(cairo, -M_PI / 2);
    draw_title(cairo, title, unit);
    cairo_restore(cairo);
}

void tin_plot_rules(const tin_plot *plot)
{
    const tick_set ticks = ticks_of(plot->y, plot->height, Y_TICK_SPACING);
    tin_figure_colour(plot->cairo, TIN_RULE_INK);
    for (int i = 0; i < ticks.count; i++) {
        const double at = tin_plot_y(plot, tick_value(&ticks, i));
        tin_figure_line(plot->cairo, plot->left, at, plot->left + plot->width, at);
    }
}

void tin_plot_border(const tin_plot *plot)
{
    tin_figure_colour(plot->cairo, TIN_AXIS_INK);
    cairo_rectangle(plot->cairo, plot->left, plot->top, plot->width, plot->height);
    cairo_stroke(plot->cairo);
}
