#include "geom/box_tree.h"

enum { LEAF_SIZE = 16 };

static void include(tin_box *box, const tin_box *other)
{
    tin_box_add(box, &(tin_point){other->west, other->south, 0});
    tin_box_add(box, &(tin_point){other->east, other->north, 0});
}

static tin_box box_around(const tin_tree_item *items, uint32_t count)
{
    tin_box box = tin_box_empty();
    for (uint32_t index = 0; index < count; index++)
        tin_box_add(&box, &(tin_point){items[index].at[0], items[index].at[1], 0});
    return box;
}

/* Returns how many items lie below the cut. Always swapping spares a branch that is a coin toss. */
static uint32_t partition(tin_tree_item *items, uint32_t count, int axis, double cut)
{
    uint32_t below = 0;
    for (uint32_t index = 0; index < count; index++) {
        const tin_tree_item item = items[index];
        items[index] = items[below];
        items[below] = item;
        below += item.at[axis] < cut;
    }
    return below;
}

/* Cuts at the middle of the longer side, which keeps boxes square however the items cluster. */
static tin_status add_node(tin_context *context, tin_box_tree *tree, uint32_t first, uint32_t count)
{
    tin_tree_item *items = tree->items.items + first;
    const tin_box box = box_around(items, count);
    const size_t node = tree->nodes.count;
    TIN_TRY(TIN_ARRAY_PUSH(context, &tree->nodes, (tin_tree_node){box, first, count, 0}));
    if (count <= LEAF_SIZE)
        return TIN_OK;
    const int axis = box.north - box.south > box.east - box.west;
    const double cut = (axis == 0 ? box.west + box.east : box.south + box.north) / 2;
    uint32_t below = partition(items, count, axis, cut);
    if (below == 0 || below == count)
        below = count / 2;
    TIN_TRY(add_node(context, tree, first, below));
    tree->nodes.items[node].second_child = (uint32_t)tree->nodes.count;
    return add_node(context, tree, first + below, count - below);
}

tin_status tin_box_tree_build(tin_context *context, tin_box_tree *tree)
{
    TIN_TRY(TIN_ARRAY_RESERVE(context, &tree->nodes, 4 * tree->items.count / LEAF_SIZE));
    return add_node(context, tree, 0, (uint32_t)tree->items.count);
}

void tin_box_tree_widen(tin_box_tree *tree, tin_box (*box_of)(const void *data, uint32_t id),
                        const void *data)
{
    for (size_t index = tree->nodes.count; index-- > 0;) {
        tin_tree_node *node = &tree->nodes.items[index];
        if (node->second_child) {
            node->box = node[1].box;
            include(&node->box, &tree->nodes.items[node->second_child].box);
            continue;
        }
        for (uint32_t item = node->first; item < node->first + node->count; item++) {
            const tin_box box = box_of(data, tree->items.items[item].id);
            include(&node->box, &box);
        }
    }
}

void tin_box_tree_free(tin_box_tree *tree)
{
    tin_free(tree->items.items);
    tin_free(tree->nodes.items);
    *tree = (tin_box_tree){0};
}
