/* Greedy insertion for scattered points (De Floriani; Garland and Heckbert). Each triangle owns the
 * points under it, so an insertion looks only at those of the triangles it changed. */
#include "select/points.h"

#include "base/heap.h"
#include "delaunay/insert.h"
#include "mesh/locate.h"

/* The triangle under each point, or TIN_NONE for those that can never be vertices. */
static tin_status find_homes(tin_context *context, const tin_point_array *points,
                             const tin_surface *surface, uint32_t **homes)
{
    TIN_TRY(tin_resize(context, homes, points->count, sizeof **homes));
    tin_locator locator;
    tin_status status = tin_locator_create(context, surface, &locator);
    uint32_t last = 0;
    for (size_t i = 0; i < points->count && status == TIN_OK; i++) {
        tin_place place = tin_walk(surface, last, &points->items[i]);
        if (place.kind == TIN_OUTSIDE) {
            const uint32_t triangle = tin_locate(&locator, &points->items[i]);
            if (triangle != TIN_NONE)
                place = tin_walk(surface, 3 * triangle, &points->items[i]);
        }
        const bool is_free =
            place.kind == TIN_IN_TRIANGLE ||
            (place.kind == TIN_ON_EDGE && !(surface->mesh.link[place.edge] & TIN_LINK_SEALED));
        (*homes)[i] = is_free ? place.edge / 3 : TIN_NONE;
        last = place.edge;
        status = tin_check_cancel(context);
    }
    tin_locator_free(&locator);
    return status;
}

tin_status tin_select_all_points(tin_context *context, const tin_point_array *points,
                                 tin_surface *surface)
{
    uint32_t *homes = NULL;
    tin_status status = find_homes(context, points, surface, &homes);
    for (size_t i = 0; i < points->count && status == TIN_OK; i++)
        if (homes[i] != TIN_NONE)
            status = TIN_ARRAY_PUSH(context, &surface->vertices, points->items[i]);
    tin_free(homes);
    return status;
}

/* The points under a triangle. */
typedef struct {
    uint32_t first, count; /* in the pool */
    uint32_t worst;        /* the point with the largest error */
    uint32_t stamp;
    double square_sum;
} brood;

typedef struct {
    tin_context *context;
    const tin_point_array *points;
    tin_surface *surface;
    TIN_ARRAY(brood) broods;
    tin_index_array pool; /* grows at its end, and is packed when it is mostly stale */
    tin_heap heap;
    double square_sum;
    size_t left; /* points that are not vertices */

    /* The points being handed out, and the triangle that each goes to. */
    tin_index_array orphans;
    uint32_t *homes;
    tin_index_array star; /* the edges that leave the new vertex */
    tin_insert_scratch scratch;
} thinner;

static tin_status score_triangle(thinner *thin, uint32_t triangle)
{
    brood *own = &thin->broods.items[triangle];
    double largest = 0;
    for (uint32_t i = own->first; i < own->first + own->count; i++) {
        const tin_point *point = &thin->points->items[thin->pool.items[i]];
        const double error = fabs(tin_triangle_height(thin->surface, triangle, point) - point->z);
        own->square_sum += error * error;
        if (error > largest) {
            largest = error;
            own->worst = thin->pool.items[i];
        }
    }
    thin->square_sum += own->square_sum;
    if (largest == 0)
        return TIN_OK;
    return tin_heap_push(thin->context, &thin->heap,
                         (tin_heap_entry){largest, triangle, own->stamp});
}

/* Files the orphans under their homes, which are the star's triangles, and scores those. */
static tin_status house_orphans(thinner *thin)
{
    brood *broods = thin->broods.items;
    TIN_TRY(TIN_ARRAY_RESERVE(thin->context, &thin->pool, thin->pool.count + thin->orphans.count));
    for (size_t i = 0; i < thin->orphans.count; i++)
        broods[thin->homes[i]].count++;
    for (size_t i = 0; i < thin->star.count; i++) {
        brood *own = &broods[thin->star.items[i] / 3];
        own->first = (uint32_t)thin->pool.count;
        thin->pool.count += own->count;
        own->count = 0;
    }
    for (size_t i = 0; i < thin->orphans.count; i++) {
        brood *own = &broods[thin->homes[i]];
        thin->pool.items[own->first + own->count++] = thin->orphans.items[i];
    }
    for (size_t i = 0; i < thin->star.count; i++)
        TIN_TRY(score_triangle(thin, thin->star.items[i] / 3));
    return TIN_OK;
}

static tin_status add_new_broods(thinner *thin)
{
    while (thin->broods.count < thin->surface->mesh.triangle_count)
        TIN_TRY(TIN_ARRAY_PUSH(thin->context, &thin->broods, (brood){0}));
    return TIN_OK;
}

static tin_status start_thinning(thinner *thin)
{
    TIN_TRY(find_homes(thin->context, thin->points, thin->surface, &thin->homes));
    TIN_TRY(TIN_ARRAY_RESERVE(thin->context, &thin->orphans, thin->points->count));
    for (uint32_t i = 0; i < thin->points->count; i++) {
        if (thin->homes[i] == TIN_NONE)
            continue;
        thin->homes[thin->orphans.count] = thin->homes[i];
        thin->orphans.items[thin->orphans.count++] = i;
    }
    thin->left = thin->orphans.count;
    for (uint32_t triangle = 0; triangle < thin->surface->mesh.triangle_count; triangle++)
        TIN_TRY(TIN_ARRAY_PUSH(thin->context, &thin->star, 3 * triangle));
    TIN_TRY(add_new_broods(thin));
    return house_orphans(thin);
}

