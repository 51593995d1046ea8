"""DEM to TIN, and points to TIN: tinsmith build."""

from __future__ import annotations

from pathlib import Path
from typing import Iterator

from qgis.core import (QgsCoordinateReferenceSystem, QgsMapLayer, QgsMeshLayer, QgsProcessing,
                       QgsProcessingParameterDefinition, QgsProcessingParameterFeatureSink,
                       QgsProcessingParameterFeatureSource, QgsProcessingParameterField,
                       QgsProcessingParameterFileDestination, QgsProcessingParameterRasterLayer,
                       QgsProcessingUtils, QgsVectorLayer)

from . import inputs, options, outputs, styles
from .algorithm import Algorithm, figures
from .job import Job, Values
from .options import Choice, Crs, Number, Option, Switch, explained

Kind = QgsProcessing.SourceType

MESH_FORMATS = {
    ".ply": "PLY mesh", ".2dm": "2DM mesh", ".xml": "LandXML surface", ".dxf": "DXF 3D faces",
    ".obj": "Wavefront OBJ", ".glb": "Binary glTF", ".stl": "STL",
}
# DXF is left to the command, which writes faces where QGIS would write outlines.
OWN_FORMATS = (*inputs.VECTOR_FILES, *MESH_FORMATS)

FLIPS = (options.CRITERION, options.ORDER, options.SOLVER)
RARE = (options.OBJECTIVE, options.BOUNDARY_BUFFER, options.Z_UNIT,
        Crs("TO_CRS", "Output CRS", "Reprojects the vertices. The input's CRS if not set."),
        options.THREADS)


class Build(Algorithm):
    COMMON: tuple[Option, ...]
    ADVANCED: tuple[Option, ...]
    COMMON_LAYERS: tuple[str, ...] = ()

    def input_parameters(self) -> Iterator[QgsProcessingParameterDefinition]:
        raise NotImplementedError

    def terrain(self, job: Job) -> inputs.Input:
        raise NotImplementedError

    def define(self) -> Iterator[QgsProcessingParameterDefinition]:
        yield from self.input_parameters()
        yield from options.parameters(self.COMMON)
        yield from options.parameters((options.ERROR_UNIT, *self.ADVANCED), advanced=True)
        for name, label, kind, text in (
            ("BREAKLINES", "Breaklines", Kind.TypeVectorLine,
             "Lines to keep as edges. Those without heights are draped on the terrain."),
            ("CLIP", "Clip to", Kind.TypeVectorPolygon, "Polygons to cut the TIN to."),
            ("CHECKPOINTS", "Checkpoints", Kind.TypeVectorPoint,
             "Surveyed points with Z values, at which the report also gives the error."),
        ):
            yield explained(QgsProcessingParameterFeatureSource(name, label, [kind], optional=True),
                            text, advanced=name not in self.COMMON_LAYERS)
        yield explained(
            QgsProcessingParameterFeatureSink("OUTPUT", "TIN", Kind.TypeVectorPolygon,
                                              optional=True),
            "One polygon for each triangle, with its slope, aspect, mean height and area.")
        filters = ";;".join(f"{label} (*{extension})" for extension, label in MESH_FORMATS.items())
        yield explained(
            QgsProcessingParameterFileDestination("MESH", "TIN as a mesh", filters, optional=True,
                                                  createByDefault=False),
            "PLY and 2DM load as a mesh layer. The others are for CAD and 3D programs.")
        yield outputs.report_parameter()
        self.add_figures()

    def work(self, job: Job) -> Values:
        terrain = self.terrain(job)
        arguments = terrain.options + options.arguments(self.COMMON + self.ADVANCED, job)
        for name in "BREAKLINES", "CLIP", "CHECKPOINTS":
            arguments += inputs.vector_option(job, name)

        wants_polygons = bool(outputs.destination(job, "OUTPUT"))
        direct = outputs.direct_file(job, "OUTPUT", OWN_FORMATS)
        mesh, page = outputs.file(job, "MESH"), outputs.file(job, "REPORT")
        if mesh:
            outputs.require_format(mesh, MESH_FORMATS)  # before OUTPUT is replaced
        if page:
            arguments.append(f"--report={page}")
        # The command writes one TIN; any other is converted from it, so it must lose nothing.
        files = [path for path in (direct, mesh) if path]
        needs_sink = wants_polygons and not direct
        is_lossless = direct.lower().endswith(inputs.VECTOR_FILES)
        is_alone = len(files) == 1 and not needs_sink
        first = files[0] if is_lossless or is_alone else job.scratch_file("tin", "gpkg")

        report = job.run("build", arguments, [terrain.path, first])
        for path in files:
            if path != first:
                job.run("convert", ["--quiet"], [first, path])
        polygons = outputs.fill_sink(job, "OUTPUT", first) if needs_sink else direct

        if Path(mesh).suffix.lower() in inputs.MESH_FILES:
            outputs.load(job, mesh, "MESH", "TIN mesh", QgsProcessingUtils.LayerHint.Mesh)
        crs = job.get("Crs", "TO_CRS")
        crs = crs if crs.isValid() else inputs.find_layer(job, "Layer", "INPUT").crs()
        for layer in polygons, mesh:
            outputs.style_when_loaded(job, layer, lambda loaded: style(loaded, crs))
        return {"OUTPUT": polygons or None, "MESH": mesh or None, "REPORT": page or None,
                **figures(report)}


