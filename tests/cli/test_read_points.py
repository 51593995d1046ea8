"""Points from every kind of file. The forms of text are in tests/unit/read/test_table.c."""

import gzip
import json
import zipfile
from xml.etree import ElementTree

import numpy as np
import pytest
from osgeo import gdal, osr

from layers import add_layer, reference

POINTS = np.array([[500000.125, 5000000.5, 103.25], [500010, 5000090.75, 98],
                   [500055.5, 5000040, 120.5], [500100, 5000005, 101.75]])
CSV = "x,y,z\n" + "".join(f"{x},{y},{z}\n" for x, y, z in POINTS)


@pytest.fixture
def write_layer(tmp_path):
    return lambda name, *arguments, **options: add_layer(tmp_path / name, *arguments, **options)


def with_z(points=POINTS):
    return [f"POINT Z ({x} {y} {z})" for x, y, z in points]


def without_z(points=POINTS):
    return [f"POINT ({x} {y})" for x, y, _ in points]


def assert_points(tin, points=POINTS):
    assert np.array_equal(tin.vertices, np.unique(points, axis=0))


def test_text_in_any_wrapping(build_tin, tmp_path):
    for name in "a.csv", "a.txt", "a.asc", "a.dat", "no extension", "höhe 1.XYZ":
        (tmp_path / name).write_text(CSV)
        assert_points(build_tin(name))
    (tmp_path / "a.csv.gz").write_bytes(gzip.compress(CSV.encode("utf-16")))
    assert_points(build_tin("a.csv.gz"))
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("job/a.pts", CSV)
        archive.writestr("job/a.prj", reference("EPSG:32610").ExportToWkt())
    tin = build_tin("a.zip")
    assert_points(tin)
    assert tin.crs.GetUTMZone() == 10


