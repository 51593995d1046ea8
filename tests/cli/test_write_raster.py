"""A TIN back on a grid, beside its DEM and beside interpolation by brute force."""

import numpy as np
import pytest
from meshes import Mesh, of_triangles, read_ply, reprojected, scattered, write_ply
from osgeo import gdal


class Raster:
    def __init__(self, path):
        dataset = gdal.Open(str(path))
        band = dataset.GetRasterBand(1)
        self.cells = np.where(band.GetMaskBand().ReadAsArray(), band.ReadAsArray(), np.nan)
        self.transform = dataset.GetGeoTransform()
        self.crs = dataset.GetSpatialRef()
        self.unit = band.GetUnitType()

    @property
    def centres(self):
        rows, columns = np.indices(self.cells.shape).reshape(2, -1) + 0.5
        t = self.transform
        return np.column_stack([t[0] + columns * t[1] + rows * t[2],
                                t[3] + columns * t[4] + rows * t[5]])

    def assert_shows(self, mesh):
        np.testing.assert_allclose(self.cells.ravel(), mesh.heights_at(self.centres), atol=1e-4)


@pytest.mark.parametrize("crs, transform", [
    ("EPSG:32610", (500000, 10, 0, 5000000, 0, -10)),
    ("EPSG:32610", (500000, 8, 3, 5000000, 3, -8)),
    ("EPSG:4326", (-72, 1 / 3600, 0, 45, 0, -1 / 3600)),
])
def test_heights_and_error_lie_on_the_dems_own_cells(
        tinsmith, tmp_path, hills, write_raster, read_tin, crs, transform):
    heights = hills()
    heights[20:26, 30:41] = heights[:5, :7] = np.nan
    dem = write_raster(heights, crs=crs, transform=transform, unit="ft")
    error = tinsmith.report("build", dem, "tin.shp", "--vertices", 150)["error"]
    tinsmith("convert", "tin.shp", "heights.tif", "--like", dem)
    tinsmith("convert", "tin.shp", "error.tif", "--like", dem, "--values", "error")
    tinsmith("build", dem, "direct.tif", "--vertices", 150, "--values", "error")

    surface, errors, direct = (
        Raster(tmp_path / f"{name}.tif") for name in ("heights", "error", "direct"))
    assert surface.transform == pytest.approx(transform, rel=1e-14)
    assert (surface.crs.GetAuthorityCode(None), surface.unit) == (crs[5:], "ft")
    surface.assert_shows(of_triangles(read_tin("tin.shp").triangles))
    np.testing.assert_allclose(errors.cells, surface.cells - heights, atol=1e-4)
    np.testing.assert_allclose(direct.cells, errors.cells, atol=1e-6)
    assert np.isnan(errors.cells).sum() == np.isnan(heights).sum()
    assert np.sqrt(np.nanmean(errors.cells ** 2)) == pytest.approx(error["rmse"], rel=1e-6)


def test_a_cell_size_gives_cells_on_its_multiples(tinsmith, tmp_path):
    mesh = scattered(corner=(500003, 5000001))
    tinsmith("convert", write_ply(tmp_path / "in.ply", mesh), "tin.tif", "--cell-size", 12.5)
    raster = Raster(tmp_path / "tin.tif")
    raster.assert_shows(mesh)
    low, high = np.floor(mesh.points.min(axis=0) / 12.5), np.ceil(mesh.points.max(axis=0) / 12.5)
    assert raster.transform == (low[0] * 12.5, 12.5, 0, high[1] * 12.5, 0, -12.5)
    assert raster.cells.shape == (high[1] - low[1], high[0] - low[0])


def test_a_large_raster_has_no_seam_between_its_strips(tinsmith, tmp_path):
    corners = [(x, y, x / 100 + y / 10) for x, y in [(0, 0), (9000, 0), (9000, 600), (0, 600)]]
    write_ply(tmp_path / "in.ply", Mesh(corners, [(0, 1, 2), (0, 2, 3)]), crs=None)
    tinsmith("convert", "in.ply", "tin.tif", "--cell-size", 1)
    expected = np.arange(0.5, 9000) / 100 + np.arange(599.5, 0, -1)[:, None] / 10
    assert np.abs(Raster(tmp_path / "tin.tif").cells - expected).max() < 1e-4


def test_a_raster_in_another_crs(tinsmith, tmp_path):
    write_ply(tmp_path / "in.ply", scattered())
    tinsmith("convert", "in.ply", "moved.ply", "--to-crs", "EPSG:4326")
    tinsmith("convert", "in.ply", "tin.tif", "--to-crs", "EPSG:4326", "--cell-size", 0.0002)
    Raster(tmp_path / "tin.tif").assert_shows(read_ply(tmp_path / "moved.ply")[0])


def test_a_tin_takes_the_crs_and_height_unit_of_the_dem(tinsmith, tmp_path, hills, write_raster):
    mesh = scattered(corner=(499800, 4999700))
    moved = reprojected(mesh.points, "EPSG:32610", "EPSG:3005") / [1, 1, 0.3048]
    write_ply(tmp_path / "in.ply", Mesh(moved, mesh.faces), "EPSG:3005", "ft")
    tinsmith("convert", "in.ply", "tin.tif", "--like", write_raster(hills(), unit="m"))
    Raster(tmp_path / "tin.tif").assert_shows(mesh)


@pytest.mark.parametrize("arguments, status, advice", [
    ([], 2, "give --cell-size, or convert --like DEM"),
    (["--values", "error"], 2, "needs a DEM"),
    (["--values", "error", "--cell-size", 5], 2, "leave out --cell-size"),
    (["--like", "dem.tif", "--cell-size", 5], 2, "--like sets the cells"),
    (["--cell-size", 0], 2, "above 0"),
    (["--cell-size", 10, "--to-crs", "EPSG:4326"], 2, "--cell-size is in degrees here"),
    (["--cell-size", 1e-4], 1, "give a larger --cell-size"),
    (["--like", "dem.tif"], 1, "outside dem.tif"),
])
def test_a_raster_that_cannot_be_made_is_refused(
        tinsmith, tmp_path, hills, write_raster, arguments, status, advice):
    write_raster(hills())
    write_ply(tmp_path / "in.ply", scattered(corner=(400000, 5000000)))
    assert advice in tinsmith.fails("convert", "in.ply", "tin.tif", *arguments, status=status)
    assert len(list(tmp_path.iterdir())) == 2
