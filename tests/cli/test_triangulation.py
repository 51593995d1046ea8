"""Breaklines, clips, voids and points through the command, judged by GEOS, Qhull and NumPy."""

import json

import numpy as np
import pytest
from osgeo import gdal, ogr
from scipy.spatial import Delaunay

from meshes import crs_of, of_triangles

# The centre of the north-western cell of write_raster's rasters, whose cells are 10 m.
ORIGIN = np.array([500005.0, 4999995.0])
SELECTIONS = ["vip --vertices 600", "greedy --vertices 600", "refine --vertices 600",
              "refine --max-error 1", "all", "vip --vertices 600 --criterion abn --order inf",
              "greedy --vertices 600 --criterion error", "vip --vertices 600 --criterion type-o",
              "vip --vertices 600 --criterion jnd --solver exact"]


def place(*corners):
    """Metres east and south of the origin, and perhaps a height, as map coordinates."""
    return [[ORIGIN[0] + east, ORIGIN[1] - south, *height] for east, south, *height in corners]


def ring(*corners):
    return place(*corners, corners[0])


def geometry(kind, coordinates):
    return ogr.CreateGeometryFromJson(json.dumps({"type": kind, "coordinates": coordinates}))


@pytest.fixture
def write_layer(tmp_path):
    """Writes geometries that are in the rasters' CRS, reprojected to `crs`."""
    def write(name, *shapes, crs="EPSG:32610"):
        source = ogr.GetDriverByName("GPKG").CreateDataSource(str(tmp_path / name))
        layer = source.CreateLayer("shapes", crs_of(crs))
        for shape in shapes:
            moved = shape.Clone()
            moved.AssignSpatialReference(crs_of("EPSG:32610"))
            moved.TransformTo(crs_of(crs))
            feature = ogr.Feature(layer.GetLayerDefn())
            feature.SetGeometry(moved)
            layer.CreateFeature(feature)
        return name
    return write


@pytest.fixture
def write_points(tmp_path):
    def write(points, name="points.csv"):
        np.savetxt(tmp_path / name, points, "%.17g", ",", header="x,y,z", comments="")
        return name
    return write


@pytest.fixture
def survey():
    random = np.random.default_rng(1)
    east, south = random.uniform(0, 590, 1500), random.uniform(0, 490, 1500)
    return np.array(place(*zip(east, south, 500 + 9 * np.sin(east / 40) * np.cos(south / 55))))


def cells_of(heights):
    rows, columns = np.nonzero(~np.isnan(heights))
    return np.array(place(*zip(10 * columns, 10 * rows, heights[rows, columns])))


def cross(a, b):
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def heights_at(tin, points):
    return of_triangles(tin.triangles).heights_at(points[:, :2])


def assert_covers(tin, expected):
    triangles = [[[*corners, corners[0]]] for corners in tin.triangles[:, :, :2].tolist()]
    covered = geometry("MultiPolygon", triangles)
    assert covered.GetArea() == pytest.approx(expected.GetArea(), abs=0.5)
    assert covered.UnionCascaded().SymDifference(expected).GetArea() < 0.5


def assert_follows(tin, line):
    """Edges make up all of each segment. Returns their ends."""
    edges = {tuple(sorted(map(tuple, corners[[k, k - 1]])))
             for corners in tin.triangles for k in range(3)}
    edges = np.array(list(edges))
    ends = []
    for start, end in zip(np.array(line)[:-1, :2], np.array(line)[1:, :2]):
        length = np.linalg.norm(end - start)
        offsets, direction = edges[:, :, :2] - start, (end - start) / length
        along = offsets @ direction
        on = ((abs(cross(offsets, direction)) < 0.002) &
              (abs(along - length / 2) < length / 2 + 0.002)).all(1)
        assert abs(along[on, 1] - along[on, 0]).sum() == pytest.approx(length, abs=0.005)
        ends.append(edges[on].reshape(-1, 3))
    return np.concatenate(ends)


KERB = place((103, 97, 450), (303, 131, 470), (303 + 1e-9, 131, 470), (483, 391, 488))
STREAM = place((121, 352), (260, 260), (452, 93))
LOT = geometry("Polygon", [ring((33, 41), (700, 20), (540, 460), (60, 420)),
                           ring((330, 330), (380, 340), (350, 400))])


