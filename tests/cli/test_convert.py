"""Reading TINs as other tools write them, and refusing those that cannot be read right."""

import gzip
import zipfile

import numpy as np
import pytest
from meshes import Mesh, lattice, read_ply, rows_of, scattered, write_ply
from osgeo import gdal, ogr

MESH = scattered(count=20)
SQUARE = Mesh([(0, 0, 1), (4, 0, 2), (4, 4, 3), (0, 4, 5)], [(0, 1, 2), (0, 2, 3)])
PLY_HEADER = ("ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\n"
              "property float z\nelement face 1\nproperty list uchar int vertex_indices\n"
              "end_header\n")


def read(tinsmith, name, *options):
    tinsmith("convert", name, "found.ply", "--overwrite", *options)
    return read_ply(tinsmith.folder / "found.ply")[0]


def binary_ply(order, name):
    vertices = np.zeros(len(MESH.points), [("red", "u1"), ("zyx", order + "f8", 3)])
    vertices["zyx"] = MESH.points[:, ::-1]
    faces = np.zeros(len(MESH.faces), [("n", "u1"), ("v", order + "u2", 3), ("q", order + "f4")])
    faces["n"], faces["v"] = 3, MESH.faces
    return (f"ply\r\nformat {name} 1.0\r\nobj_info a scan\r\nelement vertex {len(vertices)}\r\n"
            "property uint8 red\r\nproperty float64 Z\r\nproperty double Y\r\n"
            f"property double X\r\nelement face {len(faces)}\r\n"
            "property list uint8 ushort vertex_index\r\nproperty float quality\r\nend_header\r\n"
            ).encode() + vertices.tobytes() + faces.tobytes()


def obj_text(mesh, corner="{}", first=1):
    return "\n".join([
        "mtllib a.mtl", *(f"v {row} 0.5 0.5 0.5" for row in rows_of(mesh.points)), "vt 0 0",
        "vn 0 0 1", "s off",
        *("f " + " ".join(corner.format(i + first) for i in face) for face in mesh.faces)])


def sms_text():
    return "\r\n".join([
        "\ufeffMESH2D", 'MESHNAME "river"', "NUM_MATERIALS_PER_ELEM 1", "E2L 900 10 20 1",
        *(f"E3T\t{i} {row} 2" for i, row in enumerate(rows_of(10 * MESH.faces + 10))),
        *(f"ND {10 * i + 10} {row} 2 0. 0." for i, row in enumerate(rows_of(MESH.points))),
        "NS 10 20 -30", ""])


def landxml_text(encoding, surfaces=("é",)):
    points = "".join(f'<x:P id="{i + 7}">\n{row}\n</x:P>'
                     for i, row in enumerate(rows_of(MESH.points[:, [1, 0, 2]])))
    faces = "".join(f'<x:F n="0 0 0">{row}</x:F>' for row in rows_of(MESH.faces + 7))
    body = "".join(f'<x:Surface name="{name}"><x:Definition><x:Pnts>{points}</x:Pnts><x:Faces>'
                   f'{faces}<x:F i="1">7 8 9</x:F></x:Faces></x:Definition></x:Surface>'
                   for name in surfaces)
    return (f'<?xml version="1.0" encoding="{encoding}"?><x:LandXML xmlns:x="urn:x">{body}'
            "</x:LandXML>").encode(encoding)


VARIANTS = {
    "little.ply": binary_ply("<", "binary_little_endian"),
    "BIG.PLY": binary_ply(">", "binary_big_endian"),
    "packed.ply.gz": gzip.compress(binary_ply("<", "binary_little_endian")),
    "plain.obj": obj_text(MESH).encode(),
    "textured.obj": obj_text(MESH, "{}/1/1").encode(),
    "backwards.obj": obj_text(MESH, "{}//1", first=-len(MESH.points)).encode(),
    "y_up.obj": obj_text(Mesh(MESH.points[:, [0, 2, 1]] * [1, 1, -1], MESH.faces)).encode(),
    "sms.2dm": sms_text().encode(),
    "mac.obj": obj_text(MESH).replace("\n", "\r").encode(),
    # Its first line ends just where the scanner's first block does.
    "long_mac.obj": ("#" * 32767 + "\r" + obj_text(MESH).replace("\n", "\r")).encode(),
    "wide.xml": landxml_text("utf-16"),
    "windows.landxml": landxml_text("windows-1252"),
}


@pytest.mark.parametrize("name", VARIANTS)
def test_mesh_files_as_other_tools_write_them(tinsmith, tmp_path, name):
    (tmp_path / name).write_bytes(VARIANTS[name])
    assert read(tinsmith, name).shape == MESH.shape


