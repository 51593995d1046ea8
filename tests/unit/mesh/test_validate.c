#include "geom/predicates.h"
#include "mesh/validate.h"
#include "support/meshes.h"
#include "support/oracles.h"
#include "support/testing.h"

/* Triangles that share an edge are linked. */
static tin_surface assemble(tin_context *context, const tin_point *points, size_t count,
                            const uint32_t *corners, size_t triangles)
{
    tin_surface surface = list_points(context, points, count);
    tin_mesh *mesh = &surface.mesh;
    assert_ok(context, tin_mesh_reserve(context, mesh, triangles));
    for (size_t i = 0; i < 3 * triangles; i += 3)
        (void)tin_mesh_add_triangle(mesh, corners[i], corners[i + 1], corners[i + 2]);
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(mesh); edge++)
        for (uint32_t twin = 0; twin < edge; twin++)
            if (mesh->origin[edge] == tin_mesh_target(mesh, twin) &&
                mesh->origin[twin] == tin_mesh_target(mesh, edge))
                tin_mesh_attach(mesh, edge, twin);
    return surface;
}

/* Frees the surface. */
static void assert_fault(tin_context *context, tin_surface *surface, const char *words)
{
    assert_int_equal(tin_surface_validate(context, surface), TIN_ERROR_INPUT);
    if (!strstr(tin_context_error(context), words))
        fail_msg("\"%s\" lacks \"%s\"", tin_context_error(context), words);
    tin_surface_free(surface);
}

/* Its diagonal is the edges 2 and 3. */
static tin_surface make_square(tin_context *context)
{
    tin_surface square =
        assemble(context, (const tin_point[]){{0, 0, 1}, {4, 0, 2}, {4, 4, 3}, {0, 4, 4}}, 4,
                 (const uint32_t[]){0, 1, 2, 0, 2, 3}, 2);
    assert_ok(context, tin_surface_validate(context, &square));
    return square;
}

static void finds_damaged_vertices(void **state)
{
    tin_surface square = make_square(*state);
    square.vertices.items[2].z = NAN;
    assert_fault(*state, &square, "vertex 2 has no finite height, at (4, 4)");
    square = make_square(*state);
    square.vertices.items[1].x = 1e300;
    assert_fault(*state, &square, "vertex 1 has a coordinate out of range");
    square = make_square(*state);
    assert_ok(*state, TIN_ARRAY_PUSH(*state, &square.vertices, (tin_point){9, 9, 0}));
    assert_fault(*state, &square, "vertex 4 is in no triangle");
    square = make_square(*state);
    square.vertices.items[3] = (tin_point){3, 1, 0};
    assert_fault(*state, &square, "triangle 1 is folded over");
    square = make_square(*state);
    square.vertices.items[3] = (tin_point){2, 2, 0};
    assert_fault(*state, &square, "triangle 1 has no area");
}

static void finds_damaged_topology(void **state)
{
    assert_fault(*state, &(tin_surface){0}, "no triangles");
    tin_surface square = make_square(*state);
    square.mesh.origin[4] = 4;
    assert_fault(*state, &square, "triangle 1 names vertex 4");
    square = make_square(*state);
    tin_mesh_discard(&square.mesh, 0);
    assert_fault(*state, &square, "triangle 0 names vertex");
    square = make_square(*state);
    square.mesh.link[2] = 6;
    assert_fault(*state, &square, "does not link back");
    square = make_square(*state);
    square.mesh.link[3] = TIN_LINK_BORDER;
    assert_fault(*state, &square, "does not link back");
    square = make_square(*state);
    tin_mesh_attach(&square.mesh, 0, 4);
    assert_fault(*state, &square, "does not share the edge");
    square = make_square(*state);
    square.mesh.link[2] |= TIN_LINK_CONSTRAINED;
    assert_fault(*state, &square, "disagree");
    square = make_square(*state);
    square.mesh.link[2] = square.mesh.link[3] = TIN_LINK_BORDER;
    assert_fault(*state, &square, "not linked");
}

