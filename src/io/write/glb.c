/* Binary glTF 2.0: x east, y up, z south. The origin goes in the asset's extras, since a node's
 * translation would bring the large numbers back. */
#include "io/write/crs_text.h"
#include "io/write/scene.h"

enum { HEADER_SIZE = 12, CHUNK_HEADER_SIZE = 8, TRIPLE_SIZE = 12 };
enum { MAGIC = 0x46546c67, VERSION = 2, JSON_CHUNK = 0x4e4f534a, BINARY_CHUNK = 0x004e4942 };

static tin_status write_position(void *data, uint64_t number, const tin_point *vertex)
{
    (void)number;
    const tin_scene *scene = data;
    const tin_point point = tin_scene_point(scene, vertex);
    char *place = tin_put_float(tin_sink_claim(scene->sink, TRIPLE_SIZE), (float)point.x);
    tin_put_float(tin_put_float(place, (float)point.z), (float)-point.y);
    return tin_sink_status(scene->sink);
}

static tin_status write_indices(void *data, const tin_stream_triangle *triangle)
{
    tin_scene *scene = data;
    tin_point corners[3];
    tin_scene_round_triangle(scene, triangle, corners);
    char *place = tin_sink_claim(scene->sink, TRIPLE_SIZE);
    for (int corner = 0; corner < 3; corner++)
        place = tin_put_u32(place, (uint32_t)triangle->vertices[corner]);
    return tin_sink_status(scene->sink);
}

static tin_status write_asset(const tin_scene *scene)
{
    const tin_stream *stream = scene->stream;
    char *crs;
    TIN_TRY(tin_crs_text(stream->context, stream->georef, TIN_CRS_SHORTEST, &crs));
    tin_sink_text(scene->sink,
                  "{\"asset\":{\"version\":\"2.0\",\"generator\":\"Tinsmith\",\"extras\":{");
    if (crs)
        tin_sink_print(scene->sink, "\"crs\":\"%j\",", crs);
    tin_free(crs);
    tin_sink_print(scene->sink,
                   "\"z_unit\":\"%j\",\"origin\":[%g,%g,0],\"metres_per_unit\":[%g,%g,%g]}},",
                   stream->georef->z_unit, scene->origin.x, scene->origin.y, stream->metres.x,
                   stream->metres.y, stream->metres.z);
    return TIN_OK;
}

static void write_nodes(const tin_scene *scene, const char *name)
{
    const tin_stream *stream = scene->stream;
    tin_sink_print(
        scene->sink,
        "\"scene\":0,\"scenes\":[{\"nodes\":[0]}],\"nodes\":[{\"mesh\":0,\"name\":\"%j\"}],"
        "\"meshes\":[{\"primitives\":[{\"attributes\":{\"POSITION\":0},\"indices\":1,"
        "\"material\":0}]}],\"materials\":[{\"doubleSided\":true,"
        "\"pbrMetallicRoughness\":{\"metallicFactor\":0}}],",
        name);
    /* Rounding keeps order, so these are the exact bounds of the floats. */
    const tin_point low = tin_scene_point(scene, &stream->extent.low);
    const tin_point high = tin_scene_point(scene, &stream->extent.high);
    tin_sink_print(scene->sink,
                   "\"accessors\":[{\"bufferView\":0,\"componentType\":5126,\"type\":\"VEC3\","
                   "\"count\":%u,\"min\":[%g,%g,%g],\"max\":[%g,%g,%g]},"
                   "{\"bufferView\":1,\"componentType\":5125,\"type\":\"SCALAR\",\"count\":%u}],",
                   stream->vertex_count, (float)low.x, (float)low.z, (float)-high.y, (float)high.x,
                   (float)high.z, (float)-low.y, 3 * stream->triangle_count);
    const uint64_t positions = TRIPLE_SIZE * stream->vertex_count;
    const uint64_t indices = TRIPLE_SIZE * stream->triangle_count;
    tin_sink_print(scene->sink,
                   "\"bufferViews\":[{\"buffer\":0,\"byteLength\":%u,\"target\":34962},"
                   "{\"buffer\":0,\"byteOffset\":%u,\"byteLength\":%u,\"target\":34963}],"
                   "\"buffers\":[{\"byteLength\":%u}]}",
                   positions, positions, indices, positions + indices);
}

tin_status tin_write_glb(tin_sink *sink, tin_stream *stream, const char *name)
{
    tin_scene scene = tin_scene_of(sink, stream);
    char header[HEADER_SIZE + CHUNK_HEADER_SIZE] = {0};
    tin_sink_bytes(sink, header, sizeof header);
    TIN_TRY(write_asset(&scene));
    write_nodes(&scene, name);
    while (tin_sink_position(sink) % 4 != 0)
        tin_sink_text(sink, " ");

    const uint64_t json_size = tin_sink_position(sink) - sizeof header;
    const uint64_t binary_size = TRIPLE_SIZE * (stream->vertex_count + stream->triangle_count);
    const uint64_t size = sizeof header + json_size + CHUNK_HEADER_SIZE + binary_size;
    if (size > UINT32_MAX)
        return tin_fail(stream->context, TIN_ERROR_LIMIT,
                        "%s: a GLB file cannot pass 4 GB; write PLY or OBJ", stream->path);
    char *place = tin_put_u32(tin_put_u32(tin_put_u32(header, MAGIC), VERSION), (uint32_t)size);
    tin_put_u32(tin_put_u32(place, (uint32_t)json_size), JSON_CHUNK);
    tin_sink_patch(sink, 0, header, sizeof header);

    place = tin_sink_claim(sink, CHUNK_HEADER_SIZE);
    tin_put_u32(tin_put_u32(place, (uint32_t)binary_size), BINARY_CHUNK);
    TIN_TRY(tin_stream_vertices(stream, write_position, &scene));
    TIN_TRY(tin_stream_triangles(stream, write_indices, &scene));
    tin_scene_warn_of_collapse(&scene);
    return TIN_OK;
}
