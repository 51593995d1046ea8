"""Compare criteria: tinsmith compare."""

from __future__ import annotations

import os
from typing import Iterator

from qgis.core import (QgsProcessing, QgsProcessingOutputHtml, QgsProcessingOutputNumber,
                       QgsProcessingOutputString, QgsProcessingOutputVectorLayer,
                       QgsProcessingParameterDefinition, QgsProcessingParameterFolderDestination,
                       QgsProcessingParameterMapLayer, QgsProcessingParameterString,
                       QgsProcessingUtils)

from . import inputs, options, outputs
from .algorithm import Algorithm
from .job import Job, Values
from .options import Choices, Option, explained

Kind = QgsProcessing.SourceType

COMMON = (
    Choices("SELECT", "Selections", "If none is ticked: VIP for a raster, All for points.",
            options.SELECTIONS),
    Option("VERTICES", "Vertices, as 1%,3% or 1000-5000:1000", "1%,3% of a raster if not set."),
    Choices("CRITERION", "Criteria", "If none is ticked: ABN, JND and WABN.", options.CRITERIA),
    Option("ORDER", "Delaunay orders, as 0-5,inf", "0-20,inf if not set."),
    Choices("SOLVER", "Solvers", "If none is ticked: all that apply.", options.SOLVERS))
ADVANCED = (
    Option("MAX_ERROR", "Maximum errors, as 1m,2m,5m", "Error limits to compare."),
    Choices("OBJECTIVE", "Objectives", "If none is ticked: the total for Error, else the worst.",
            options.OBJECTIVES),
    options.BOUNDARY_BUFFER, options.BAND, options.Z_UNIT, options.THREADS)


class CompareCriteria(Algorithm):
    NAME = "compare"
    TITLE = "Compare criteria"
    TAGS = "study rank order solver rmse delaunay"
    HELP = ("Builds and scores a TIN for every combination of the chosen selections, criteria, "
            "orders and solvers, and says which has the least error. Points are scored at some "
            "that are held out.\n"
            "With nothing chosen, it repeats Rodríguez and Silveira's study of higher-order "
            "Delaunay triangulations on your terrain. The results load as a table, and the plots "
            "open from the Results Viewer.")

    def define(self) -> Iterator[QgsProcessingParameterDefinition]:
        yield explained(
            QgsProcessingParameterMapLayer("INPUT", "DEM or points",
                                           types=[Kind.TypeRaster, Kind.TypeVectorPoint]),
            "A raster of heights, or points with heights.")
        yield from options.parameters(COMMON)
        # Text, since QGIS's list of fields complains of a raster.
        yield explained(
            QgsProcessingParameterString("HEIGHT_FIELD", "Height field of points", optional=True),
            inputs.HEIGHT_FIELD_HELP)
        yield from options.parameters(ADVANCED, advanced=True)
        yield explained(QgsProcessingParameterFolderDestination("OUTPUT", "Folder for the results"),
                        "Gets results.csv, results.json and report.html.")
        self.addOutput(QgsProcessingOutputHtml("REPORT", "Report"))
        self.addOutput(QgsProcessingOutputVectorLayer("RESULTS", "Results", Kind.TypeVector))
        self.addOutput(QgsProcessingOutputString("BEST_CRITERION", "Criterion with the least RMSE"))
        self.addOutput(QgsProcessingOutputNumber("RMSE", "Least RMSE"))

    def work(self, job: Job) -> Values:
        terrain = inputs.terrain(job, "INPUT", "Layer", job.text("HEIGHT_FIELD"))
        folder = job.get("FileOutput", "OUTPUT")
        table = job.output_file(os.path.join(folder, "results.csv"))
        arguments = [f"--out={folder}", *terrain.options,
                     *options.arguments(COMMON + ADVANCED, job)]
        report = job.run("compare", arguments, [terrain.path])
        outputs.load(job, table, "RESULTS", "Comparison", QgsProcessingUtils.LayerHint.Vector)
        best = min((row for row in report["ranking"] if row["rmse"] is not None),
                   key=lambda row: float(row["rmse"]), default={"criterion": None, "rmse": None})
        return {"OUTPUT": folder, "REPORT": os.path.join(folder, "report.html"), "RESULTS": table,
                "BEST_CRITERION": best["criterion"], "RMSE": best["rmse"]}
