/* Tiny rasters with random voids, ties, lines and options, through the validator and the error
 * guarantee. TINSMITH_CASES sets their number, and TINSMITH_FIRST_CASE the first seed. */
#include <stdio.h>
#include <stdlib.h>

#include "geom/segment.h"
#include "measure/shape.h"
#include "mesh/validate.h"
#include "pipeline/stages.h"
#include "support/lines.h"
#include "support/meshes.h"
#include "support/terrains.h"
#include "support/testing.h"

typedef struct {
    tin_terrain terrain;
    tin_extras extras;
    tin_line_set surveyed; /* the breaklines with heights */
    tin_build_options options;
} scene;

/* Lines move by a millimetre at a time, and may do so a few times over. */
static const double LINE_SLACK = 0.005;

#define PICK(random, ...) \
    ((const double[]){    \
        __VA_ARGS__})[tin_random_below(random, TIN_COUNT_OF(((double[]){__VA_ARGS__})))]

static bool one_in(tin_random *random, uint64_t count)
{
    return tin_random_below(random, count) == 0;
}

static void make_raster(tin_context *context, tin_random *random, tin_terrain *terrain)
{
    /* Now and then, one large enough to be cut into patches. */
    const uint64_t longest = one_in(random, 50) ? 45 : 12;
    terrain_recipe recipe = {.width = 2 + (int32_t)tin_random_below(random, longest)};
    recipe.height = 2 + (int32_t)tin_random_below(random, longest);
    recipe.noise = PICK(random, 0, 0.1, 1, 5, 300);
    recipe.step = PICK(random, 0, 0, 0.1, 1, 1, 4, 1000);
    recipe.void_share = PICK(random, 0, 0, 0.03, 0.1, 0.3);
    recipe.row_metres = PICK(random, 1, 1, 1.37, 0.2);
    recipe.row_skew = PICK(random, 0, 0, 0, 0.3);
    terrain->grid = make_terrain(context, random, recipe);
    terrain->source = (tin_source_info){
        .path = "random", .is_raster = true, .frame = terrain->grid.frame, .georef.z_unit = "m"};
    terrain->heights.valid = tin_grid_count_valid(&terrain->grid);
}

static void add_lines(tin_context *context, tin_random *random, scene *made)
{
    const tin_grid *grid = &made->terrain.grid;
    const int side = grid->width > grid->height ? grid->width : grid->height;
    if (one_in(random, 6)) {
        made->extras.clip = random_lines(context, random, &grid->frame, side, true);
        made->options.clip = "clip";
    }
    if (!one_in(random, 3))
        return;
    tin_line_set *set = &made->extras.breaklines;
    *set = random_lines(context, random, &grid->frame, side, false);
    made->options.breaklines = "breaklines";
    for (size_t index = 0; index < set->lines.count; index++) {
        tin_point *points = set->points.items + set->lines.items[index].first;
        if (!one_in(random, 3))
            continue;
        for (size_t i = 0; i < set->lines.items[index].count; i++)
            points[i].z = 900 + points[i].x / 3;
        add_line(context, &made->surveyed, points, set->lines.items[index].count);
    }
}

static const char *any_choice(tin_random *random, const char *option)
{
    size_t count = 1;
    while (tin_option_choice(option, count, NULL))
        count++;
    return tin_option_choice(option, tin_random_below(random, count), NULL);
}

static void choose_options(tin_random *random, uint64_t cells, tin_build_options *options)
{
    static const char *const SELECTIONS[] = {"refine", "refine", "refine", "refine",
                                             "greedy", "greedy", "vip",    "all"};
    const uint64_t selection = tin_random_below(random, TIN_COUNT_OF(SELECTIONS));
    options->select = SELECTIONS[selection];
    options->voids = one_in(random, 4) ? "bridge" : "keep";
    options->delaunay = any_choice(random, "delaunay");
    if (selection < 6 && !one_in(random, 3))
        options->max_error.value = PICK(random, 0, 1e-7, 0.05, 0.5, 1, 1, 2, 50);
    if (selection < 6 && one_in(random, 5))
        options->rmse.value = PICK(random, 0, 0.02, 0.2, 1);
    if (selection < 7 && one_in(random, isnan(options->max_error.value) ? 1 : 5))
        options->vertices = 3 + (int64_t)tin_random_below(random, cells + 20);
    if (selection < 4) {
        options->effort = one_in(random, 25) ? "high" : "normal";
        options->max_aspect = PICK(random, 15, 15, 4, 2, 0.5, INFINITY);
        options->fit_heights = one_in(random, 3);
    } else if (!one_in(random, 4)) {
        options->criterion = any_choice(random, "criterion");
        options->solver = one_in(random, 2) ? any_choice(random, "solver") : NULL;
        options->objective = one_in(random, 3) ? any_choice(random, "objective") : NULL;
        options->order = (int64_t)PICK(random, -1, -1, 1, 5, TIN_ORDER_UNLIMITED);
    }
}

