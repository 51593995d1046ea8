"""tinsmith sample, beside interpolation by brute force."""

import csv

import numpy as np
import pytest
from meshes import Mesh, lattice, read_features, reprojected, scattered, write_ply
from osgeo import gdal


def write_points(path, points, header="x,y"):
    np.savetxt(path, points, "%.17g", delimiter=",", header=header, comments="")


def read_columns(path):
    with open(path, newline="") as file:
        names, *rows = csv.reader(file)
    return dict(zip(names, np.array([[float(cell or "nan") for cell in row] for row in rows]).T))


@pytest.fixture
def mesh(tmp_path):
    """With holes and a ragged outline."""
    whole = scattered()
    made = Mesh(whole.points, np.delete(whole.faces, np.s_[::7], axis=0))
    write_ply(tmp_path / "tin.ply", made, z_unit="m")
    return made


@pytest.fixture
def places(tmp_path):
    made = np.random.default_rng(2).uniform(-30, 530, (300, 2)) + [500000, 5000000]
    write_points(tmp_path / "places.csv", made)
    return made


def test_heights_come_in_order_and_are_empty_outside(tinsmith, tmp_path, mesh, places):
    report = tinsmith.report("sample", "tin.ply", "places.csv", "out.csv")
    columns = read_columns(tmp_path / "out.csv")
    expected = mesh.heights_at(places)
    assert list(columns) == ["id", "x", "y", "z"]
    assert columns["id"].tolist() == list(range(1, 301))
    assert (np.column_stack([columns["x"], columns["y"]]) == places).all()
    np.testing.assert_allclose(columns["z"], expected, rtol=1e-12)
    assert report["points"]["outside"] == np.isnan(expected).sum() > 50
    assert (tmp_path / "out.csv").read_text().count(",\n") == report["points"]["outside"]


@pytest.mark.parametrize("extension", ["shp", "gpkg", "fgb", "geojson"])
def test_a_layer_has_nulls_outside(tinsmith, tmp_path, mesh, places, extension):
    tinsmith("sample", "tin.ply", "places.csv", f"out.{extension}")
    features = read_features(tmp_path / f"out.{extension}")
    assert [list(point["geometry"].GetPoint_2D()) for point in features] == places.tolist()
    assert [point["z"] for point in features] == pytest.approx(
        [None if np.isnan(z) else z for z in mesh.heights_at(places)])
    assert features[0]["geometry"].GetSpatialReference().GetAuthorityCode(None) == "32610"


def test_vertices_and_the_border_are_inside(tinsmith, tmp_path):
    mesh = lattice(4, 3)
    mesh.points[:, :2] = mesh.points[:, :2] @ [[0.8, 0.6], [-0.6, 0.8]] / 3600 + [-72, 45]
    write_ply(tmp_path / "tin.ply", mesh, "EPSG:4326")
    middles = (mesh.triangles + np.roll(mesh.triangles, 1, axis=1)).reshape(-1, 3) / 2
    write_points(tmp_path / "places.csv", np.vstack([mesh.points, middles])[:, :2])
    tinsmith("sample", "tin.ply", "places.csv", "out.csv")
    heights = read_columns(tmp_path / "out.csv")["z"]
    assert (heights[:20] == mesh.points[:, 2]).all()
    np.testing.assert_allclose(heights[20:], middles[:, 2], atol=1e-8)


def test_points_with_heights_get_their_error_and_none_is_dropped(tinsmith, tmp_path):
    write_ply(tmp_path / "tin.ply", Mesh([(0, 0, 0), (8, 0, 8), (0, 8, 16)], [(0, 1, 2)]), None)
    (tmp_path / "gps.csv").write_text("x,y,z\n1,1,2.5\n1,1,2.5\n2,1,\n9,9,7\n")
    tinsmith("sample", "tin.ply", "gps.csv", "out.csv")
    assert (tmp_path / "out.csv").read_text().splitlines() == [
        "id,x,y,z,z_input,error", "1,1,1,3,2.5,0.5", "2,1,1,3,2.5,0.5", "3,2,1,4,,", "4,9,9,,7,"]


def test_points_in_another_crs_keep_their_coordinates(tinsmith, tmp_path, mesh, places):
    fixes = reprojected(places, "EPSG:32610", "EPSG:4326")
    write_points(tmp_path / "gps.csv", fixes)
    tinsmith("sample", "tin.ply", "gps.csv", "out.csv", "--points-crs", "EPSG:4326")
    columns = read_columns(tmp_path / "out.csv")
    np.testing.assert_allclose(np.column_stack([columns["x"], columns["y"]]), fixes, rtol=1e-15)
    np.testing.assert_allclose(columns["z"], mesh.heights_at(places), atol=1e-5)
    assert "--points-crs" in tinsmith("sample", "tin.ply", "gps.csv", "lost.csv").stderr


