"""Writes a layer to a scratch file that holds what QGIS shows. Each function returns its path."""

from __future__ import annotations

from pathlib import Path
from typing import Iterator

import numpy as np
from osgeo import gdal
from qgis.core import (QgsFeature, QgsFeatureRequest, QgsFields, QgsMesh, QgsMeshLayer,
                       QgsProcessingException, QgsProcessingFeatureSource, QgsRasterBlockFeedback,
                       QgsRasterFileWriter, QgsRasterLayer, QgsRasterPipe, QgsRasterRange,
                       QgsVectorFileWriter)
from qgis.PyQt.QtCore import Qt

from .job import Job

ROWS_AT_ONCE = 256


def of_raster(job: Job, layer: QgsRasterLayer) -> str:
    if layer.width() <= 0 or layer.height() <= 0:
        raise QgsProcessingException(
            f"{layer.name()}: it has no fixed grid of heights; export it as a GeoTIFF first")
    path = job.scratch_file(layer.name(), "tif")
    pipe = QgsRasterPipe()
    pipe.set(layer.dataProvider().clone())
    copying = QgsRasterBlockFeedback()
    job.feedback.canceled.connect(copying.cancel, Qt.ConnectionType.DirectConnection)
    status = QgsRasterFileWriter(path).writeRaster(
        pipe, layer.width(), layer.height(), layer.extent(), layer.crs(),
        job.context.transformContext(), copying)
    job.check_cancel()
    if status != QgsRasterFileWriter.WriterError.NoError:
        raise QgsProcessingException(f"{layer.name()}: it could not be copied to {path}")
    return path


def of_gdal_raster(job: Job, layer: QgsRasterLayer, open_options: list[str]) -> str:
    """QGIS's own writer would drop the height unit and the user's nodata values."""
    path = job.scratch_file(layer.name(), "tif")
    source = gdal.OpenEx(layer.source().split("|option:")[0], gdal.OF_RASTER,
                         open_options=open_options)
    copy = source and gdal.Translate(path, source, outputType=gdal.GDT_Float64,
                                     callback=lambda *_: not job.feedback.isCanceled())
    job.check_cancel()
    if not copy:
        raise QgsProcessingException(f"{layer.name()}: cannot be copied: {gdal.GetLastErrorMsg()}")
    for number in range(1, copy.RasterCount + 1):
        band = copy.GetRasterBand(number)
        if not layer.dataProvider().useSourceNoDataValue(number):
            band.DeleteNoDataValue()
        for values in layer.dataProvider().userNoDataValues(number):
            blank(job, band, values)
    copy.FlushCache()
    return path


def blank(job: Job, band: gdal.Band, values: QgsRasterRange) -> None:
    for row in range(0, band.YSize, ROWS_AT_ONCE):
        job.check_cancel()
        cells = band.ReadAsArray(0, row, band.XSize, min(ROWS_AT_ONCE, band.YSize - row))
        heights = cells * (band.GetScale() or 1) + (band.GetOffset() or 0)
        # An open end of the range is NaN, which compares false.
        cells[~((heights < values.min()) | (heights > values.max()))] = np.nan
        band.WriteArray(cells, 0, row)


def features(job: Job, source: QgsProcessingFeatureSource) -> Iterator[QgsFeature]:
    """Invalid ones too: judging them is the command's job."""
    unchecked = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
    for feature in source.getFeatures(QgsFeatureRequest(), unchecked):
        job.check_cancel()
        yield feature


def of_features(job: Job, source: QgsProcessingFeatureSource, name: str) -> str:
    path = job.scratch_file(name, "gpkg")
    fields = QgsFields()
    for field in source.fields():
        if field.name().lower() not in ("fid", "geom"):  # GeoPackage's own
            fields.append(field)
    settings = QgsVectorFileWriter.SaveVectorOptions()
    settings.driverName = "GPKG"
    settings.layerName = "features"
    settings.layerOptions = ["SPATIAL_INDEX=NO"]
    writer = QgsVectorFileWriter.create(path, fields, source.wkbType(), source.sourceCrs(),
                                        job.context.transformContext(), settings)
    names = fields.names()
    try:
        for feature in features(job, source):
            copy = QgsFeature(fields)
            copy.setGeometry(feature.geometry())
            copy.setAttributes([feature[field] for field in names])
            if writer.hasError() or not writer.addFeature(copy):
                raise QgsProcessingException(f"{name}: cannot be copied: {writer.errorMessage()}")
    finally:
        del writer  # closes the file
    return path


def with_crs(job: Job, features_file: str, crs: str) -> str:
    """For a CRS that QGIS's own writer would change."""
    path = job.scratch_file(Path(features_file).stem, "gpkg")
    if not gdal.VectorTranslate(path, features_file, dstSRS=crs, reproject=False,
                                layerCreationOptions=["SPATIAL_INDEX=NO"]):
        raise QgsProcessingException(f"{path}: cannot be written: {gdal.GetLastErrorMsg()}")
    return path


def of_points(job: Job, source: QgsProcessingFeatureSource, name: str, height_field: str) -> str:
    """The file holds no CRS."""
    path = job.scratch_file(name, "csv")
    with open(path, "w", encoding="utf-8") as file:
        file.write("x,y,z\n")
        for feature in features(job, source):
            height = height_text(feature, height_field)
            file.writelines(f"{point.x()!r},{point.y()!r},{height}\n"
                            for point in feature.geometry().vertices())
    return path


def height_text(feature: QgsFeature, field: str) -> str:
    """Empty for NULL, which the command skips and counts."""
    value = feature[field]
    try:
        return repr(float(value)) if value or value == 0 else ""
    except (TypeError, ValueError) as error:
        raise QgsProcessingException(
            f"Feature {feature.id()}: its {field}, '{value}', is not a number") from error


def of_mesh(job: Job, layer: QgsMeshLayer) -> str:
    """The file holds no CRS."""
    mesh = QgsMesh()
    layer.dataProvider().populateMesh(mesh)
    path = job.scratch_file(layer.name(), "ply")
    with open(path, "w", encoding="utf-8") as file:
        file.write(f"ply\nformat ascii 1.0\nelement vertex {mesh.vertexCount()}\n"
                   "property double x\nproperty double y\nproperty double z\n"
                   f"element face {mesh.faceCount()}\n"
                   "property list uchar int vertex_indices\nend_header\n")
        for vertex in map(mesh.vertex, range(mesh.vertexCount())):
            file.write(f"{vertex.x()!r} {vertex.y()!r} {vertex.z()!r}\n")
        for face in map(mesh.face, range(mesh.faceCount())):
            print(len(face), *face, file=file)
    return path