/* A surveyed line keeps its own heights, so no target binds the cells on it. Where it only touches
 * the TIN, it leaves a vertex and no edge. */
static bool is_surveyed(const scene *given, const tin_surface *surface, size_t cell)
{
    const tin_grid *grid = &given->terrain.grid;
    const tin_point centre =
        tin_grid_point(grid, (int32_t)(cell % grid->width), (int32_t)(cell / grid->width));
    return distance_to_edges(surface, TIN_LINK_SEALED, &centre) < 1e-9 ||
           (distance_to_lines(&given->surveyed, &centre) < LINE_SLACK &&
            vertex_at(surface, &centre) != TIN_NONE);
}

typedef struct {
    double max, rmse;
    bool any_sealed;
} errors_found;

static errors_found find_errors(tin_context *context, const scene *given,
                                const tin_surface *surface)
{
    const tin_grid *grid = &given->terrain.grid;
    double *errors = errors_by_brute_force(context, surface, grid);
    errors_found found = {0};
    double cells = 0;
    for (size_t i = 0; i < tin_grid_cell_count(grid); i++) {
        if (isnan(errors[i]))
            continue;
        cells++;
        found.rmse += errors[i] * errors[i];
        if (given->surveyed.lines.count > 0 && is_surveyed(given, surface, i))
            found.any_sealed = true;
        else
            found.max = fmax(found.max, fabs(errors[i]));
    }
    tin_free(errors);
    found.rmse = cells > 0 ? sqrt(found.rmse / cells) : 0;
    return found;
}

static double area_of(const tin_surface *surface)
{
    double area = 0;
    for (uint32_t t = 0; t < surface->mesh.triangle_count; t++)
        area += tin_plan_cross(tin_surface_corner(surface, t, 0), tin_surface_corner(surface, t, 1),
                               tin_surface_corner(surface, t, 2));
    return area / 2;
}

static const char *fault_in_coverage(tin_context *context, const scene *given, const tin_plan *plan,
                                     const tin_selected *made)
{
    const tin_domain_settings settings =
        tin_plan_domain(plan, &given->extras, tin_plan_budget(plan, made->kept));
    tin_surface domain = {0};
    assert_ok(context, tin_domain_of_grid(context, &given->terrain.grid, &settings, &domain));
    const char *fault = fabs(area_of(&domain) - area_of(&made->surface)) > 1e-9 ? "area" : NULL;
    for (uint32_t edge = 0; edge < tin_mesh_edge_count(&domain.mesh); edge++) {
        const tin_point along =
            tin_segment_point(tin_surface_origin(&domain, edge),
                              tin_surface_origin(&domain, tin_edge_next(edge)), 0.3);
        if (!tin_mesh_is_free(&domain.mesh, edge) &&
            distance_to_edges(&made->surface, TIN_LINK_CONSTRAINED, &along) > LINE_SLACK)
            fault = "a line was lost";
    }
    tin_surface_free(&domain);
    return fault;
}