def assert_respects_the_lines(tin):
    on_kerb = assert_follows(tin, KERB[:2] + KERB[3:])
    assert on_kerb[:, 2] == pytest.approx(450 + (on_kerb[:, 0] - KERB[0][0]) / 10, abs=1e-3)
    on_stream = assert_follows(tin, STREAM)
    crossing = set(map(tuple, on_kerb)) & set(map(tuple, on_stream))
    assert len(crossing) == 1
    return np.array(list(set(map(tuple, on_stream)) - crossing))


@pytest.mark.parametrize("selection", SELECTIONS)
def test_lines_survive_every_selection_and_optimiser(
        tinsmith, hills, write_raster, write_layer, read_tin, selection):
    heights = hills()
    lines = write_layer("lines.gpkg", geometry("LineString", KERB), geometry("LineString", STREAM))
    tinsmith("build", write_raster(heights), "tin.fgb", "--select", *selection.split(),
             "--breaklines", lines, "--clip", write_layer("lot.gpkg", LOT, crs="EPSG:4326"))
    tinsmith("check", "tin.fgb")
    tin = read_tin("tin.fgb")
    extent = geometry("Polygon", [ring((0, 0), (590, 0), (590, 490), (0, 490))])
    assert_covers(tin, LOT.Intersection(extent))
    draped = assert_respects_the_lines(tin)
    assert len(draped) > 10
    for x, y, z in draped:
        along_rows = [np.interp((x - ORIGIN[0]) / 10, range(60), row) for row in heights]
        assert z == pytest.approx(np.interp((ORIGIN[1] - y) / 10, range(50), along_rows), abs=1e-6)


@pytest.mark.parametrize("target", ["", "--vertices 500", "--max-error 0.3",
                                    "--criterion abn --order inf"])
def test_lines_work_on_points_too(tinsmith, survey, write_points, write_layer, read_tin, target):
    lines = write_layer("lines.gpkg", geometry("LineString", KERB), geometry("LineString", STREAM))
    tinsmith("build", write_points(survey), "plain.fgb", "--crs", "EPSG:32610")
    tinsmith("build", "points.csv", "tin.fgb", "--crs", "EPSG:32610", *target.split(),
             "--breaklines", lines, "--clip", write_layer("lot.gpkg", LOT, crs="EPSG:4326"))
    tinsmith("check", "tin.fgb")
    tin = read_tin("tin.fgb")
    assert_covers(tin, LOT.Intersection(geometry("MultiPoint", survey.tolist()).ConvexHull()))
    draped = assert_respects_the_lines(tin)
    assert draped[:, 2] == pytest.approx(heights_at(read_tin("plain.fgb"), draped), abs=1e-6)


@pytest.mark.parametrize("selection", ["greedy", "refine"])
@pytest.mark.parametrize("voids", ["keep", "bridge"])
def test_the_max_error_holds_beside_lines_and_voids(
        tinsmith, hills, write_raster, write_layer, read_tin, selection, voids):
    heights = hills()
    heights[20:30, 22:31] = heights[:9, 40:] = np.nan
    report = tinsmith.report(
        "build", write_raster(heights), "tin.fgb", "--select", selection, "--max-error", 1,
        "--voids", voids, "--clip", write_layer("lot.gpkg", LOT),
        "--breaklines", write_layer("stream.gpkg", geometry("LineString", STREAM)))
    tin, cells = read_tin("tin.fgb"), cells_of(heights)
    errors = heights_at(tin, cells) - cells[:, 2]
    assert 0.9 < np.nanmax(abs(errors)) <= 1 + 1e-9
    assert report["error"]["uncovered"] == np.isnan(errors).sum()
    in_void = heights_at(tin, np.array(place((260, 250))))
    assert np.isnan(in_void[0]) == (voids == "keep")


@pytest.mark.parametrize("selection", ["vip --vertices 20%", "greedy", "refine", "all"])
def test_bridging_covers_the_hull_with_valid_cells_alone(
        tinsmith, hills, write_raster, read_tin, selection):
    heights = hills(40, 30)
    heights[np.random.default_rng(2).random(heights.shape) < 0.6] = np.nan
    heights[:12, :15] = np.nan
    report = tinsmith.report("build", write_raster(heights), "tin.fgb", "--voids", "bridge",
                             "--select", *selection.split())
    tin, cells = read_tin("tin.fgb"), cells_of(heights)
    assert_covers(tin, geometry("MultiPoint", cells.tolist()).ConvexHull())
    assert set(map(tuple, tin.vertices)) <= set(map(tuple, cells))
    assert report["error"]["uncovered"] == 0


