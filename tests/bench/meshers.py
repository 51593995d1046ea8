"""Tinsmith, hmm and delatin behind one interface, and a scorer that shares no code with them."""

import re
import shutil
from dataclasses import dataclass

import numpy as np
from osgeo import gdal

gdal.UseExceptions()


@dataclass
class Terrain:
    """Heights without nodata, first row north."""
    name: str
    heights: np.ndarray
    transform: tuple
    crs: str

    @classmethod
    def read(cls, path):
        raster = gdal.Open(str(path))
        return cls(path.stem, raster.ReadAsArray().astype(np.float32), raster.GetGeoTransform(),
                   raster.GetProjection())

    def mirrored(self, times):
        """Mirrored about its last row and column, `times` wide and high."""
        padding = [(0, (times - 1) * (size - 1)) for size in self.heights.shape]
        return Terrain(f"{self.name}_{times}x{times}", np.pad(self.heights, padding, "reflect"),
                       self.transform, self.crs)

    def halved(self):
        """Every second row and column."""
        west, width, _, north, _, height = self.transform
        return Terrain(f"{self.name}_halved", self.heights[::2, ::2].copy(),
                       (west - width / 2, 2 * width, 0, north - height / 2, 0, 2 * height),
                       self.crs)

    def saved(self, folder):
        path = folder / f"{self.name}.tif"
        if not path.exists():
            raster = as_raster(self.heights, gdal.GDT_Float32)
            raster.SetGeoTransform(self.transform)
            raster.SetProjection(self.crs)
            gdal.GetDriverByName("GTiff").CreateCopy(str(path), raster)
        return path


def as_raster(values, kind):
    raster = gdal.GetDriverByName("MEM").Create("", values.shape[1], values.shape[0], 1, kind)
    raster.GetRasterBand(1).WriteArray(values)
    return raster


@dataclass
class Mesh:
    cells: np.ndarray  # the column and row of each triangle's corners
    heights: np.ndarray  # of the same corners
    seconds: float  # meshing alone

    @property
    def vertices(self):
        return len(np.unique(self.cells[..., 1].astype(np.int64) << 32 | self.cells[..., 0]))

    def errors(self, heights, scale=1):
        """At each cell of a grid that is `scale` times as fine; NaN where it is not covered."""
        corners = self.cells.astype(np.int64) * scale
        least = corners.min(axis=1)
        size = corners.max(axis=1) - least + 1
        counts = size.prod(axis=1)
        triangle = np.repeat(np.arange(len(corners)), counts)
        place = np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts)
        column = least[triangle, 0] + place % size[triangle, 0]
        row = least[triangle, 1] + place // size[triangle, 0]
        x = corners[triangle, :, 0] - column[:, None]
        y = corners[triangle, :, 1] - row[:, None]
        weights = x[:, [1, 2, 0]] * y[:, [2, 0, 1]] - x[:, [2, 0, 1]] * y[:, [1, 2, 0]]
        weights = weights / weights.sum(axis=1, keepdims=True)
        inside = (weights >= 0).all(axis=1)
        surface = np.full(heights.shape, np.nan)
        surface[row[inside], column[inside]] = (weights * self.heights[triangle]).sum(1)[inside]
        return surface - heights


def mesh_on_terrain(cells, terrain, seconds):
    return Mesh(cells, terrain.heights[cells[..., 1], cells[..., 0]], seconds)


def tinsmith(bench, terrain, *options, vertices=None, max_error=None, threads=2):
    target = ["--vertices", vertices] if vertices else ["--max-error", max_error]
    report = bench.tinsmith("build", terrain.saved(bench.scratch), "tin.ply", "--overwrite",
                            "--json", "--threads", threads, *target, *options).json
    body = (bench.scratch / "tin.ply").read_bytes().split(b"end_header\n", 1)[1]
    points = np.frombuffer(body, "<f8", 3 * report["tin"]["vertices"]).reshape(-1, 3)
    faces = np.frombuffer(body, [("size", "u1"), ("corners", "<i4", 3)], offset=points.nbytes)
    west, width, _, north, _, height = terrain.transform
    cells = np.floor((points[:, :2] - (west, north)) / (width, height)).astype(np.int32)
    seconds = report["seconds"]["select"] + (report["seconds"]["triangulate"] or 0)
    return Mesh(cells[faces["corners"]], points[faces["corners"], 2], seconds)


def delatin(bench, terrain, vertices=None, max_error=None):
    terrain.heights.tofile(bench.scratch / "heights.bin")
    run = bench.node("delatin.mjs", "heights.bin", terrain.heights.shape[1], max_error or 0,
                     vertices or "Infinity", "triangles.bin")
    cells = np.fromfile(bench.scratch / "triangles.bin", np.int32).reshape(-1, 3, 2)
    return mesh_on_terrain(cells, terrain, float(run.stdout))


def hmm(bench, terrain, vertices=None, max_error=None):
    """hmm reads a 16-bit picture, so its vertices get their true heights back for scoring."""
    lowest, relief = terrain.heights.min(), np.ptp(terrain.heights)
    picture = bench.scratch / f"{terrain.name}.png"
    if not picture.exists():
        levels = np.round((terrain.heights - lowest) / relief * 65535).astype(np.uint16)
        gdal.GetDriverByName("PNG").CreateCopy(str(picture), as_raster(levels, gdal.GDT_UInt16),
                                               options=["ZLEVEL=1"])
    run = bench.run("hmm", picture, "hmm.stl", "-z", 1, "-e", (max_error or 0) / relief,
                    "-p", vertices or 0)
    facets = np.fromfile(bench.scratch / "hmm.stl", offset=84,
                         dtype=[("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("", "<u2")])
    cells = facets["corners"][..., :2].astype(np.int32)
    cells[..., 1] = terrain.heights.shape[0] - 1 - cells[..., 1]
    seconds = re.search(r"triangulating\.\.\. (\S+)s", run.stdout)[1]
    return mesh_on_terrain(cells, terrain, float(seconds))


def has_hmm():
    return shutil.which("hmm") is not None


def fastest_of_each(meshers, repeats=3):
    """Runs the functions in turns, and keeps each one's fastest mesh."""
    rounds = [[mesher() for mesher in meshers] for _ in range(repeats)]
    return [min(meshes, key=lambda mesh: mesh.seconds) for meshes in zip(*rounds)]
