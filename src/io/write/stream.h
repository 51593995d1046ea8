/* A TIN as the formats see it: vertices and triangles in the output's map coordinates, numbered
 * from zero across all pieces. */
#ifndef TIN_IO_WRITE_STREAM_H
#define TIN_IO_WRITE_STREAM_H

#include "io/pair_map.h"
#include "io/write/extent.h"
#include "io/write/writer.h"

typedef struct {
    /* Set by the caller. */
    tin_context *context;
    const char *path; /* for messages */
    const tin_pieces *pieces;
    const tin_georef *georef; /* the output's */
    const char *source_wkt;   /* NULL unless the pieces are in another CRS */
    int passes;               /* to come after the survey, for progress */

    /* Found by the survey. */
    uint64_t vertex_count, triangle_count;
    uint64_t dropped_slivers;
    tin_extent extent;
    tin_frame frame;  /* the pieces' */
    tin_point metres; /* in one unit along each of the output's axes */

    /* The piece in hand. */
    size_t loaded; /* its index plus one */
    const tin_surface *surface;
    const tin_mesh *mesh;
    tin_mesh mended_mesh;
    tin_point_array map;
    TIN_ARRAY(uint64_t) numbers;
    uint64_t first_vertex, new_vertices;

    tin_pair_map border_numbers;
    double longitude; /* of the first reprojected vertex, in a geographic output */
    int passes_begun;
} tin_stream;

typedef struct {
    uint64_t number;
    uint64_t vertices[3]; /* counter-clockwise */
    tin_point corners[3];
    uint32_t index; /* in the piece in hand */
} tin_stream_triangle;

typedef tin_status (*tin_vertex_visitor)(void *data, uint64_t number, const tin_point *vertex);
typedef tin_status (*tin_face_visitor)(void *data, const tin_stream_triangle *triangle);

/* The first pass. The stream needs freeing even after a failure. */
tin_status tin_stream_survey(tin_stream *stream);

/* Each is one more pass, in the order of the numbers. */
tin_status tin_stream_vertices(tin_stream *stream, tin_vertex_visitor visitor, void *data);
tin_status tin_stream_triangles(tin_stream *stream, tin_face_visitor visitor, void *data);

/* Takes a piece in hand. They must be loaded in order. */
tin_status tin_stream_load(tin_stream *stream, size_t index);

void tin_stream_free(tin_stream *stream);

#endif