def test_a_rasters_own_contours_become_level_edges(
        tinsmith, tmp_path, hills, write_raster, read_tin):
    dem = gdal.Open(str(write_raster(hills(30, 25))))
    source = ogr.GetDriverByName("GPKG").CreateDataSource(str(tmp_path / "contours.gpkg"))
    layer = source.CreateLayer("contours", dem.GetSpatialRef(), ogr.wkbLineString25D)
    gdal.ContourGenerate(dem.GetRasterBand(1), 10, 0, [], 0, 0, layer, -1, -1)
    lines = [np.array(feature.GetGeometryRef().GetPoints()) for feature in layer]
    del layer, source
    tinsmith("build", "dem.tif", "tin.fgb", "--breaklines", "contours.gpkg", "--max-error", 2)
    middles = np.concatenate([(line[1:] + line[:-1]) / 2 for line in lines])
    errors = heights_at(read_tin("tin.fgb"), middles) - middles[:, 2]
    assert np.isfinite(errors).mean() > 0.8 and np.nanmax(abs(errors)) < 0.01


def test_lines_that_cannot_work_say_why(tinsmith, hills, write_raster, write_layer):
    dem = write_raster(hills())
    away = write_layer("away.gpkg", geometry("Polygon", [ring((900, 0), (990, 0), (990, 90))]))
    assert "cover no part of the terrain" in tinsmith.fails("build", dem, "tin.fgb", "--clip", away)
    lines = ["--breaklines", write_layer("stream.gpkg", geometry("LineString", STREAM))]
    advice = tinsmith.fails("build", dem, "tin.fgb", "--vertices", 5, *lines)
    needed = int(advice.split("--vertices ")[1].split()[0])
    report = tinsmith.report("build", dem, "tin.fgb", "--vertices", needed, *lines)
    assert report["tin"]["vertices"] == needed


@pytest.mark.parametrize("method", ["flip", "watson"])
def test_points_give_qhulls_triangles(tinsmith, survey, write_points, read_tin, method):
    tinsmith("build", write_points(survey), "tin.fgb", "--delaunay", method)
    corners = survey[Delaunay(survey[:, :2] - ORIGIN).simplices].tolist()
    assert read_tin("tin.fgb").mesh == {frozenset(map(tuple, each)) for each in corners}


def test_watson_breaks_a_rasters_ties_as_the_flips_do(tinsmith, sample_dem, read_tin):
    for method in "flip", "watson":
        tinsmith("build", sample_dem, f"{method}.fgb", "--select", "vip", "--delaunay", method)
    assert read_tin("flip.fgb").mesh == read_tin("watson.fgb").mesh


STEPS = np.arange(200.0)


@pytest.mark.parametrize("x, y", [
    pytest.param(np.r_[STEPS, 7], np.r_[2 * STEPS, 100], id="in line but for the last"),
    pytest.param(32449471 + 0.1 * STEPS, 5000000 + 0.037 * STEPS, id="nearly in line"),
    pytest.param(1000 + STEPS // 5 * np.cos(STEPS % 5), 2000 + STEPS // 5 * np.sin(STEPS % 5),
                 id="fanning from one point"),
])
def test_awkward_points_give_one_valid_mesh_in_any_order(tinsmith, write_points, read_tin, x, y):
    points = np.c_[x, y, x % 3]
    for name, rows in ("given", points), ("mixed", np.random.default_rng(3).permutation(points)):
        tinsmith("build", write_points(rows), f"{name}.gpkg")
    tinsmith("check", "given.gpkg")
    assert np.array_equal(read_tin("given.gpkg").vertices, np.unique(points, axis=0))
    assert read_tin("given.gpkg").mesh == read_tin("mixed.gpkg").mesh


@pytest.mark.parametrize("option, value", [
    ("--vertices", 300), ("--max-error", 0.25), ("--rmse", 0.1)])
def test_thinning_reports_the_error_at_the_dropped_points(
        tinsmith, survey, write_points, read_tin, option, value):
    report = tinsmith.report("build", write_points(survey), "tin.fgb", option, value)
    tin = read_tin("tin.fgb")
    kept = set(map(tuple, tin.vertices))
    dropped = np.array([point for point in survey if tuple(point) not in kept])
    assert len(kept) + len(dropped) == len(survey)
    errors = heights_at(tin, dropped) - dropped[:, 2]
    reached = {"--vertices": len(kept), "--max-error": abs(errors).max(),
               "--rmse": np.sqrt(np.mean(errors**2))}
    assert 0.95 * value < reached[option] <= value
    assert report["error"]["cells"] == len(dropped)
    assert report["error"]["max"] == pytest.approx(reached["--max-error"])
    assert report["error"]["rmse"] == pytest.approx(reached["--rmse"])
