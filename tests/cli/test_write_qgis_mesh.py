"""PLY and 2DM, opened as mesh layers by QGIS itself."""

import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from meshes import Mesh, crs_of, read_ply, scattered, write_ply

LOCAL_CRS = "+proj=tmerc +lon_0=-122.25 +k=0.9999 +x_0=500000 +datum=WGS84"


def open_in_qgis(folder, places, *names):
    result = subprocess.run(
        [sys.executable, Path(__file__).with_name("qgis_mesh.py"), json.dumps(places), *names],
        cwd=folder, capture_output=True, text=True, timeout=300,
        env={**os.environ, "QT_QPA_PLATFORM": "offscreen", "QGIS_CUSTOM_CONFIG_PATH": str(folder)})
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout.splitlines()[-1])


def test_qgis_finds_the_triangles_the_heights_and_the_crs(tinsmith, tmp_path):
    mesh = scattered()
    write_ply(tmp_path / "in.ply", mesh)
    tinsmith("convert", "in.ply", "code.ply", "--z-unit", "ft")
    tinsmith("convert", "in.ply", "wkt.ply", "--crs", LOCAL_CRS)
    tinsmith("convert", "in.ply", "tin.2dm")
    places = mesh.triangles.mean(axis=1)[::10, :2]
    layers = open_in_qgis(tmp_path, places.tolist(), "code.ply", "wkt.ply", "tin.2dm")
    for layer in layers:
        assert Mesh(layer["points"], layer["faces"]).shape == mesh.shape
        np.testing.assert_allclose(layer["heights"], mesh.heights_at(places), atol=1e-6)
    for layer, crs in zip(layers, ["EPSG:32610", LOCAL_CRS]):
        assert crs_of(layer["crs"]).ExportToProj4() == crs_of(crs).ExportToProj4()


def test_ply_has_lower_case_axes_and_names_a_usgs_crs_by_its_code(tinsmith, tmp_path, sample_dem):
    tinsmith("build", sample_dem, "tin.ply", "--select", "vip")
    mesh, header = read_ply(tmp_path / "tin.ply")
    assert [line for line in header if line.startswith("property double")] == [
        "property double x", "property double y", "property double z"]
    assert any(line.startswith("comment crs: EPSG:") for line in header)
    assert (mesh.normals[:, 2] > 0).all()


@pytest.mark.parametrize("crs, z_unit, losses", [
    (None, None, []),
    ("EPSG:32610", "m", ["the CRS, which is EPSG:32610"]),
    (None, "ft", ["the height unit, which is ft"]),
])
def test_2dm_warns_of_what_it_cannot_record(tinsmith, tmp_path, crs, z_unit, losses):
    write_ply(tmp_path / "in.ply", scattered(), crs, z_unit)
    assert tinsmith.report("convert", "in.ply", "tin.2dm")["warnings"] == [
        f"tin.2dm: the format cannot record {loss}" for loss in losses]
