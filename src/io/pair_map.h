/* A hash table from a pair of 64-bit keys to a number. */
#ifndef TIN_IO_PAIR_MAP_H
#define TIN_IO_PAIR_MAP_H

#include "geom/point.h"

#define TIN_PAIR_MISSING UINT64_MAX

typedef struct {
    uint64_t first, second;
} tin_pair;

/* All zeros is an empty table. */
typedef struct {
    struct tin_pair_slot *slots;
    size_t count, capacity;
} tin_pair_map;

/* The key of a position's x and y. */
tin_pair tin_pair_of_point(tin_point point);

uint64_t tin_pair_map_find(const tin_pair_map *map, tin_pair key);

/* Stores `*value` if the key is new, else changes it to the value that the key has. */
tin_status tin_pair_map_add(tin_context *context, tin_pair_map *map, tin_pair key, uint64_t *value);

void tin_pair_map_free(tin_pair_map *map);

#endif
