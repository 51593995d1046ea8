"""What the algorithms share."""

from __future__ import annotations

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Iterable

from qgis.core import (QgsProcessingAlgorithm, QgsProcessingContext, QgsProcessingFeedback,
                       QgsProcessingOutputNumber, QgsProcessingParameterDefinition,
                       QgsProcessingUtils)
from qgis.PyQt.QtGui import QIcon

from . import command
from .job import Job, Report, Values
from .refresh import REFRESHER

ICON = str(Path(__file__).with_name("icon.svg"))

# Numbers for models to use: each one's label, and its group and key in the command's report.
FIGURES = {
    "VERTEX_COUNT": ("Vertex count", "tin", "vertices"),
    "TRIANGLE_COUNT": ("Triangle count", "tin", "triangles"),
    "RMSE": ("RMSE", "error", "rmse"),
    "LARGEST_ERROR": ("Largest error", "error", "max"),
}


def figures(report: Report) -> Values:
    return {name: report[group][key] for name, (_, group, key) in FIGURES.items()}


class Algorithm(QgsProcessingAlgorithm):
    NAME: str
    TITLE: str
    HELP: str
    TAGS: str

    def define(self) -> Iterable[QgsProcessingParameterDefinition]:
        """Yields the parameters, and adds any outputs besides theirs."""
        raise NotImplementedError

    def work(self, job: Job) -> Values:
        raise NotImplementedError

    def add_figures(self) -> None:
        for name, (label, _, _) in FIGURES.items():
            self.addOutput(QgsProcessingOutputNumber(name, label))

    def name(self) -> str:
        return self.NAME

    def displayName(self) -> str:
        return self.TITLE

    def shortHelpString(self) -> str:
        return self.HELP

    def tags(self) -> list[str]:
        return ["tin", "terrain", "mesh", *self.TAGS.split()]

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def svgIconPath(self) -> str:
        return ICON

    def createInstance(self) -> Algorithm:
        return type(self)()

    def initAlgorithm(self, configuration: Values | None = None) -> None:
        for parameter in self.define():
            self.addParameter(parameter)

    def processAlgorithm(self, parameters: Values, context: QgsProcessingContext,
                         feedback: QgsProcessingFeedback) -> Values:
        command.find()  # before any layer is copied for it
        feedback.setProgress(0)
        with TemporaryDirectory(dir=QgsProcessingUtils.tempFolder()) as scratch:
            job = Job(self, parameters, context, feedback, scratch)
            results = self.work(job)
        if context.project() is not None:
            REFRESHER.replaced.emit(context.project(), job.output_files)
        feedback.setProgress(100)
        return results
