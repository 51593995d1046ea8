/* Half-edge topology, with no knowledge of coordinates. Triangle t owns the half-edges 3t, 3t + 1
 * and 3t + 2, counter-clockwise. */
#ifndef TIN_MESH_MESH_H
#define TIN_MESH_MESH_H

#include "base/memory.h"

#define TIN_NONE UINT32_MAX

/* A link holds a half-edge's twin and flags, so flags travel with an edge when it moves. Twins have
 * the same flags. */
#define TIN_LINK_BORDER 0x80000000U      /* no twin; the index bits are free for a tag */
#define TIN_LINK_CONSTRAINED 0x40000000U /* never flips */
#define TIN_LINK_SEALED 0x20000000U      /* never split either: a tile seam, a surveyed breakline */
#define TIN_LINK_INDEX 0x1fffffffU
#define TIN_LINK_FLAGS (~TIN_LINK_INDEX)

enum { TIN_MAX_TRIANGLES = TIN_LINK_INDEX / 3, TIN_MAX_VERTICES = TIN_MAX_TRIANGLES / 2 };

/* All zeros is an empty mesh. */
typedef struct {
    uint32_t *origin; /* the vertex each half-edge leaves */
    uint32_t *link;
    uint32_t triangle_count;
    uint32_t triangle_capacity;
} tin_mesh;

static inline uint32_t tin_edge_next(uint32_t edge)
{
    return edge % 3 == 2 ? edge - 2 : edge + 1;
}

static inline uint32_t tin_edge_previous(uint32_t edge)
{
    return edge % 3 == 0 ? edge + 2 : edge - 1;
}

static inline uint32_t tin_mesh_edge_count(const tin_mesh *mesh)
{
    return 3 * mesh->triangle_count;
}

static inline bool tin_mesh_is_border(const tin_mesh *mesh, uint32_t edge)
{
    return (mesh->link[edge] & TIN_LINK_BORDER) != 0;
}

/* Inner and unconstrained: its link is then its twin. */
static inline bool tin_mesh_is_free(const tin_mesh *mesh, uint32_t edge)
{
    return mesh->link[edge] <= TIN_LINK_INDEX;
}

/* The link of a finished tile's border edge that has another tile beyond it. */
#define TIN_LINK_SEAM (TIN_LINK_BORDER | TIN_LINK_CONSTRAINED | TIN_LINK_SEALED | 1U)

/* TIN_NONE on the border. */
static inline uint32_t tin_mesh_twin(const tin_mesh *mesh, uint32_t edge)
{
    return tin_mesh_is_border(mesh, edge) ? TIN_NONE : mesh->link[edge] & TIN_LINK_INDEX;
}

static inline uint32_t tin_mesh_target(const tin_mesh *mesh, uint32_t edge)
{
    return mesh->origin[tin_edge_next(edge)];
}

/* The corner of the edge's triangle that is not on it. */
static inline uint32_t tin_mesh_apex(const tin_mesh *mesh, uint32_t edge)
{
    return mesh->origin[tin_edge_previous(edge)];
}

/* The next half-edge that leaves the same vertex, or TIN_NONE at the border. */
static inline uint32_t tin_mesh_turn_left(const tin_mesh *mesh, uint32_t edge)
{
    return tin_mesh_twin(mesh, tin_edge_previous(edge));
}

static inline uint32_t tin_mesh_turn_right(const tin_mesh *mesh, uint32_t edge)
{
    const uint32_t twin = tin_mesh_twin(mesh, edge);
    return twin == TIN_NONE ? TIN_NONE : tin_edge_next(twin);
}

/* Turns left, but gives TIN_NONE on coming round to `first` too. */
static inline uint32_t tin_mesh_next_spoke(const tin_mesh *mesh, uint32_t edge, uint32_t first)
{
    const uint32_t next = tin_mesh_turn_left(mesh, edge);
    return next == first ? TIN_NONE : next;
}

/* Gives an edge a link, and points the twin that the link names, if any, back at it. */
static inline void tin_mesh_attach(tin_mesh *mesh, uint32_t edge, uint32_t link)
{
    mesh->link[edge] = link;
    if (!(link & TIN_LINK_BORDER))
        mesh->link[link & TIN_LINK_INDEX] = edge | (link & TIN_LINK_FLAGS);
}

static inline void tin_mesh_add_flags(tin_mesh *mesh, uint32_t edge, uint32_t flags)
{
    tin_mesh_attach(mesh, edge, mesh->link[edge] | flags);
}

/* Flips a free edge e with twin f. The new diagonal is previous(e) and previous(f); next(e) and
 * next(f) stay where they are.
 *
 *          c                    c
 *        /   \                / | \
 *       /  e  \            f /  |  \
 *      a ----- b     =>     a   |   b
 *       \  f  /              \  |  / e
 *        \   /                \ | /
 *          d                    d
 */
static inline void tin_mesh_flip(tin_mesh *mesh, uint32_t e)
{
    const uint32_t f = mesh->link[e];
    const uint32_t before_e = tin_edge_previous(e);
    const uint32_t before_f = tin_edge_previous(f);
    const uint32_t link_ca = mesh->link[before_e];
    const uint32_t link_db = mesh->link[before_f];
    mesh->origin[e] = mesh->origin[before_f];
    mesh->origin[f] = mesh->origin[before_e];
    tin_mesh_attach(mesh, e, link_db);
    tin_mesh_attach(mesh, f, link_ca);
    mesh->link[before_e] = before_f;
    mesh->link[before_f] = before_e;
}

/* Makes room for this many triangles in all. */
tin_status tin_mesh_reserve(tin_context *context, tin_mesh *mesh, size_t triangles);
void tin_mesh_free(tin_mesh *mesh);

/* The next three need room reserved: for one, two and two more triangles. */

/* Appends a triangle whose edges are all border, and returns its first half-edge. */
uint32_t tin_mesh_add_triangle(tin_mesh *mesh, uint32_t a, uint32_t b, uint32_t c);

/* Joins a new vertex to a triangle's corners. `facing` gets the three edges opposite the vertex. */
void tin_mesh_split_triangle(tin_mesh *mesh, uint32_t triangle, uint32_t vertex,
                             uint32_t facing[3]);

/* Puts a new vertex on an edge; both halves keep its flags. `facing` gets the edges opposite the
 * vertex. Returns their number: four, or two on the border. */
int tin_mesh_split_edge(tin_mesh *mesh, uint32_t edge, uint32_t vertex, uint32_t facing[4]);

/* Marks a triangle's slot as unused, until tin_mesh_compact. Its neighbours are not told. */
static inline void tin_mesh_discard(tin_mesh *mesh, uint32_t triangle)
{
    mesh->origin[3 * (size_t)triangle] = TIN_NONE;
}

static inline bool tin_mesh_is_discarded(const tin_mesh *mesh, uint32_t triangle)
{
    return mesh->origin[3 * (size_t)triangle] == TIN_NONE;
}

/* Moves a triangle into an unused slot and discards the one it leaves. */
void tin_mesh_move_triangle(tin_mesh *mesh, uint32_t from, uint32_t to);

/* Closes the unused slots, keeping the triangles' order. An edge whose twin was discarded becomes
 * border and keeps its flags. */
void tin_mesh_compact(tin_mesh *mesh);

#endif
