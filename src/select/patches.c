#include "select/patches.h"

#include "base/parallel.h"

/* A patch of this many triangles stays in the cache, and few of its vertices are on seams. */
enum { PATCH_TRIANGLES = 8192, FEWEST_PATCHES = 6, FEWEST_TRIANGLES_TO_CUT = 600, RUN = 16384 };

_Static_assert(sizeof(tin_facet) == 3 * sizeof(uint32_t), "the spare array stands in for each");

typedef struct {
    uint32_t first, count, wanting, room;
    uint32_t first_node;
    int32_t vertex_change;
} patch_plan;

/* Blocks of cells; those cut by the raster's edge wrap around, so all have the same area. */
typedef struct {
    uint32_t columns, rows;
    double per_column, per_row, column_shift, row_shift;
} block_grid;

typedef struct {
    tin_draft *draft;
    const tin_round *round;
    block_grid blocks;
    patch_plan *plans;
    uint32_t patch_count;
    uint32_t old_count; /* triangle slots before the cut */
    uint32_t *places;   /* each old triangle's patch, then its new slot; TIN_NONE if discarded */
    uint32_t *node_numbers; /* each old node's new number */
    uint32_t *slot_patches; /* the patch of each SLOT_GROUP new slots */
} cut;

/* Patches start at multiples of this, so a small table tells a slot's patch. */
enum { SLOT_GROUP = 16, WANTS_ROOM = 1 << 30 };

bool tin_draft_is_worth_cutting(const tin_draft *draft)
{
    return 2 * draft->vertex_count >= FEWEST_TRIANGLES_TO_CUT;
}

static block_grid choose_blocks(const tin_draft *draft)
{
    const double width = draft->terrain->width;
    const double height = draft->terrain->height;
    const double count = fmax(FEWEST_PATCHES, 2.0 * draft->vertex_count / PATCH_TRIANGLES);
    const double columns = fmin(fmax(round(sqrt(count * width / height)), 1), round(count));
    const double rows = fmax(round(count / columns), 1);
    /* Steps of these two irrational lengths keep successive seams far apart. */
    const double turn = draft->round_count;
    return (block_grid){(uint32_t)columns,   (uint32_t)rows,           columns / (3 * width),
                        rows / (3 * height), fmod(turn * 0.618034, 1), fmod(turn * 0.414214, 1)};
}

static uint32_t block_of(const block_grid *blocks, const tin_trial *triangle)
{
    const tin_node *const *n = triangle->node;
    const uint32_t column =
        (uint32_t)((n[0]->column + n[1]->column + n[2]->column) * blocks->per_column +
                   blocks->column_shift);
    const uint32_t row =
        (uint32_t)((n[0]->row + n[1]->row + n[2]->row) * blocks->per_row + blocks->row_shift);
    return (row < blocks->rows ? row : 0) * blocks->columns +
           (column < blocks->columns ? column : 0);
}

static uint32_t run_end(const cut *c, size_t run)
{
    return (run + 1) * RUN < c->old_count ? (uint32_t)(run + 1) * RUN : c->old_count;
}

static tin_status for_runs(cut *c, tin_task task)
{
    return tin_parallel_for(c->draft->context, (c->old_count + RUN - 1) / RUN, task, c);
}

static tin_status assign_run(void *data, size_t run, int worker)
{
    (void)worker;
    const cut *c = data;
    const tin_round *round = c->round;
    for (uint32_t t = (uint32_t)run * RUN, end = run_end(c, run); t < end; t++) {
        if (tin_mesh_is_discarded(&c->draft->surface->mesh, t)) {
            c->places[t] = TIN_NONE;
            continue;
        }
        const tin_trial triangle = tin_trial_at(c->draft, t);
        const bool wants = round->room > 0 && round->wants_room(c->draft, t, round->settings);
        c->places[t] = block_of(&c->blocks, &triangle) | (wants ? WANTS_ROOM : 0);
    }
    return TIN_OK;
}

static void count_triangles(cut *c)
{
    for (uint32_t t = 0; t < c->old_count; t++) {
        if (c->places[t] == TIN_NONE)
            continue;
        patch_plan *plan = &c->plans[c->places[t] % WANTS_ROOM];
        plan->count++;
        plan->wanting += c->places[t] / WANTS_ROOM;
    }
}

