"""The command's options as Processing parameters: MAX_ERROR stands for --max-error.

Saved models hold a drop-down's position, so new choices go at the end.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from html import escape
from typing import Iterable, Iterator

from qgis.core import (QgsCoordinateReferenceSystem, QgsProcessingException,
                       QgsProcessingParameterBoolean, QgsProcessingParameterCrs,
                       QgsProcessingParameterDefinition, QgsProcessingParameterEnum,
                       QgsProcessingParameterNumber, QgsProcessingParameterString)

from .job import Job


def explained(parameter: QgsProcessingParameterDefinition, text: str,
              advanced: bool = False) -> QgsProcessingParameterDefinition:
    parameter.setHelp(escape(text, quote=False))
    if advanced:
        parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced)
    return parameter


def crs_text(crs: QgsCoordinateReferenceSystem) -> str:
    """Empty for no CRS."""
    if not crs.isValid():
        return ""
    if crs.authid().startswith("EPSG:"):
        return str(crs.authid())
    return str(crs.toWkt(QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED))


@dataclass(frozen=True)
class Option:
    """Text, which the command checks."""

    name: str
    label: str
    help: str

    def parameter(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterString(self.name, self.label, optional=True)

    def value(self, job: Job) -> str:
        """Empty to leave the choice to the command."""
        return job.text(self.name)

    def arguments(self, job: Job) -> list[str]:
        value = self.value(job)
        return [f"{self.flag}={value}"] if value else []

    @property
    def flag(self) -> str:
        return "--" + self.name.lower().replace("_", "-")


@dataclass(frozen=True)
class Number(Option):
    minimum: float | None = 0
    whole: bool = False

    def parameter(self) -> QgsProcessingParameterDefinition:
        types = QgsProcessingParameterNumber.Type
        parameter = QgsProcessingParameterNumber(
            self.name, self.label, types.Integer if self.whole else types.Double, optional=True)
        if self.minimum is not None:
            parameter.setMinimum(self.minimum)
        return parameter


class Error(Number):
    """A height difference, in the unit that ERROR_UNIT names."""

    def value(self, job: Job) -> str:
        number = super().value(job)
        return number and number + ERROR_UNIT.value(job)


class Switch(Option):
    def parameter(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterBoolean(self.name, self.label, defaultValue=False)

    def arguments(self, job: Job) -> list[str]:
        word = job.text(self.name).lower()
        if word not in ("true", "1", "false", "0", ""):  # Processing would take "no" as true
            raise QgsProcessingException(f"{self.name} takes true or false, not '{word}'")
        return [self.flag] if word in ("true", "1") else []


class Crs(Option):
    def parameter(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterCrs(self.name, self.label, optional=True)

    def value(self, job: Job) -> str:
        crs = crs_text(job.get("Crs", self.name))
        if not crs and job.text(self.name):
            raise QgsProcessingException(f"{self.name}: QGIS knows no CRS '{job.text(self.name)}'")
        return crs


@dataclass(frozen=True)
class Choice(Option):
    """The default is not passed on, since the command refuses options that do not apply."""

    choices: dict[str, str] = field(default_factory=dict)  # the command's word, and its label
    default: int = 0

    def parameter(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterEnum(self.name, self.label, list(self.choices.values()),
                                          defaultValue=self.default)

    def value(self, job: Job) -> str:
        position = job.text(self.name)
        if position in ("", str(self.default)):
            return ""
        if position not in map(str, range(len(self.choices))):
            raise QgsProcessingException(f"{self.name} takes a position in its list, from 0 to "
                                         f"{len(self.choices) - 1}, not '{position}'")
        return list(self.choices)[int(position)]


class Choices(Choice):
    """Any number of them."""

    def parameter(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterEnum(self.name, self.label, list(self.choices.values()),
                                          allowMultiple=True, optional=True)

    def value(self, job: Job) -> str:
        if job.parameters.get(self.name) in (None, "", []):
            return ""
        return ",".join(list(self.choices)[index] for index in job.get("Enums", self.name))


def parameters(options: Iterable[Option],
               advanced: bool = False) -> Iterator[QgsProcessingParameterDefinition]:
    return (explained(option.parameter(), option.help, advanced) for option in options)


def arguments(options: Iterable[Option], job: Job) -> list[str]:
    return [word for option in options for word in option.arguments(job)]


SELECTIONS = {
    "refine": "Refine: the most accurate",
    "greedy": "Greedy: the fastest",
    "vip": "VIP: very important points, as in the paper",
    "all": "All: every cell or point",
}
CRITERIA = {
    "none": "None: no further flips",
    "abn": "ABN: angle between normals",
    "jnd": "JND: jump in slope across an edge",
    "wabn": "WABN: ABN weighted by edge length",
    "dlp": "DLP: vertical distance between planes",
    "dfp": "DFP: perpendicular distance between planes",
    "plc": "PLC: sum of ABN around a vertex",
    "error": "Error: squared error against the input",
    "type-o": "Type-O: swaps for C1 quartic splines",
}
SOLVERS = {
    "lop": "LOP: local flips from Delaunay",
    "lop-inc": "Incremental LOP: order by order",
    "exact": "Exact: the best at order 1, with few flips",
    "exact-kls": "Exact KLS: the best at order 1, as published",
}
OBJECTIVES = {"max": "The worst cost", "sum": "The total cost"}
UNITS = {"m": "Metres", "ft": "Feet", "us-ft": "US survey feet"}

MAX_ERROR = Error(
    "MAX_ERROR", "Maximum error",
    "No cell or point will be further than this from the TIN, vertically; 0 is lossless. In the "
    "input's height unit, unless you choose another under the advanced parameters.")
TARGET_RMSE = Error("RMSE", "Target RMSE", "Stop once the root mean square error is this low.")
ERROR_UNIT = Choice("ERROR_UNIT", "Unit of the error targets",
                    "Results are always in the input's height unit.",
                    {"": "The input's height unit", **UNITS})
CRITERION = Choice(
    "CRITERION", "Criterion",
    "Flips the Delaunay triangles' edges to lower this cost. Error lowers the RMSE; the others "
    "smooth the surface.", CRITERIA)
ORDER = Choice(
    "ORDER", "Delaunay order",
    "With a criterion: how many vertices may lie inside a triangle's circumcircle. Higher orders "
    "allow more flips, and thinner triangles. The exact solvers work at order 1.",
    {"0": "0: Delaunay", **{str(order): str(order) for order in range(1, 21)}, "inf": "Unlimited"},
    default=3)
SOLVER = Choice("SOLVER", "Solver", "With a criterion: how to search for the flips.", SOLVERS)
OBJECTIVE = Choice("OBJECTIVE", "Objective", "With a criterion: which cost to lower.",
                   {"": "Automatic: the total for Error, else the worst", **OBJECTIVES})
BOUNDARY_BUFFER = Number(
    "BOUNDARY_BUFFER", "Boundary buffer (%)",
    "Leaves the triangles at this share of the vertices, those nearest the outline, out of flips "
    "and scores. If not set: 5 when the worst cost is lowered, else 0.")
Z_UNIT = Choice("Z_UNIT", "Height unit", "Set this if the input's own is wrong or missing.",
                {"": "The input's own", **UNITS})
DEM_Z_UNIT = Choice("DEM_Z_UNIT", "The DEM's height unit",
                    "Set this if the DEM's own is wrong or missing.",
                    {"": "The DEM's own", **UNITS})
BAND = Number("BAND", "Band", "The raster's band with the heights, counted from 1.", minimum=1,
              whole=True)
THREADS = Number("THREADS", "Threads", "All cores if not set. The result is the same.", minimum=1,
                 whole=True)
