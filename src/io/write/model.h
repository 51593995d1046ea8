/* 3D programs keep coordinates as floats, in one unit. A model is therefore in metres east, north
 * and up, from an origin near the terrain's centre at height zero. */
#ifndef TIN_IO_WRITE_MODEL_H
#define TIN_IO_WRITE_MODEL_H

#include "io/write/format.h"

typedef struct {
    tin_sink *sink;
    const tin_stream *stream;
    tin_point origin; /* in map coordinates */
    uint64_t collapsed;
} tin_model;

/* Also tells the user where the origin is. */
tin_model tin_model_of(tin_sink *sink, const tin_stream *stream);

static inline tin_point tin_model_point(const tin_model *model, const tin_point *map)
{
    const tin_point *metres = &model->stream->metres;
    return (tin_point){(map->x - model->origin.x) * metres->x,
                       (map->y - model->origin.y) * metres->y, map->z * metres->z};
}

/* The corners as floats will hold them. Counts the triangle if that flattens or inverts it. */
void tin_model_round_triangle(tin_model *model, const tin_stream_triangle *triangle,
                              tin_point corners[3]);

void tin_model_warn_of_collapse(const tin_model *model);

#endif
