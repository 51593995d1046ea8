"""Vector files for the readers to read, written through OGR."""

from osgeo import ogr, osr


def reference(code):
    crs = osr.SpatialReference()
    crs.SetFromUserInput(code)
    crs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return crs


def add_layer(path, driver, shapes, fields=(), layer="points", crs="EPSG:32610"):
    """Shapes are WKT or None; `fields` has a list of values for each name."""
    source = (ogr.Open(str(path), 1) if path.exists()
              else ogr.GetDriverByName(driver).CreateDataSource(str(path)))
    kind = ogr.CreateGeometryFromWkt(shapes[0]).GetGeometryType() if shapes[0] else ogr.wkbNone
    features = source.CreateLayer(layer, reference(crs) if crs else None, kind)
    for field in fields:
        is_text = isinstance(fields[field][0], str)
        features.CreateField(ogr.FieldDefn(field, ogr.OFTString if is_text else ogr.OFTReal))
    for index, shape in enumerate(shapes):
        feature = ogr.Feature(features.GetLayerDefn())
        if shape:
            feature.SetGeometry(ogr.CreateGeometryFromWkt(shape))
        for field in fields:
            feature.SetField(field, fields[field][index])
        features.CreateFeature(feature)
    return path
