"""Shapefile, GeoPackage, FlatGeobuf and GeoJSON, read back through OGR."""

import json
import struct
import subprocess

import numpy as np
import pytest
from meshes import Mesh, crs_of, of_triangles, read_features, scattered, write_ply
from osgeo import ogr

FORMATS = ["shp", "gpkg", "fgb", "geojson"]


@pytest.fixture
def mesh(tmp_path):
    made = scattered()
    write_ply(tmp_path / "in.ply", made)
    return made


@pytest.mark.parametrize("extension", FORMATS)
def test_triangles_keep_every_digit_and_have_their_fields(
        tinsmith, tmp_path, mesh, read_tin, extension):
    assert tinsmith("convert", "in.ply", f"tin.{extension}").stderr == ""
    tin = read_tin(f"tin.{extension}")
    assert tin.mesh == mesh.shape
    assert tin.crs.GetAuthorityCode(None) == "32610"

    east, north, up = mesh.normals.T
    assert list(tin.fields) == ["id", "slope", "aspect", "z_mean", "area"]
    assert tin.fields["id"] == list(range(1, len(mesh.faces) + 1))
    for name, expected in [("slope", np.degrees(np.arctan2(np.hypot(east, north), up))),
                           ("aspect", np.degrees(np.arctan2(east, north)) % 360),
                           ("z_mean", mesh.triangles[:, :, 2].mean(axis=1)), ("area", up / 2)]:
        np.testing.assert_allclose(tin.fields[name], expected, rtol=0, atol=1e-7)

    upward = of_triangles(tin.triangles).normals[:, 2] > 0
    assert (upward == (extension != "shp")).all(), "only a shapefile's rings run clockwise"
    listing = subprocess.run(["ogrinfo", "-al", "-so", tmp_path / f"tin.{extension}"],
                             capture_output=True, text=True, check=True)
    assert listing.stderr == ""
    assert "Geometry: 3D Polygon\n" in listing.stdout
    assert f"Feature Count: {len(mesh.faces)}\n" in listing.stdout


@pytest.mark.parametrize("extension", FORMATS)
def test_vertices_and_edges_are_layers_on_request(tinsmith, tmp_path, mesh, extension):
    tinsmith("convert", "in.ply", f"tin.{extension}", "--layers", "edges,triangles,vertices")
    vertices, edges = (
        read_features(tmp_path / f"{'tin' if extension == 'gpkg' else name}.{extension}", name)
        for name in ("tin_vertices", "tin_edges"))
    places = {vertex["id"]: vertex["geometry"].GetPoint() for vertex in vertices}
    assert list(places.values()) == list(map(tuple, mesh.points.tolist()))
    assert [vertex["z"] for vertex in vertices] == pytest.approx(mesh.points[:, 2], abs=1e-8)

    sides = np.sort(mesh.faces[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)) + 1
    pairs, uses = np.unique(sides, axis=0, return_counts=True)
    assert sorted((*sorted([edge["from_id"], edge["to_id"]]), edge["kind"]) for edge in edges) == [
        (*pair, "border" if count == 1 else "inner") for pair, count in zip(pairs.tolist(), uses)]
    for edge in edges:
        assert edge["geometry"].GetPoints() == [places[edge["from_id"]], places[edge["to_id"]]]
        assert edge["length"] == pytest.approx(edge["geometry"].Length())


def test_one_layer_alone_has_the_name_that_was_given(tinsmith, tmp_path, mesh):
    tinsmith("convert", "in.ply", "dots.shp", "--layers", "vertices")
    assert len(read_features(tmp_path / "dots.shp")) == len(mesh.points)
    assert {path.stem for path in tmp_path.iterdir()} == {"in", "dots"}


def test_breaklines_are_marked_among_the_edges(tinsmith, tmp_path, hills, write_raster):
    ends = [[500105, 4999895], [500405, 4999705]]
    (tmp_path / "ridge.geojson").write_text(json.dumps({
        "type": "Feature", "crs": {"type": "name", "properties": {"name": "EPSG:32610"}},
        "properties": {}, "geometry": {"type": "LineString", "coordinates": ends}}))
    tinsmith("build", write_raster(hills()), "tin.gpkg", "--select", "vip", "--vertices", 200,
             "--breaklines", "ridge.geojson", "--layers", "edges")
    lengths = [edge["length"] for edge in read_features(tmp_path / "tin.gpkg")
               if edge["kind"] == "breakline"]
    assert sum(lengths) == pytest.approx(np.hypot(300, 190))


def test_shapefile_headers_have_exact_bounds_when_the_first_vertex_is_the_highest(
        tinsmith, tmp_path, mesh):
    tinsmith("convert", "in.ply", "tin.shp", "--layers", "triangles,vertices,edges")
    low, high = mesh.points.min(axis=0), mesh.points.max(axis=0)
    paths = list(tmp_path.glob("tin*.sh[px]"))
    assert len(paths) == 6
    for path in paths:
        data = path.read_bytes()
        assert struct.unpack_from(">i", data, 24)[0] * 2 == len(data)
        assert struct.unpack_from("<6d", data, 36) == (*low[:2], *high[:2], low[2], high[2])


def test_slope_and_area_are_true_in_degrees_and_in_feet(tinsmith, write_raster, read_tin):
    # At 60 degrees north, a thousandth of a degree is 55.800 m east and 111.412 m north.
    rows, columns = np.mgrid[:11, :11]
    metres = 55.800 * columns - 111.412 * rows
    dem = write_raster(metres / 0.3048, crs="EPSG:4326", unit="ft",
                       transform=(10, 0.001, 0, 60.0055, 0, -0.001))
    tinsmith("build", dem, "tin.shp", "--select", "all")
    fields = read_tin("tin.shp").fields
    assert fields["slope"] == pytest.approx([np.degrees(np.arctan(2 ** 0.5))] * 200, abs=1e-3)
    assert fields["aspect"] == pytest.approx([225] * 200, abs=1e-3)
    assert sum(fields["area"]) == pytest.approx(558.00 * 1114.12, rel=1e-5)
    assert set(fields["z_unit"]) == {"ft"}


