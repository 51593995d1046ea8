#include "io/pair_map.h"

struct tin_pair_slot {
    tin_pair key;
    uint64_t successor; /* the value plus one, so that zero is an empty slot */
};

tin_pair tin_pair_of_point(tin_point point)
{
    const double position[2] = {point.x + 0.0, point.y + 0.0}; /* never minus zero */
    tin_pair key;
    memcpy(&key, position, sizeof key);
    return key;
}

static uint64_t stir(uint64_t bits)
{
    bits = (bits ^ bits >> 32) * 0x9e3779b97f4a7c15U;
    return bits ^ bits >> 29;
}

static struct tin_pair_slot *slot_for(const tin_pair_map *map, tin_pair key)
{
    for (uint64_t index = stir(stir(stir(key.first) + key.second));; index++) {
        struct tin_pair_slot *slot = &map->slots[index & (map->capacity - 1)];
        if (!slot->successor || (slot->key.first == key.first && slot->key.second == key.second))
            return slot;
    }
}

uint64_t tin_pair_map_find(const tin_pair_map *map, tin_pair key)
{
    return map->count > 0 ? slot_for(map, key)->successor - 1 : TIN_PAIR_MISSING;
}

static tin_status grow(tin_context *context, tin_pair_map *map)
{
    tin_pair_map larger = {.count = map->count, .capacity = map->capacity ? 2 * map->capacity : 64};
    larger.slots = tin_alloc_zeroed(context, larger.capacity, sizeof *larger.slots);
    if (!larger.slots)
        return TIN_ERROR_MEMORY;
    for (size_t i = 0; i < map->capacity; i++)
        if (map->slots[i].successor)
            *slot_for(&larger, map->slots[i].key) = map->slots[i];
    tin_free(map->slots);
    *map = larger;
    return TIN_OK;
}

tin_status tin_pair_map_add(tin_context *context, tin_pair_map *map, tin_pair key, uint64_t *value)
{
    if (4 * map->count >= 3 * map->capacity)
        TIN_TRY(grow(context, map));
    struct tin_pair_slot *slot = slot_for(map, key);
    if (!slot->successor) {
        *slot = (struct tin_pair_slot){key, *value + 1};
        map->count++;
    }
    *value = slot->successor - 1;
    return TIN_OK;
}

void tin_pair_map_free(tin_pair_map *map)
{
    tin_free(map->slots);
    *map = (tin_pair_map){0};
}
