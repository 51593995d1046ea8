#include "report/html/error_field.h"

#include "measure/error.h"
#include "mesh/locate.h"

enum { MAX_BLOCKS = 720, MIN_POINT_BLOCKS = 80 }; /* along the longer side */

/* In height units: what is left of an exact match after rounding. */
static const double NIL_ERROR = 1e-9;
/* The scale ends at about this many RMSEs, so that a few outliers do not bleach the map. */
static const double LIMIT_IN_RMSES = 3.5;

/* Errors pass twice: once to find the scale, and once to fill the bins. */
typedef struct {
    tin_error_field *field;
    const tin_report_subject *subject;
    tin_locator locator; /* for points */
    bool has_scale;
} gathering;

static void count_in_bin(tin_error_field *field, double error)
{
    if (fabs(error) > field->limit) {
        field->beyond_limit++;
        return;
    }
    const int bin = (int)(TIN_ERROR_BINS * (error / field->limit + 1) / 2);
    field->bins[bin < TIN_ERROR_BINS ? bin : TIN_ERROR_BINS - 1]++;
}

/* Says whether the error is the worst so far. */
static bool add_error(gathering *work, int column, int row, double error)
{
    tin_error_field *field = work->field;
    if (isnan(error))
        return false;
    if (work->has_scale) {
        count_in_bin(field, error);
        return false;
    }
    field->count++;
    field->square_sum += error * error;
    double *block = &field->block_worst[(size_t)row * (size_t)field->blocks.columns + column];
    if (!(fabs(*block) >= fabs(error)))
        *block = error;
    return fabs(error) > fabs(field->worst.z);
}

static void add_cells(void *data, int32_t column, int32_t row, int32_t count, const double *errors)
{
    gathering *work = data;
    const int cells = work->field->block_cells;
    for (int32_t i = 0; i < count; i++) {
        if (add_error(work, (column + i) / cells, row / cells, errors[i])) {
            work->field->worst = tin_grid_point(work->subject->grid, column + i, row);
            work->field->worst.z = errors[i];
        }
    }
}

static int block_index(double position, int count)
{
    return (int)fmin(fmax(position, 0), count - 1);
}

static void add_points(gathering *work)
{
    const tin_blocks *blocks = &work->field->blocks;
    cairo_matrix_t to_blocks = blocks->to_map;
    cairo_matrix_invert(&to_blocks);
    const tin_point_array *points = work->subject->points;
    for (size_t i = 0; i < points->count; i++) {
        const tin_point *point = &points->items[i];
        const double error = tin_locator_height(&work->locator, point, 0) - point->z;
        tin_point place = tin_frame_plan_to_map(&work->subject->surface->frame, *point);
        cairo_matrix_transform_point(&to_blocks, &place.x, &place.y);
        if (add_error(work, block_index(place.x, blocks->columns),
                      block_index(place.y, blocks->rows), error))
            work->field->worst = (tin_point){point->x, point->y, error};
    }
}

static tin_status pass_errors(tin_context *context, gathering *work)
{
    const tin_report_subject *subject = work->subject;
    if (subject->grid)
        return tin_visit_errors(context, subject->surface, subject->grid, add_cells, work);
    add_points(work);
    return tin_check_cancel(context);
}

/* Square on the ground, and about as far apart as the points. */
static tin_blocks blocks_of_points(const tin_surface *surface, size_t count)
{
    const tin_box extent = tin_surface_extent(surface);
    const tin_frame *frame = &surface->frame;
    const double across = (extent.east - extent.west) * frame->east_metres;
    const double up = (extent.north - extent.south) * frame->north_metres;
    const double side =
        fmax(across, up) / fmin(fmax(0.7 * sqrt((double)count), MIN_POINT_BLOCKS), MAX_BLOCKS);
    tin_blocks blocks = {.columns = 1 + (int)(across / side), .rows = 1 + (int)(up / side)};
    cairo_matrix_init(&blocks.to_map, side / frame->east_metres, 0, 0, side / frame->north_metres,
                      extent.west, extent.south);
    return blocks;
}

static tin_status create_blocks(tin_context *context, const tin_report_subject *subject,
                                tin_error_field *field)
{
    const tin_grid *grid = subject->grid;
    if (grid) {
        const int32_t longer = grid->width > grid->height ? grid->width : grid->height;
        field->block_cells = (longer + MAX_BLOCKS - 1) / MAX_BLOCKS;
        field->blocks = tin_blocks_of_grid(grid, field->block_cells);
    } else {
        field->blocks = blocks_of_points(subject->surface, subject->points->count);
    }
    const size_t count = (size_t)field->blocks.columns * (size_t)field->blocks.rows;
    field->block_worst = tin_alloc(context, count, sizeof *field->block_worst);
    if (!field->block_worst)
        return TIN_ERROR_MEMORY;
    for (size_t i = 0; i < count; i++)
        field->block_worst[i] = NAN;
    return TIN_OK;
}

static tin_status gather(tin_context *context, gathering *work)
{
    tin_error_field *field = work->field;
    TIN_TRY(create_blocks(context, work->subject, field));
    if (!work->subject->grid)
        TIN_TRY(tin_locator_create(context, work->subject->surface, &work->locator));
    TIN_TRY(pass_errors(context, work));
    if (fabs(field->worst.z) <= NIL_ERROR)
        return TIN_OK;

    const double rmse = sqrt(field->square_sum / (double)field->count);
    const double reach = fmin(fabs(field->worst.z), LIMIT_IN_RMSES * rmse);
    const double step = tin_round_step(reach / 5);
    field->limit = step * ceil(reach / step);
    work->has_scale = true;
    return pass_errors(context, work);
}

tin_status tin_error_field_gather(tin_context *context, const tin_report_subject *subject,
                                  tin_error_field *field)
{
    if (!subject->grid && !subject->points)
        return TIN_OK;
    gathering work = {.field = field, .subject = subject};
    const tin_status status = gather(context, &work);
    tin_locator_free(&work.locator);
    return status;
}

void tin_error_field_free(tin_error_field *field)
{
    tin_free(field->block_worst);
    *field = (tin_error_field){0};
}