def test_truncated_compressed_text_is_refused(tinsmith, tmp_path):
    rows = np.random.default_rng(1).uniform(0, 100, (20000, 3))
    packed = gzip.compress("".join(f"{x:.2f} {y:.2f} {z:.2f}\n" for x, y, z in rows).encode())
    (tmp_path / "a.xyz.gz").write_bytes(packed[:len(packed) // 2])
    assert "truncated" in tinsmith.fails("info", "a.xyz.gz")


def test_headerless_surveys_need_their_order(tinsmith, build_tin, tmp_path):
    (tmp_path / "a.txt").write_text(
        "".join(f"{number},{y},{x},{z},GND\n" for number, (x, y, z) in enumerate(POINTS)))
    assert "--columns pnezd" in tinsmith.fails("build", "a.txt", "tin.ply")
    assert_points(build_tin("a.txt", "--columns", "pnezd"))
    assert_points(build_tin("a.txt", "--columns", "penzd"), POINTS[:, [1, 0, 2]])
    assert "x = column 3, y = column 2" in tinsmith("info", "a.txt", "--columns", "pnezd").stdout


def test_empty_heights_are_skipped_and_duplicates_merged(build_tin, tmp_path):
    (tmp_path / "a.csv").write_text(CSV + "500020,5000020,\n500030,5000020,NULL\n" + CSV)
    tin = build_tin("a.csv")
    assert_points(tin)
    assert (tin.report["input"]["skipped_points"], tin.report["input"]["merged_points"]) == (2, 4)
    assert len(tin.report["warnings"]) == 1
    (tmp_path / "a.csv").write_text(CSV + "500010,5000090.75,99\n")
    assert "differ" in build_tin("a.csv").warnings


def test_stray_zeros_are_pointed_out(build_tin, tmp_path):
    (tmp_path / "a.csv").write_text(CSV + "500020,5000020,0\n")
    assert "--nodata 0" in build_tin("a.csv").warnings
    assert_points(build_tin("a.csv", "--nodata", 0))


def test_degrees_give_true_slopes(build_tin, tmp_path):
    rows = "60,10,0\n60,10.001,55.8\n60.001,10,0\n"  # 0.001 degrees east is 55.8 m there
    (tmp_path / "a.csv").write_text("Latitude,Longitude,Altitude\n" + rows)
    tin = build_tin("a.csv")
    assert tin.fields["slope"] == pytest.approx([45], abs=0.01) and "--crs" in tin.warnings
    (tmp_path / "a.csv").write_text("y,x,z\n" + rows)
    assert "if they are degrees" in build_tin("a.csv").warnings
    assert build_tin("a.csv", "--crs", "EPSG:4326").fields == tin.fields


def test_only_a_full_lattice_in_an_xyz_file_is_a_raster(tinsmith, tmp_path, hills):
    rows, columns = np.mgrid[:30, :40].reshape(2, -1)
    cells = np.random.default_rng(1).permutation(np.c_[2 * columns, 3 * rows, hills(40, 30).flat])
    moved, doubled = cells.copy(), cells.copy()
    moved[7, 0] += 0.1
    doubled[7] = doubled[8]
    for name, points, options, width in [
        ("a.xyz", cells, [], 40), ("a.xyz", cells, ["--columns", "xyz"], None),
        ("a.csv", cells, [], None), ("a.xyz", cells[1:], [], None), ("a.xyz", moved, [], None),
        ("a.xyz", doubled, [], None),
    ]:
        np.savetxt(tmp_path / name, points)
        assert tinsmith.report("info", name, *options)["input"]["width"] == width


@pytest.mark.parametrize("name, driver", [
    ("a.shp", "ESRI Shapefile"), ("a.gpkg", "GPKG"), ("a.geojson", "GeoJSON"),
    ("a.fgb", "FlatGeobuf"), ("a.dxf", "DXF")])
def test_any_point_layer(build_tin, write_layer, name, driver):
    tin = build_tin(write_layer(name, driver, with_z()))
    assert_points(tin)
    assert driver == "DXF" or tin.crs.GetUTMZone() == 10


def test_multipoints_wkt_and_json_arrays(build_tin, tmp_path, write_layer):
    multipoint = "MULTIPOINT Z (" + ",".join(f"({x} {y} {z})" for x, y, z in POINTS) + ")"
    assert_points(build_tin(write_layer("a.gpkg", "GPKG", [multipoint])))
    (tmp_path / "a.csv").write_text("WKT,name\n" + "".join(f'"{wkt}",a\n' for wkt in with_z()))
    assert_points(build_tin("a.csv"))
    (tmp_path / "a.json").write_text(
        json.dumps([*POINTS.tolist(), [1, 2, None], [3, 4, np.nan]], indent=1))
    assert_points(build_tin("a.json"))


def test_heights_come_from_a_field_when_there_is_no_z(tinsmith, build_tin, write_layer):
    heights = POINTS[:, 2].tolist()
    tin = build_tin(write_layer("a.gpkg", "GPKG", without_z([*POINTS, (500001, 5000001, 0)]),
                                {"id": [1.0] * 5, "ELEV_FT": [*heights, None]}))
    assert_points(tin)
    assert (tin.report["input"]["z_unit"], tin.report["input"]["skipped_points"]) == ("ft", 1)
    words = [str(height).replace(".", ",") for height in heights]
    at_zero = write_layer("b.gpkg", "GPKG", with_z(POINTS * (1, 1, 0)), {"z": words})
    assert_points(build_tin(at_zero))

    unnamed = write_layer("c.gpkg", "GPKG", without_z(), {"top": heights, "note": ["a"] * 4})
    assert "--columns the field with the heights, one of top, note" in tinsmith.fails(
        "info", unnamed)
    assert_points(build_tin(unnamed, "--columns", "top"))
    assert "feature 1: the height 'a'" in tinsmith.fails("info", unnamed, "--columns", "note")


def test_layers_are_found_listed_and_chosen(tinsmith, build_tin, write_layer):
    write_layer("a.gpkg", "GPKG", ["LINESTRING (0 0, 1 1)"], layer="roads")
    assert "no points" in tinsmith.fails("info", "a.gpkg")
    write_layer("a.gpkg", "GPKG", with_z(), layer="before")
    assert_points(build_tin("a.gpkg"))
    write_layer("a.gpkg", "GPKG", with_z(POINTS + 1), layer="after")
    assert "(before, after); name one with --layer" in tinsmith.fails("info", "a.gpkg")
    assert_points(build_tin("a.gpkg", "--layer", "after"), POINTS + 1)
    assert_points(build_tin("a.gpkg|layername=before"))
    assert "roads, before, after" in tinsmith.fails("info", "a.gpkg", "--layer", "other")


def test_points_beside_a_raster_in_one_geopackage(build_tin, write_raster, write_layer, hills):
    write_raster(hills(), "a.gpkg", driver="GPKG")
    write_layer("a.gpkg", "GPKG", with_z())
    assert build_tin("a.gpkg").report["input"]["width"] == 60
    assert_points(build_tin("a.gpkg", "--layer", "points"))


def test_geojson_that_is_not_in_degrees(build_tin, write_layer):
    tin = build_tin(write_layer("a.geojson", "GeoJSON", with_z(), crs=None))
    assert_points(tin)
    assert tin.crs is None and "no CRS" in tin.warnings


def test_a_truncated_shapefile_is_refused(tinsmith, write_layer):
    path = write_layer("a.shp", "ESRI Shapefile", with_z())
    path.write_bytes(path.read_bytes()[:-20])
    assert "truncated" in tinsmith.fails("info", path)


@pytest.mark.parametrize("name, driver", [("a.xlsx", "XLSX"), ("a.ods", "ODS")])
def test_spreadsheets(build_tin, tmp_path, write_layer, name, driver):
    x, y, z = POINTS.T.tolist()
    write_layer(name, driver, [None], {"Job": ["Mill Lane"], "Year": [2024.0]}, "notes")
    assert_points(build_tin(write_layer(
        name, driver, [None] * 4, {"Point": list("abcd"), "Northing": y, "Easting": x, "RL": z})))
    (tmp_path / "titled.csv").write_text("Site survey,,\n,,\n" + CSV)
    gdal.VectorTranslate(str(tmp_path / f"titled{name}"), str(tmp_path / "titled.csv"),
                         format=driver)
    assert_points(build_tin(f"titled{name}"))


def landxml(body):
    return ('<?xml version="1.0"?><LandXML xmlns="http://www.landxml.org/schema/LandXML-1.2">'
            '<Units><Imperial linearUnit="USSurveyFoot"/></Units>'
            f'<CoordinateSystem epsgCode="2227"/>{body}</LandXML>')


def elements(tag, points):
    return "".join(f"<{tag}>{y} {x} {z}</{tag}>" for x, y, z in points)


def test_landxml_survey_points_are_northing_first(tinsmith, build_tin, tmp_path):
    more = POINTS + 200
    (tmp_path / "a.xml").write_text(landxml(
        f'<CgPoints name="old">{elements("CgPoint", POINTS)}<CgPoint>1 2</CgPoint></CgPoints>'
        f'<CgPoints name="new">{elements("CgPoint", more)}<CgPoint pntRef="1"/></CgPoints>'),
        "utf-16")
    tin = build_tin("a.xml")
    assert_points(tin, [*POINTS, *more])
    found = tin.report["input"]
    assert (found["crs"], found["z_unit"], found["skipped_points"]) == ("EPSG:2227", "us-ft", 1)
    assert_points(build_tin("a.xml", "--layer", "new"), more)
    assert "one of old, new" in tinsmith.fails("info", "a.xml", "--layer", "other")


def test_landxml_surfaces_lend_their_points(tinsmith, build_tin, tmp_path):
    corners = f'<CgPoints>{elements("CgPoint", POINTS * (1, 1, 0))}</CgPoints>'
    before, after = (f'<Surface name="{name}"><Pnts>{elements("P", points)}</Pnts></Surface>'
                     for name, points in (("EG", POINTS), ("FG", POINTS + 1)))
    (tmp_path / "a.xml").write_text(landxml(corners + before))
    assert_points(build_tin("a.xml"))
    (tmp_path / "a.xml").write_text(landxml(corners + before + after))
    assert "(EG, FG); name one with --layer" in tinsmith.fails("info", "a.xml")
    assert_points(build_tin("a.xml", "--layer", "FG"), POINTS + 1)


@pytest.mark.parametrize("name, text, says", [
    ("a.xml", landxml("<CgPoint>1 two 3</CgPoint>"), "line 1: a point needs"),
    ("a.xml", landxml(elements("CgPoint", POINTS))[:-30], "truncated"),
    ("a.xml", landxml("<a>" * 300), "nesting passes the limit of 256"),
    ("a.xml", '<!DOCTYPE a [<!ENTITY b "c">]><LandXML>&b;</LandXML>', "entities are not read"),
    ("a.json", "[[1, 2, 3], [4, 5", "truncated after 1 points"),
], ids=["word", "truncated", "nested", "entity", "json"])
def test_damaged_markup_is_refused(tinsmith, tmp_path, name, text, says):
    (tmp_path / name).write_text(text)
    assert says in tinsmith.fails("info", name)


def test_checkpoints_are_brought_into_the_terrains_crs_and_unit(
        tinsmith, write_raster, write_layer):
    ramp = write_raster(np.tile(np.arange(20.0), (20, 1)), unit="m")
    to_degrees = osr.CoordinateTransformation(reference("EPSG:32610"), reference("EPSG:4326"))
    places = [(*to_degrees.TransformPoint(500005 + 10 * z, 4999900)[:2], z / 0.3048)
              for z in (2.5, 7, 11)]
    path = write_layer("a.gpkg", "GPKG", with_z(places), crs="EPSG:4326+8228")
    found = tinsmith.report("build", ramp, "tin.ply", "--checkpoints", path)["checkpoints"]
    assert found["count"] == 3 and found["max"] < 1e-5


def test_a_real_survey_as_landxml_and_as_text(build_tin, data):
    path = data / "points/partridge_survey_landxml.xml"
    surveyed = [element.text.split() for element in ElementTree.parse(path).iter()
                if element.tag.endswith("}CgPoint")]
    tin = build_tin(path)
    assert_points(tin, np.array(surveyed, float)[:, [1, 0, 2]])
    assert build_tin(data / "points/partridge_pnezd_derived.csv", "--columns", "pnezd").mesh == (
        tin.mesh)


def test_real_points_without_heights(tinsmith, data):
    paths = sorted((data / "points").glob("*.json"))
    assert paths
    for path in paths:
        assert "none of its points has a height" in tinsmith.fails("info", path)
        tinsmith("voronoi", path, "cells.fgb", "--overwrite")


def test_a_row_of_totals_is_no_point(build_tin, tmp_path):
    points = np.random.default_rng(1).uniform(100, 200, (8, 3)).round(2)
    rows = [f"P{i},{x},{y},{z}" for i, (x, y, z) in enumerate(points)]
    totals = "Summe,{:.2f},{:.2f},{:.2f}".format(*points.sum(axis=0))
    (tmp_path / "a.csv").write_text("\n".join(["name,x,y,z", *rows, totals]))
    tin = build_tin("a.csv")
    assert_points(tin, points)
    assert "total of the others" in tin.warnings
    # Around the origin, the middle of a lattice is the sum of its other points.
    ring = [f"{x},{y},1" for x in (-1, 0, 1) for y in (-1, 0, 1) if x or y]
    (tmp_path / "a.csv").write_text("\n".join([*ring, "0,0,8"]))
    assert len(build_tin("a.csv").vertices) == 9


def test_units_after_the_numbers_are_the_files(tinsmith, tmp_path):
    (tmp_path / "a.csv").write_text("x,y,z\n0',0',1 m\n10',0',2 m\n0',10',3 m\n")
    tinsmith("build", "a.csv", "tin.ply")
    report = tinsmith.report("check", "tin.ply")
    assert report["input"]["z_unit"] == "m" and not report["input"]["z_unit_assumed"]
    assert report["tin"]["plan_area"] == pytest.approx(50 * 0.3048**2)


def test_latitude_first_is_pointed_out(tinsmith, tmp_path):
    (tmp_path / "a.txt").write_text("40.001,-111.002,1200\n40.003,-111.001,1230\n40,-111,1210\n")
    assert "--columns yxz" in tinsmith("info", "a.txt").stderr


def test_a_drawings_labels_are_no_points(build_tin, tmp_path):
    entities = "".join(
        f"0\nPOINT\n8\nSPOT\n10\n{x}\n20\n{y}\n30\n{z}\n"
        f"0\n{kind}\n8\nSPOT\n10\n{x + 1}\n20\n{y + 1}\n30\n0\n40\n1\n1\n{z}\n"
        for (x, y, z), kind in zip(POINTS, ["TEXT", "MTEXT"] * 2))
    (tmp_path / "a.dxf").write_text(f"0\nSECTION\n2\nENTITIES\n{entities}0\nENDSEC\n0\nEOF\n")
    assert_points(build_tin("a.dxf"))


def test_a_zipped_geodatabase(build_tin, write_layer, tmp_path):
    folder = write_layer("survey.gdb", "OpenFileGDB", with_z())
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        for file in folder.iterdir():
            archive.write(file, f"data/survey.gdb/{file.name}")
        archive.writestr("data/notes.txt", "1 2 3")
    for name in "a.zip", "a.zip/data/survey.gdb":
        np.testing.assert_allclose(build_tin(name).vertices, POINTS, rtol=0, atol=1e-3)


def test_geojson_with_heights_claims_no_ellipsoidal_ones(tinsmith, tmp_path):
    (tmp_path / "a.geojson").write_text(
        '{"type": "MultiPoint", "coordinates": [[7, 46, 1], [7.1, 46, 2], [7, 46.1, 3]]}')
    assert tinsmith.report("info", "a.geojson")["input"]["crs"] == "EPSG:4326"


@pytest.mark.parametrize("name", ["tin.obj", "tin.2dm", "tin.ply"])
def test_a_mesh_is_no_table(tinsmith, tmp_path, name):
    (tmp_path / "a.csv").write_text(CSV)
    tinsmith("build", "a.csv", name)
    assert "'tinsmith convert'" in tinsmith.fails("build", name, "b.shp", "--columns", "2,3,4")


def test_landxml_in_feet_under_a_crs_in_metres(build_tin, tmp_path):
    points = "".join(f"<CgPoint>{y / 0.3048} {x / 0.3048} {z}</CgPoint>" for x, y, z in POINTS)
    (tmp_path / "a.xml").write_text(
        '<LandXML><Units><Imperial linearUnit="foot"/></Units><CoordinateSystem epsgCode="26910"/>'
        f"<CgPoints>{points}</CgPoints></LandXML>")
    tin = build_tin("a.xml", "--to-crs", "EPSG:26910")
    np.testing.assert_allclose(tin.vertices, POINTS, rtol=0, atol=1e-6)
    assert "taken in ft too" in tin.warnings
    assert build_tin("a.xml").crs.GetLinearUnits() == 0.3048


def test_messages_name_the_options_of_the_file_they_are_about(tinsmith, write_layer, tmp_path):
    (tmp_path / "a.csv").write_text(CSV)
    tinsmith("build", "a.csv", "tin.ply", "--crs", "EPSG:32610")
    (tmp_path / "gps --crs.csv").write_text("lon,lat,value\n-122.9994,45.1538,100\n")
    warnings = tinsmith.report("sample", "tin.ply", "gps --crs.csv", "out.csv")["warnings"]
    assert warnings == ["gps --crs.csv: its longitudes and latitudes are taken to be WGS 84; give "
                        "the right CRS with --points-crs"]
    told = tinsmith("check", "tin.ply", "--checkpoints", "gps --crs.csv").stderr.splitlines()
    assert len(told) == 2
    assert told[0].endswith("--checkpoint-columns 1,2,3") and told[1].endswith("to be WGS 84")
    for layer in "one", "two":
        write_layer("b.gpkg", "GPKG", with_z(), layer=layer)
    assert "|layername=" in tinsmith.fails("check", "tin.ply", "--checkpoints", "b.gpkg")