/* Returns the number of triangle slots that the patches and their room take. */
static size_t lay_out_patches(cut *c)
{
    uint64_t wanting = 0;
    for (uint32_t p = 0; p < c->patch_count; p++)
        wanting += c->plans[p].wanting;
    uint64_t room = c->round->room;
    size_t slots = 0;
    uint32_t nodes = c->draft->vertex_count;
    for (patch_plan *plan = c->plans; plan < c->plans + c->patch_count; plan++) {
        plan->room = plan->wanting > 0 ? (uint32_t)(room * plan->wanting / wanting) : 0;
        room -= plan->room;
        wanting -= plan->wanting;
        plan->first = (uint32_t)slots;
        plan->first_node = nodes;
        slots += (plan->count + 2 * (size_t)plan->room + SLOT_GROUP - 1) / SLOT_GROUP * SLOT_GROUP;
        nodes += plan->room;
    }
    return slots;
}

/* Each growth copies the arrays to new pages, while unused room costs at most a huge page of each.
 * So a mesh of more than one patch gets room at once for as much as it is likely to need. */
static size_t generous(const tin_draft *draft, size_t needed, size_t for_each_vertex)
{
    enum { AMPLE_VERTICES = 1 << 18 };
    const size_t cells = tin_grid_cell_count(draft->terrain);
    const size_t ample = for_each_vertex * (cells < AMPLE_VERTICES ? cells : AMPLE_VERTICES);
    return 2 * (size_t)draft->vertex_count > PATCH_TRIANGLES && needed < ample ? ample : needed;
}

static tin_status make_room(tin_draft *draft, size_t slots, uint32_t nodes)
{
    tin_context *context = draft->context;
    tin_mesh *mesh = &draft->surface->mesh;
    if (slots > mesh->triangle_capacity) {
        tin_free(draft->spare);
        draft->spare = NULL;
        TIN_TRY(tin_mesh_reserve(context, mesh, generous(draft, slots, 2)));
        TIN_TRY(tin_resize(context, &draft->facets, mesh->triangle_capacity, sizeof(tin_facet)));
        TIN_TRY(tin_resize(context, &draft->spare, mesh->triangle_capacity, sizeof(tin_facet)));
    }
    if (nodes > draft->node_capacity) {
        nodes = (uint32_t)generous(draft, nodes, 1);
        TIN_TRY(tin_resize(context, &draft->nodes, nodes, sizeof *draft->nodes));
        TIN_TRY(tin_resize(context, &draft->removal_costs, nodes, sizeof *draft->removal_costs));
        draft->node_capacity = nodes;
    }
    return TIN_OK;
}

static void place_triangles(cut *c, size_t slots)
{
    for (uint32_t p = 0; p < c->patch_count; p++) {
        const size_t end = p + 1 < c->patch_count ? c->plans[p + 1].first : slots;
        for (size_t group = c->plans[p].first / SLOT_GROUP; group < end / SLOT_GROUP; group++)
            c->slot_patches[group] = p;
        c->plans[p].count = 0;
    }
    for (uint32_t t = 0; t < c->old_count; t++) {
        if (c->places[t] == TIN_NONE)
            continue;
        patch_plan *plan = &c->plans[c->places[t] % WANTS_ROOM];
        c->places[t] = plan->first + plan->count++;
    }
}

static void close_node_gaps(cut *c)
{
    tin_draft *draft = c->draft;
    uint32_t kept = 0;
    for (uint32_t node = 0; node < draft->node_count; node++) {
        const bool is_used = !(draft->nodes[node].flags & TIN_NODE_UNUSED);
        draft->nodes[kept] = draft->nodes[node];
        draft->removal_costs[kept] = draft->removal_costs[node];
        c->node_numbers[node] = kept;
        kept += is_used;
    }
    const patch_plan *last = &c->plans[c->patch_count - 1];
    draft->node_count = last->first_node + last->room;
}

static tin_status move_origins(void *data, size_t run, int worker)
{
    (void)worker;
    const cut *c = data;
    const uint32_t *from = c->draft->surface->mesh.origin;
    uint32_t *to = c->draft->spare;
    for (size_t t = run * RUN, end = run_end(c, run); t < end; t++)
        for (size_t side = 0; c->places[t] != TIN_NONE && side < 3; side++)
            to[3 * (size_t)c->places[t] + side] = c->node_numbers[from[3 * t + side]];
    return TIN_OK;
}

/* Both halves of a cut edge get the same tag: the larger of their new numbers, which is not zero.
 */
static uint32_t moved_link(const cut *c, uint32_t link, uint32_t new_edge)
{
    if (link & TIN_LINK_BORDER)
        return link;
    const uint32_t twin = link & TIN_LINK_INDEX;
    const uint32_t slot = c->places[twin / 3];
    const uint32_t new_twin = 3 * slot + twin % 3;
    if (c->slot_patches[slot / SLOT_GROUP] == c->slot_patches[new_edge / (3 * SLOT_GROUP)])
        return (link & TIN_LINK_FLAGS) | new_twin;
    return (link & TIN_LINK_FLAGS) | TIN_LINK_BORDER | (new_twin > new_edge ? new_twin : new_edge);
}

