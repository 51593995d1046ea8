"""Where results go, and how they come back into the project."""

from __future__ import annotations

from pathlib import Path
from typing import Any, Callable, Collection

from qgis.core import (QgsCoordinateReferenceSystem, QgsDataSourceUri, QgsFeatureSink, QgsFields,
                       QgsMapLayer, QgsProcessing, QgsProcessingContext, QgsProcessingException,
                       QgsProcessingFeedback, QgsProcessingLayerPostProcessorInterface,
                       QgsProcessingOutputLayerDefinition, QgsProcessingParameterDefinition,
                       QgsProcessingParameterFileDestination, QgsProcessingUtils, QgsProperty,
                       QgsVectorLayer)

from .job import Job
from .options import explained

Style = Callable[[QgsMapLayer], None]


class Styler(QgsProcessingLayerPostProcessorInterface):
    # QGIS holds only the C++ half, so the Python half must be kept until it has run.
    waiting: set[Styler] = set()

    def __init__(self, style: Style) -> None:
        super().__init__()
        self.style = style
        self.waiting.add(self)

    def postProcessLayer(self, layer: QgsMapLayer, context: QgsProcessingContext,
                         feedback: QgsProcessingFeedback) -> None:
        self.style(layer)
        layer.triggerRepaint()
        self.waiting.discard(self)


def style_when_loaded(job: Job, layer: str, style: Style) -> None:
    if job.context.willLoadLayerOnCompletion(layer):
        job.context.layerToLoadOnCompletionDetails(layer).setPostProcessor(Styler(style))


def load(job: Job, path: str, output: str, title: str, hint: QgsProcessingUtils.LayerHint) -> None:
    """For the outputs that Processing would not load by itself."""
    if job.context.project() is not None:
        job.context.addLayerToLoadOnCompletion(
            path, QgsProcessingContext.LayerDetails(title, job.context.project(), output, hint))


def file(job: Job, name: str) -> str:
    """Empty if the output is skipped."""
    return job.output_file(job.get("FileOutput", name)) if destination(job, name) else ""


def require_format(path: str, extensions: Collection[str]) -> None:
    if Path(path).suffix.lower() not in extensions:
        raise QgsProcessingException(f"{path}: end its name in one of {' '.join(extensions)}")


def report_parameter() -> QgsProcessingParameterDefinition:
    return explained(
        QgsProcessingParameterFileDestination("REPORT", "Report", "HTML files (*.html)",
                                              optional=True),
        "The mesh over a hillshade, a map and a histogram of the error, and the settings.")


def destination(job: Job, name: str) -> str:
    """An output as it was given: a path, a database's address, TEMPORARY_OUTPUT, or empty."""
    value: Any = job.parameters.get(name)
    if isinstance(value, QgsProcessingOutputLayerDefinition):
        value = value.sink
    if isinstance(value, QgsProperty):
        value, _ = value.valueAsString(job.context.expressionContext())
    return str(value) if value else ""


def direct_file(job: Job, name: str, extensions: tuple[str, ...]) -> str:
    """The file for a feature sink if the command can write it itself, which is far quicker."""
    given = destination(job, name)
    value: Any = job.parameters.get(name)
    is_definition = isinstance(value, QgsProcessingOutputLayerDefinition)
    if given == QgsProcessing.TEMPORARY_OUTPUT:
        path = str(QgsProcessingUtils.generateTempFilename("tin.gpkg"))
    elif given.startswith(("memory:", "ogr:")) or (is_definition and value.useRemapping()):
        return ""
    elif Path(given).suffix.lower() in extensions:
        path = job.output_file(given)
    else:
        return ""
    if is_definition and value.destinationProject:
        title = value.destinationName or job.algorithm.parameterDefinition(name).description()
        job.context.addLayerToLoadOnCompletion(
            path, QgsProcessingContext.LayerDetails(title, value.destinationProject, name))
    return path


def open_sink(job: Job, name: str, fields: QgsFields, geometry: Any,
              crs: QgsCoordinateReferenceSystem) -> tuple[QgsFeatureSink, str]:
    """The sink, and the name of its layer."""
    given = destination(job, name)
    if given.startswith("ogr:"):
        table = QgsDataSourceUri(given.partition(":")[2])
        job.output_file(table.database(), table.table())
    else:
        job.output_file(given)
        # QGIS adds an extension to a name that lacks one it knows.
        for path, _ in job.input_files:
            job.output_file(given + Path(path).suffix)
    sink, layer = job.algorithm.parameterAsSink(job.parameters, name, job.context, fields, geometry,
                                                crs, QgsFeatureSink.SinkFlag.RegeneratePrimaryKey)
    if sink is None:
        raise QgsProcessingException(job.algorithm.invalidSinkError(job.parameters, name))
    return sink, layer


def fill_sink(job: Job, name: str, path: str) -> str:
    layer = QgsVectorLayer(path, name, "ogr")
    sink, filled = open_sink(job, name, layer.fields(), layer.wkbType(), layer.crs())
    if not sink.addFeatures(layer.getFeatures(), QgsFeatureSink.Flag.FastInsert):
        raise QgsProcessingException(f"{filled}: cannot be written: {sink.lastError()}")
    return filled
