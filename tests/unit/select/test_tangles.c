/* Random breaklines and clips over random terrains, through the domain and the selections that
 * start from it. TINSMITH_TANGLES sets the number of cases, for a longer run. */
#include <stdlib.h>

#include "delaunay/region.h"
#include "geom/predicates.h"
#include "geom/segment.h"
#include "select/points.h"
#include "select/vip.h"
#include "support/lines.h"
#include "support/meshes.h"
#include "support/terrains.h"
#include "support/testing.h"
#include "terrain/domain.h"

/* Lines move by a millimetre at a time, and may do so a few times over. */
static const double SLACK = 0.005;

/* The terrain is one plane and the surveyed lines are on another, so every height is known. */
static double ground_at(const tin_point *point)
{
    return 100 + point->x / 2 - point->y / 4;
}

static double survey_at(const tin_point *point)
{
    return 200 - point->x / 4 + point->y;
}

typedef struct {
    int side;
    tin_frame frame;
    tin_grid grid;          /* either this */
    tin_point_array points; /* or these */
    tin_line_set breaklines, clip;
    tin_domain_settings settings;
    tin_surface outline; /* without the lines */
} tangle;

static void make_grid(tin_context *context, tin_random *random, tangle *scene)
{
    const uint64_t kind = tin_random_below(random, 6);
    const terrain_recipe recipe = {scene->side, scene->side,
                                   .void_share = (double)tin_random_below(random, 3) / 8,
                                   .row_metres = kind < 2 ? 1.37 : 1, .row_skew = kind ? 0 : 0.3};
    tin_grid *grid = &scene->grid;
    *grid = make_terrain(context, random, recipe);
    scene->frame = grid->frame;
    for (int32_t i = 0; i < scene->side * scene->side; i++) {
        const tin_point cell = tin_grid_point(grid, i % scene->side, i / scene->side);
        const double z = isnan(cell.z) ? NAN : ground_at(&cell);
        assert_ok(context, tin_grid_store(context, grid, (size_t)i, &z, 1));
    }
}

static void make_survey(tin_context *context, tin_random *random, tangle *scene)
{
    const bool is_lattice = tin_random_below(random, 2);
    scene->frame = tin_frame_of_points(1, 1, 1);
    for (int i = 0; i < scene->side * scene->side; i++) {
        tin_point point = {scene->side * tin_random_unit(random),
                           scene->side * tin_random_unit(random), 0};
        if (is_lattice)
            point = (tin_point){floor(point.x), floor(point.y), 0};
        point.z = ground_at(&point);
        assert_ok(context, TIN_ARRAY_PUSH(context, &scene->points, point));
    }
    assert_ok(context, tin_points_prepare(context, &scene->points, NULL));
}

static tin_status make_domain(tin_context *context, const tangle *scene, tin_surface *domain)
{
    if (scene->points.count == 0)
        return tin_domain_of_grid(context, &scene->grid, &scene->settings, domain);
    return tin_domain_of_points(context, &scene->points, &scene->frame, &scene->settings, domain);
}

static void make_tangle(tin_context *context, tin_random *random, bool is_raster, tangle *scene)
{
    *scene = (tangle){.side = 5 + (int)tin_random_below(random, 6)};
    (is_raster ? make_grid : make_survey)(context, random, scene);
    tin_domain_settings *settings = &scene->settings;
    settings->may_be_empty = settings->budget_is_a_guide = true;
    settings->bridge_voids = tin_random_below(random, 3) == 0;
    assert_ok(context, make_domain(context, scene, &scene->outline));

    const uint64_t kind = tin_random_below(random, 4);
    if (kind != 0) {
        scene->breaklines = random_lines(context, random, &scene->frame, scene->side, false);
        settings->breaklines = &scene->breaklines;
    }
    if (kind < 2) {
        scene->clip = random_lines(context, random, &scene->frame, scene->side, true);
        settings->clip = &scene->clip;
    }
    for (size_t index = 0; index < scene->breaklines.lines.count; index++) {
        const tin_line line = scene->breaklines.lines.items[index];
        tin_point *points = scene->breaklines.points.items + line.first;
        for (size_t i = tin_random_below(random, 2) ? line.count : 0; i < line.count; i++)
            points[i].z = survey_at(&points[i]);
    }
    settings->vertex_budget = tin_random_below(random, 2) ? 20 * scene->side : 0;
}

