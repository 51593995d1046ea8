"""LandXML, beside a real export, and DXF, read back through OGR."""

import numpy as np
import pytest
from meshes import (LANDXML, assert_same_triangles, crs_of, of_triangles, read_features,
                    read_landxml, scattered, write_ply)

AWKWARD_NAME = "<a & 'b'>\"\n0\nEOF\té"


def read_dxf(path):
    rings = [face["geometry"].GetGeometryRef(0).GetPoints() for face in read_features(path)]
    assert {len(ring) for ring in rings} == {4}
    return of_triangles([ring[:3] for ring in rings])


def dxf_header(path, variable):
    lines = path.read_text().splitlines()
    values = lines[lines.index(variable) + 1:]
    end = min(values[::2].index(code) for code in ("9", "0") if code in values[::2])
    return [float(value) for value in values[1:2 * end:2]]


def test_landxml_has_northings_first_its_units_its_crs_and_exact_bounds(tinsmith, tmp_path):
    mesh = scattered()
    write_ply(tmp_path / "in.ply", mesh)
    assert tinsmith("convert", "in.ply", "site.xml").stderr == ""
    found, root = read_landxml(tmp_path / "site.xml")
    assert_same_triangles(found, mesh, 0)
    assert root.get("version") == "1.2"
    assert root.find("Units/Metric", LANDXML).get("linearUnit") == "meter"
    system = root.find("CoordinateSystem", LANDXML)
    assert system.get("epsgCode") == "32610"
    assert crs_of(system.get("ogcWktCode")).IsSame(crs_of("EPSG:32610"))
    definition = root.find("Surfaces/Surface[@name='site']/Definition", LANDXML)
    assert definition.get("surfType") == "TIN"
    assert float(definition.get("elevMin")) == mesh.points[:, 2].min()
    assert float(definition.get("elevMax")) == mesh.points[:, 2].max()
    assert min(int(point.get("id")) for point in definition.find("Pnts", LANDXML)) == 1


def test_dxf_has_3d_faces_and_exact_bounds(tinsmith, tmp_path):
    mesh = scattered()
    write_ply(tmp_path / "in.ply", mesh)
    assert "cannot record the CRS" in tinsmith("convert", "in.ply", "site.dxf").stderr
    path = tmp_path / "site.dxf"
    assert_same_triangles(read_dxf(path), mesh, 0)
    assert path.read_text().count("\n3DFACE\n") == len(mesh.faces)
    assert dxf_header(path, "$EXTMIN") == mesh.points.min(axis=0).tolist()
    assert dxf_header(path, "$EXTMAX") == mesh.points.max(axis=0).tolist()


@pytest.mark.parametrize("crs, z_unit, scale, linear_unit, dxf_unit", [
    ("EPSG:32610", "ft", 0.3048, "meter", 6),
    ("EPSG:2227", "m", 3937 / 1200, "USSurveyFoot", 2),
])
def test_heights_take_the_unit_of_x_and_y(
        tinsmith, tmp_path, crs, z_unit, scale, linear_unit, dxf_unit):
    mesh = scattered(corner=(600000, 2000000))
    write_ply(tmp_path / "in.ply", mesh, crs, z_unit)
    for name in ("site.xml", "site.dxf"):
        assert "heights are converted" in tinsmith("convert", "in.ply", name).stderr
    mesh.points[:, 2] *= scale
    found, root = read_landxml(tmp_path / "site.xml")
    assert_same_triangles(found, mesh, 1e-9)
    assert root.find("Units/*", LANDXML).get("linearUnit") == linear_unit
    assert_same_triangles(read_dxf(tmp_path / "site.dxf"), mesh, 1e-9)
    assert dxf_header(tmp_path / "site.dxf", "$INSUNITS") == [dxf_unit]


def test_degrees_become_the_local_utm_zone(tinsmith, tmp_path):
    write_ply(tmp_path / "in.ply", scattered(corner=(151.2, -33.9), size=0.01), "EPSG:4326")
    tinsmith("convert", "in.ply", "chosen.xml", "--to-crs", "EPSG:32756")
    for name in ("site.xml", "site.dxf"):
        assert "so it is in UTM zone 56S" in tinsmith("convert", "in.ply", name).stderr
    expected = read_landxml(tmp_path / "chosen.xml")[0]
    found, root = read_landxml(tmp_path / "site.xml")
    assert_same_triangles(found, expected, 1e-6)
    assert_same_triangles(read_dxf(tmp_path / "site.dxf"), expected, 1e-6)
    assert root.find("CoordinateSystem", LANDXML).get("epsgCode") == "32756"
    assert "cannot hold degrees" in tinsmith.fails(
        "convert", "in.ply", "other.xml", "--to-crs", "EPSG:4269", status=2)


@pytest.mark.parametrize("name, surface, layer", [
    (AWKWARD_NAME, "<a & 'b'>\"_0_EOF_é", "_a____b____0_EOF___"),
    ("latin-\udce9", "latin-_", "latin-_"),
])
def test_the_name_stays_text(tinsmith, tmp_path, name, surface, layer):
    mesh = scattered()
    write_ply(tmp_path / "in.ply", mesh)
    for extension in ("xml", "dxf"):
        tinsmith("convert", "in.ply", f"{name}.{extension}")
        (tmp_path / f"{name}.{extension}").rename(tmp_path / f"plain.{extension}")
    assert read_landxml(tmp_path / "plain.xml")[1].find(".//{*}Surface").get("name") == surface
    assert [face["Layer"] for face in read_features(tmp_path / "plain.dxf")] == (
        [layer] * len(mesh.faces))


@pytest.mark.parametrize("name", ["EG", "FG"])
def test_a_real_export_comes_back_the_same(tinsmith, tmp_path, data, name):
    path = data / "points" / "subdivision_tin_landxml.xml"
    theirs, their_root = read_landxml(path, name)
    tinsmith("convert", path, "between.gpkg", "--layer", name)
    tinsmith("convert", "between.gpkg", f"{name}.xml")
    ours, our_root = read_landxml(tmp_path / f"{name}.xml", name)
    assert ours.shape == theirs.shape
    assert (np.sign(ours.normals[:, 2]) == np.sign(theirs.normals[:, 2])).all()

    units = our_root.find("{*}Units/{*}Imperial").attrib
    assert units.items() <= their_root.find("{*}Units/{*}Imperial").attrib.items()
    stated = their_root.find(f".//{{*}}Surface[@name='{name}']/{{*}}Definition")
    for key in ("elevMin", "elevMax"):
        assert float(our_root.find(".//{*}Definition").get(key)) == pytest.approx(
            float(stated.get(key)), abs=1e-4)
    figures = tinsmith.report("check", f"{name}.xml")["tin"]
    for key, attribute in (("plan_area", "area2DSurf"), ("surface_area", "area3DSurf")):
        assert figures[key] / 0.3048 ** 2 == pytest.approx(float(stated.get(attribute)), rel=1e-8)
