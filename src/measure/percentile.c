/* A sample suggests a floor a little below the answer. Only the errors above it are then kept, and
 * only the triangles that reach it are scanned. */
#include "measure/percentile.h"

#include "base/parallel.h"

typedef TIN_ARRAY(double) size_array;

typedef struct {
    tin_context *context;
    const tin_surface *surface;
    const tin_grid *grid;
    const float *maxima;
    double floor;
    uint32_t triangle_stride; /* both are 1 except for the sample */
    int32_t row_stride;

    pthread_mutex_t lock;
    size_array above; /* the floor */
    uint64_t at_floor;
} harvest;

/* One part's finds, passed on in batches to spare the lock. */
typedef struct {
    harvest *all;
    tin_status status;
    uint64_t at_floor;
    size_t count;
    double above[4 * TIN_SCAN_LONGEST_RUN];
} basket;

static void empty_basket(basket *found)
{
    harvest *all = found->all;
    pthread_mutex_lock(&all->lock);
    if (found->status == TIN_OK)
        found->status =
            TIN_ARRAY_RESERVE(all->context, &all->above, all->above.count + found->count);
    for (size_t i = 0; found->status == TIN_OK && i < found->count; i++)
        all->above.items[all->above.count++] = found->above[i];
    all->at_floor += found->at_floor;
    pthread_mutex_unlock(&all->lock);
    found->count = found->at_floor = 0;
}

static void pick_cells(void *data, int32_t column, int32_t row, int32_t count, const double *errors)
{
    (void)column;
    basket *found = data;
    if (found->all->row_stride > 1 && row % found->all->row_stride != 0)
        return;
    if (found->count + (size_t)count > TIN_COUNT_OF(found->above))
        empty_basket(found);
    const double floor = found->all->floor;
    size_t kept = found->count;
    uint64_t at_floor = 0;
    for (int32_t i = 0; i < count; i++) {
        const double size = fabs(errors[i]);
        found->above[kept] = size;
        kept += size > floor;
        at_floor += size == floor;
    }
    found->count = kept;
    found->at_floor += at_floor;
}

static tin_status pick_part(void *data, size_t part, int worker)
{
    (void)worker;
    harvest *all = data;
    basket found = {.all = all};
    const uint32_t end = tin_part_end(part, all->surface->mesh.triangle_count);
    for (uint32_t t = tin_part_start(part); t < end; t += all->triangle_stride)
        if (all->maxima[t] >= all->floor)
            tin_visit_triangle(all->surface, all->grid, t, pick_cells, &found);
    if (part % all->triangle_stride == 0)
        tin_visit_vertices(all->surface, all->grid, part, pick_cells, &found);
    empty_basket(&found);
    return found.status;
}

static tin_status pick_above(harvest *all, double floor)
{
    all->floor = floor;
    all->above.count = all->at_floor = 0;
    return tin_parallel_for(all->context, tin_part_count(all->surface), pick_part, all);
}

/* Hoare's selection; the first is the largest. */
static double nth_largest(size_array *sizes, size_t nth)
{
    double *items = sizes->items;
    const ptrdiff_t wanted = (ptrdiff_t)nth - 1;
    for (ptrdiff_t low = 0, high = (ptrdiff_t)sizes->count - 1; low < high;) {
        const double pivot = items[low + (high - low) / 2];
        ptrdiff_t left = low;
        ptrdiff_t right = high;
        while (left <= right) {
            while (items[left] > pivot)
                left++;
            while (items[right] < pivot)
                right--;
            if (left > right)
                break;
            const double swapped = items[left];
            items[left++] = items[right];
            items[right--] = swapped;
        }
        low = wanted > right ? left : low;
        high = wanted < left ? right : high;
    }
    return items[wanted];
}

static tin_status guess_floor(harvest *all, uint64_t cells, double *floor)
{
    enum { SAMPLE_CELLS = 1 << 17, SAMPLE_TRIANGLES = 1 << 12, MAX_STRIDE = 32 };
    const double triangles = all->surface->mesh.triangle_count;
    all->triangle_stride = (uint32_t)fmin(1 + triangles / SAMPLE_TRIANGLES, MAX_STRIDE);
    all->row_stride = (int32_t)(1 + cells / all->triangle_stride / SAMPLE_CELLS);
    TIN_TRY(pick_above(all, 0));
    const size_t top = 1 + (size_t)(0.065 * (double)(all->above.count + all->at_floor));
    *floor = top <= all->above.count ? nth_largest(&all->above, top) : 0;
    all->triangle_stride = 1;
    all->row_stride = 1;
    return TIN_OK;
}

static tin_status find_le95(harvest *all, uint64_t cells, double *le95)
{
    const uint64_t nth = cells + 1 - (cells * 95 + 99) / 100;
    double floor;
    TIN_TRY(guess_floor(all, cells, &floor));
    for (int attempt = 0;; attempt++) {
        TIN_TRY(pick_above(all, floor));
        if (floor == 0 || all->above.count + all->at_floor >= nth)
            break;
        floor = attempt < 2 ? 0.6 * floor : 0;
    }
    *le95 = all->above.count >= nth ? nth_largest(&all->above, nth) : floor;
    return TIN_OK;
}

tin_status tin_find_le95(tin_context *context, const tin_surface *surface, const tin_grid *grid,
                         const float *maxima, uint64_t cells, double *le95)
{
    harvest all = {.context = context,
                   .surface = surface,
                   .grid = grid,
                   .maxima = maxima,
                   .lock = PTHREAD_MUTEX_INITIALIZER};
    const tin_status status = find_le95(&all, cells, le95);
    tin_free(all.above.items);
    pthread_mutex_destroy(&all.lock);
    return status;
}
