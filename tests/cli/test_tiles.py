"""Builds in tiles: seams, targets, formats and memory."""

import json
import subprocess
from collections import Counter

import meshes
import numpy as np
import pytest
from osgeo import gdal

NODATA = -9999


def centres(heights):
    """Of write_raster's cells, in the array's order."""
    rows, columns = np.indices(heights.shape).reshape(2, -1)
    return np.c_[500005 + 10 * columns, 4999995 - 10 * rows]


def errors_of(mesh, heights):
    """NaN where a cell is nodata or uncovered."""
    found = mesh.heights_at(centres(heights)).reshape(heights.shape)
    return np.where(heights == NODATA, np.nan, found - heights)


def outline_length(mesh):
    """Of the edges with no twin by vertex number, so a crack or a missed weld adds to it."""
    edges = Counter((face[i - 1], face[i]) for face in mesh.faces.tolist() for i in range(3))
    assert max(edges.values()) == 1
    ends = mesh.points[[list(edge) for edge in edges if edge[::-1] not in edges]]
    return np.hypot(*(ends[:, 0] - ends[:, 1]).T[:2]).sum()


def assert_same_cover(tiled, whole):
    assert len(np.unique(tiled.points[:, :2], axis=0)) == len(tiled.points)
    assert (tiled.normals[:, 2] > 0).all()
    assert tiled.normals[:, 2].sum() == pytest.approx(whole.normals[:, 2].sum(), rel=1e-6)
    assert outline_length(tiled) == pytest.approx(outline_length(whole), rel=1e-6)


@pytest.fixture
def build(tinsmith, tmp_path):
    """Gives the mesh and the report."""
    def run(dem, *options):
        report = tinsmith.report("build", dem, "tin.ply", "--overwrite", *options)
        return meshes.read_ply(tmp_path / "tin.ply")[0], report
    return run


@pytest.fixture
def ragged(hills):
    """With --tile 16, the seams are at multiples of 16 from the south-west."""
    heights = hills(65, 49)
    heights[np.random.default_rng(2).random(heights.shape) < 0.03] = NODATA
    heights[:20, :20] = NODATA  # a whole tile
    heights[22:30, 33:40] = NODATA  # up to a seam
    heights[29:36, 45:52] = NODATA  # around a corner
    return heights


@pytest.mark.parametrize("options", [
    "--max-error 0.5", "--max-error 0.5 --fit-heights", "--max-error 0",
    "--max-error 0.5 --criterion abn --solver exact", "--max-error 0.5 --criterion type-o",
    "--rmse 0.3", "--rmse 0.3 --select greedy", "--vertices 900 --fit-heights",
    "--vertices 900 --select greedy", "--vertices 900 --criterion jnd", "--select all"])
def test_tiles_are_watertight_and_meet_their_target(build, write_raster, ragged, options):
    dem = write_raster(ragged, nodata=NODATA)
    words = options.split()
    whole, untiled = build(dem, *words)
    mesh, report = build(dem, *words, "--tile", 16)
    assert_same_cover(mesh, whole)
    assert report["tiles"] == {"size": 16, "count": 12, "made": 12, "reused": 0, "replaced": 0}
    assert set(untiled["tiles"].values()) == {None}
    assert report["input"] == untiled["input"]

    errors = errors_of(mesh, ragged)
    errors = errors[~np.isnan(errors)]
    found = {"rmse": np.sqrt(np.mean(errors ** 2)), "mae": np.mean(abs(errors)),
             "bias": np.mean(errors), "max": max(abs(errors)), "cells": len(errors),
             "uncovered": np.sum(ragged != NODATA) - len(errors)}
    assert {key: report["error"][key] for key in found} == pytest.approx(found, abs=1e-7)
    le95 = np.quantile(abs(errors), 0.95, method="inverted_cdf")
    assert le95 - 1e-7 <= report["error"]["le95"] <= 1.002 * le95 + 1e-7
    assert (report["tin"]["vertices"], report["tin"]["triangles"]) == (
        len(mesh.points), len(mesh.faces))
    if words[0] == "--vertices":
        assert len(mesh.points) == 900
    elif words[0] == "--rmse":
        assert 0.28 < found["rmse"] <= 0.3
    else:
        assert found["max"] <= (float(words[1]) if words[0] == "--max-error" else 0) + 1e-7


def write_geojson(path, kind, coordinates):
    path.write_text(json.dumps({"type": kind, "coordinates": coordinates,
                                "crs": {"type": "name", "properties": {"name": "EPSG:32610"}}}))
    return path