/* Counter-clockwise around the newest vertex, from the border if it is on one. */
static tin_status list_star(thinner *thin)
{
    const tin_mesh *mesh = &thin->surface->mesh;
    uint32_t any = tin_mesh_edge_count(mesh) - 1;
    while (mesh->origin[any] != thin->surface->vertices.count - 1)
        any--;
    uint32_t first = any;
    for (uint32_t edge = tin_mesh_turn_right(mesh, any); edge != TIN_NONE && edge != any;
         edge = tin_mesh_turn_right(mesh, edge))
        first = edge;
    thin->star.count = 0;
    uint32_t edge = first;
    do {
        TIN_TRY(TIN_ARRAY_PUSH(thin->context, &thin->star, edge));
        edge = tin_mesh_turn_left(mesh, edge);
    } while (edge != TIN_NONE && edge != first);
    return TIN_OK;
}

/* Flips reuse triangles' slots, so the star's slots are just those whose points need new homes. */
static void collect_orphans(thinner *thin, uint32_t inserted)
{
    thin->orphans.count = 0;
    for (size_t spoke = 0; spoke < thin->star.count; spoke++) {
        brood *own = &thin->broods.items[thin->star.items[spoke] / 3];
        for (uint32_t i = own->first; i < own->first + own->count; i++)
            if (thin->pool.items[i] != inserted)
                thin->orphans.items[thin->orphans.count++] = thin->pool.items[i];
        thin->square_sum -= own->square_sum;
        *own = (brood){.stamp = own->stamp + 1};
    }
    size_t spoke = 0;
    for (size_t i = 0; i < thin->orphans.count; i++) {
        const tin_point *point = &thin->points->items[thin->orphans.items[i]];
        while (!tin_corner_faces(thin->surface, thin->star.items[spoke], point))
            spoke = spoke + 1 < thin->star.count ? spoke + 1 : 0;
        thin->homes[i] = thin->star.items[spoke] / 3;
    }
}

/* Also sums the squared errors afresh, since the running sum drifts. */
static void pack_pool(thinner *thin)
{
    uint32_t count = 0;
    thin->square_sum = 0;
    for (size_t triangle = 0; triangle < thin->broods.count; triangle++) {
        brood *own = &thin->broods.items[triangle];
        for (uint32_t i = 0; i < own->count; i++)
            thin->orphans.items[count + i] = thin->pool.items[own->first + i];
        own->first = count;
        count += own->count;
        thin->square_sum += own->square_sum;
    }
    for (uint32_t i = 0; i < count; i++)
        thin->pool.items[i] = thin->orphans.items[i];
    thin->pool.count = count;
}

static tin_status insert_worst(thinner *thin, uint32_t triangle)
{
    tin_surface *surface = thin->surface;
    const uint32_t index = thin->broods.items[triangle].worst;
    const tin_place place = tin_walk(surface, 3 * triangle, &thin->points->items[index]);
    TIN_TRY(tin_mesh_reserve(thin->context, &surface->mesh, surface->mesh.triangle_count + 2));
    TIN_TRY(TIN_ARRAY_PUSH(thin->context, &surface->vertices, thin->points->items[index]));
    TIN_TRY(tin_insert_by_flips(thin->context, surface, (uint32_t)surface->vertices.count - 1,
                                place, &thin->scratch));
    thin->left--;
    if (thin->pool.count > 3 * thin->points->count)
        pack_pool(thin);
    TIN_TRY(add_new_broods(thin));
    TIN_TRY(list_star(thin));
    collect_orphans(thin, index);
    return house_orphans(thin);
}

static bool meets_rmse(thinner *thin, double rmse)
{
    const double allowed = rmse * rmse * (double)thin->left;
    if (!(thin->square_sum <= allowed))
        return false;
    pack_pool(thin);
    return thin->square_sum <= allowed;
}

static tin_status thin_to_targets(thinner *thin, const tin_select_targets *targets,
                                  tin_point_array *dropped)
{
    TIN_TRY(start_thinning(thin));
    const size_t most = targets->vertices > 0 ? targets->vertices : SIZE_MAX;
    const double expected = (double)(most < thin->points->count ? most : thin->points->count);
    while (thin->heap.count > 0 && thin->surface->vertices.count < most) {
        const tin_heap_entry top = tin_heap_pop(&thin->heap);
        if (top.stamp != thin->broods.items[top.id].stamp)
            continue;
        if (top.key <= targets->max_error || meets_rmse(thin, targets->rmse))
            break;
        TIN_TRY(insert_worst(thin, top.id));
        if (thin->left % 256 == 0)
            TIN_TRY(tin_progress(thin->context, "select",
                                 (double)thin->surface->vertices.count / expected));
    }
    pack_pool(thin);
    TIN_TRY(TIN_ARRAY_RESERVE(thin->context, dropped, thin->pool.count));
    for (size_t i = 0; i < thin->pool.count; i++)
        dropped->items[dropped->count++] = thin->points->items[thin->pool.items[i]];
    return TIN_OK;
}

tin_status tin_thin_points(tin_context *context, const tin_point_array *points,
                           const tin_select_targets *targets, tin_surface *surface,
                           tin_point_array *dropped)
{
    thinner thin = {.context = context, .points = points, .surface = surface};
    const tin_status status = thin_to_targets(&thin, targets, dropped);
    tin_free(thin.broods.items);
    tin_free(thin.pool.items);
    tin_free(thin.heap.items);
    tin_free(thin.orphans.items);
    tin_free(thin.homes);
    tin_free(thin.star.items);
    tin_insert_scratch_free(&thin.scratch);
    return status;
}
