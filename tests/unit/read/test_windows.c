/* However a raster is turned, each cell of each window has the height of its place on the map. */
#include "base/random.h"
#include "io/read/input.h"
#include "support/testing.h"

static double height_at(double x, double y)
{
    return x + 1000 * y;
}

static void check_window(tin_context *context, tin_reader *reader, tin_window window)
{
    tin_grid grid = {0};
    assert_ok(context, tin_reader_read_window(context, reader, window, &grid));
    const tin_frame *frame = &tin_reader_info(reader)->frame;
    for (int32_t row = 0; row < window.height; row++) {
        for (int32_t column = 0; column < window.width; column++) {
            const tin_point cell = {window.column + column, window.row + row, 0};
            const tin_point map =
                tin_frame_plan_to_map(frame, tin_frame_source_to_plan(frame, cell));
            assert_near(tin_grid_height_at(&grid, tin_grid_index(&grid, column, row)),
                        height_at(map.x, map.y), 1e-5);
        }
    }
    tin_grid_free(&grid);
}

static void check_raster(tin_context *context, int columns, int rows, const double to_map[6])
{
    double *heights = tin_alloc(context, (size_t)columns * (size_t)rows, sizeof *heights);
    assert_non_null(heights);
    for (int row = 0; row < rows; row++)
        for (int column = 0; column < columns; column++)
            heights[row * columns + column] =
                height_at(to_map[0] + (column + 0.5) * to_map[1] + (row + 0.5) * to_map[2],
                          to_map[3] + (column + 0.5) * to_map[4] + (row + 0.5) * to_map[5]);
    tin_reader *reader;
    const tin_read_options options = {.nodata_mode = TIN_READ_NODATA_NONE};
    assert_ok(context, tin_reader_open_heights(context, heights, (size_t)columns, (size_t)rows,
                                               to_map, &options, &reader));
    const tin_source_info *info = tin_reader_info(reader);
    assert_true(info->frame.to_map[1] > 0 && info->frame.to_map[5] > 0);
    check_window(context, reader, (tin_window){0, 0, info->width, info->height});
    tin_random random = {1};
    for (int i = 0; i < 8; i++) {
        tin_window window = {(int32_t)tin_random_below(&random, (uint64_t)info->width),
                             (int32_t)tin_random_below(&random, (uint64_t)info->height), 1, 1};
        window.width += (int32_t)tin_random_below(&random, (uint64_t)(info->width - window.column));
        window.height += (int32_t)tin_random_below(&random, (uint64_t)(info->height - window.row));
        check_window(context, reader, window);
    }
    tin_reader_close(reader);
    tin_free(heights);
}

static void every_turn_and_mirror_keeps_heights_in_place(void **state)
{
    for (int degrees = 0; degrees < 360; degrees += 30) {
        const double along = cos(degrees * M_PI / 180);
        const double across = sin(degrees * M_PI / 180);
        for (int side = -3; side <= 3; side += 6)
            check_raster(
                *state, 13, 7,
                (double[6]){100, 2 * along, -side * across, 200, 2 * across, side * along});
    }
}

static void a_raster_of_several_chunks_is_whole(void **state)
{
    check_raster(*state, 9001, 11, (double[6]){100, -2, 0, 200, 0, -3});
    check_raster(*state, 301, 257, (double[6]){100, 0, -2, 200, -3, 0});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(every_turn_and_mirror_keeps_heights_in_place),
        context_test(a_raster_of_several_chunks_is_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
