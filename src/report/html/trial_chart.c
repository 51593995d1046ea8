#include "report/html/trial.h"

#include <math.h>

#include "report/html/plot.h"

enum {
    PANELS = 4,
    PANEL_WIDTH = 300,
    PANEL_HEIGHT = 190,
    LEGEND_HEIGHT = 30,
    MAX_ORDER_LABELS = 7
};

typedef struct {
    const char *key, *title, *unit;
    double scale;
    bool from_zero; /* a cost of the run, which has no Delaunay level to compare with */
} panel;

double tin_row_number(const tin_value *row, const char *key)
{
    const tin_value *value = tin_value_find(row, key);
    const bool is_number =
        value && (value->kind == TIN_VALUE_NUMBER || value->kind == TIN_VALUE_COUNT);
    return is_number ? value->number : NAN;
}

/* Okabe and Ito's colours for the colour-blind. Each solver has its own shape too. */
static void set_solver_colour(cairo_t *cairo, size_t solver)
{
    static const uint32_t colours[TIN_MAX_SOLVERS] = {0x0072b2, 0xe69f00, 0x009e73,
                                                      0xcc79a7, 0xd55e00, 0x000000};
    tin_figure_colour(cairo, colours[solver]);
}

/* All but the first are hollow and grow, so that equal results do not hide each other. */
static void draw_marker(cairo_t *cairo, size_t solver, double x, double y)
{
    static const int sides[TIN_MAX_SOLVERS] = {16, 4, 3, 4, 5, 6};
    static const double turns[TIN_MAX_SOLVERS] = {0, 0.125, 0.75, 0, 0.75, 0};
    const double radius = solver == 0 ? 2 : 2.4 + 1.6 * fmin((double)solver, 2.5);
    for (int side = 0; side < sides[solver]; side++) {
        const double angle = 2 * M_PI * (turns[solver] + (double)side / sides[solver]);
        cairo_line_to(cairo, x + radius * cos(angle), y + radius * sin(angle));
    }
    cairo_close_path(cairo);
    set_solver_colour(cairo, solver);
    if (solver == 0)
        cairo_fill(cairo);
    else
        cairo_stroke(cairo);
}

/* Orders stand evenly spaced whatever their values, with infinity set apart. */
static double next_slot(const tin_trial *trial, size_t index, double slot)
{
    if (index == 0 || trial->rows[index].order == trial->rows[index - 1].order)
        return slot;
    return slot + (isinf(trial->rows[index].order) ? 1 + floor(slot / 9) : 1);
}

static double last_slot(const tin_trial *trial)
{
    double slot = 0;
    for (size_t i = 0; i < trial->count; i++)
        slot = next_slot(trial, i, slot);
    return slot;
}

static void draw_order_axis(const tin_plot *plot, const tin_trial *trial)
{
    const double stride = tin_round_step(fmax(last_slot(trial) / MAX_ORDER_LABELS, 1));
    double slot = 0, labelled = -1;
    for (size_t i = 0; i < trial->count; i++) {
        slot = next_slot(trial, i, slot);
        const double order = trial->rows[i].order;
        if (slot == labelled || (!isinf(order) && fmod(slot, stride) != 0))
            continue;
        char label[32];
        snprintf(label, sizeof label, "%.0f", order);
        tin_plot_x_tick(plot, slot, isinf(order) ? "∞" : label);
        labelled = slot;
    }
    tin_plot_x_title(plot, "Order limit", NULL);
}

static void draw_dashed(cairo_t *cairo, double dash, tin_range x, tin_range y)
{
    cairo_set_dash(cairo, &dash, dash > 0, 0);
    tin_figure_line(cairo, x.low, y.low, x.high, y.high);
    cairo_set_dash(cairo, NULL, 0, 0);
}

static void draw_series(const tin_plot *plot, const tin_trial *trial, const panel *shown,
                        size_t solver)
{
    double slot = 0, last_x = NAN, last_y = NAN;
    for (size_t i = 0; i < trial->count; i++) {
        const tin_trial_row *row = &trial->rows[i];
        slot = next_slot(trial, i, slot);
        const double value = shown->scale * tin_row_number(row->values, shown->key);
        if (row->solver != solver || isnan(value))
            continue;
        const double x = tin_plot_x(plot, slot), y = tin_plot_y(plot, value);
        draw_marker(plot->cairo, solver, x, y);
        if (!isnan(last_x))
            draw_dashed(plot->cairo, isinf(row->order) ? 2 : 0, (tin_range){last_x, x},
                        (tin_range){last_y, y});
        last_x = x;
        last_y = y;
    }
}