@pytest.mark.parametrize("name, driver, kind", [
    ("patch.shp", "ESRI Shapefile", "TIN"),
    ("parts.gpkg", "GPKG", "MULTIPOLYGON"),
    ("solid.gpkg", "GPKG", "POLYHEDRALSURFACE"),
])
def test_one_feature_may_hold_all_the_triangles(tinsmith, tmp_path, name, driver, kind):
    rings = ",".join(f"(({','.join(rows_of(face[[0, 1, 2, 0]]))}))" for face in MESH.triangles)
    geometry = ogr.CreateGeometryFromWkt(f"{kind} Z ({rings})")
    target = ogr.GetDriverByName(driver).CreateDataSource(str(tmp_path / name))
    layer = target.CreateLayer("tin", None, geometry.GetGeometryType())
    feature = ogr.Feature(layer.GetLayerDefn())
    feature.SetGeometry(geometry)
    layer.CreateFeature(feature)
    del target
    assert read(tinsmith, name).shape == MESH.shape


def test_a_zipped_shapefile(tinsmith, tmp_path):
    tinsmith("convert", write_ply(tmp_path / "in.ply", MESH), "tin.shp")
    with zipfile.ZipFile(tmp_path / "download.zip", "w") as archive:
        for path in tmp_path.glob("tin.*"):
            archive.write(path, f"folder/{path.name}")
    assert read(tinsmith, "download.zip").shape == MESH.shape


def test_a_concave_quadrilateral_is_cut_along_its_inner_diagonal(tinsmith, tmp_path):
    (tmp_path / "dart.2dm").write_text(
        "MESH2D\nE4Q 1 1 2 3 4 1\nND 1 0 0 0\nND 2 2 1 0\nND 3 4 0 0\nND 4 2 4 0\n")
    assert read(tinsmith, "dart.2dm").normals[:, 2].tolist() == [6, 6]


@pytest.mark.parametrize("extension", ["shp", "gpkg", "fgb", "geojson", "ply", "obj", "xml"])
def test_a_survey_in_feet_without_a_crs_keeps_its_units(tinsmith, tmp_path, extension):
    (tmp_path / "in.xml").write_bytes(landxml_text("utf-8").replace(
        b'"urn:x">', b'"urn:x"><x:Units><x:Imperial linearUnit="USSurveyFoot"/></x:Units>'))
    tinsmith("convert", "in.xml", f"tin.{extension}")
    report = tinsmith.report("check", f"tin.{extension}")
    assert (report["input"]["crs"], report["input"]["z_unit"]) == (None, "us-ft")
    assert report["tin"]["surface_area"] == pytest.approx(
        np.linalg.norm(MESH.normals, axis=1).sum() / 2 * (1200 / 3937) ** 2, rel=1e-9)


def test_a_drawing_in_feet_stays_in_feet(tinsmith, tmp_path):
    (tmp_path / "in.xml").write_bytes(landxml_text("utf-8").replace(
        b'"urn:x">', b'"urn:x"><x:Units><x:Imperial linearUnit="foot"/></x:Units>'))
    tinsmith("convert", "in.xml", "tin.dxf")
    assert tinsmith("convert", "tin.dxf", "back.xml").stderr == ""
    assert 'linearUnit="foot"' in (tmp_path / "back.xml").read_text()
    assert read(tinsmith, "back.xml").shape == MESH.shape


def test_several_surfaces_or_layers_need_a_name(tinsmith, tmp_path):
    (tmp_path / "site.xml").write_bytes(landxml_text("utf-8", ["EG", "FG"]))
    assert "2 surfaces (EG, FG); name one with --layer" in tinsmith.fails("check", "site.xml")
    assert "no surface named 'XG'" in tinsmith.fails("check", "site.xml", "--layer", "XG")
    tinsmith("convert", "site.xml", "one.gpkg", "--layer", "FG", "--layers", "triangles,edges")
    assert read(tinsmith, "one.gpkg").shape == MESH.shape
    gdal.VectorTranslate(str(tmp_path / "one.gpkg"), str(tmp_path / "one.gpkg"), layers=["one"],
                         layerName="two", accessMode="update", where="id < 3")
    assert "one, two" in tinsmith.fails("check", "one.gpkg")
    assert len(read(tinsmith, "one.gpkg", "--layer", "two").faces) == 2


def test_a_drawings_layer_is_chosen(tinsmith, tmp_path):
    corners = [(0, 0), (9, 0), (0, 9), (0, 9)]
    faces = "".join(f"0\n3DFACE\n8\n{layer}\n" + "".join(
        f"1{i}\n{x}\n2{i}\n{y}\n3{i}\n{z}\n" for i, (x, y) in enumerate(corners))
        for layer, z in [("EG", 1), ("FG", 2)])
    (tmp_path / "a.dxf").write_text(f"0\nSECTION\n2\nENTITIES\n{faces}0\nENDSEC\n0\nEOF\n")
    assert read(tinsmith, "a.dxf", "--layer", "fg").points[:, 2].tolist() == [2, 2, 2]
    assert "on a layer 'XG'" in tinsmith.fails("check", "a.dxf", "--layer", "XG")


