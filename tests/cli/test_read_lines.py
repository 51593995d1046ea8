"""The layers behind --breaklines and --clip, over a ramp that rises 1 m in 10 m eastward."""

import json

import numpy as np
import pytest
from osgeo import ogr, osr

from layers import add_layer, reference

LINE = "LINESTRING Z (500052 4999852 40, 500148 4999953 50)"
FLAT_LINE = "LINESTRING (500052 4999852, 500148 4999953)"
OWN = {(500052, 4999852, 40), (500148, 4999953, 50)}
DRAPED = {(500052, 4999852, 4.7), (500148, 4999953, 14.3)}
SQUARE = "(500030 4999830, 500170 4999830, 500170 4999970, 500030 4999970, 500030 4999830)"
HOLE = "(500080 4999880, 500120 4999880, 500120 4999920, 500080 4999920, 500080 4999880)"


@pytest.fixture
def ramp(write_raster):
    return write_raster(np.tile(np.arange(20.0), (20, 1)), unit="m")


@pytest.fixture
def build(build_tin, ramp):
    return lambda *options: build_tin(ramp, "--select", "all", *options)


def rounded(tin):
    return set(map(tuple, np.round(tin.vertices, 4).tolist()))


def area(tin):
    a, b, c = tin.triangles[:, :, :2].transpose(1, 0, 2)
    (ux, uy), (vx, vy) = (b - a).T, (c - a).T
    return abs(ux * vy - uy * vx).sum() / 2


def reprojected(wkt, crs):
    shape = ogr.CreateGeometryFromWkt(wkt)
    shape.Transform(osr.CoordinateTransformation(reference("EPSG:32610"), reference(crs)))
    return shape.ExportToIsoWkt()


@pytest.mark.parametrize("name, driver", [
    ("a.shp", "ESRI Shapefile"), ("a.gpkg", "GPKG"), ("a.geojson", "GeoJSON"), ("a.dxf", "DXF")])
def test_breaklines_keep_their_heights_or_are_draped(build, tmp_path, name, driver):
    assert OWN <= rounded(build("--breaklines", add_layer(tmp_path / name, driver, [LINE])))
    flat = add_layer(tmp_path / f"flat{name}", driver, [FLAT_LINE])
    assert DRAPED <= rounded(build("--breaklines", flat))


def test_a_shoreline_at_zero_stays_there(build, tmp_path):
    shore = LINE.replace(" 40,", " 0,").replace(" 50)", " 0)")
    tin = build("--breaklines", add_layer(tmp_path / "a.gpkg", "GPKG", [shore]))
    assert (500052, 4999852, 0) in rounded(tin) and "all of its heights are 0" in tin.warnings


def test_layers_are_reprojected(build, tmp_path):
    line = add_layer(tmp_path / "a.gpkg", "GPKG", [reprojected(LINE, "EPSG:4326")], crs="EPSG:4326")
    assert OWN <= rounded(build("--breaklines", line))
    clip = add_layer(tmp_path / "b.gpkg", "GPKG",
                     [reprojected(f"POLYGON ({SQUARE}, {HOLE})", "EPSG:3857")], crs="EPSG:3857")
    assert area(build("--clip", clip)) == pytest.approx(140 ** 2 - 40 ** 2)


def test_heights_are_converted_only_from_a_stated_unit(build, tmp_path):
    stated = add_layer(tmp_path / "a.gpkg", "GPKG", [LINE], crs="EPSG:32610+8228")
    assert (500052, 4999852, 12.192) in rounded(build("--breaklines", stated))
    in_feet = "+proj=utm +zone=10 +datum=WGS84 +units=ft +vunits=m"
    hinted = add_layer(tmp_path / "b.gpkg", "GPKG", [reprojected(LINE, in_feet)],
                       crs=in_feet.removesuffix(" +vunits=m"))
    tin = build("--breaklines", hinted)
    assert OWN <= rounded(tin) and "may be in ft" in tin.warnings


def test_geojson_in_the_terrains_coordinates(build, tmp_path):
    (tmp_path / "a.json").write_text(json.dumps({"type": "LineString", "coordinates": list(OWN)}))
    assert OWN <= rounded(build("--breaklines", "a.json"))


