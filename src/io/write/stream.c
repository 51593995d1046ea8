#include "io/write/stream.h"

#include <math.h>

#include "io/crs.h"
#include "io/ground_scale.h"
#include "io/reproject.h"
#include "io/write/untangle.h"

enum { PROGRESS_STEP = 1 << 14, ON_BORDER = 1 };

/* A terrain across the 180th meridian stays in one part. */
static void unwrap_longitudes(tin_stream *stream)
{
    if (stream->triangle_count == 0)
        stream->longitude = stream->map.items[0].x;
    for (size_t vertex = 0; vertex < stream->map.count; vertex++) {
        double *x = &stream->map.items[vertex].x;
        *x -= 360 * round((*x - stream->longitude) / 360);
    }
}

static tin_status reproject_piece(tin_stream *stream)
{
    TIN_TRY(tin_reproject(stream->context, stream->path, stream->source_wkt, stream->georef->wkt,
                          stream->map.items, stream->map.count));
    if (stream->georef->is_geographic)
        unwrap_longitudes(stream);
    return TIN_OK;
}

static tin_status place_vertices(tin_stream *stream)
{
    const tin_surface *surface = stream->surface;
    TIN_TRY(TIN_ARRAY_RESERVE(stream->context, &stream->map, surface->vertices.count));
    stream->map.count = surface->vertices.count;
    for (size_t vertex = 0; vertex < surface->vertices.count; vertex++)
        stream->map.items[vertex] =
            tin_frame_plan_to_map(&surface->frame, surface->vertices.items[vertex]);
    stream->mesh = &surface->mesh;
    if (stream->source_wkt && surface->mesh.triangle_count > 0)
        TIN_TRY(reproject_piece(stream));
    return tin_untangle_piece(stream);
}

/* A vertex belongs to the first piece that has it. The survey leaves the numbers of border vertices
 * in the table, so later passes tell a piece's own from those it shares by their size. */
static tin_status number_vertices(tin_stream *stream)
{
    const tin_surface *surface = stream->surface;
    TIN_TRY(TIN_ARRAY_RESERVE(stream->context, &stream->numbers, surface->vertices.count));
    uint64_t *numbers = stream->numbers.items;
    for (size_t vertex = 0; vertex < surface->vertices.count; vertex++)
        numbers[vertex] = 0;
    if (stream->pieces->count > 1)
        for (uint32_t edge = 0; edge < tin_mesh_edge_count(&surface->mesh); edge++)
            if (tin_mesh_is_border(&surface->mesh, edge))
                numbers[surface->mesh.origin[edge]] = ON_BORDER;

    uint64_t next = stream->first_vertex;
    for (size_t vertex = 0; vertex < surface->vertices.count; vertex++) {
        const bool on_border = numbers[vertex] == ON_BORDER;
        numbers[vertex] = next;
        if (on_border)
            TIN_TRY(tin_pair_map_add(stream->context, &stream->border_numbers,
                                     tin_pair_of_point(surface->vertices.items[vertex]),
                                     &numbers[vertex]));
        next += numbers[vertex] == next;
    }
    stream->new_vertices = next - stream->first_vertex;
    return TIN_OK;
}

tin_status tin_stream_load(tin_stream *stream, size_t index)
{
    /* So a whole surface is prepared only once. */
    if (stream->loaded == index + 1)
        return TIN_OK;
    TIN_TRY(tin_check_cancel(stream->context));
    stream->first_vertex = index == 0 ? 0 : stream->first_vertex + stream->new_vertices;
    TIN_TRY(stream->pieces->fetch(stream->pieces->data, index, &stream->surface));
    TIN_TRY(place_vertices(stream));
    TIN_TRY(number_vertices(stream));
    stream->loaded = index + 1;
    return TIN_OK;
}

static void survey_piece(tin_stream *stream)
{
    stream->vertex_count += stream->new_vertices;
    stream->triangle_count += stream->mesh->triangle_count;
    stream->dropped_slivers += stream->surface->mesh.triangle_count - stream->mesh->triangle_count;
    tin_extent_add(&stream->extent, stream->map.items, stream->map.count);
    if (stream->mesh->triangle_count > 0)
        stream->frame = stream->surface->frame;
}

static tin_status find_scale(tin_stream *stream)
{
    const tin_frame *frame = &stream->frame;
    tin_ground_scale scale = {frame->east_metres, frame->north_metres, frame->height_metres};
    if (stream->source_wkt) {
        const tin_point centre = tin_extent_centre(&stream->extent);
        TIN_TRY(tin_ground_scale_find(stream->context, stream->path, stream->georef,
                                      tin_box_of(&centre, 1), &scale));
    }
    stream->metres = (tin_point){scale.east, scale.north, frame->height_metres};
    return TIN_OK;
}

tin_status tin_stream_survey(tin_stream *stream)
{
    stream->extent = tin_extent_empty();
    for (size_t index = 0; index < stream->pieces->count; index++) {
        TIN_TRY(tin_stream_load(stream, index));
        survey_piece(stream);
    }
    if (stream->triangle_count == 0)
        return tin_fail(stream->context, TIN_ERROR_INPUT, "%s: there are no triangles to write",
                        stream->path);
    return find_scale(stream);
}

static tin_status report_progress(tin_stream *stream, uint64_t number, uint64_t count)
{
    if (number % PROGRESS_STEP != 0)
        return TIN_OK;
    stream->passes_begun += number == 0;
    const double passes_done = stream->passes_begun - 1 + (double)number / (double)count;
    return tin_progress(stream->context, "write", fmin(passes_done / stream->passes, 1));
}

tin_status tin_stream_vertices(tin_stream *stream, tin_vertex_visitor visitor, void *data)
{
    uint64_t next = 0;
    for (size_t index = 0; index < stream->pieces->count; index++) {
        TIN_TRY(tin_stream_load(stream, index));
        for (size_t vertex = 0; vertex < stream->map.count; vertex++) {
            if (stream->numbers.items[vertex] != next)
                continue;
            TIN_TRY(report_progress(stream, next, stream->vertex_count));
            TIN_TRY(visitor(data, next++, &stream->map.items[vertex]));
        }
    }
    return TIN_OK;
}

tin_status tin_stream_triangles(tin_stream *stream, tin_face_visitor visitor, void *data)
{
    tin_stream_triangle triangle = {0};
    for (size_t index = 0; index < stream->pieces->count; index++) {
        TIN_TRY(tin_stream_load(stream, index));
        for (triangle.index = 0; triangle.index < stream->mesh->triangle_count; triangle.index++) {
            for (uint32_t corner = 0; corner < 3; corner++) {
                const uint32_t vertex = stream->mesh->origin[3 * triangle.index + corner];
                triangle.vertices[corner] = stream->numbers.items[vertex];
                triangle.corners[corner] = stream->map.items[vertex];
            }
            TIN_TRY(report_progress(stream, triangle.number, stream->triangle_count));
            TIN_TRY(visitor(data, &triangle));
            triangle.number++;
        }
    }
    return TIN_OK;
}

void tin_stream_free(tin_stream *stream)
{
    tin_mesh_free(&stream->mended_mesh);
    tin_free(stream->map.items);
    tin_free(stream->numbers.items);
    tin_pair_map_free(&stream->border_numbers);
}
