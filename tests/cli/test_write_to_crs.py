"""--to-crs: PROJ's coordinates, and no inverted triangle."""

import numpy as np
import pytest
from meshes import (Mesh, assert_same_triangles, lattice, read_ply, reprojected, scattered,
                    write_ply)
from scipy.spatial import Delaunay


def convert(tinsmith, folder, mesh, source, target):
    write_ply(folder / "in.ply", mesh, source)
    tinsmith("convert", "in.ply", "tin.ply", "--to-crs", target)
    found, header = read_ply(folder / "tin.ply")
    assert f"comment crs: {target}" in header
    assert (found.normals[:, 2] > 0).all()
    assert tinsmith.report("check", "tin.ply")["topology"]["holes"] == 0
    return found


@pytest.mark.parametrize("target", ["EPSG:4326", "EPSG:3857", "EPSG:2286"])
def test_vertices_move_and_heights_stay(tinsmith, tmp_path, target):
    mesh = scattered()
    found = convert(tinsmith, tmp_path, mesh, "EPSG:32610", target)
    expected = Mesh(reprojected(mesh.points, "EPSG:32610", target), mesh.faces)
    assert_same_triangles(found, expected, 1e-9)
    assert tinsmith.report("check", "tin.ply")["input"]["z_unit"] == "m"


@pytest.mark.parametrize("seed", range(4))
def test_slivers_that_the_projection_turns_over_are_mended(tinsmith, tmp_path, seed):
    # Parallels bend by kilometres here, and each row of points is within metres of one.
    random = np.random.default_rng(seed)
    rows = [(x, y + random.normal(0, 1e-4), random.random())
            for y in (45, 45.01, 45.5, 46) for x in random.uniform(-125, -121, 25)]
    mesh = Mesh(rows, Delaunay(np.array(rows)[:, :2]).simplices)
    moved = reprojected(mesh.points, "EPSG:4326", "EPSG:32610")
    assert (Mesh(moved, mesh.faces).normals[:, 2] <= 0).any()
    found = convert(tinsmith, tmp_path, mesh, "EPSG:4326", "EPSG:32610")
    np.testing.assert_allclose(found.points, moved, rtol=0, atol=1e-8)
    assert len(np.unique(found.faces)) == len(rows)


def test_a_sliver_that_is_dropped_is_told(tinsmith, tmp_path):
    # In UTM the parallel sags south of the straight edge below it.
    points = [(-125, 45, 0), (-121, 45, 0), (-123, 45.001, 0), (-123, 46, 0)]
    write_ply(tmp_path / "in.ply", Mesh(points, [(0, 1, 2), (0, 2, 3), (2, 1, 3)]), "EPSG:4326")
    report = tinsmith.report("convert", "in.ply", "tin.ply", "--to-crs", "EPSG:32610")
    assert len(read_ply(tmp_path / "tin.ply")[0].faces) == 2
    assert "tin.ply: it has 2 of the 3 triangles" in report["warnings"][-1]


@pytest.mark.parametrize("seed", range(3))
def test_rounding_alone_inverts_no_sliver_either(tinsmith, tmp_path, seed):
    # Two lines of points, straight but for the last bit, which scaling longitudes changes.
    along = np.random.default_rng(seed).random((2, 200))
    plan = np.hstack([[along[0], 0.7 * along[0]], [along[1], 1 - along[1] / 10]]).T / 400
    np.savetxt(tmp_path / "lines.csv", np.column_stack([plan + [-123.3, 45.1], along.ravel()]),
               "%.17g", delimiter=",", header="x,y,z", comments="")
    report = tinsmith.report("build", "lines.csv", "tin.ply", "--crs", "EPSG:4326")
    built, written = report["tin"]["triangles"], len(read_ply(tmp_path / "tin.ply")[0].faces)
    assert [f"{written} of the {built} triangles" in line for line in report["warnings"]] == (
        [True] if written < built else [])
    for crs in ("none", "EPSG:4326"):
        assert tinsmith.report("check", "tin.ply", "--crs", crs)["tin"]["vertices"] == 400


def test_a_mirrored_crs_still_has_its_triangles_counter_clockwise(tinsmith, tmp_path):
    mesh = scattered(corner=(15, 50), size=0.01)
    found = convert(tinsmith, tmp_path, mesh, "EPSG:4326", "EPSG:2065")
    assert sorted(map(sorted, found.faces.tolist())) == sorted(map(sorted, mesh.faces.tolist()))


def test_a_terrain_across_the_180th_meridian_stays_whole(tinsmith, tmp_path):
    mesh = scattered(corner=(815000, 8140000), size=10000)
    longitudes = reprojected(mesh.points, "EPSG:32760", "EPSG:4326")[:, 0]
    assert longitudes.min() < 0 < longitudes.max()
    found = convert(tinsmith, tmp_path, mesh, "EPSG:32760", "EPSG:4326")
    assert np.ptp(found.points[:, 0]) < 0.1


def test_a_crs_that_tears_the_terrain_is_refused(tinsmith, tmp_path):
    mesh = lattice(4, 4)
    mesh.points += [178.5, 0, 0]
    write_ply(tmp_path / "in.ply", mesh, "EPSG:4326")
    assert "tears or folds" in tinsmith.fails("convert", "in.ply", "a.shp", "--to-crs", "EPSG:3857")
    assert len(list(tmp_path.iterdir())) == 1


@pytest.mark.parametrize("source, target, advice", [
    (None, "EPSG:4326", "give it with --crs"),
    ("EPSG:32610", "EPSG:0", "--to-crs"),
    ("EPSG:32610", "EPSG:5703", "heights alone"),
])
def test_both_crss_must_be_known(tinsmith, tmp_path, source, target, advice):
    write_ply(tmp_path / "in.ply", scattered(), source)
    assert advice in tinsmith.fails("convert", "in.ply", "a.shp", "--to-crs", target, status=2)


def test_a_vertical_crs_is_not_claimed(tinsmith, tmp_path):
    write_ply(tmp_path / "in.ply", scattered())
    result = tinsmith("convert", "in.ply", "tin.ply", "--to-crs", "EPSG:26910+5703")
    assert "heights are not changed" in result.stderr
    assert "comment crs: EPSG:26910" in read_ply(tmp_path / "tin.ply")[1]


@pytest.mark.parametrize("name, target", [
    ("n44w072.hgt", "EPSG:32619"),
    ("sthelens_post_30m.dem", "EPSG:4326"),
    ("muncie_channel_stateplane_ft.tif", "EPSG:3857"),
])
def test_real_terrains_stay_valid(tinsmith, tmp_path, data, name, target):
    tinsmith("build", data / "dems" / name, "tin.ply", "--select", "greedy", "--max-error", "15m",
             "--to-crs", target)
    assert (read_ply(tmp_path / "tin.ply")[0].normals[:, 2] > 0).all()
    tinsmith("check", "tin.ply")