@pytest.mark.parametrize("shape, expected", [
    (f"LINESTRING {SQUARE}", 140 ** 2),
    (f"MULTIPOLYGON (({SQUARE}, {HOLE}), ((500090 4999890, 500110 4999890, 500100 4999910, "
     "500090 4999890)))", 140 ** 2 - 40 ** 2 + 200),
    (f"GEOMETRYCOLLECTION (POINT (1 2), POLYGON ({HOLE}))", 40 ** 2),
    ("CURVEPOLYGON (CIRCULARSTRING (500050 4999900, 500150 4999900, 500050 4999900))",
     np.pi * 50 ** 2),
], ids=["closed line", "island", "collection", "circle"])
def test_any_shape_with_an_inside_clips(build, tmp_path, shape, expected):
    tin = build("--clip", add_layer(tmp_path / "a.gpkg", "GPKG", [shape]))
    assert area(tin) == pytest.approx(expected, rel=3e-4)


def test_each_option_finds_its_layer_in_one_file(tinsmith, build, tmp_path, ramp):
    path = tmp_path / "site.gpkg"
    add_layer(path, "GPKG", ["POINT (1 2)"], layer="pegs")
    add_layer(path, "GPKG", [f"POLYGON ({SQUARE})"], layer="lot")
    add_layer(path, "GPKG", [LINE], layer="kerb")
    tin = build("--breaklines", path, "--clip", path)
    assert OWN <= rounded(tin) and area(tin) == pytest.approx(140 ** 2)
    add_layer(path, "GPKG", [FLAT_LINE], layer="ditch")
    assert '(kerb, ditch); name one with "FILE|layername="' in tinsmith.fails(
        "build", ramp, "tin.ply", "--breaklines", path)
    assert DRAPED <= rounded(build("--breaklines", f"{path}|layername=ditch"))


def test_a_drawings_layer_is_chosen(tinsmith, build, tmp_path, ramp):
    source = ogr.GetDriverByName("DXF").CreateDataSource(str(tmp_path / "a.dxf"))
    entities = source.CreateLayer("entities")
    for layer, shape in ("KERB", LINE), ("FRAME", f"LINESTRING {HOLE}"):
        feature = ogr.Feature(entities.GetLayerDefn())
        feature.SetField("Layer", layer)
        feature.SetGeometry(ogr.CreateGeometryFromWkt(shape))
        entities.CreateFeature(feature)
    del entities, source
    assert rounded(build("--breaklines", "a.dxf|layername=kerb")) - rounded(build()) == OWN
    assert "nothing is drawn on a layer 'toe'" in tinsmith.fails(
        "build", ramp, "tin.ply", "--breaklines", "a.dxf|layername=toe")


def test_layers_of_the_wrong_kind_are_refused(tinsmith, tmp_path, ramp):
    add_layer(tmp_path / "points.gpkg", "GPKG", ["POINT (500050 4999900)"])
    add_layer(tmp_path / "open.gpkg", "GPKG", [LINE])
    for option, name, says in [("--breaklines", "points.gpkg", "no lines or polygons"),
                               ("--clip", "open.gpkg", "no polygons or closed lines"),
                               ("--clip", ramp, "not a layer")]:
        assert says in tinsmith.fails("build", ramp, "tin.ply", option, name)


@pytest.mark.parametrize("options", [[], ["--tile", 32]])
def test_a_percentage_is_of_what_the_clip_keeps(tinsmith, tmp_path, hills, write_raster, options):
    heights = hills(70, 60)
    heights[12:22, 10:20] = np.nan
    # 50 x 42 cells less the void, and a polygon far larger than the raster that misses it.
    add_layer(tmp_path / "lot.gpkg", "GPKG", [
        "POLYGON ((500050 4999500, 500550 4999500, 500550 4999920, 500050 4999920, "
        "500050 4999500))",
        "POLYGON ((-1e9 0, 1e9 0, 0 4e6, -1e9 0))"])
    report = tinsmith.report("build", write_raster(heights), "tin.ply", "--clip", "lot.gpkg",
                             "--vertices", "10%", "--select", "greedy", *options)
    assert report["settings"]["vertices"] == 200 >= report["tin"]["vertices"]


def test_a_percentage_is_of_the_points_that_the_clip_keeps(tinsmith, tmp_path):
    points = np.random.default_rng(1).uniform(0, 200, (2000, 3)) + [500000, 4999800, 0]
    np.savetxt(tmp_path / "a.csv", points, delimiter=",")
    add_layer(tmp_path / "lot.gpkg", "GPKG", [f"POLYGON ({SQUARE}, {HOLE})"])
    distance = abs(points[:, :2] - [500100, 4999900]).max(axis=1)
    report = tinsmith.report("build", "a.csv", "tin.ply", "--clip", "lot.gpkg", "--vertices", "50%")
    assert report["settings"]["vertices"] == ((distance > 20) & (distance < 70)).sum() // 2