static void tangle_free(tangle *scene)
{
    tin_grid_free(&scene->grid);
    tin_free(scene->points.items);
    tin_line_set_free(&scene->breaklines);
    tin_line_set_free(&scene->clip);
    tin_surface_free(&scene->outline);
}

static bool is_by_a_border(const tangle *scene, const tin_point *point)
{
    return distance_to_edges(&scene->outline, TIN_LINK_BORDER, point) <= SLACK ||
           distance_to_lines(&scene->clip, point) <= SLACK;
}

static bool should_cover(const tangle *scene, const tin_point *point)
{
    return triangle_holding(&scene->outline, point) != TIN_NONE &&
           (!scene->settings.clip || polygons_hold(&scene->clip, point));
}

static void assert_covers(const tangle *scene, tin_random *random, const tin_surface *surface)
{
    for (int i = 0; i < 40; i++) {
        const tin_point probe = tin_frame_source_to_plan(
            &scene->frame, (tin_point){scene->side * tin_random_unit(random) - 0.5,
                                       scene->side * tin_random_unit(random) - 0.5, 0});
        if ((triangle_holding(surface, &probe) != TIN_NONE) != should_cover(scene, &probe))
            assert_true(is_by_a_border(scene, &probe));
    }
}

static void assert_follows_breaklines(const tangle *scene, tin_random *random,
                                      const tin_surface *surface)
{
    const tin_line_set *set = &scene->breaklines;
    for (size_t index = 0; index < set->lines.count; index++) {
        const tin_point *points = set->points.items + set->lines.items[index].first;
        for (size_t i = 0; i < 3 * (set->lines.items[index].count - 1); i++) {
            const tin_point *from = &points[i / 3];
            const tin_point probe = tin_segment_point(from, from + 1, tin_random_unit(random));
            const uint32_t flag = isnan(probe.z) ? TIN_LINK_CONSTRAINED : TIN_LINK_SEALED;
            if (tin_plan_distance(from, from + 1) > SLACK && should_cover(scene, &probe) &&
                !is_by_a_border(scene, &probe))
                assert_near(distance_to_edges(surface, flag, &probe), 0, SLACK);
        }
    }
}

static void assert_heights(const tangle *scene, const tin_surface *surface)
{
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(&surface->mesh); edge++) {
        const tin_point *vertex = tin_surface_origin(surface, edge);
        if (surface->mesh.link[edge] & TIN_LINK_SEALED || vertex->z > 150) {
            assert_near(vertex->z, survey_at(vertex), 2 * SLACK);
            assert_near(distance_to_lines(&scene->breaklines, vertex), 0, SLACK);
        } else {
            /* Over a void there is only an estimate. */
            const bool may_guess = scene->settings.bridge_voids && scene->grid.width > 0;
            assert_near(vertex->z, ground_at(vertex), may_guess ? 2 : SLACK);
        }
    }
}

/* Map coordinates are rounded, which would fold a triangle that was too thin. */
static void assert_survives_writing(const tin_surface *surface)
{
    for (uint32_t triangle = 0; triangle < surface->mesh.triangle_count; triangle++) {
        tin_point map[3];
        for (uint32_t i = 0; i < 3; i++)
            map[i] =
                tin_frame_plan_to_map(&surface->frame, *tin_surface_corner(surface, triangle, i));
        assert_int_equal(tin_orientation(&map[0], &map[1], &map[2]), 1);
    }
}