def test_a_warning_about_the_points_names_their_option(tinsmith, tmp_path, mesh, places):
    np.savetxt(tmp_path / "gps.csv", reprojected(places, "EPSG:32610", "EPSG:4326"), delimiter=",",
               header="lon,lat", comments="")
    (warning,) = tinsmith.report("sample", "tin.ply", "gps.csv", "out.csv")["warnings"]
    assert warning.endswith("give the right CRS with --points-crs")


def test_the_page_shows_the_tin(tinsmith, tmp_path, mesh, places):
    tinsmith("sample", "tin.ply", "places.csv", "out.csv", "--report", "out.html")
    assert 'alt="Mesh"' in (tmp_path / "out.html").read_text(encoding="utf-8")


def test_a_point_layer_brings_its_own_crs(tinsmith, tmp_path, mesh):
    tinsmith("convert", "tin.ply", "dots.gpkg", "--layers", "vertices", "--to-crs", "EPSG:3005")
    tinsmith("sample", "tin.ply", "dots.gpkg", "out.csv")
    assert np.abs(read_columns(tmp_path / "out.csv")["error"]).max() < 1e-5


def test_the_points_have_options_of_their_own(tinsmith, tmp_path, mesh):
    tinsmith("convert", "tin.ply", "dots.gpkg", "--layers", "vertices")
    gdal.VectorTranslate(str(tmp_path / "dots.gpkg"), str(tmp_path / "dots.gpkg"), layers=["dots"],
                         layerName="two", accessMode="update", where="id < 3")
    assert "--points-layer" in tinsmith.fails("sample", "tin.ply", "dots.gpkg", "out.csv")
    tinsmith("sample", "tin.ply", "dots.gpkg", "out.csv", "--points-layer", "two",
             "--points-z-unit", "ft")
    np.testing.assert_allclose(read_columns(tmp_path / "out.csv")["z_input"],
                               0.3048 * mesh.points[:2, 2])


@pytest.fixture
def slope(tmp_path):
    write_ply(tmp_path / "tin.ply", Mesh([(0, 0, 0), (8, 0, 8), (0, 8, 16)], [(0, 1, 2)]), None)


def read_names(path):
    with open(path, newline="", encoding="utf-8") as file:
        return [row.get("name") for row in csv.DictReader(file)]


@pytest.mark.parametrize("text, columns, names", [
    ("007,1,2,4,OAK\n,2,1,5,\nBM 1,9,9,3,NAIL\n,1,1,3,\n", "pnezd", ["007", "", "BM 1", ""]),
    ("1 2 A\n2 1 B\n", "xyp", ["A", "B"]),
    ("fid,x,y,code,Point #\n1,1,2,EP,101\n2,2,1,EP,102\n", None, ["101", "102"]),
    ("well;x;y\nW1;1;2\nskipped;;\nW3;2;1\n", None, ["W1", "W3"]),
    ("x,y,code\n1,2,EP\n2,1,EP\n", None, [None, None]),
    ("lon,lat,x,y\n-72,45,1,2\n-72,46,2,1\n", "x,y", [None, None]),
    ('name,x,y\n"a,""b""",1,2\n=1+1,2,1\n', None, ['a,"b"', "'=1+1"]),
    ('<LandXML><CgPoints><CgPoint name="A">1 2 3</CgPoint><CgPoint>2 1 3</CgPoint></CgPoints>'
     '</LandXML>', None, ["A", ""]),
    ('<LandXML><CgPoints><CgPoint name="corner">1 2 0</CgPoint></CgPoints><Surface name="s">'
     '<P id="1">2 1 3</P></Surface></LandXML>', None, [None]),
])
def test_points_keep_their_names(tinsmith, tmp_path, slope, text, columns, names):
    (tmp_path / "points.txt").write_text(text)
    tinsmith("sample", "tin.ply", "points.txt", "out.csv",
             *(["--columns", columns] if columns else []))
    assert read_names(tmp_path / "out.csv") == names


@pytest.mark.parametrize("extension", ["shp", "gpkg", "fgb", "geojson"])
def test_names_pass_through_layers(tinsmith, tmp_path, slope, extension):
    (tmp_path / "points.csv").write_text(f"Name,x,y\nHöhe 山,1,2\na{'é' * 200},2,1\n007,1,1\n",
                                         encoding="utf-8")
    names = ["Höhe 山", "a" + "é" * 126, "007"]
    tinsmith("sample", "tin.ply", "points.csv", f"out.{extension}", "--points-crs", "EPSG:32610")
    assert [point["name"] for point in read_features(tmp_path / f"out.{extension}")] == names
    tinsmith("sample", "tin.ply", f"out.{extension}", "again.csv")
    assert read_names(tmp_path / "again.csv") == names


def test_what_cannot_be_sampled_is_refused(tinsmith, mesh, places, hills, write_raster):
    assert "convert --like" in tinsmith.fails("sample", "tin.ply", write_raster(hills()), "a.csv")
    assert ".csv" in tinsmith.fails("sample", "tin.ply", "places.csv", "a.obj", status=2)
    assert "overwrite the input" in tinsmith.fails(
        "sample", "tin.ply", "places.csv", "places.csv", "--overwrite")