def on_map(*cells):
    """From columns and rows off the south-western centre of a raster with 49 rows."""
    return [[500005 + 10 * column, 4999515 + 10 * row, *z] for column, row, *z in cells]


@pytest.mark.parametrize("target", [("--max-error", 0.5), ("--vertices", 600)])
def test_lines_cross_touch_and_follow_seams(build, write_raster, hills, tmp_path, target):
    heights = hills(65, 49)
    dem = write_raster(heights)
    clip = write_geojson(tmp_path / "clip.json", "Polygon", [
        on_map((2.3, 1.7), (48, 3.1), (48, 20.5), (61.2, 30), (40.4, 46.9), (3.3, 44), (2.3, 1.7)),
        on_map((30.5, 30.5), (30.5, 34.2), (35.1, 33), (30.5, 30.5))])
    wall = on_map((5.5, 5.25, 600), (16, 9.5, 600), (16, 12.5, 600), (40.5, 22.75, 600))
    lines = write_geojson(tmp_path / "lines.json", "LineString", wall)
    options = (*target, "--clip", clip, "--breaklines", lines)
    mesh, report = build(dem, *options, "--tile", 16)
    assert_same_cover(mesh, build(dem, *options)[0])
    wall = np.array(wall)
    along = np.concatenate([np.linspace(a, b, 40) for a, b in zip(wall, wall[1:])])
    np.testing.assert_allclose(mesh.heights_at(along[:, :2]), 600, atol=1e-3)
    errors = errors_of(mesh, heights)
    assert report["error"]["cells"] == np.sum(~np.isnan(errors))
    if target[0] == "--max-error":
        errors[48 - 12:48 - 9, 16] = 0  # the wall's own cells
        assert np.nanmax(abs(errors)) <= 0.5 + 1e-7


def test_a_rotated_raster_in_degrees_is_watertight(build, write_raster, ragged):
    dem = write_raster(ragged, nodata=NODATA, crs="EPSG:4326",
                       transform=(10, 1e-4, 3e-5, 50, 3e-5, -1e-4))
    mesh, report = build(dem, "--max-error", 0.5, "--tile", 16)
    whole = build(dem, "--max-error", 0.5)[0]
    assert outline_length(mesh) == pytest.approx(outline_length(whole), rel=1e-6)
    assert report["error"]["max"] <= 0.5


@pytest.mark.parametrize("select", ["refine", "greedy"])
def test_vertices_and_error_are_shared_by_need(build, write_raster, hills, select):
    heights = hills(193, 97)
    heights[:, :96] = 500 + (heights[:, :96] - 500) * np.linspace(0, 1, 96) ** 8 / 50
    heights[:, 96:] = 500 + (heights[:, 96:] - 500) * np.linspace(0.02, 1, 97)
    dem = write_raster(heights)
    for target, key in (("--vertices", 1500), ("error", "rmse")), (("--rmse", 0.2),
                                                                   ("tin", "vertices")):
        mesh, report = build(dem, *target, "--select", select, "--tile", 48)
        whole, untiled = build(dem, *target, "--select", select)
        in_the_smooth_half = [np.mean(tin.points[:, 0] < 500005 + 950) for tin in (mesh, whole)]
        assert in_the_smooth_half[0] < in_the_smooth_half[1] + 0.05 < 0.15
        assert report[key[0]][key[1]] < 1.2 * untiled[key[0]][key[1]]


def test_the_first_target_reached_ends_it(build, write_raster, hills):
    dem = write_raster(hills())
    bounded = build(dem, "--max-error", 1, "--tile", 32)[0]
    count = len(bounded.points)
    assert build(dem, "--max-error", 1, "--vertices", count + 1, "--rmse", 0.01,
                 "--tile", 32)[0].shape == bounded.shape
    mesh, report = build(dem, "--max-error", 1, "--vertices", count - 1, "--tile", 32)
    assert len(mesh.points) == count - 1 and "--max-error is not met" in report["warnings"][0]


@pytest.mark.parametrize("step", [0.001, 5])
def test_vip_has_one_threshold(build, write_raster, hills, step):
    """Off the seams and the border, one choice of cells holds the other, however many tie."""
    heights = np.round(hills(65, 49) * np.linspace(0.2, 1, 65) / step) * step
    dem = write_raster(heights.astype(np.float32))

    def inner_cells(*options):
        mesh = build(dem, "--select", "vip", "--vertices", 700, *options)[0]
        assert len(mesh.points) == 700
        cells = np.round((mesh.points[:, :2] - (500005, 4999515)) / 10).astype(int)
        return {(column, row) for column, row in cells.tolist() if column % 16 and row % 16}

    tiled, whole = inner_cells("--tile", 16), inner_cells()
    assert len(tiled) > 400 and (tiled <= whole or whole <= tiled)