static void assert_respects(tin_context *context, const tangle *scene, tin_random *random,
                            const tin_surface *surface)
{
    if (surface->mesh.triangle_count > 0)
        assert_constrained_delaunay(context, surface);
    assert_covers(scene, random, surface);
    assert_follows_breaklines(scene, random, surface);
    assert_heights(scene, surface);
    assert_survives_writing(surface);
}

/* Every cell or point in the region is a vertex, unless a surveyed line took its place. */
static void assert_nothing_is_lost(const tangle *scene, const tin_surface *surface)
{
    const size_t count = scene->points.count + tin_grid_cell_count(&scene->grid);
    for (int32_t i = 0; i < (int32_t)count; i++) {
        const tin_point point =
            scene->points.count > 0
                ? scene->points.items[i]
                : tin_grid_point(&scene->grid, i % scene->side, i / scene->side);
        if (!isnan(point.z) && vertex_at(surface, &point) == TIN_NONE &&
            should_cover(scene, &point) && distance_to_lines(&scene->clip, &point) > SLACK)
            assert_near(distance_to_edges(surface, TIN_LINK_SEALED, &point), 0, 1e-12);
    }
}

static tin_status select_vertices(tin_context *context, const tangle *scene, uint32_t budget,
                                  tin_surface *surface)
{
    if (scene->points.count == 0) {
        TIN_TRY(budget ? tin_select_vip(context, &scene->grid, budget, surface)
                       : tin_select_all_cells(context, &scene->grid, surface));
    } else if (budget == 0) {
        TIN_TRY(tin_select_all_points(context, &scene->points, surface));
    } else {
        tin_point_array dropped = {0};
        const tin_status status = tin_thin_points(
            context, &scene->points, &(tin_select_targets){budget, NAN, NAN}, surface, &dropped);
        tin_free(dropped.items);
        return status;
    }
    return tin_delaunay_rebuild(context, surface, budget % 2);
}

static void run_tangles(tin_context *context, bool is_raster)
{
    const char *wanted = getenv("TINSMITH_TANGLES");
    const uint64_t count = wanted ? strtoull(wanted, NULL, 10) : 800;
    for (uint64_t seed = 0; seed < count; seed++) {
        tin_random random = {tin_hash(seed)};
        tangle scene;
        make_tangle(context, &random, is_raster, &scene);
        tin_surface surface = {0};
        assert_ok(context, make_domain(context, &scene, &surface));
        assert_respects(context, &scene, &random, &surface);
        const uint32_t budget = seed % 2 ? (uint32_t)(surface.vertices.count + 1 + seed % 23) : 0;
        if (surface.mesh.triangle_count > 0) {
            assert_ok(context, select_vertices(context, &scene, budget, &surface));
            assert_respects(context, &scene, &random, &surface);
        }
        if (budget == 0)
            assert_nothing_is_lost(&scene, &surface);
        else
            assert_true(surface.vertices.count <= budget);
        tin_surface_free(&surface);
        tangle_free(&scene);
    }
}

static void rasters_respect_any_lines(void **state)
{
    run_tangles(*state, true);
}

static void points_respect_any_lines(void **state)
{
    run_tangles(*state, false);
}

static tin_status build(tin_context *context, const void *data)
{
    const tangle *scene = data;
    tin_surface surface = {0};
    tin_status status = make_domain(context, scene, &surface);
    const uint32_t budget = scene->side % 2 ? (uint32_t)surface.vertices.count + 20 : 0;
    if (status == TIN_OK && surface.mesh.triangle_count > 0)
        status = select_vertices(context, scene, budget, &surface);
    tin_surface_free(&surface);
    return status;
}

static void any_allocation_may_fail(void **state)
{
    tin_random random = {1};
    for (int turn = 0; turn < 20; turn++) {
        tangle scene;
        make_tangle(*state, &random, turn % 2, &scene);
        fail_each_allocation(*state, build, &scene);
        tangle_free(&scene);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(rasters_respect_any_lines),
        context_test(points_respect_any_lines),
        context_test(any_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
