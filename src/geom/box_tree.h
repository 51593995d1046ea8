/* A k-d tree with a bounding box at each node, for counting and nearest-first searches. */
#ifndef TIN_GEOM_BOX_TREE_H
#define TIN_GEOM_BOX_TREE_H

#include "geom/box.h"

typedef struct {
    double at[2];
    uint32_t id; /* the caller's */
} tin_tree_item;

/* The root is node 0, and a node's first child follows it. */
typedef struct {
    tin_box box;
    uint32_t first, count; /* its items */
    uint32_t second_child; /* 0 in a leaf */
} tin_tree_node;

/* All zeros is empty. */
typedef struct {
    TIN_ARRAY(tin_tree_item) items;
    TIN_ARRAY(tin_tree_node) nodes;
} tin_box_tree;

/* Reorders the items, of which there must be one or more, and makes the nodes. */
tin_status tin_box_tree_build(tin_context *context, tin_box_tree *tree);

/* For items that are more than points: makes the nodes' boxes hold each item's own. */
void tin_box_tree_widen(tin_box_tree *tree, tin_box (*box_of)(const void *data, uint32_t id),
                        const void *data);

void tin_box_tree_free(tin_box_tree *tree);

#endif
