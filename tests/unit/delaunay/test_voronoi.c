#include "delaunay/delaunay.h"
#include "delaunay/voronoi.h"
#include "geom/segment.h"
#include "support/exact.h"
#include "support/meshes.h"
#include "support/testing.h"

typedef struct {
    const tin_surface *sites;
    tin_box extent;
    double slack; /* for the rounding of coordinates */
    double area;
    size_t cells;
} audit;

/* A convex cell whose corners are nearest to its site is within the true cell. If the areas add up
 * to the extent's, it is all of it. */
static tin_status audit_cell(void *data, uint32_t vertex, const tin_point *ring, size_t count)
{
    audit *so_far = data;
    const tin_point_array *sites = &so_far->sites->vertices;
    for (size_t i = 0; i < count; i++) {
        const tin_point *next = &ring[(i + 1) % count];
        assert_true(tin_box_holds(&so_far->extent, &ring[i]));
        assert_near(ring[i].z, sites->items[vertex].z, 0);
        assert_int_equal(rational_orientation(&ring[i], next, &ring[(i + 2) % count]), 1);
        so_far->area += tin_plan_cross(&ring[0], &ring[i], next) / 2;
        const double own = tin_plan_distance(&ring[i], &sites->items[vertex]);
        for (size_t other = 0; other < sites->count; other++)
            assert_true(own <= tin_plan_distance(&ring[i], &sites->items[other]) + so_far->slack);
    }
    so_far->cells++;
    return TIN_OK;
}

static void cells_are_nearest_to_their_sites_and_fill_the_extent(void **state)
{
    tin_random random = {1};
    for (uint32_t turn = 0; turn < 40 * POINT_KINDS; turn++) {
        tin_surface sites = make_points(*state, &random, turn % POINT_KINDS, 10 + turn / 4);
        assert_ok(*state, tin_delaunay(*state, &sites, TIN_INSERT_BY_FLIPS, NULL));
        tin_box box = tin_box_of(sites.vertices.items, sites.vertices.count);
        box = tin_box_grown(box, turn % 3 ? 0 : tin_box_size(&box));
        const double size = tin_box_size(&box);
        audit found = {&sites, box, .slack = 1e-14 * (size + fabs(box.east) + fabs(box.north))};
        assert_ok(*state, tin_voronoi_cells(*state, &sites, &box, audit_cell, &found));
        assert_near(found.area, (box.east - box.west) * (box.north - box.south),
                    10 * found.slack * size);
        if (turn % POINT_KINDS != POINTS_AT_ALL_SCALES)
            assert_int_equal(found.cells, sites.vertices.count);
        tin_surface_free(&sites);
    }
}

static tin_status expect_rectangle(void *data, uint32_t vertex, const tin_point *ring, size_t count)
{
    const tin_point *site = &((const tin_surface *)data)->vertices.items[vertex];
    const tin_box expected = {fmax(site->x - 5, 0), fmax(site->y - 5, 0), fmin(site->x + 5, 30),
                              fmin(site->y + 5, 30)};
    const tin_box box = tin_box_of(ring, count);
    assert_int_equal(count, 4);
    assert_memory_equal(&box, &expected, sizeof box);
    return vertex == 15 ? TIN_CANCELLED : TIN_OK;
}

static void a_lattice_has_exact_squares_and_a_receiver_may_fail(void **state)
{
    tin_point points[16];
    for (int i = 0; i < 16; i++)
        points[i] = (tin_point){10 * (i & 3), 10 * (i >> 2), 0};
    tin_surface sites = list_points(*state, points, 16);
    assert_ok(*state, tin_delaunay(*state, &sites, TIN_INSERT_BY_FLIPS, NULL));
    assert_int_equal(
        tin_voronoi_cells(*state, &sites, &(tin_box){0, 0, 30, 30}, expect_rectangle, &sites),
        TIN_CANCELLED);
    tin_surface_free(&sites);
}

static tin_status audit_diagram(tin_context *context, const void *sites)
{
    audit found = {sites, {-50, -50, 50, 50}, .slack = 1e-11};
    return tin_voronoi_cells(context, sites, &found.extent, audit_cell, &found);
}

static void any_allocation_may_fail(void **state)
{
    tin_surface sites = make_points(*state, &(tin_random){2}, POINTS_UNIFORM, 20);
    assert_ok(*state, tin_delaunay(*state, &sites, TIN_INSERT_BY_FLIPS, NULL));
    fail_each_allocation(*state, audit_diagram, &sites);
    tin_surface_free(&sites);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(cells_are_nearest_to_their_sites_and_fill_the_extent),
        context_test(a_lattice_has_exact_squares_and_a_receiver_may_fail),
        context_test(any_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