static tin_status move_links(void *data, size_t run, int worker)
{
    (void)worker;
    const cut *c = data;
    const uint32_t *from = c->draft->surface->mesh.link;
    uint32_t *to = c->draft->spare;
    for (size_t t = run * RUN, end = run_end(c, run); t < end; t++) {
        for (uint32_t side = 0; c->places[t] != TIN_NONE && side < 3; side++) {
            const uint32_t edge = 3 * c->places[t] + side;
            to[edge] = moved_link(c, from[3 * t + side], edge);
        }
    }
    return TIN_OK;
}

static tin_status move_facets(void *data, size_t run, int worker)
{
    (void)worker;
    const cut *c = data;
    tin_facet *to = c->draft->spare;
    for (size_t t = run * RUN, end = run_end(c, run); t < end; t++)
        if (c->places[t] != TIN_NONE)
            to[c->places[t]] = c->draft->facets[t];
    return TIN_OK;
}

static void *swap_with_spare(tin_draft *draft, void *array)
{
    void *filled = draft->spare;
    draft->spare = array;
    return filled;
}

/* Sorts the triangles by patch, which also closes the gaps that earlier rounds left. */
static tin_status cut_patches(cut *c)
{
    tin_draft *draft = c->draft;
    tin_mesh *mesh = &draft->surface->mesh;
    TIN_TRY(for_runs(c, assign_run));
    count_triangles(c);
    const size_t slots = lay_out_patches(c);
    TIN_TRY(make_room(draft, slots, draft->vertex_count + c->round->room));
    TIN_TRY(tin_resize(draft->context, &c->slot_patches, slots / SLOT_GROUP, sizeof(uint32_t)));
    place_triangles(c, slots);
    close_node_gaps(c);
    TIN_TRY(for_runs(c, move_origins));
    mesh->origin = swap_with_spare(draft, mesh->origin);
    TIN_TRY(for_runs(c, move_links));
    mesh->link = swap_with_spare(draft, mesh->link);
    TIN_TRY(for_runs(c, move_facets));
    draft->facets = swap_with_spare(draft, draft->facets);
    mesh->triangle_count = (uint32_t)slots;
    return TIN_OK;
}

typedef struct {
    cut *cut;
    tin_index_array *seams; /* of each patch */
} patch_job;

static tin_status finish_patch(tin_patch *patch, tin_index_array *seams)
{
    tin_mesh *mesh = &patch->mesh;
    for (uint32_t t = mesh->triangle_count; t < mesh->triangle_capacity; t++)
        tin_mesh_discard(mesh, t);
    for (uint32_t node = patch->next_node; node < patch->end_node; node++) {
        patch->draft->nodes[node] = (tin_node){.flags = TIN_NODE_UNUSED};
        patch->draft->removal_costs[node] = INFINITY;
    }
    for (uint32_t edge = 3 * patch->first_triangle; edge < tin_mesh_edge_count(mesh); edge++)
        if (tin_patch_is_seam(patch, edge) && !tin_mesh_is_discarded(mesh, edge / 3))
            TIN_TRY(TIN_ARRAY_PUSH(patch->draft->context, seams, edge));
    return TIN_OK;
}

static tin_status work_on(tin_patch *patch, const tin_round *round)
{
    const tin_bar_part bar = patch->draft->bar;
    tin_status status = tin_progress(patch->draft->context, "select",
                                     bar.from + (bar.to - bar.from) * patch->draft->progress);
    if (status == TIN_OK && round->work)
        status = round->work(patch, round->settings);
    tin_free(patch->pending.items);
    tin_free(patch->heap.items);
    return status;
}

static tin_status work_on_patch(void *data, size_t index, int worker)
{
    (void)worker;
    const patch_job *job = data;
    const cut *c = job->cut;
    patch_plan *plan = &c->plans[index];
    tin_patch patch = {.draft = c->draft,
                       .mesh = c->draft->surface->mesh,
                       .first_triangle = plan->first,
                       .next_node = plan->first_node,
                       .end_node = plan->first_node + plan->room};
    patch.mesh.triangle_capacity =
        index + 1 < c->patch_count ? plan[1].first : patch.mesh.triangle_count;
    patch.mesh.triangle_count = plan->first + plan->count;
    tin_status status = work_on(&patch, c->round);
    if (status == TIN_OK)
        status = finish_patch(&patch, &job->seams[index]);
    plan->count = patch.mesh.triangle_count - plan->first;
    plan->vertex_change = patch.vertex_change;
    return status;
}

