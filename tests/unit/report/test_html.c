#include "report/html/error_field.h"
#include "support/sheets.h"
#include "support/testing.h"

/* A TIN, and a grid and points that both stray from it by known errors. */
typedef struct {
    tin_surface surface;
    tin_grid grid;
    tin_point_array points;
    tin_report *report;
} scene;

enum { SPIKE_COLUMN = 7, SPIKE_ROW = 3 };

static scene make_scene(tin_context *context, int columns, int rows, double ripple, double spike)
{
    scene made = {.surface = make_sheet(context, 0, 0, columns - 1, rows - 1)};
    assert_ok(context, tin_grid_create(context, columns, rows, &made.surface.frame, &made.grid));
    for (size_t i = 0; i < made.surface.vertices.count; i++) {
        tin_point point = made.surface.vertices.items[i];
        const bool is_spike = point.x == SPIKE_COLUMN && point.y == SPIKE_ROW;
        point.z -= is_spike ? spike : i % 4 == 0 ? ripple : 0;
        assert_ok(context, tin_grid_store(context, &made.grid, i, &point.z, 1));
        assert_ok(context, TIN_ARRAY_PUSH(context, &made.points, point));
    }
    const tin_section top = tin_report_create(context, "build", &made.report);
    tin_section_count(tin_section_group(top, "tin"), "triangles", made.surface.mesh.triangle_count);
    assert_ok(context, tin_report_finish(top));
    return made;
}

static void free_scene(scene *made)
{
    tin_surface_free(&made->surface);
    tin_grid_free(&made->grid);
    tin_free(made->points.items);
    tin_report_free(made->report);
}

static void check_field(tin_context *context, const tin_report_subject *subject, uint64_t count)
{
    tin_error_field field = {0};
    assert_ok(context, tin_error_field_gather(context, subject, &field));
    assert_int_equal(field.count, count);
    assert_near(field.worst.x, SPIKE_COLUMN, 0);
    assert_near(field.worst.y, SPIKE_ROW, 0);
    assert_near(field.worst.z, -9, 1e-9);

    /* A quarter are 1 too high, the spike is off the scale, and the rest are exact. */
    assert_near(field.limit, 2, 1e-12);
    assert_int_equal(field.beyond_limit, 1);
    assert_int_equal(field.bins[3 * TIN_ERROR_BINS / 4], count / 4);
    assert_int_equal(field.bins[TIN_ERROR_BINS / 2], count - count / 4 - 1);

    /* The spike survives whatever shares its block, and the block lies over it. */
    tin_point place = tin_frame_plan_to_map(&subject->surface->frame, field.worst);
    cairo_matrix_t to_blocks = field.blocks.to_map;
    assert_int_equal(cairo_matrix_invert(&to_blocks), CAIRO_STATUS_SUCCESS);
    cairo_matrix_transform_point(&to_blocks, &place.x, &place.y);
    assert_near(field.block_worst[(int)place.y * field.blocks.columns + (int)place.x], -9, 1e-9);
    tin_error_field_free(&field);
}

static void errors_land_in_their_bins_and_blocks(void **state)
{
    const int widths[] = {200, 1600};
    for (size_t i = 0; i < TIN_COUNT_OF(widths); i++) {
        scene made = make_scene(*state, widths[i], 8, 1, -9);
        check_field(*state, &(tin_report_subject){.surface = &made.surface, .grid = &made.grid},
                    made.points.count);
        check_field(*state, &(tin_report_subject){.surface = &made.surface, .points = &made.points},
                    made.points.count);
        free_scene(&made);
    }
}

static void check_page(tin_context *context, tin_report_subject subject, int figures,
                       const char *phrase)
{
    char *page;
    assert_ok(context, tin_report_print(context, tin_print_html, &subject, &page));
    int found = 0;
    for (const char *at = strstr(page, "<figure>"); at; at = strstr(at + 1, "<figure>"))
        found++;
    assert_int_equal(found, figures);
    assert_non_null(strstr(page, phrase));
    assert_non_null(strstr(page, "</html>"));
    tin_text_free(page);
}

static void a_page_says_what_it_cannot_show(void **state)
{
    scene made = make_scene(*state, 12, 8, 1, -9);
    tin_report_subject subject = {.report = made.report};
    check_page(*state, subject, 0, "There are no maps");
    subject.surface = &made.surface;
    check_page(*state, subject, 1, "it needs heights");
    subject.points = &made.points;
    check_page(*state, subject, 3, "hillshade of the TIN");
    subject.grid = &made.grid;
    check_page(*state, subject, 3, "hillshade of the raster");
    free_scene(&made);
}

static void rounding_is_not_mapped_as_error(void **state)
{
    scene made = make_scene(*state, 12, 8, 0, 0);
    const tin_report_subject subject = {made.report, &made.surface, &made.grid, NULL};
    check_page(*state, subject, 1, "matches the terrain");
    free_scene(&made);
}

/* Two studies, each with a trial at two orders and one at a single order. */
static tin_report *make_comparison(tin_context *context)
{
    tin_report *report;
    const tin_section top = tin_report_create(context, "compare", &report);
    for (unsigned i = 0; i < 12; i++) {
        const tin_section list = tin_section_list(top, i < 6 ? "results" : "ranking");
        const tin_section row = tin_section_group(list, NULL);
        tin_section_text(row, "name", "a<b>.dem");
        tin_section_count(row, "study", 1 + i % 6 / 3);
        tin_section_text(row, "title", "100 vertices by vip");
        tin_section_text(row, "criterion", i % 3 < 2 ? "abn" : "jnd");
        tin_section_text(row, "solver", "lop");
        tin_section_count(row, "max_order", i % 3);
        tin_section_number(row, "rmse", 2);
    }
    assert_ok(context, tin_report_finish(top));
    return report;
}

static void a_comparison_gets_a_chart_for_each_trial(void **state)
{
    tin_report *report = make_comparison(*state);
    check_page(*state, (tin_report_subject){.report = report}, 2, "<h2>a&#60;b&#62;.dem: 100 ");
    tin_report_free(report);
}

static void fail_each_allocation(tin_context *context, tin_report_subject subject)
{
    for (long allocation = 1;; allocation++) {
        char *page;
        atomic_store(&context->failing_allocation, allocation);
        const tin_status status = tin_report_print(context, tin_print_html, &subject, &page);
        const bool none_failed = atomic_exchange(&context->failing_allocation, 0) > 0;
        assert_int_equal(status, none_failed ? TIN_OK : TIN_ERROR_MEMORY);
        tin_text_free(page);
        if (none_failed) {
            assert_true(allocation > 3);
            return;
        }
    }
}

static void every_allocation_may_fail(void **state)
{
    scene made = make_scene(*state, 40, 5, 1, -9);
    fail_each_allocation(*state,
                         (tin_report_subject){made.report, &made.surface, &made.grid, NULL});
    fail_each_allocation(*state,
                         (tin_report_subject){made.report, &made.surface, NULL, &made.points});
    free_scene(&made);

    tin_report *comparison = make_comparison(*state);
    fail_each_allocation(*state, (tin_report_subject){.report = comparison});
    tin_report_free(comparison);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(errors_land_in_their_bins_and_blocks),
        context_test(a_page_says_what_it_cannot_show),
        context_test(rounding_is_not_mapped_as_error),
        context_test(a_comparison_gets_a_chart_for_each_trial),
        context_test(every_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
