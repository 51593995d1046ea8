"""TIN to raster: tinsmith convert."""

from __future__ import annotations

from typing import Iterator

from qgis.core import (QgsProcessingParameterDefinition, QgsProcessingParameterRasterDestination,
                       QgsProcessingParameterRasterLayer)

from . import inputs, options, outputs, styles
from .algorithm import Algorithm
from .job import Job, Values
from .options import Choice, Number, explained

VALUES = Choice("VALUES", "Values", "The error needs the DEM.",
                {"height": "Heights", "error": "Error: the TIN minus the DEM"})
COMMON = (Number("CELL_SIZE", "Cell size", "In the TIN's map units. Not with a DEM."), VALUES)
ADVANCED = (options.Z_UNIT, options.DEM_Z_UNIT, options.BAND)


class TinToRaster(Algorithm):
    NAME = "raster"
    TITLE = "TIN to raster"
    TAGS = "rasterize grid dem interpolate error"
    HELP = ("Grids a TIN's heights, or maps its error. Give either a <b>DEM</b>, whose cells, CRS "
            "and height unit the result takes, or a <b>cell size</b>. Cells outside the TIN are "
            "nodata.")

    def define(self) -> Iterator[QgsProcessingParameterDefinition]:
        yield inputs.tin_parameter("INPUT")
        yield explained(QgsProcessingParameterRasterLayer("LIKE", "DEM", optional=True),
                        "The result gets this raster's cells.")
        yield from options.parameters(COMMON)
        yield from options.parameters(ADVANCED, advanced=True)
        yield explained(QgsProcessingParameterRasterDestination("OUTPUT", "Gridded TIN"),
                        "A GeoTIFF.")

    def work(self, job: Job) -> Values:
        tin = inputs.tin(job, "INPUT")
        arguments = [*tin.options, *inputs.dem_option(job, "LIKE"),
                     *options.arguments(COMMON + ADVANCED, job)]
        path = job.output_file(job.get("OutputLayer", "OUTPUT"))
        outputs.require_format(path, (".tif", ".tiff"))
        job.run("convert", arguments, [tin.path, path])
        outputs.style_when_loaded(job, path, styles.errors if VALUES.value(job) else styles.heights)
        return {"OUTPUT": path}
