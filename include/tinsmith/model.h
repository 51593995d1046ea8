/* A model: a finished TIN and its report. It never changes, and may be read from any thread. */
#ifndef TINSMITH_MODEL_H
#define TINSMITH_MODEL_H

#include "tinsmith/report.h"
#include "tinsmith/terrain.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct tin_model tin_model;

/* Selects vertices, triangulates them, optimises the triangles if the options name a criterion, and
 * measures the result. Release *model with tin_model_free; on failure it is NULL. */
TIN_API tin_status tin_build(tin_context *context, const tin_terrain *terrain,
                             const tin_build_options *options, tin_model **model);

TIN_API size_t tin_model_vertex_count(const tin_model *model);
TIN_API size_t tin_model_triangle_count(const tin_model *model);

/* Fills three values a vertex: east, north and height, in the terrain's CRS and height unit. The
 * order is Tinsmith's own, not the input's. */
TIN_API void tin_model_get_vertices(const tin_model *model, double *xyz);

/* Fills three vertex numbers a triangle, counted from 0, counter-clockwise from above. */
TIN_API void tin_model_get_triangles(const tin_model *model, uint32_t *corners);

/* Owned by the model. */
TIN_API const tin_report *tin_model_report(const tin_model *model);

/* The path's extension picks the format. The files appear complete or not at all. Report files get
 * the model's report, which says nothing of this writing. */
TIN_API tin_status tin_model_write(tin_context *context, const tin_model *model, const char *path,
                                   const tin_output_options *options);

/* NULL is allowed. */
TIN_API void tin_model_free(tin_model *model);

#ifdef __cplusplus
}
#endif

#endif