/* At least a thousandth of the values' size, so that rounding does not look like a trend. */
static tin_range value_range(const tin_trial *trial, const panel *shown)
{
    tin_range range = {INFINITY, -INFINITY};
    for (size_t i = 0; i < trial->count; i++) {
        const double value = shown->scale * tin_row_number(trial->rows[i].values, shown->key);
        range = (tin_range){fmin(range.low, value), fmax(range.high, value)};
    }
    if (!(range.high > 0))
        return (tin_range){0, 1};
    if (shown->from_zero)
        return (tin_range){0, 1.08 * range.high};
    const double margin = fmax(0.08 * (range.high - range.low), 5e-4 * range.high);
    return (tin_range){range.low - margin, range.high + margin};
}

static void draw_delaunay_level(cairo_t *cairo, double left, double right, double y)
{
    tin_figure_colour(cairo, TIN_AXIS_INK);
    draw_dashed(cairo, 4, (tin_range){left, right}, (tin_range){y, y});
}

static void draw_panel(cairo_t *cairo, const tin_trial *trial, const panel *shown, int index)
{
    const double last = last_slot(trial), margin = fmax(0.04 * last, 0.3);
    const tin_plot plot = {.cairo = cairo,
                           .left = index * PANEL_WIDTH + 72,
                           .top = LEGEND_HEIGHT,
                           .width = PANEL_WIDTH - 80,
                           .height = PANEL_HEIGHT,
                           .x = {-margin, last + margin},
                           .y = value_range(trial, shown)};
    tin_plot_rules(&plot);
    const double start = shown->scale * tin_row_number(trial->rows[0].values, shown->key);
    if (!shown->from_zero && trial->rows[0].order == 0 && !isnan(start))
        draw_delaunay_level(cairo, plot.left, plot.left + plot.width, tin_plot_y(&plot, start));
    for (size_t solver = trial->solver_count; solver-- > 0;)
        draw_series(&plot, trial, shown, solver);
    tin_plot_border(&plot);
    draw_order_axis(&plot, trial);
    tin_plot_y_axis(&plot, shown->title, shown->unit);
}

static void draw_legend(cairo_t *cairo, const tin_trial *trial)
{
    const double y = 12;
    double x = 80;
    for (size_t solver = 0; solver < trial->solver_count; solver++) {
        draw_marker(cairo, solver, x, y);
        tin_figure_colour(cairo, TIN_INK);
        x += 42 + tin_figure_text(cairo, x + 12, y, 0, trial->solver_names[solver]);
    }
    if (trial->rows[0].order != 0)
        return;
    draw_delaunay_level(cairo, x - 6, x + 14, y);
    tin_figure_colour(cairo, TIN_INK);
    tin_figure_text(cairo, x + 20, y, 0, "Delaunay");
}

/* Large costs are shown in thousands or millions, to leave room for the axis's title. */
static panel value_panel(const tin_trial *trial, char *unit, size_t size)
{
    static const char *const powers[] = {"", "10³ ", "10⁶ ", "10⁹ ", "10¹² ", "10¹⁵ "};
    panel shown = {"value", trial->title, unit, 1, false};
    size_t power = 0;
    for (; power + 1 < TIN_COUNT_OF(powers) && value_range(trial, &shown).high >= 1e4; power++)
        shown.scale /= 1000;
    snprintf(unit, size, "%s%s", powers[power], trial->value_unit);
    return shown;
}

tin_status tin_html_trial_chart(tin_context *context, const tin_trial *trial, FILE *page)
{
    char unit[2 * sizeof trial->value_unit];
    const panel error = {"rmse", "RMSE", trial->unit, 1, false};
    const panel checkpoint_error = {"checkpoint_rmse", "Checkpoint RMSE", trial->unit, 1, false};
    const panel panels[PANELS] = {
        value_panel(trial, unit, sizeof unit),
        trial->at_checkpoints ? checkpoint_error : error,
        {"aspect_mean", "Mean aspect", "0 is equilateral", 1, false},
        {"seconds", "Processor time", "ms", 1000, true},
    };
    tin_figure figure =
        tin_figure_begin_at_scale(PANELS * PANEL_WIDTH, LEGEND_HEIGHT + PANEL_HEIGHT + 42,
                                  trial->is_one_of_many ? 1 : TIN_FIGURE_SCALE);
    draw_legend(figure.cairo, trial);
    for (int i = 0; i < PANELS; i++)
        draw_panel(figure.cairo, trial, &panels[i], i);
    return tin_figure_end(context, &figure, page, trial->title,
                          "Lower is better. Mind the scales: most do not start at zero.");
}