@pytest.mark.parametrize("unit", ["m", "ft", None])
def test_a_geopackage_tells_a_known_height_unit_from_an_assumed_one(tinsmith, tmp_path, unit):
    write_ply(tmp_path / "in.ply", scattered(), z_unit=unit)
    tinsmith("convert", "in.ply", "tin.gpkg")
    found = tinsmith.report("check", "tin.gpkg")["input"]
    assert (found["z_unit"], found["z_unit_assumed"]) == (unit or "m", unit is None)


@pytest.mark.parametrize("extension", FORMATS)
def test_a_level_triangle_has_no_aspect(tinsmith, tmp_path, read_tin, extension):
    write_ply(tmp_path / "in.ply", Mesh([(0, 0, 5), (9, 0, 5), (0, 9, 5), (9, 9, 6)],
                                        [(0, 1, 2), (1, 3, 2)]))
    tinsmith("convert", "in.ply", f"tin.{extension}")
    assert read_tin(f"tin.{extension}").fields["aspect"] == [None, 225]


def test_no_crs_is_invented(tinsmith, tmp_path, read_tin):
    write_ply(tmp_path / "in.ply", scattered(), crs=None)
    for name in ("tin.shp", "tin.fgb", "tin.gpkg"):
        tinsmith("convert", "in.ply", name)
        crs = read_tin(name).crs
        assert crs is None or crs.GetName().startswith("Undefined Cartesian")
    assert "longitude and latitude" in tinsmith("convert", "in.ply", "tin.geojson").stderr


@pytest.mark.parametrize("extension", ["shp", "gpkg", "fgb"])
def test_a_crs_without_a_code_is_kept(tinsmith, tmp_path, read_tin, extension):
    crs = crs_of("+proj=tmerc +lon_0=-122.25 +k=0.9999 +x_0=500000 +datum=WGS84")
    write_ply(tmp_path / "in.ply", scattered(), crs=crs.ExportToWkt())
    tinsmith("convert", "in.ply", f"tin.{extension}")
    assert read_tin(f"tin.{extension}").crs.ExportToProj4() == crs.ExportToProj4()


@pytest.mark.parametrize("extension", ["shp", "gpkg", "fgb"])
def test_a_utm_zone_in_feet_stays_in_feet(tinsmith, tmp_path, read_tin, extension):
    crs = crs_of("+proj=utm +zone=10 +datum=NAD83 +units=ft")
    write_ply(tmp_path / "in.ply", scattered(), crs=crs.ExportToWkt())
    tinsmith("convert", "in.ply", f"tin.{extension}")
    found = read_tin(f"tin.{extension}").crs
    assert found.GetLinearUnits() == 0.3048 and found.GetAuthorityCode(None) is None
    assert found.GetNormProjParm("false_easting") == pytest.approx(500000)


@pytest.mark.parametrize("name", ['"; DROP TABLE x; --', "gpkg_contents", "a'b\\c\"d", "é 地形"])
def test_any_file_name_makes_a_layer_name(tinsmith, tmp_path, mesh, name):
    expected = name if name[0] not in '"g' else f"tin_{name}"
    tinsmith("convert", "in.ply", f"{name}.geojson")
    assert json.loads((tmp_path / f"{name}.geojson").read_text())["name"] == expected
    tinsmith("convert", "in.ply", f"{name}.gpkg", "--layers", "triangles,edges")
    source = ogr.Open(str(tmp_path / f"{name}.gpkg"))
    assert source.GetLayerByName(expected).GetFeatureCount() == len(mesh.faces)


def test_sidecars_follow_an_upper_case_name(tinsmith, tmp_path, mesh, read_tin):
    for extension in ("SHP", "DBF", "QIX"):
        (tmp_path / f"TIN.{extension}").write_text("old")
    tinsmith("convert", "in.ply", "TIN.SHP", "--overwrite")
    assert {path.suffix for path in tmp_path.glob("TIN.*")} == {".SHP", ".SHX", ".DBF", ".PRJ"}
    assert read_tin("TIN.SHP").mesh == mesh.shape


def test_a_raster_shares_its_prj_with_a_shapefile_of_its_name(
        tinsmith, tmp_path, hills, write_raster, read_tin):
    write_raster(hills(), "dem.asc", driver="AAIGrid")
    before = (tmp_path / "dem.prj").read_bytes()
    assert "belongs to the input" in tinsmith.fails(
        "build", "dem.asc", "dem.shp", "--to-crs", "EPSG:4326", "--overwrite")
    tinsmith("build", "dem.asc", "dem.shp")
    assert (tmp_path / "dem.prj").read_bytes() == before
    assert read_tin("dem.shp").crs.GetAuthorityCode(None) == "32610"


@pytest.mark.parametrize("arguments, advice", [
    (["tin.kml"], "use one of .shp .gpkg"),
    (["tin.shp", "--layers", "faces"], "use triangles, vertices or edges"),
    (["tin.ply", "--layers", "edges"], "--layers is for the GIS formats"),
    (["tin.shp", "--cell-size", 5], "write a .tif"),
])
def test_options_that_do_not_fit_the_format_are_usage_errors(
        tinsmith, tmp_path, mesh, arguments, advice):
    assert advice in tinsmith.fails("convert", "in.ply", *arguments, status=2)
    assert [path.name for path in tmp_path.iterdir()] == ["in.ply"]
