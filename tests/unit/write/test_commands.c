/* The commands that read a TIN, with each of their allocations failing in turn. */
#include "support/scratch.h"
#include "support/sheets.h"
#include "tinsmith/commands.h"

enum { INPUT_FILES = 4 };

typedef tin_status (*command)(tin_context *context, const tin_output_options *writing);

static void write_inputs(tin_context *context)
{
    remove_entries();
    tin_surface sheet = make_sheet(context, 0, 0, 4, 3);
    tin_georef georef = make_sheet_georef(context);
    const tin_grid_source cells = {.width = 5, .height = 4};
    assert_ok(context, write_sheets(context, "tin.ply", NULL, &sheet, 1, &georef));
    assert_ok(context, write_sheets(context, "dem.tif", &(tin_write_options){.like = &cells},
                                    &sheet, 1, &georef));
    tin_surface_free(&sheet);
    tin_georef_free(&georef);
    write_text_file("points.csv", "x,y,z\n500010,5000010,1\n500030,5000012,2\n500015,5000025,3\n");
    write_text_file("broken.obj", "v 0 0 0\nv 9 0 0\nv 0 9 0\nv 1 1 0\nv 2 1 0\nv 1 2 0\n"
                                  "f 1 2 3\nf 4 5 6\n");
}

static void fail_each_allocation(tin_context *context, command run)
{
    write_inputs(context);
    tin_context_set_threads(context, 1);
    tin_output_options writing;
    tin_output_options_init(&writing, sizeof writing);
    writing.reports = (const char *const[]){"report.json", NULL};
    long failing = 0;
    for (bool failed = true; failed;) {
        atomic_store(&context->failing_allocation, ++failing);
        const tin_status status = run(context, &writing);
        failed = atomic_exchange(&context->failing_allocation, 0) <= 0;
        if (status != (failed ? TIN_ERROR_MEMORY : TIN_OK))
            fail_msg("allocation %ld: status %d: %s", failing, status, tin_context_error(context));
        assert_int_equal(count_entries() == INPUT_FILES, failed);
    }
    assert_true(failing > 50);
}

static tin_status check_against_dem(tin_context *context, const tin_output_options *writing)
{
    return tin_run_check(context, "tin.ply", "dem.tif", NULL, NULL, NULL, writing, NULL);
}

static tin_status check_at_points(tin_context *context, const tin_output_options *writing)
{
    tin_build_options scoring;
    tin_build_options_init(&scoring, sizeof scoring);
    scoring.checkpoint_file = "points.csv";
    scoring.boundary_buffer = 5;
    return tin_run_check(context, "tin.ply", NULL, NULL, NULL, &scoring, writing, NULL);
}

static tin_status convert_to_error(tin_context *context, const tin_output_options *writing)
{
    tin_output_options options = *writing;
    options.values = "error";
    return tin_run_convert(context, "tin.ply", "out.tif", "dem.tif", NULL, NULL, &options, NULL);
}

static tin_status convert_to_degrees(tin_context *context, const tin_output_options *writing)
{
    tin_output_options options = *writing;
    options.to_crs = "EPSG:4326";
    return tin_run_convert(context, "tin.ply", "out.obj", NULL, NULL, NULL, &options, NULL);
}

static tin_status convert_with_faults(tin_context *context, const tin_output_options *writing)
{
    return tin_run_convert(context, "broken.obj", "out.shp", NULL, NULL, NULL, writing, NULL);
}

static tin_status sample_points(tin_context *context, const tin_output_options *writing)
{
    return tin_run_sample(context, "tin.ply", "points.csv", "out.csv", NULL, NULL, writing, NULL);
}

static tin_status cells_of_points(tin_context *context, const tin_output_options *writing)
{
    return tin_run_voronoi(context, "points.csv", "out.shp", NULL, writing, NULL);
}

static tin_status cells_of_tin(tin_context *context, const tin_output_options *writing)
{
    return tin_run_voronoi(context, "tin.ply", "out.shp", NULL, writing, NULL);
}

static void check_leaves_nothing(void **state)
{
    fail_each_allocation(*state, check_against_dem);
    fail_each_allocation(*state, check_at_points);
}

static void convert_leaves_nothing(void **state)
{
    fail_each_allocation(*state, convert_to_error);
    fail_each_allocation(*state, convert_to_degrees);
    fail_each_allocation(*state, convert_with_faults);
}

static void sample_leaves_nothing(void **state)
{
    fail_each_allocation(*state, sample_points);
}

static void voronoi_leaves_nothing(void **state)
{
    fail_each_allocation(*state, cells_of_points);
    fail_each_allocation(*state, cells_of_tin);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(check_leaves_nothing),
        scratch_test(convert_leaves_nothing),
        scratch_test(sample_leaves_nothing),
        scratch_test(voronoi_leaves_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
