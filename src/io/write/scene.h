/* 3D programs keep coordinates as floats, in one unit. A scene is therefore in metres east, north
 * and up, from an origin near the terrain's centre at height zero. */
#ifndef TIN_IO_WRITE_SCENE_H
#define TIN_IO_WRITE_SCENE_H

#include "io/write/format.h"

typedef struct {
    tin_sink *sink;
    const tin_stream *stream;
    tin_point origin; /* in map coordinates */
    uint64_t collapsed;
} tin_scene;

/* Also tells the user where the origin is. */
tin_scene tin_scene_of(tin_sink *sink, const tin_stream *stream);

static inline tin_point tin_scene_point(const tin_scene *scene, const tin_point *map)
{
    const tin_point *metres = &scene->stream->metres;
    return (tin_point){(map->x - scene->origin.x) * metres->x,
                       (map->y - scene->origin.y) * metres->y, map->z * metres->z};
}

/* The corners as floats will hold them. Counts the triangle if that flattens or inverts it. */
void tin_scene_round_triangle(tin_scene *scene, const tin_stream_triangle *triangle,
                              tin_point corners[3]);

void tin_scene_warn_of_collapse(const tin_scene *scene);

#endif
