"""From QGIS's layers to files that the command reads.

A layer's own file is used if it holds just what QGIS shows. Otherwise (a selection, a filter,
unsaved edits, a database, memory) the command gets a copy.
"""

from __future__ import annotations

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from osgeo import gdal
from qgis.core import (QgsMapLayer, QgsMeshLayer, QgsProcessing, QgsProcessingException,
                       QgsProcessingFeatureSourceDefinition, QgsProcessingParameterDefinition,
                       QgsProcessingParameterMapLayer, QgsProcessingUtils, QgsProviderRegistry,
                       QgsRasterLayer, QgsVectorLayer)

from . import copies
from .job import Job
from .options import crs_text, explained

VECTOR_FILES = (".gpkg", ".shp", ".fgb", ".geojson")
MESH_FILES = (".ply", ".2dm")

HEIGHT_FIELD_HELP = (
    "If not set: the points' Z values, or else a field with a name such as z or elevation. Points "
    "without a height are skipped and counted.")


@dataclass(frozen=True)
class Input:
    path: str
    crs: str = ""  # where the layer's differs from the file's

    @property
    def options(self) -> list[str]:
        return [f"--crs={self.crs}"] if self.crs else []


def address(layer: QgsMapLayer) -> dict[str, Any]:
    """The parts of the layer's source that are set, such as path and layerName."""
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    return {key: value for key, value in parts.items() if value}


def find_layer(job: Job, kind: str, name: str) -> Any:
    """The layer, now safe from being overwritten; None for an optional one that is not set."""
    value = job.parameters.get(name)
    if isinstance(value, QgsProcessingFeatureSourceDefinition):
        source, _ = value.source.valueAsString(job.context.expressionContext())
        layer = QgsProcessingUtils.mapLayerFromString(source, job.context)
    else:
        layer = job.get(kind, name)
    if layer is None:
        if value:
            raise QgsProcessingException(job.algorithm.invalidSourceError(job.parameters, name))
        return None
    parts = address(layer)
    if os.path.exists(parts.get("path", "")):
        job.input_files.append((parts["path"], parts.get("layerName", "")))
    return layer


def assigned_crs(layer: QgsMapLayer) -> str:
    return crs_text(layer.crs()) if layer.crs() != layer.dataProvider().crs() else ""


def compound_crs(layer: QgsVectorLayer) -> str:
    """The file's CRS if it has a vertical part: QGIS may drop that, and so the height unit."""
    parts = address(layer)
    if layer.providerType() != "ogr" or assigned_crs(layer) or "path" not in parts:
        return ""
    file = gdal.OpenEx(parts.get("vsiPrefix", "") + parts["path"] + parts.get("vsiSuffix", ""),
                       gdal.OF_VECTOR)
    table = file.GetLayer(parts.get("layerName", parts.get("layerId", 0))) if file else None
    crs = None if table is None else table.GetSpatialRef()
    return str(crs.ExportToWkt(["FORMAT=WKT2"])) if crs and crs.IsCompound() else ""


def raster(job: Job, layer: QgsRasterLayer) -> Input:
    if layer.providerType() != "gdal":
        return Input(copies.of_raster(job, layer))
    provider, crs = layer.dataProvider(), assigned_crs(layer)
    open_options = address(layer).get("openOptions", [])
    has_own_nodata = any(
        provider.userNoDataValues(band)
        or (provider.sourceHasNoDataValue(band) and not provider.useSourceNoDataValue(band))
        for band in range(1, layer.bandCount() + 1))
    if "/vsimem/" in layer.source() or has_own_nodata or open_options:
        return Input(copies.of_gdal_raster(job, layer, open_options), crs)
    return Input(layer.source(), crs)


