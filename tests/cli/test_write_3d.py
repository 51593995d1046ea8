"""OBJ, GLB and STL: metres on every axis, near the origin."""

import json
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest
from meshes import (Mesh, assert_same_triangles, read_glb, read_obj, read_stl, reprojected,
                    scattered, write_ply)

READERS = {"obj": read_obj, "glb": read_glb, "stl": read_stl}


def centred(mesh):
    return Mesh(mesh.points - [*mesh.triangles[0, 0, :2], 0], mesh.faces)


@pytest.mark.parametrize("extension", READERS)
def test_utm_coordinates_lose_nothing_to_single_precision(tinsmith, tmp_path, extension):
    # Floats are 0.5 m apart at this northing, and 2 m at this easting.
    mesh = scattered(corner=(32449471, 5800000))
    write_ply(tmp_path / "in.ply", mesh, "EPSG:4647")
    warning = tinsmith("convert", "in.ply", f"tin.{extension}").stderr
    origin = re.search(r"metres from \((\d+), (\d+)\) in EPSG:4647", warning).groups()
    found = READERS[extension](tmp_path / f"tin.{extension}")[0]
    found.points += [*map(float, origin), 0]
    assert_same_triangles(found, mesh, 0 if extension == "obj" else 1e-5)


@pytest.mark.parametrize("extension", READERS)
def test_degrees_and_feet_become_metres(tinsmith, tmp_path, extension):
    mesh = scattered(corner=(10, 60), size=0.005)
    write_ply(tmp_path / "in.ply", mesh, "EPSG:4326", "ft")
    tinsmith("convert", "in.ply", f"tin.{extension}")
    local = "+proj=aeqd +lon_0=10.0025 +lat_0=60.0025 +datum=WGS84"
    true = Mesh(reprojected(mesh.points, "EPSG:4326", local) * [1, 1, 0.3048], mesh.faces)
    found = READERS[extension](tmp_path / f"tin.{extension}")[0]
    assert_same_triangles(centred(found), centred(true), 0.03)


def test_obj_and_glb_say_how_to_get_back_to_the_map(tinsmith, tmp_path):
    mesh = scattered(corner=(10, 60), size=0.005)
    write_ply(tmp_path / "in.ply", mesh, "EPSG:4326", "ft")
    tinsmith("convert", "in.ply", "tin.obj")
    tinsmith("convert", "in.ply", "tin.glb")
    glb, document = read_glb(tmp_path / "tin.glb")
    for found, notes in [read_obj(tmp_path / "tin.obj"), (glb, document["asset"]["extras"])]:
        assert "".join(notes["crs"]) == "EPSG:4326" and "".join(notes["z_unit"]) == "ft"
        origin, metres = (np.array(notes[key], float) for key in ("origin", "metres_per_unit"))
        assert np.abs((origin + found.points / metres - mesh.points) * metres).max() < 2e-5


def test_stl_normals_are_unit_vectors_that_point_up(tinsmith, tmp_path):
    mesh = scattered()
    tinsmith("convert", write_ply(tmp_path / "in.ply", mesh), "tin.stl")
    expected = mesh.normals / np.linalg.norm(mesh.normals, axis=1, keepdims=True)
    np.testing.assert_allclose(read_stl(tmp_path / "tin.stl")[1], expected, atol=1e-6)


@pytest.mark.parametrize("extension", ["glb", "stl"])
def test_a_triangle_too_thin_for_floats_is_warned_of(tinsmith, tmp_path, extension):
    write_ply(tmp_path / "in.ply", Mesh([(0, 0, 0), (900, 0, 0), (450, 1e-7, 0), (450, 900, 1)],
                                        [(0, 1, 2), (0, 2, 3), (2, 1, 3)]))
    assert "flattens 1 of" in tinsmith("convert", "in.ply", f"tin.{extension}").stderr


def test_the_khronos_validator_has_nothing_to_say(tinsmith, tmp_path, sample_dem):
    awkward = 'a"b\\c\n\udcffé.glb'
    write_ply(tmp_path / "in.ply", scattered(), crs=None)
    tinsmith("convert", "in.ply", awkward)
    (tmp_path / awkward).rename(tmp_path / "named.glb")
    tinsmith("convert", "in.ply", "wkt.glb", "--crs", "+proj=tmerc +lon_0=7 +datum=WGS84")
    built = tinsmith.report("build", sample_dem, "built.glb", "--select", "vip")["tin"]
    reports = json.loads(subprocess.check_output(
        ["node", Path(__file__).with_name("validate_gltf.js"), "named.glb", "wkt.glb", "built.glb"],
        cwd=tmp_path))
    assert [report["issues"]["messages"] for report in reports] == [[], [], []]
    assert reports[2]["info"]["totalTriangleCount"] == built["triangles"]
    assert reports[2]["info"]["totalVertexCount"] == built["vertices"]
    assert read_glb(tmp_path / "named.glb")[1]["nodes"][0]["name"] == 'a"b\\c__é'