def test_the_boundary_buffer_does_not_follow_seams(build, write_raster, hills):
    """Tiles this small would be all buffer."""
    report = build(write_raster(hills(65, 49)), "--criterion", "abn", "--vertices", 150,
                   "--objective", "sum", "--boundary-buffer", 100, "--tile", 16)[1]
    assert report["criterion"]["after"] > 0 and report["tin"]["order"] <= 3


def test_checkpoints_are_those_of_the_whole(tinsmith, build, write_raster, ragged, tmp_path):
    dem = write_raster(ragged, nodata=NODATA)
    options = ("--checkpoints", 50, "--seed", 7)
    report = build(dem, "--max-error", 1, "--tile", 16, *options)[1]
    checked = tinsmith.report("check", "tin.ply", "--against", dem, *options)
    assert report["checkpoints"] == pytest.approx(checked["checkpoints"])

    points = np.array(on_map((32, 5.5, 500), (48, 32, 510), (20.1, 20.2, 490), (2, 46, 500)))
    np.savetxt(tmp_path / "gps.csv", points, delimiter=",", header="x,y,z", comments="")
    mesh, report = build(dem, "--max-error", 1, "--tile", 16, "--checkpoints", "gps.csv")
    errors = mesh.heights_at(points[:, :2]) - points[:, 2]
    assert (report["checkpoints"]["count"], report["checkpoints"]["outside"]) == (3, 1)
    assert report["checkpoints"]["bias"] == pytest.approx(np.nanmean(errors))


@pytest.mark.parametrize("extension", [
    "shp", "gpkg", "fgb", "geojson", "xml", "dxf", "2dm", "obj", "glb", "stl", "tif"])
def test_every_format_gets_one_whole_tin(tinsmith, build, write_raster, ragged, tmp_path,
                                         extension):
    dem = write_raster(ragged, nodata=NODATA)
    options = ("--max-error", 1, "--tile", 16)
    mesh = build(dem, *options)[0]
    path = tmp_path / f"tin.{extension}"
    values = ("--values", "error") if extension == "tif" else ()
    tinsmith("build", dem, path, *options, *values, "--report", "tin.html")
    assert not list(tmp_path.glob(".*"))
    readers = {"xml": meshes.read_landxml, "obj": meshes.read_obj, "glb": meshes.read_glb,
               "stl": meshes.read_stl}
    if extension == "tif":
        found = gdal.Open(str(path)).ReadAsArray()
        np.testing.assert_allclose(np.where(found < -1e30, np.nan, found),
                                   errors_of(mesh, ragged), atol=1e-5)
    elif extension in readers:
        found = readers[extension](path)[0]
        assert len(found.points) == len(mesh.points)
        assert outline_length(found) == pytest.approx(outline_length(mesh))
    elif extension == "2dm":
        cards = Counter(line.split()[0] for line in path.read_text().splitlines())
        assert (cards["ND"], cards["E3T"]) == (len(mesh.points), len(mesh.faces))
    else:
        assert len(meshes.read_features(path)) == len(mesh.faces)


def test_threads_and_spare_memory_change_nothing(tinsmith, write_raster, hills, tmp_path):
    heights = hills(65, 49).astype(float)
    heights[:, 40:] += 1e-9  # so that only some tiles need doubles
    dem = write_raster(heights)
    outputs = set()
    for options in ("--threads", 1), ("--threads", 3), ("--threads", 3, "--memory", "1M"):
        tinsmith("build", dem, "tin.ply", "--overwrite", "--tile", 16, *options)
        outputs.add((tmp_path / "tin.ply").read_bytes())
    assert len(outputs) == 1


def test_memory_brings_tiles_and_is_kept(tinsmith, write_raster, hills, tmp_path):
    dem = write_raster(hills(700, 700))

    def peak_megabytes(*options):
        result = subprocess.run(
            ["time", "-f", "%M", tinsmith.path, "build", dem, "tin.ply", "--overwrite", "--json",
             "--select", "all", *options], cwd=tmp_path, capture_output=True, text=True, check=True)
        return int(result.stderr.split()[-1]) / 1024, json.loads(result.stdout)["tiles"]["count"]

    peak, tiles = peak_megabytes()
    assert peak > 100 and tiles is None
    peak, tiles = peak_megabytes("--memory", "100M")
    assert peak <= 100 and tiles > 1


