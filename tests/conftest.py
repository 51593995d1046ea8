"""Fixtures shared by the end-to-end tests."""

import json
import os
import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal, gdal_array, ogr, osr

gdal.UseExceptions()
ogr.UseExceptions()
osr.UseExceptions()

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("TINSMITH_BUILD", ROOT / "build"))


class Command:
    """Runs tinsmith in one folder. Arguments may be paths and numbers."""

    def __init__(self, path, folder):
        self.path = path
        self.folder = folder

    def run(self, *arguments, env=None, timeout=300, **options):
        """Whatever happens. `env` adds to the environment; `options` go to subprocess.run."""
        return subprocess.run(
            [self.path, *map(str, arguments)], cwd=self.folder, env={**os.environ, **(env or {})},
            stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8",
            errors="surrogateescape", timeout=timeout, **options)

    def __call__(self, *arguments, **options):
        """Must succeed."""
        result = self.run(*arguments, **options)
        assert result.returncode == 0, result.stderr
        return result

    def report(self, *arguments, **options):
        """Must succeed; returns the report that --json prints."""
        return json.loads(self(*arguments, "--json", **options).stdout)

    def fails(self, *arguments, status=1, **options):
        """Must exit with `status` and one line besides any warnings; returns that line."""
        result = self.run(*arguments, **options)
        assert result.returncode == status, result.stderr
        lines = [line for line in result.stderr.splitlines() if "warning:" not in line.lower()]
        assert len(lines) == 1, result.stderr
        return lines[0]


@pytest.fixture
def tinsmith(tmp_path):
    """The command, with the test's tmp_path as its working folder."""
    return Command(BUILD / "tinsmith", tmp_path)


@pytest.fixture(scope="session")
def root():
    """The checkout."""
    return ROOT


@pytest.fixture(scope="session")
def build_folder():
    return BUILD


@pytest.fixture(scope="session")
def sample_dem():
    """A real USGS ASCII DEM in UTM, with a nodata collar."""
    return ROOT / "sample_dems" / "jacksboro_utm.dem"


@pytest.fixture(scope="session")
def data():
    """The folder of real files, with dems/, formats/ and points/. The one allowed skip."""
    folder = os.environ.get("TINSMITH_DATA")
    if not folder:
        pytest.skip("needs TINSMITH_DATA")
    assert (Path(folder) / "dems").is_dir(), f"TINSMITH_DATA: {folder} has no dems/"
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def hills():
    """Makes a seeded terrain: an array of float32 heights near 500, rough at several scales."""
    def make(width=60, height=50, seed=1):
        random = np.random.default_rng(seed)
        y, x = np.mgrid[:height, :width]
        heights = np.full((height, width), 500.0)
        for length in np.geomspace(4, 80, 16):
            angle, phase = random.uniform(0, 2 * np.pi, 2)
            along = x * np.cos(angle) + y * np.sin(angle)
            heights += 0.2 * length * np.sin(2 * np.pi * along / length + phase)
        return heights.astype(np.float32)
    return make


@pytest.fixture
def write_raster(tmp_path):
    """Writes an array, first row north, in its own data type; returns the path in tmp_path."""
    def write(heights, name="dem.tif", crs="EPSG:32610",
              transform=(500000, 10, 0, 5000000, 0, -10), nodata=None, unit=None, driver="GTiff"):
        heights = np.asarray(heights)
        if heights.dtype == np.int64:
            heights = heights.astype(np.int32)
        source = gdal.GetDriverByName("MEM").CreateCopy("", gdal_array.OpenArray(heights))
        if transform:
            source.SetGeoTransform(transform)
        if crs:
            reference = osr.SpatialReference()
            reference.SetFromUserInput(crs)
            source.SetProjection(reference.ExportToWkt())
        if nodata is not None:
            source.GetRasterBand(1).SetNoDataValue(nodata)
        if unit:
            source.GetRasterBand(1).SetUnitType(unit)
        gdal.GetDriverByName(driver).CreateCopy(str(tmp_path / name), source)
        return tmp_path / name
    return write


@dataclass
class Tin:
    triangles: np.ndarray  # by triangle, corner and x, y, z
    fields: dict           # a list of values for each attribute
    crs: osr.SpatialReference

    @property
    def vertices(self):
        return np.unique(self.triangles.reshape(-1, 3), axis=0)

    @property
    def mesh(self):
        """For comparing TINs, whatever the order of their triangles and corners."""
        return {frozenset(map(tuple, triangle)) for triangle in self.triangles.tolist()}


@pytest.fixture
def read_tin(tmp_path):
    """Reads a layer of triangles through OGR. A relative path starts at tmp_path."""
    def read(path, layer=0):
        source = ogr.Open(str(tmp_path / path))
        assert source, f"OGR cannot open {path}"
        features = source.GetLayer(layer)
        fields = {definition.name: [] for definition in features.schema}
        triangles = []
        for feature in features:
            ring = feature.GetGeometryRef().GetGeometryRef(0).GetPoints()
            assert len(ring) == 4 and ring[0] == ring[3] and len(ring[0]) == 3, ring
            triangles.append(ring[:3])
            for name, values in fields.items():
                values.append(feature.GetField(name))
        crs = features.GetSpatialRef()
        return Tin(np.array(triangles), fields, crs.Clone() if crs else None)
    return read


@pytest.fixture
def build_tin(tinsmith, read_tin):
    """Builds a TIN from an input and options; it also has its `report`, and `warnings` as text."""
    def build(source, *options):
        report = tinsmith.report("build", source, "built.fgb", "--overwrite", *options)
        tin = read_tin("built.fgb")
        tin.report, tin.warnings = report, "\n".join(report["warnings"])
        return tin
    return build