def own_vector_file(job: Job, name: str, layer: QgsVectorLayer) -> str | None:
    parts = address(layer)
    path = str(parts.get("path", ""))
    is_whole_layer = not (isinstance(job.parameters[name], QgsProcessingFeatureSourceDefinition)
                          or layer.subsetString() or layer.isModified() or assigned_crs(layer))
    is_plain_file = (layer.providerType() == "ogr" and os.path.isfile(path)
                     and set(parts) <= {"path", "layerName"})
    # Given no layer's name, QGIS shows the first, and the command would make its own choice.
    if is_plain_file and "layerName" not in parts and layer.dataProvider().subLayerCount() > 1:
        return None
    # In a table without geometry, such as x,y,z text, the command looks for the columns.
    if is_whole_layer and is_plain_file and (path.lower().endswith(VECTOR_FILES)
                                             or not layer.isSpatial()):
        return f"{path}|layername={parts['layerName']}" if "layerName" in parts else path
    return None


def vector(job: Job, name: str) -> Input | None:
    layer = find_layer(job, "VectorLayer", name)
    if layer is None:
        return None
    path = own_vector_file(job, name, layer)
    if path is None:
        path = copies.of_features(job, job.get("Source", name), layer.name())
        crs = compound_crs(layer)
        path = copies.with_crs(job, path, crs) if crs else path
    return Input(path)


def points(job: Job, name: str, height_field: str) -> Input | None:
    """With their heights from the field if there is one, else as the command finds them."""
    if not height_field:
        return vector(job, name)
    layer, source = find_layer(job, "VectorLayer", name), job.get("Source", name)
    if not layer.isSpatial():
        raise QgsProcessingException(f"{layer.name()}: it is a table; load it as a point layer, "
                                     "with Add Delimited Text Layer")
    if source.fields().lookupField(height_field) < 0:
        raise QgsProcessingException(f"{layer.name()}: it has no field named {height_field}")
    return Input(copies.of_points(job, source, layer.name(), height_field),
                 compound_crs(layer) or crs_text(source.sourceCrs()))


def mesh(job: Job, layer: QgsMeshLayer) -> Input:
    if layer.isModified():
        raise QgsProcessingException(f"{layer.name()}: save or discard its edits first")
    path = address(layer).get("path", "")
    if Path(path).suffix.lower() in MESH_FILES:
        return Input(path, assigned_crs(layer))
    return Input(copies.of_mesh(job, layer), crs_text(layer.crs()))


def tin_parameter(name: str) -> QgsProcessingParameterDefinition:
    kinds = [QgsProcessing.SourceType.TypeVectorPolygon, QgsProcessing.SourceType.TypeMesh]
    return explained(QgsProcessingParameterMapLayer(name, "TIN", types=kinds),
                     "Triangles with heights, from any tool: a polygon layer or a mesh layer.")


def tin(job: Job, name: str) -> Input:
    layer = find_layer(job, "Layer", name)
    if isinstance(layer, QgsMeshLayer):
        return mesh(job, layer)
    if not isinstance(layer, QgsVectorLayer):
        raise QgsProcessingException("The TIN must be a polygon layer or a mesh layer")
    return required(vector(job, name), name)


def dem_option(job: Job, name: str) -> list[str]:
    """An optional raster, as the option of the same name."""
    layer = find_layer(job, "RasterLayer", name)
    if layer is None:
        return []
    dem = raster(job, layer)
    return [f"--{name.lower()}={dem.path}", *([f"--dem-crs={dem.crs}"] if dem.crs else [])]


def vector_option(job: Job, name: str) -> list[str]:
    """An optional vector layer, as the option of the same name."""
    found = vector(job, name)
    return [f"--{name.lower()}={found.path}"] if found else []


def terrain(job: Job, name: str, kind: str, height_field: str = "") -> Input:
    """A raster or points; `kind` is as for Job.get."""
    layer = find_layer(job, kind, name)
    if isinstance(layer, QgsRasterLayer):
        return raster(job, layer)
    return required(None if layer is None else points(job, name, height_field), name)


def required(found: Input | None, name: str) -> Input:
    if found is None:
        raise QgsProcessingException(f"{name}: choose a layer")
    return found