static void finds_triangles_that_meet_wrongly(void **state)
{
    const struct {
        tin_point other[3];
        const char *words;
    } cases[] = {
        {{{1, 1, 0}, {2, 1, 0}, {1, 2, 0}}, "overlaps"},   /* inside */
        {{{6, 6, 0}, {-2, 6, 0}, {6, -2, 0}}, "overlaps"}, /* a star of David */
        {{{4, 4, 0}, {9, 4, 0}, {9, 9, 0}}, "middle of an edge"},
        {{{8, 0, 0}, {9, 0, 0}, {9, 1, 0}}, "another vertex lies too"},
    };
    for (size_t i = 0; i < TIN_COUNT_OF(cases); i++) {
        const tin_point *other = cases[i].other;
        const tin_point points[] = {{0, 0, 0}, {8, 0, 0}, {0, 8, 0}, other[0], other[1], other[2]};
        tin_surface pair = assemble(*state, points, 6, (const uint32_t[]){0, 1, 2, 3, 4, 5}, 2);
        assert_fault(*state, &pair, cases[i].words);
    }
}

/* Every triangle is counter-clockwise and every link sound, yet it covers its centre twice. */
static void finds_a_fan_that_winds_twice(void **state)
{
    tin_point points[8] = {{0, 0, 0}};
    uint32_t corners[21];
    for (uint32_t i = 0; i < 7; i++) {
        points[i + 1] = (tin_point){cos(4 * M_PI * i / 7), sin(4 * M_PI * i / 7), 0};
        memcpy(corners + 3 * i, (uint32_t[]){0, i + 1, (i + 1) % 7 + 1}, 3 * sizeof *corners);
    }
    tin_surface fan = assemble(*state, points, 8, corners, 7);
    assert_fault(*state, &fan, "overlaps");
}

/* A valid surface on half-units covers none of these probes twice. */
static bool covers_a_place_twice(const tin_surface *surface)
{
    for (int i = 0; i < 40 * 40; i++) {
        const int row = i / 40;
        const tin_point probe = {i % 40 / 5.0 - 0.9871, row / 5.0 - 0.9713, 0};
        int layers = 0;
        for (uint32_t first = 0; first < tin_mesh_edge_count(&surface->mesh); first += 3) {
            int inside = 0;
            for (uint32_t edge = first; edge < first + 3; edge++)
                inside += tin_orientation(tin_surface_origin(surface, edge),
                                          tin_surface_origin(surface, tin_edge_next(edge)), &probe);
            layers += inside == 3 || inside == -3;
        }
        if (layers > 1)
            return true;
    }
    return false;
}

static void passes_holes_and_pinches_but_no_moved_vertex_that_overlaps(void **state)
{
    tin_random random = {1};
    int overlaps = 0;
    for (int turn = 0; turn < 400; turn++) {
        tin_surface surface = make_tin(*state, &random, (tin_recipe){20, 5, 0.1, 0.7});
        assert_ok(*state, tin_surface_validate(*state, &surface));
        tin_point *moved =
            &surface.vertices.items[tin_random_below(&random, surface.vertices.count)];
        moved->x += (double)tin_random_below(&random, 9) / 2 - 2;
        moved->y += (double)tin_random_below(&random, 9) / 2 - 2;
        if (covers_a_place_twice(&surface)) {
            assert_int_equal(tin_surface_validate(*state, &surface), TIN_ERROR_INPUT);
            overlaps += strstr(tin_context_error(*state), "overlaps") != NULL;
        }
        tin_surface_free(&surface);
    }
    assert_true(overlaps > 20);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(finds_damaged_vertices),
        context_test(finds_damaged_topology),
        context_test(finds_triangles_that_meet_wrongly),
        context_test(finds_a_fan_that_winds_twice),
        context_test(passes_holes_and_pinches_but_no_moved_vertex_that_overlaps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