def style(layer: QgsMapLayer, crs: QgsCoordinateReferenceSystem) -> None:
    if isinstance(layer, QgsMeshLayer):
        layer.setCrs(crs)  # 2DM holds none
        styles.mesh(layer)
    elif isinstance(layer, QgsVectorLayer) and layer.fields().lookupField("z_mean") >= 0:
        styles.triangles(layer)


class DemToTin(Build):
    NAME = "build"
    TITLE = "DEM to TIN"
    TAGS = "dem raster elevation triangulate simplify delaunay"
    HELP = (
        "Turns an elevation raster into a small, accurate triangulated irregular network.\n"
        "Pick a DEM and press Run: the TIN gets 3% of the cells as vertices. Or give a "
        "<b>maximum error</b>, which then holds at every cell. With several targets, the first "
        "one reached ends the work.\n"
        "<b>Selection</b> chooses the vertices. Refine has about half the error of Greedy, which "
        "is faster.\n"
        "A <b>criterion</b> flips the edges of a Delaunay TIN, within the <b>order</b>, by the "
        "<b>solver</b>. It goes with any selection but Refine.\n"
        "The report opens from the Results Viewer. Rest the pointer on a field for its help.")
    COMMON = (
        options.MAX_ERROR,
        Option("VERTICES", "Vertices, as 5000 or 3%",
               "At most this many, or this share of the valid cells. With no target at all, 3%."),
        Choice("SELECT", "Selection",
               "How to choose the vertices. With a criterion, Automatic is VIP, or Greedy if there "
               "is an error target.",
               {"": "Automatic: Refine, unless there is a criterion", **options.SELECTIONS}),
        *FLIPS)
    ADVANCED = (
        options.TARGET_RMSE,
        Choice("EFFORT", "Effort", "How long Refine works.",
               {"normal": "Normal", "high": "High: slower, with less error"}),
        Number("MAX_ASPECT", "Maximum aspect",
               "The thinnest triangle that Refine may make; 0 is equilateral. 15 if not set."),
        Switch("FIT_HEIGHTS", "Fit the vertices' heights",
               "Lets Refine move vertices up or down from the DEM, to lower the error."),
        Choice("VOIDS", "Nodata areas", "What becomes of cells without a height.",
               {"keep": "Keep as holes", "bridge": "Bridge: cover the convex hull"}),
        options.BAND,
        Option("NODATA", "Nodata value",
               "The value that marks missing heights, in place of the file's; or 'none'."),
        Option("MEMORY", "Memory limit, as 500M or 4G",
               "A DEM that would need more is built in tiles. Half of the available memory if not "
               "set. To stay within it, ask for either the TIN or the mesh, not both."),
        *RARE)

    def input_parameters(self) -> Iterator[QgsProcessingParameterDefinition]:
        yield explained(QgsProcessingParameterRasterLayer("INPUT", "DEM"),
                        "A raster of heights, in any CRS.")

    def terrain(self, job: Job) -> inputs.Input:
        return inputs.terrain(job, "INPUT", "RasterLayer")


class PointsToTin(Build):
    NAME = "points"
    TITLE = "Points to TIN"
    TAGS = "points survey breaklines triangulate thin delaunay"
    HELP = (
        "Joins points with heights into a Delaunay TIN, with breaklines as edges.\n"
        "Every point becomes a vertex, unless you give a <b>maximum error</b> or a number of "
        "<b>vertices</b>. The points are then thinned, and the error is measured at those "
        "dropped.\n"
        "A <b>criterion</b> flips edges to smooth the surface, within the <b>order</b>, by the "
        "<b>solver</b>.")
    COMMON = (
        options.MAX_ERROR,
        Option("VERTICES", "Vertices, as 5000 or 3%",
               "At most this many, or this share of the points. With no target at all, every one."),
        *FLIPS)
    ADVANCED = (options.TARGET_RMSE, *RARE)
    COMMON_LAYERS = ("BREAKLINES", "CLIP")

    def input_parameters(self) -> Iterator[QgsProcessingParameterDefinition]:
        yield explained(
            QgsProcessingParameterFeatureSource("INPUT", "Points", [Kind.TypeVectorPoint]),
            "Points with heights, as Z values or in a field.")
        yield explained(
            QgsProcessingParameterField("HEIGHT_FIELD", "Height field", optional=True,
                                        parentLayerParameterName="INPUT"),
            inputs.HEIGHT_FIELD_HELP)

    def terrain(self, job: Job) -> inputs.Input:
        return inputs.terrain(job, "INPUT", "VectorLayer", job.get("String", "HEIGHT_FIELD"))