def test_a_tin_with_faults_converts_with_a_warning(tinsmith, tmp_path):
    write_ply(tmp_path / "in.ply", Mesh(SQUARE.points, [*SQUARE.faces, (0, 1, 1), (0, 1, 3)]))
    warnings = tinsmith.report("convert", "in.ply", "tin.ply")["warnings"]
    assert "without area in plan are left out: 1" in warnings[0]
    assert "'tinsmith check' says where" in warnings[1]
    assert len(read_ply(tmp_path / "tin.ply")[0].faces) == 3


def polygon(*corners):
    return f'{{"type": "Polygon", "coordinates": [{list(map(list, [*corners, corners[0]]))}]}}'


REFUSALS = {
    "empty.ply": ("", "empty"),
    "cut.ply": (PLY_HEADER + "0 0 0\n1 0 0\n", "ends before all that its header lists"),
    "boastful.ply": (PLY_HEADER.replace("vertex 3", "vertex 4000000000"), "ends before"),
    "stray.ply": (PLY_HEADER + "0 0 0\n1 0 0\n0 1 0\n3 0 1 3\n", "triangle 1 names a vertex"),
    "nan.ply": (PLY_HEADER + "0 0 nan\n1 0 0\n0 1 0\n3 0 1 2\n", "line 10: a vertex has"),
    "flat.ply": (PLY_HEADER.replace("property float z\n", ""), "lack x, y or z"),
    "kinds.ply": ("ply\n" + "element a 0\n" * 33, "more than 32 kinds"),
    "properties.ply": ("ply\nelement a 0\n" + "property int b\n" * 257, "more than 256"),
    "endless.ply": ("ply\n" + "comment\n" * 10000 + PLY_HEADER, "header does not end"),
    "cloud.obj": ("v 0 0 0\nv 1 0 0\nv 0 1 0\n", "'tinsmith build' makes a TIN"),
    "commas.obj": ("v 0,5 0,5 0,5\n", "line 1: a vertex needs three numbers"),
    "pentagon.obj": ("v 0 0 0\nf 1 1 1 1 1\n", "neither a triangle nor a quadrilateral"),
    "long.obj": ("#" * (1 << 20), "longer than 1 MB"),
    "twice.2dm": ("MESH2D\nND 1 0 0 0\nND 1 1 0 0\n", "line 3: two vertices have the id 1"),
    "other.2dm": ("MESH3D\n", "starts with MESH2D"),
    "cut.xml": (landxml_text("ascii", ["a"])[:-30].decode(), "damaged or truncated"),
    "deep.xml": ("<a>" * 300, "nesting passes the limit of 256"),
    "entity.xml": ('<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>', "entities are not read"),
    "plan.geojson": (polygon((0, 0), (1, 0), (0, 1)), "has no heights"),
    "parcel.geojson": (polygon((0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)), "is not a triangle"),
    "model.stl": ("solid\n", "give a layer of triangles, PLY, 2DM, OBJ or LandXML"),
}


@pytest.mark.parametrize("name", REFUSALS)
def test_a_file_that_cannot_be_read_right_is_refused(tinsmith, tmp_path, name):
    text, cause = REFUSALS[name]
    (tmp_path / name).write_text(text)
    line = tinsmith.fails("convert", name, "tin.shp")
    assert cause in line.split(f"{name}: ", 1)[1]
    assert [path.name for path in tmp_path.iterdir()] == [name]


@pytest.mark.parametrize("extension", ["shp", "gpkg", "fgb", "geojson", "ply", "xml", "2dm", "dxf"])
def test_a_truncated_file_is_never_taken_for_a_smaller_tin(tinsmith, tmp_path, extension):
    tinsmith("convert", write_ply(tmp_path / "in.ply", lattice(30, 30)), f"tin.{extension}")
    path = tmp_path / f"tin.{extension}"
    path.write_bytes(path.read_bytes()[:path.stat().st_size * 9 // 10])
    assert f"tin.{extension}: " in tinsmith.fails("convert", path.name, "out.ply")


def test_no_file_of_the_input_is_overwritten(tinsmith, tmp_path, hills, write_raster):
    tinsmith("build", write_raster(hills()), "tin.shp")
    for output in (["./tin.shp"], ["dem.tif", "--like", "dem.tif"]):
        assert "overwrite the input" in tinsmith.fails("convert", "tin.shp", *output, "--overwrite")
