"""Check a TIN: tinsmith check."""

from __future__ import annotations

from typing import Iterator

from qgis.core import (QgsProcessing, QgsProcessingOutputBoolean, QgsProcessingOutputNumber,
                       QgsProcessingParameterDefinition, QgsProcessingParameterFeatureSource,
                       QgsProcessingParameterRasterLayer)

from . import inputs, options, outputs
from .algorithm import Algorithm, figures
from .job import Job, Values
from .options import Number, explained

ADVANCED = (
    Number("BOUNDARY_BUFFER", "Boundary buffer (%)",
           "Leaves the triangles at this share of the vertices, those nearest the outline, out of "
           "order, shape and criteria."),
    options.Z_UNIT, options.DEM_Z_UNIT, options.BAND)


class CheckTin(Algorithm):
    NAME = "check"
    TITLE = "Check a TIN"
    TAGS = "validate topology error rmse accuracy"
    HELP = (
        "Validates a TIN from any tool, and scores its Delaunay order, shape and smoothness. With "
        "a <b>DEM</b> or <b>checkpoints</b>, it measures the error too.\n"
        "Faults do not stop a model: the log and the report say where they are, and the output "
        "<b>Valid</b> is false.")

    def define(self) -> Iterator[QgsProcessingParameterDefinition]:
        yield inputs.tin_parameter("INPUT")
        yield explained(QgsProcessingParameterRasterLayer("AGAINST", "DEM", optional=True),
                        "The error is measured at every cell that the TIN covers.")
        yield explained(
            QgsProcessingParameterFeatureSource(
                "CHECKPOINTS", "Checkpoints", [QgsProcessing.SourceType.TypeVectorPoint],
                optional=True),
            "Surveyed points with Z values, at which the error is measured.")
        yield from options.parameters(ADVANCED, advanced=True)
        yield outputs.report_parameter()
        self.addOutput(QgsProcessingOutputBoolean("VALID", "Valid"))
        self.addOutput(QgsProcessingOutputNumber("FAULT_COUNT", "Fault count"))
        self.add_figures()
        self.addOutput(QgsProcessingOutputNumber("CHECKPOINT_RMSE", "RMSE at the checkpoints"))

    def work(self, job: Job) -> Values:
        tin = inputs.tin(job, "INPUT")
        arguments = [*tin.options, *inputs.dem_option(job, "AGAINST"),
                     *inputs.vector_option(job, "CHECKPOINTS"), *options.arguments(ADVANCED, job)]
        page = outputs.file(job, "REPORT")
        if page:
            arguments.append(f"--report={page}")
        report = job.run("check", arguments, [tin.path], reported_failure_is_result=True)
        return {"REPORT": page or None, "VALID": report["topology"]["valid"],
                "FAULT_COUNT": report["topology"]["fault_count"],
                "CHECKPOINT_RMSE": report["checkpoints"]["rmse"], **figures(report)}