static const char *fault_in_targets(tin_context *context, const scene *given, const tin_plan *plan,
                                    const tin_selected *made)
{
    static const double ROUNDING = 1e-8;
    const errors_found found = find_errors(context, given, &made->surface);
    const size_t vertices = made->surface.vertices.count;
    if (vertices > made->budget)
        return "too many vertices";
    tin_error_summary reported;
    assert_ok(context,
              tin_measure_error(context, &made->surface, &given->terrain.grid, false, &reported));
    if (reported.cells > 0 && !(fabs(reported.rmse - found.rmse) < 1e-6))
        return "the reported RMSE is wrong";
    /* A criterion's flips, and cells on surveyed lines, may cost the RMSE its target. */
    const bool rmse_is_excused =
        !isnan(plan->rmse) && (tin_plan_has_criterion(plan) || found.any_sealed);
    if (tin_plan_has_error_target(plan) && vertices < made->budget && !rmse_is_excused &&
        !(found.max <= plan->max_error + ROUNDING) && !(found.rmse <= plan->rmse + ROUNDING))
        return "no target was reached";
    const bool is_free_to_mend = plan->selection == TIN_SELECT_REFINE &&
                                 made->budget == UINT64_MAX && !plan->given.breaklines &&
                                 !plan->given.clip && !plan->bridge_voids &&
                                 vertices > made->outline;
    /* Half a cell must be within the limit. */
    const double least_aspect = given->terrain.grid.frame.row_step < 1 ? 15 : 2;
    if (is_free_to_mend && plan->refine.max_aspect >= least_aspect &&
        tin_count_slivers(&made->surface, plan->refine.max_aspect) > 0)
        return "a sliver";
    return NULL;
}

/* As a file holds it: in map coordinates, whose rounding can turn a needle over. */
static tin_status validate_on_map(tin_context *context, const tin_surface *surface)
{
    tin_surface mapped = {0};
    assert_ok(context, tin_surface_copy(context, surface, &mapped));
    mapped.frame = tin_frame_of_points(1, 1, 1);
    for (size_t i = 0; i < mapped.vertices.count; i++)
        mapped.vertices.items[i] =
            tin_frame_plan_to_map(&surface->frame, surface->vertices.items[i]);
    const tin_status status = tin_surface_validate(context, &mapped);
    tin_surface_free(&mapped);
    return status;
}

/* NULL if all is well. Options may contradict each other, and a raster may cover nothing. */
static const char *fault_in_build(tin_context *context, const scene *given, tin_selected *made,
                                  bool *was_built)
{
    tin_plan plan;
    if (tin_plan_create(context, &given->options, &plan) == TIN_ERROR_USAGE ||
        tin_plan_fit(context, &given->terrain.source, &plan) == TIN_ERROR_USAGE)
        return NULL;
    const tin_status status =
        tin_stage_select(context, &plan, &given->terrain, &given->extras, made);
    if (status == TIN_ERROR_INPUT && made->outline == 0)
        return NULL;
    tin_optimize_result optimized;
    if (status != TIN_OK ||
        tin_stage_optimize(context, &plan, &given->terrain, made, &optimized) != TIN_OK ||
        tin_surface_validate(context, &made->surface) != TIN_OK ||
        validate_on_map(context, &made->surface) != TIN_OK)
        return tin_context_error(context);
    *was_built = true;
    const char *fault = fault_in_coverage(context, given, &plan, made);
    return fault ? fault : fault_in_targets(context, given, &plan, made);
}

static void random_builds_are_valid_and_keep_their_promises(void **state)
{
    tin_context *context = *state;
    tin_context_set_threads(context, 1);
    const uint64_t wanted = number_from_environment("TINSMITH_CASES", 2000);
    uint64_t built = 0;
    uint64_t faults = 0;
    uint64_t refusals_in_a_row = 0;
    for (uint64_t seed = number_from_environment("TINSMITH_FIRST_CASE", 0); built + faults < wanted;
         seed++) {
        tin_random random = {tin_hash(seed)};
        scene given = {0};
        tin_build_options_init(&given.options, sizeof given.options);
        make_raster(context, &random, &given.terrain);
        add_lines(context, &random, &given);
        choose_options(&random, given.terrain.heights.valid, &given.options);
        tin_selected made = {0};
        bool was_built = false;
        const char *fault = fault_in_build(context, &given, &made, &was_built);
        if (fault)
            print_error("case %llu, %s: %s\n", (unsigned long long)seed, given.options.select,
                        fault);
        faults += fault != NULL;
        built += was_built && !fault;
        refusals_in_a_row = was_built ? 0 : refusals_in_a_row + 1;
        tin_selected_free(&made);
        tin_extras_free(&given.extras);
        tin_line_set_free(&given.surveyed);
        tin_grid_free(&given.terrain.grid);
        assert_true(refusals_in_a_row < 100);
    }
    assert_int_equal(faults, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        context_test(random_builds_are_valid_and_keep_their_promises),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
