#include "delaunay/region.h"
#include "mesh/locate.h"
#include "mesh/walk.h"
#include "support/exact.h"
#include "support/lines.h"
#include "support/meshes.h"
#include "support/oracles.h"
#include "support/testing.h"

/* On quarters, so that many fall on a lattice's edges and vertices. */
static tin_point random_probe(tin_random *random)
{
    return (tin_point){(double)tin_random_below(random, 56) / 4 - 1,
                       (double)tin_random_below(random, 56) / 4 - 1, 0};
}

static void assert_place(const tin_surface *surface, tin_place place, const tin_point *point)
{
    int sides[3];
    for (uint32_t i = 0, edge = place.edge; i < 3; i++, edge = tin_edge_next(edge))
        sides[i] = rational_orientation(tin_surface_origin(surface, edge),
                                        tin_surface_origin(surface, tin_edge_next(edge)), point);
    if (place.kind == TIN_OUTSIDE) {
        assert_true(tin_mesh_is_border(&surface->mesh, place.edge));
        assert_int_equal(sides[0], -1);
        return;
    }
    assert_int_equal(sides[0], place.kind == TIN_IN_TRIANGLE);
    assert_int_equal(sides[1], 1);
    assert_int_equal(sides[2], place.kind != TIN_AT_VERTEX);
}

static void the_walk_finds_the_place_on_scrambled_meshes(void **state)
{
    tin_random random = {1};
    int kinds[4] = {0};
    for (uint32_t turn = 0; turn < 24; turn++) {
        tin_surface surface = make_tin(*state, &random, varied_recipe(turn % 4, 120));
        scramble(&surface, &random, 300 * turn);
        for (uint32_t start = 0; start < tin_mesh_edge_count(&surface.mesh); start++) {
            const tin_point point = random_probe(&random);
            const tin_place place = tin_walk(&surface, start, &point);
            assert_place(&surface, place, &point);
            kinds[place.kind]++;
        }
        tin_surface_free(&surface);
    }
    for (int kind = 0; kind < 4; kind++)
        assert_true(kinds[kind] > 100);
}

/* Between two squares, every spoke of this pinwheel has the centre on the same side. So a walk that
 * always tried one hand first would circle for ever, in it or in its mirror image. */
static void the_walk_ends_in_a_pinwheel(void **state)
{
    const tin_point centre = {0.01, 0.02, 0};
    for (int hand = -1; hand <= 1; hand += 2) {
        tin_point corners[8];
        for (int i = 0; i < 8; i++) {
            const double angle = hand * (M_PI / 2 * i + (i < 4 ? 0 : 0.2));
            corners[i] = (tin_point){(i < 4 ? 1 : 4) * cos(angle), (i < 4 ? 1 : 4) * sin(angle), 0};
        }
        tin_segment spokes[8];
        for (int i = 0; i < 8; i++) {
            spokes[i] = (tin_segment){corners[i / 2], corners[4 + (i + 1) / 2 % 4], 0};
            assert_int_equal(rational_orientation(&spokes[i].from, &spokes[i].to, &centre), hand);
        }
        tin_surface surface = list_points(*state, corners, 8);
        assert_ok(*state,
                  tin_delaunay_of_region(*state, &surface, &(tin_segment_array){spokes, 8, 8},
                                         TIN_INSERT_BY_FLIPS));
        assert_int_equal(surface.mesh.triangle_count, 10);
        for (uint32_t start = 0; start < tin_mesh_edge_count(&surface.mesh); start++)
            assert_place(&surface, tin_walk(&surface, start, &centre), &centre);
        tin_surface_free(&surface);
    }
}

static double plane(const tin_point *point)
{
    return 3 + 0.5 * point->x - 2 * point->y;
}

static void the_locator_agrees_with_brute_force_around_holes(void **state)
{
    tin_random random = {3};
    for (uint32_t turn = 0; turn < 16; turn++) {
        tin_surface surface = make_tin(*state, &random, varied_recipe(turn, 9 + 10 * turn));
        for (size_t i = 0; i < surface.vertices.count; i++)
            surface.vertices.items[i].z = plane(&surface.vertices.items[i]);
        tin_locator locator;
        assert_ok(*state, tin_locator_create(*state, &surface, &locator));
        for (int i = 0; i < 500; i++) {
            const tin_point point = random_probe(&random);
            const bool is_inside = triangle_holding(&surface, &point) != TIN_NONE;
            assert_int_equal(tin_locate(&locator, &point) != TIN_NONE, is_inside);
            const double distance =
                is_inside ? 0 : distance_to_edges(&surface, TIN_LINK_BORDER, &point);
            const double height = tin_locator_height(&locator, &point, 0.3);
            if (distance > 0.3)
                assert_true(isnan(height));
            else
                assert_near(height, plane(&point), 2.1 * distance + 1e-12);
        }
        for (size_t i = 0; i < surface.vertices.count; i++)
            assert_near(tin_locator_height(&locator, &surface.vertices.items[i], 0),
                        surface.vertices.items[i].z, 0);
        tin_locator_free(&locator);
        tin_surface_free(&surface);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(the_walk_finds_the_place_on_scrambled_meshes),
        context_test(the_walk_ends_in_a_pinwheel),
        context_test(the_locator_agrees_with_brute_force_around_holes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