static tin_status join_patches(const cut *c, const tin_index_array *seams)
{
    tin_draft *draft = c->draft;
    tin_mesh *mesh = &draft->surface->mesh;
    uint32_t *last_with_tag = draft->spare;
    for (uint32_t p = 0; p < c->patch_count; p++) {
        draft->vertex_count += (uint32_t)c->plans[p].vertex_change;
        for (size_t i = 0; i < seams[p].count; i++)
            last_with_tag[mesh->link[seams[p].items[i]] & TIN_LINK_INDEX] = seams[p].items[i];
    }
    for (uint32_t p = 0; p < c->patch_count; p++) {
        for (size_t i = 0; i < seams[p].count; i++) {
            const uint32_t edge = seams[p].items[i];
            const uint32_t link = mesh->link[edge];
            if (!(link & TIN_LINK_BORDER))
                continue;
            const uint32_t flags = link & TIN_LINK_FLAGS & ~TIN_LINK_BORDER;
            tin_mesh_attach(mesh, edge, flags | last_with_tag[link & TIN_LINK_INDEX]);
            if (c->round->seams)
                TIN_TRY(TIN_ARRAY_PUSH(draft->context, c->round->seams, edge));
        }
    }
    const patch_plan *last = &c->plans[c->patch_count - 1];
    mesh->triangle_count = last->first + last->count;
    return TIN_OK;
}

static tin_status cut_with_tables(cut *c)
{
    tin_context *context = c->draft->context;
    c->places = tin_alloc(context, c->old_count, sizeof *c->places);
    c->node_numbers = tin_alloc(context, c->draft->node_count, sizeof *c->node_numbers);
    const tin_status status = c->places && c->node_numbers ? cut_patches(c) : TIN_ERROR_MEMORY;
    tin_free(c->places);
    tin_free(c->node_numbers);
    tin_free(c->slot_patches);
    return status;
}

static tin_status run_in_blocks(tin_draft *draft, const tin_round *round, block_grid blocks)
{
    cut c = {.draft = draft,
             .round = round,
             .blocks = blocks,
             .old_count = draft->surface->mesh.triangle_count};
    c.patch_count = c.blocks.columns * c.blocks.rows;
    c.plans = tin_alloc_zeroed(draft->context, c.patch_count, sizeof *c.plans);
    patch_job job = {&c, tin_alloc_zeroed(draft->context, c.patch_count, sizeof *job.seams)};
    tin_status status = c.plans && job.seams ? cut_with_tables(&c) : TIN_ERROR_MEMORY;
    if (status == TIN_OK)
        status = tin_parallel_for(draft->context, c.patch_count, work_on_patch, &job);
    if (status == TIN_OK)
        status = join_patches(&c, job.seams);
    for (uint32_t p = 0; job.seams && p < c.patch_count; p++)
        tin_free(job.seams[p].items);
    tin_free(job.seams);
    tin_free(c.plans);
    return status;
}

/* Leaves the triangles where they are, gaps and all. */
static tin_status run_whole(tin_draft *draft, const tin_round *round)
{
    tin_mesh *mesh = &draft->surface->mesh;
    TIN_TRY(make_room(draft, mesh->triangle_count + 2 * (size_t)round->room,
                      draft->node_count + round->room));
    tin_patch patch = {.draft = draft,
                       .mesh = *mesh,
                       .next_node = draft->node_count,
                       .end_node = draft->node_count + round->room};
    TIN_TRY(work_on(&patch, round));
    mesh->triangle_count = patch.mesh.triangle_count;
    draft->node_count = patch.next_node;
    draft->vertex_count += (uint32_t)patch.vertex_change;
    return TIN_OK;
}

tin_status tin_draft_run(tin_draft *draft, const tin_round *round)
{
    draft->round_count++;
    if (round->whole || !tin_draft_is_worth_cutting(draft))
        return run_whole(draft, round);
    return run_in_blocks(draft, round, choose_blocks(draft));
}

tin_status tin_draft_publish(tin_draft *draft)
{
    /* Cutting the mesh into one patch closes its gaps. */
    TIN_TRY(run_in_blocks(draft, &(tin_round){0}, (block_grid){.columns = 1, .rows = 1}));
    tin_point_array *vertices = &draft->surface->vertices;
    TIN_TRY(TIN_ARRAY_RESERVE(draft->context, vertices, draft->vertex_count));
    for (uint32_t vertex = 0; vertex < draft->vertex_count; vertex++)
        vertices->items[vertex] = tin_draft_point(draft, vertex, &draft->nodes[vertex]);
    vertices->count = draft->vertex_count;
    return TIN_OK;
}
