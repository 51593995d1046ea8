#include "io/reproject.h"

#include <math.h>

#include "io/crs.h"
#include "io/gdal_scope.h"

enum { REPROJECTION_BATCH = 1024 };

static tin_status transform_batch(tin_context *context, const char *path,
                                  OGRCoordinateTransformationH transformation, tin_point *points,
                                  int count)
{
    double x[REPROJECTION_BATCH];
    double y[REPROJECTION_BATCH];
    int succeeded[REPROJECTION_BATCH] = {0};
    for (int i = 0; i < count; i++) {
        x[i] = points[i].x;
        y[i] = points[i].y;
    }
    (void)OCTTransformEx(transformation, count, x, y, NULL, succeeded);
    for (int i = 0; i < count; i++) {
        if (!succeeded[i] || !isfinite(x[i]) || !isfinite(y[i]))
            return tin_fail(context, TIN_ERROR_INPUT,
                            "%s: the point (%.10g, %.10g) cannot be reprojected; check both CRSs",
                            path, points[i].x, points[i].y);
        points[i].x = x[i];
        points[i].y = y[i];
    }
    return tin_check_cancel(context);
}

static tin_status transform(tin_context *context, const char *path, OGRSpatialReferenceH from,
                            OGRSpatialReferenceH to, tin_point *points, size_t count)
{
    if (OSRIsSame(from, to))
        return TIN_OK;
    OGRCoordinateTransformationH transformation = OCTNewCoordinateTransformation(from, to);
    if (!transformation)
        return tin_fail(context, TIN_ERROR_INPUT,
                        "%s: PROJ knows no way from '%s' to '%s'; check both CRSs", path,
                        OSRGetName(from), OSRGetName(to));
    tin_status status = TIN_OK;
    for (size_t done = 0; done < count && status == TIN_OK; done += REPROJECTION_BATCH) {
        const size_t batch = count - done < REPROJECTION_BATCH ? count - done : REPROJECTION_BATCH;
        status = transform_batch(context, path, transformation, points + done, (int)batch);
    }
    OCTDestroyCoordinateTransformation(transformation);
    return status;
}

tin_status tin_reproject(tin_context *context, const char *path, const char *from_wkt,
                         const char *to_wkt, tin_point *points, size_t count)
{
    if (!from_wkt || !to_wkt || strcmp(from_wkt, to_wkt) == 0)
        return TIN_OK;
    tin_gdal_scope scope;
    tin_gdal_begin(&scope);
    OGRSpatialReferenceH from = NULL;
    OGRSpatialReferenceH to = NULL;
    tin_status status = tin_crs_parse(context, path, from_wkt, &from);
    if (status == TIN_OK)
        status = tin_crs_parse(context, path, to_wkt, &to);
    if (status == TIN_OK)
        status = transform(context, path, from, to, points, count);
    if (from)
        OSRRelease(from);
    if (to)
        OSRRelease(to);
    tin_gdal_end(&scope);
    return status;
}
