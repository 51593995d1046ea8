"""Sample heights: tinsmith sample, joined back to the points' own attributes."""

from __future__ import annotations

import csv
from typing import Iterator

from qgis.core import (QgsFeature, QgsFeatureSink, QgsField, QgsFields, QgsProcessing,
                       QgsProcessingException, QgsProcessingOutputNumber,
                       QgsProcessingParameterDefinition, QgsProcessingParameterFeatureSink,
                       QgsProcessingParameterFeatureSource, QgsProcessingParameterString,
                       QgsProcessingUtils)
from qgis.PyQt.QtCore import QVariant

from . import copies, inputs, options, outputs
from .algorithm import Algorithm
from .job import Job, Values
from .options import explained


class SampleHeights(Algorithm):
    NAME = "sample"
    TITLE = "Sample heights"
    TAGS = "interpolate points drape elevation"
    HELP = ("Copies a point layer, and adds a field with the TIN's height at each point, in the "
            "TIN's height unit. It is NULL outside the TIN. The points may be in another CRS.")

    def define(self) -> Iterator[QgsProcessingParameterDefinition]:
        points = QgsProcessing.SourceType.TypeVectorPoint
        yield inputs.tin_parameter("INPUT")
        yield explained(QgsProcessingParameterFeatureSource("POINTS", "Points", [points]),
                        "Where to take the heights.")
        yield explained(QgsProcessingParameterString("FIELD", "Name of the new field", "tin_z"),
                        "A number is added to a name that is taken.")
        yield explained(QgsProcessingParameterFeatureSink("OUTPUT", "Sampled points", points),
                        "The points, with their attributes and the new field.")
        self.addOutput(QgsProcessingOutputNumber("OUTSIDE_COUNT", "Points without a height"))

    def work(self, job: Job) -> Values:
        tin = inputs.tin(job, "INPUT")
        layer = inputs.find_layer(job, "VectorLayer", "POINTS")
        source = job.get("Source", "POINTS")
        features = list(copies.features(job, source))
        places = job.scratch_file(layer.name(), "csv")
        located = write_places(features, places)
        arguments = [*tin.options, "--columns=xy", "--quiet"]
        if source.sourceCrs().isValid():
            arguments.append(f"--points-crs={options.crs_text(source.sourceCrs())}")
        heights = {}
        if located:
            table = job.scratch_file("heights", "csv")
            job.run("sample", arguments, [tin.path, places, table])
            with open(table, encoding="utf-8-sig", newline="") as file:
                heights = {index: float(row["z"])
                           for index, row in zip(located, csv.DictReader(file)) if row["z"]}

        added = QgsFields()
        added.append(QgsField(job.get("String", "FIELD"), QVariant.Double))
        fields = QgsProcessingUtils.combineFields(source.fields(), added)
        sink, output = outputs.open_sink(job, "OUTPUT", fields, source.wkbType(),
                                         source.sourceCrs())
        for index, feature in enumerate(features):
            job.check_cancel()
            feature.setAttributes([*feature.attributes(), heights.get(index)])
            if not sink.addFeature(feature, QgsFeatureSink.Flag.FastInsert):
                raise QgsProcessingException(f"{output}: cannot be written: {sink.lastError()}")
        return {"OUTPUT": output, "OUTSIDE_COUNT": len(features) - len(heights)}


def write_places(features: list[QgsFeature], path: str) -> list[int]:
    """Returns the index of each row's feature; those without a geometry have no row."""
    located = []
    with open(path, "w", encoding="utf-8") as file:
        file.write("x,y\n")
        for index, feature in enumerate(features):
            points = list(feature.geometry().vertices())
            if len(points) > 1:
                raise QgsProcessingException(f"Feature {feature.id()} has {len(points)} points; "
                                             "split it with Multipart to singleparts")
            if points and not points[0].isEmpty():
                located.append(index)
                file.write(f"{points[0].x()!r},{points[0].y()!r}\n")
    return located
