#include "delaunay/region.h"
#include "select/points.h"
#include "support/exact.h"
#include "support/meshes.h"
#include "support/testing.h"
#include "terrain/domain.h"

static tin_surface make_survey(tin_context *context, tin_random *random, point_kind kind,
                               size_t count)
{
    tin_surface survey = make_points(context, random, kind, count);
    assert_ok(context, tin_points_prepare(context, &survey.vertices, NULL));
    return survey;
}

static tin_surface make_domain(tin_context *context, const tin_surface *survey)
{
    tin_surface domain = {0};
    assert_ok(context, tin_domain_of_points(context, &survey->vertices, &survey->frame,
                                            &(tin_domain_settings){0}, &domain));
    return domain;
}

static double error_at(const tin_surface *surface, const tin_point *point)
{
    const uint32_t triangle = triangle_holding(surface, point);
    assert_int_not_equal(triangle, TIN_NONE);
    const tin_point *a = tin_surface_corner(surface, triangle, 0);
    const tin_point *b = tin_surface_corner(surface, triangle, 1);
    const tin_point *c = tin_surface_corner(surface, triangle, 2);
    const double weighted = rational_area(point, b, c) * a->z + rational_area(a, point, c) * b->z +
                            rational_area(a, b, point) * c->z;
    return fabs(weighted / rational_area(a, b, c) - point->z);
}

typedef struct {
    uint32_t vertices;
    uint64_t shape;
    double max, rmse;
} outcome;

/* Every point must end up a vertex or dropped. */
static outcome thin(tin_context *context, const tin_surface *survey, tin_select_targets targets)
{
    tin_surface surface = make_domain(context, survey);
    tin_surface dropped = {0};
    assert_ok(context,
              tin_thin_points(context, &survey->vertices, &targets, &surface, &dropped.vertices));
    assert_constrained_delaunay(context, &surface);
    assert_int_equal(surface.vertices.count + dropped.vertices.count, survey->vertices.count);
    outcome result = {(uint32_t)surface.vertices.count, shape_hash(&surface), 0, 0};
    for (size_t i = 0; i < survey->vertices.count; i++) {
        const tin_point *point = &survey->vertices.items[i];
        if (vertex_at(&surface, point) != TIN_NONE)
            continue;
        assert_int_not_equal(vertex_at(&dropped, point), TIN_NONE);
        const double error = error_at(&surface, point);
        result.max = fmax(result.max, error);
        result.rmse += error * error / (double)dropped.vertices.count;
    }
    result.rmse = sqrt(result.rmse);
    tin_surface_free(&surface);
    tin_surface_free(&dropped);
    return result;
}

/* The plain method triangulates anew and measures every point for each one that it inserts. */
static void thinning_agrees_with_plain_greedy_insertion(void **state)
{
    tin_context *context = *state;
    tin_random random = {1};
    for (int turn = 0; turn < 6; turn++) {
        tin_surface survey = make_survey(context, &random, POINTS_UNIFORM, 120);
        tin_surface plain = make_domain(context, &survey);
        for (uint32_t budget = (uint32_t)plain.vertices.count + 1; budget < 80; budget++) {
            const tin_point *worst = survey.vertices.items;
            double largest = 0;
            for (size_t i = 0; i < survey.vertices.count; i++) {
                const double error = error_at(&plain, &survey.vertices.items[i]);
                worst = error > largest ? &survey.vertices.items[i] : worst;
                largest = fmax(largest, error);
            }
            assert_ok(context, TIN_ARRAY_PUSH(context, &plain.vertices, *worst));
            assert_ok(context, tin_delaunay_rebuild(context, &plain, TIN_INSERT_BY_FLIPS));
            if (budget % 10 == 9)
                assert_int_equal(
                    thin(context, &survey, (tin_select_targets){budget, NAN, NAN}).shape,
                    shape_hash(&plain));
        }
        tin_surface_free(&plain);
        tin_surface_free(&survey);
    }
}

static void it_stops_at_the_first_target_reached(void **state)
{
    tin_random random = {2};
    for (uint32_t turn = 0; turn < 4 * POINT_KINDS; turn++) {
        tin_surface survey = make_survey(*state, &random, turn % POINT_KINDS, 60 + 5 * turn);
        const uint32_t corners = thin(*state, &survey, (tin_select_targets){0, 1e9, NAN}).vertices;
        const double limit = 0.5001 + turn / 10.0;
        for (int by_rmse = 0; by_rmse < 2; by_rmse++) {
            tin_select_targets targets = {0, by_rmse ? NAN : limit, by_rmse ? limit : NAN};
            const outcome met = thin(*state, &survey, targets);
            assert_true((by_rmse ? met.rmse : met.max) <= limit);
            targets.vertices = met.vertices - 1;
            if (targets.vertices < corners)
                continue;
            const outcome missed = thin(*state, &survey, targets);
            assert_int_equal(missed.vertices, targets.vertices);
            assert_true((by_rmse ? missed.rmse : missed.max) > limit);
        }
        tin_surface_free(&survey);
    }
}

static void a_level_survey_needs_only_its_hull(void **state)
{
    tin_surface survey = make_survey(*state, &(tin_random){3}, POINTS_UNIFORM, 300);
    for (size_t i = 0; i < survey.vertices.count; i++)
        survey.vertices.items[i].z = 101.3;
    tin_surface hull = make_domain(*state, &survey);
    assert_int_equal(thin(*state, &survey, (tin_select_targets){200, NAN, NAN}).shape,
                     shape_hash(&hull));
    tin_surface_free(&hull);
    tin_surface_free(&survey);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(thinning_agrees_with_plain_greedy_insertion),
        context_test(it_stops_at_the_first_target_reached),
        context_test(a_level_survey_needs_only_its_hull),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
