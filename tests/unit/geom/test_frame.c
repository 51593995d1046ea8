#include "base/random.h"
#include "geom/frame.h"
#include "geom/segment.h"
#include "support/exact.h"
#include "support/testing.h"

typedef struct {
    double to_map[6];
    double east_metres, north_metres;
} raster;

static const raster RASTERS[] = {
    {{557805, 30, 0, 5108010, 0, 30}, 1, 1},
    {{-72, 1 / 1200.0, 0, 44, 0, 1 / 1200.0}, 79541.3, 111122.1},         /* degrees */
    {{410000.3, 9.8, -1.7, 1800000.7, 1.7, 9.8}, 0.30480061, 0.30480061}, /* rotated, in feet */
    {{0, 0.3, 0.11, 0, -0.02, 7.1}, 1, 1},                                /* sheared */
};

static tin_frame frame_of(const raster *from)
{
    return tin_frame_of_lattice(from->to_map, from->east_metres, from->north_metres, 1);
}

static tin_point random_cell(tin_random *random, uint64_t limit)
{
    return (tin_point){(double)tin_random_below(random, limit),
                       (double)tin_random_below(random, limit), 5};
}

static void plan_distances_are_ground_distances(void **state)
{
    (void)state;
    tin_random random = {1};
    for (size_t i = 0; i < 400; i++) {
        const raster *from = &RASTERS[i % TIN_COUNT_OF(RASTERS)];
        const tin_frame frame = frame_of(from);
        const tin_point cell = random_cell(&random, 5000);
        const double *m = from->to_map;
        const double metres = hypot((cell.x * m[1] + cell.y * m[2]) * from->east_metres,
                                    (cell.x * m[4] + cell.y * m[5]) * from->north_metres);
        const tin_point plan = tin_frame_source_to_plan(&frame, cell);
        assert_near(hypot(plan.x, plan.y) * frame.plan_metres, metres, 1e-7 * metres);
        assert_true(frame.column_step > 0 && frame.row_step > 0);
    }
}

static void cells_in_line_are_exactly_collinear(void **state)
{
    (void)state;
    tin_random random = {2};
    for (size_t i = 0; i < 4000; i++) {
        const tin_frame frame = frame_of(&RASTERS[i % TIN_COUNT_OF(RASTERS)]);
        const tin_point start = random_cell(&random, TIN_FRAME_MAX_CELLS / 2);
        const tin_point step = random_cell(&random, 1000);
        tin_point plan[3];
        for (int k = 0; k < 3; k++) {
            const double steps = (double)tin_random_below(&random, 8000);
            const tin_point cell = {start.x + steps * step.x, start.y + steps * step.y, 0};
            plan[k] = tin_frame_source_to_plan(&frame, cell);
            const tin_point back = tin_frame_plan_to_source(&frame, plan[k]);
            assert_true(back.x == cell.x && back.y == cell.y);
        }
        assert_int_equal(rational_orientation(&plan[0], &plan[1], &plan[2]), 0);
    }
}

static void centres_survive_the_trip_to_the_map(void **state)
{
    (void)state;
    tin_random random = {3};
    for (size_t i = 0; i < 4000; i++) {
        const raster *from = &RASTERS[i % TIN_COUNT_OF(RASTERS)];
        const tin_frame frame = frame_of(from);
        const tin_point cell = random_cell(&random, i < 100 ? 2 : 50000);
        const tin_point plan = tin_frame_source_to_plan(&frame, cell);
        const tin_point map = tin_frame_plan_to_map(&frame, plan);
        const double *m = from->to_map;
        assert_near(map.x, m[0] + cell.x * m[1] + cell.y * m[2], 0);
        assert_near(map.y, m[3] + cell.x * m[4] + cell.y * m[5], 0);
        const tin_point back = tin_frame_map_to_plan(&frame, map);
        assert_memory_equal(&back, &plan, sizeof plan);

        const tin_point between =
            tin_frame_source_to_plan(&frame, (tin_point){cell.x + 0.001, cell.y + 0.5, 0});
        const tin_point again =
            tin_frame_map_to_plan(&frame, tin_frame_plan_to_map(&frame, between));
        assert_near(tin_plan_distance(&again, &between), 0, 1e-8);
    }
}

static void points_keep_the_coordinates_they_were_read_with(void **state)
{
    (void)state;
    tin_random random = {4};
    const tin_frame feet = tin_frame_of_points(0.3048, 0.3048, 1);
    const tin_frame degrees = tin_frame_of_points(79541.3, 111122.1, 1);
    for (int i = 0; i < 4000; i++) {
        const tin_point any = {1e7 * tin_random_unit(&random), tin_random_unit(&random), 1};
        const tin_point plan = tin_frame_map_to_plan(&feet, any);
        assert_memory_equal(&plan, &any, sizeof any);

        const tin_point read = {-(double)tin_random_below(&random, 180000000000) / 1e9, 44.25, 1};
        const tin_point scaled = tin_frame_map_to_plan(&degrees, read);
        assert_near(scaled.x * degrees.plan_metres, read.x * 79541.3, 1e-6);
        const tin_point back = tin_frame_plan_to_map(&degrees, scaled);
        assert_memory_equal(&back, &read, sizeof read);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(plan_distances_are_ground_distances),
        cmocka_unit_test(cells_in_line_are_exactly_collinear),
        cmocka_unit_test(centres_survive_the_trip_to_the_map),
        cmocka_unit_test(points_keep_the_coordinates_they_were_read_with),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
