/* Usage: shapefile tinsmith|ogr PATH. Writes 500,000 triangles, and prints the seconds it took. */
#include <stdio.h>

#include <gdal.h>
#include <ogr_api.h>

#include "io/crs.h"
#include "support/sheets.h"

/* The peer is spared computing the attributes, and waiting for the disk. */
static bool write_with_ogr(const char *path, const tin_surface *sheet, OGRSpatialReferenceH crs)
{
    static const char *const fields[] = {"id", "slope", "aspect", "z_mean", "area"};
    GDALDatasetH dataset =
        GDALCreate(GDALGetDriverByName("ESRI Shapefile"), path, 0, 0, 0, GDT_Unknown, NULL);
    if (!dataset)
        return false;
    OGRLayerH layer = GDALDatasetCreateLayer(dataset, "tin", crs, wkbPolygon25D, NULL);
    for (int i = 0; i < 5; i++) {
        OGRFieldDefnH field = OGR_Fld_Create(fields[i], i == 0 ? OFTInteger : OFTReal);
        OGR_L_CreateField(layer, field, true);
        OGR_Fld_Destroy(field);
    }
    OGRFeatureH feature = OGR_F_Create(OGR_L_GetLayerDefn(layer));
    OGRGeometryH polygon = OGR_G_CreateGeometry(wkbPolygon25D);
    OGRGeometryH ring = OGR_G_CreateGeometry(wkbLinearRing);
    OGR_G_AddGeometryDirectly(polygon, ring);
    OGR_G_Set3D(polygon, true);
    OGR_F_SetGeometryDirectly(feature, polygon);
    bool written = true;
    for (uint32_t triangle = 0; written && triangle < sheet->mesh.triangle_count; triangle++) {
        for (int i = 0; i < 4; i++) {
            const tin_point corner =
                tin_frame_plan_to_map(&sheet->frame, *tin_surface_corner(sheet, triangle, i % 3));
            OGR_G_SetPoint(ring, i, corner.x, corner.y, corner.z);
            OGR_F_SetFieldDouble(feature, i + 1, corner.z);
        }
        OGR_F_SetFieldInteger(feature, 0, (int)triangle + 1);
        OGR_F_SetFID(feature, OGRNullFID);
        written = OGR_L_CreateFeature(layer, feature) == OGRERR_NONE;
    }
    OGR_F_Destroy(feature);
    GDALClose(dataset);
    return written;
}

int main(int count, char **arguments)
{
    tin_context *context = count == 3 ? tin_context_create() : NULL;
    if (!context)
        return 2;
    GDALAllRegister();
    tin_surface sheet = make_sheet(context, 0, 0, 500, 500);
    tin_georef georef = make_sheet_georef(context);
    OGRSpatialReferenceH crs = OSRNewSpatialReference(georef.wkt);

    const double start = tin_seconds();
    const bool written = strcmp(arguments[1], "ogr") == 0
                             ? write_with_ogr(arguments[2], &sheet, crs)
                             : !write_sheets(context, arguments[2], NULL, &sheet, 1, &georef);
    printf("%f\n", tin_seconds() - start);

    fputs(tin_context_error(context), stderr);
    OSRRelease(crs);
    tin_georef_free(&georef);
    tin_surface_free(&sheet);
    tin_context_free(context);
    return !written;
}