@pytest.mark.parametrize("options, words", [
    ("--tile 0", "--tile takes"), ("--tile 4", "from 8"), ("--memory lots", "500M"),
    ("--memory 10M", "give --memory"), ("--shard 1/2", "--work"), ("--shard 3", "3/8"),
    ("--shard 3/2 --work w", "from 1 to N")])
def test_mistakes_say_what_to_change(tinsmith, write_raster, hills, options, words):
    assert words in tinsmith.fails("build", write_raster(hills()), "tin.ply", *options.split(),
                                   status=2)


def test_what_cannot_be_built_is_refused_and_leaves_nothing(tinsmith, write_raster, hills,
                                                            tmp_path):
    dem = write_raster(hills(65, 49))
    void = write_raster(np.full((30, 30), NODATA), "void.tif", nodata=NODATA)
    (tmp_path / "points.csv").write_text("x,y,z\n0,0,1\n1,0,2\n0,1,3\n")
    clip = write_geojson(tmp_path / "far.json", "Polygon", [[[0, 0], [9, 0], [0, 9], [0, 0]]])
    before = set(tmp_path.iterdir())
    tiled = ("tin.ply", "--tile", 16)
    assert "--vertices 20 or more" in tinsmith.fails("build", dem, *tiled, "--vertices", 19)
    assert "every cell is nodata" in tinsmith.fails("build", void, *tiled)
    assert "cover no part" in tinsmith.fails("build", dem, *tiled, "--clip", clip)
    assert "needs a raster" in tinsmith.fails("build", "points.csv", *tiled, status=2)
    assert "cannot keep tiles" in tinsmith.fails("build", dem, *tiled, "--work", dem)
    assert set(tmp_path.iterdir()) == before
    for select in "refine", "greedy", "vip":
        report = tinsmith.report("build", dem, *tiled, "--vertices", 20, "--select", select,
                                 "--overwrite")
        assert report["tin"]["vertices"] == 20


def test_what_needs_the_whole_raster_says_so(tinsmith, write_raster, hills, tmp_path):
    dem = write_raster(hills(300, 300))
    bridge = ("build", dem, "tin.ply", "--voids", "bridge", "--max-error", 20)
    assert "build without --tile" in tinsmith.fails(*bridge, "--tile", 64, status=2)
    assert "give --memory 74M" in tinsmith.fails(*bridge, "--memory", "50M")
    report = tinsmith.report(*bridge, "--memory", "74M")
    assert report["tiles"]["count"] is None and "may pass --memory" in report["warnings"][0]

    sheared = write_raster(hills(), "sheared.tif", transform=(500000, 10, 3, 5000000, 0, -10))
    line = write_geojson(tmp_path / "line.json", "LineString", on_map((20, 5), (40, 30)))
    assert "gdalwarp" in tinsmith.fails("build", sheared, "other.ply", "--breaklines", line,
                                        "--tile", 16, status=2)


@pytest.mark.parametrize("side", [100_000, 2_000_000_000])
def test_an_absurd_size_is_refused_at_once(tinsmith, tmp_path, side):
    (tmp_path / "huge.vrt").write_text(
        f'<VRTDataset rasterXSize="{side}" rasterYSize="{side}">'
        '<GeoTransform>0, 1, 0, 0, 0, -1</GeoTransform><VRTRasterBand dataType="Float32" band="1"/>'
        '</VRTDataset>')
    assert "too large" in tinsmith.fails("build", "huge.vrt", "tin.ply", "--work", "tiles")
    assert not (tmp_path / "tiles").exists()


def test_a_real_quad_in_tiles(tinsmith, data):
    dem = data / "dems" / "sthelens_post_30m.dem"
    built = tinsmith.report("build", dem, "tin.ply", "--max-error", 10, "--tile", 100)
    checked = tinsmith.report("check", "tin.ply", "--against", dem)
    assert (checked["topology"]["parts"], checked["topology"]["holes"]) == (1, 0)
    assert checked["error"]["max"] <= 10 and checked["error"]["cells"] == built["error"]["cells"]


def test_real_seams_make_few_slivers_at_a_coarse_tolerance(tinsmith, data):
    tin = tinsmith.report("build", data / "dems" / "n44w072.hgt", "tin.ply", "--max-error", 100,
                          "--tile", 256)["tin"]
    assert tin["slivers"] < 10
