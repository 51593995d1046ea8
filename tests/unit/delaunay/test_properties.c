/* What makes the Delaunay triangulation the best of all, after Si's notes. */
#include "delaunay/delaunay.h"
#include "geom/segment.h"
#include "support/meshes.h"
#include "support/oracles.h"
#include "support/testing.h"

enum { POINTS = 40 };

/* Ties among them, but nothing so thin that the measures below lose their meaning. */
static tin_surface make_delaunay(tin_context *context, tin_random *random, uint32_t turn)
{
    const point_kind kinds[] = {POINTS_UNIFORM, POINTS_ON_LATTICE, POINTS_ON_TWO_LINES};
    tin_surface surface = make_points(context, random, kinds[turn % 3], POINTS - turn % 25);
    assert_ok(context, tin_delaunay(context, &surface, TIN_INSERT_BY_FLIPS, NULL));
    return surface;
}

/* So that less is better. */
static double minus_least_angle(const tin_surface *surface)
{
    double least = M_PI;
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(&surface->mesh); edge++) {
        const tin_point *a = tin_surface_origin(surface, edge);
        const tin_point *b = tin_surface_origin(surface, tin_edge_next(edge));
        const tin_point *c = tin_surface_origin(surface, tin_edge_previous(edge));
        const double dot = (b->x - a->x) * (c->x - a->x) + (b->y - a->y) * (c->y - a->y);
        least = fmin(least, atan2(tin_plan_cross(a, b, c), dot));
    }
    return -least;
}

/* The integral of the squared gradient. */
static double dirichlet_energy(const tin_surface *surface)
{
    double energy = 0;
    for (uint32_t triangle = 0; triangle < surface->mesh.triangle_count; triangle++) {
        const tin_point *a = tin_surface_corner(surface, triangle, 0);
        const tin_point *b = tin_surface_corner(surface, triangle, 1);
        const tin_point *c = tin_surface_corner(surface, triangle, 2);
        const double x = (b->z - a->z) * (c->y - a->y) - (c->z - a->z) * (b->y - a->y);
        const double y = (c->z - a->z) * (b->x - a->x) - (b->z - a->z) * (c->x - a->x);
        energy += (x * x + y * y) / (2 * tin_plan_cross(a, b, c));
    }
    return energy;
}

/* Rivals are from one flip away to thoroughly scrambled. */
static void assert_delaunay_is_least(tin_context *context, double (*measure)(const tin_surface *))
{
    tin_random random = {1};
    int worse = 0;
    for (uint32_t turn = 0; turn < 60; turn++) {
        tin_surface delaunay = make_delaunay(context, &random, turn);
        const double best = measure(&delaunay);
        for (uint32_t rivals = 0; rivals < 100; rivals++) {
            tin_surface rival = copy_tin(context, &delaunay);
            scramble(&rival, &random, rivals < 70 ? 2 : rivals * 3);
            assert_true(measure(&rival) >= best - 1e-10 * fabs(best));
            worse += measure(&rival) > best + 1e-6 * fabs(best);
            tin_surface_free(&rival);
        }
        tin_surface_free(&delaunay);
    }
    assert_true(worse > 1000);
}

static void it_maximises_the_least_angle(void **state)
{
    assert_delaunay_is_least(*state, minus_least_angle);
}

static void it_minimises_dirichlet_energy_for_any_heights(void **state)
{
    assert_delaunay_is_least(*state, dirichlet_energy);
}

static bool has_edge(const tin_mesh *mesh, uint32_t a, uint32_t b)
{
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(mesh); edge++)
        if (mesh->origin[edge] + tin_mesh_target(mesh, edge) == a + b &&
            (mesh->origin[edge] == a || mesh->origin[edge] == b))
            return true;
    return false;
}

/* Prim's algorithm, on all pairs. */
static void it_contains_the_minimum_spanning_tree(void **state)
{
    tin_random random = {2};
    for (uint32_t turn = 0; turn < 150; turn++) {
        tin_surface surface = make_delaunay(*state, &random, turn);
        const tin_point *points = surface.vertices.items;
        bool joined[POINTS] = {true};
        for (size_t size = 1; size < surface.vertices.count; size++) {
            double shortest = INFINITY;
            uint32_t ends[2] = {0};
            for (uint32_t a = 0; a < surface.vertices.count; a++) {
                for (uint32_t b = 0; b < surface.vertices.count; b++) {
                    if (!joined[a] || joined[b] ||
                        tin_plan_distance(&points[a], &points[b]) >= shortest)
                        continue;
                    shortest = tin_plan_distance(&points[a], &points[b]);
                    ends[0] = a;
                    ends[1] = b;
                }
            }
            assert_true(has_edge(&surface.mesh, ends[0], ends[1]));
            joined[ends[1]] = true;
        }
        tin_surface_free(&surface);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(it_maximises_the_least_angle),
        context_test(it_minimises_dirichlet_energy_for_any_heights),
        context_test(it_contains_the_minimum_spanning_tree),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
