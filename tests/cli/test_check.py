"""tinsmith check: faults and their places, and scores beside brute force and beside build's."""

import csv
import html
import json

import numpy as np
import pytest
from meshes import Mesh, lattice, of_triangles, reprojected, scattered, write_ply


def check(tinsmith, folder, mesh, *options, status=0):
    write_ply(folder / "tin.ply", mesh, crs=None)
    result = tinsmith.run("check", "tin.ply", "--json", *options)
    assert result.returncode == status, result.stderr
    return json.loads(result.stdout), result.stderr


def with_more(mesh, points, faces):
    return Mesh([*mesh.points, *points], [*mesh.faces, *faces])


def without(mesh, *faces):
    return Mesh(mesh.points, np.delete(mesh.faces, faces, axis=0))


SQUARE = Mesh([(0, 0, 0), (8, 0, 1), (8, 8, 2), (0, 8, 4)], [(0, 1, 2), (0, 2, 3)])


@pytest.mark.parametrize("points, faces, first_fault", [
    ([], [(2, 1, 0)], "triangle 3 repeats another triangle, at (8, 8)"),
    ([(4, -2, 0)], [(0, 4, 1), (0, 0, 4)], "triangle 4 has no area, at (0, 0)"),
    ([(9, 9, 0)], [(0, 2, 4)], "triangle 3 has no area, at (0, 0)"),
    ([(4, 1, 0)], [(0, 1, 4)], "triangle 3 is folded over its neighbour, at (0, 0)"),
    ([(-5, 5, 0)], [(0, 2, 4)], "triangle 3 is a third on one edge, at (0, 0)"),
    ([(5, 1, 0), (7, 1, 0), (7, 3, 0)], [(4, 5, 6)],
     "triangle 3 overlaps another triangle, at (5, 1)"),
    ([(3, 0, 0), (3, -4, 0)], [(0, 5, 4), (4, 5, 1)],
     "triangle 1 has another triangle's corner in the middle of an edge, at (3, 0)"),
    ([(8, 0, 7), (12, 4, 0)], [(4, 5, 2)],
     "two vertices have one position and different heights, at (8, 0)"),
])
def test_a_fault_is_named_with_its_place(tinsmith, tmp_path, points, faces, first_fault):
    report, error = check(tinsmith, tmp_path, with_more(SQUARE, points, faces), status=1)
    assert report["topology"]["valid"] is False
    assert report["topology"]["faults"][0] == first_fault
    assert report["tin"]["order"] is None and report["criteria"]["abn"]["max"] is None
    assert error.splitlines() == [f"tinsmith: error: tin.ply: not a valid TIN: {first_fault}"]


def test_every_overlap_is_counted_and_twenty_are_listed(tinsmith, tmp_path):
    mesh = lattice(6, 5)
    for x, y in np.ndindex(6, 5):
        corners = np.add([(0.6, 0.1, 0), (0.9, 0.1, 0), (0.9, 0.4, 0)], (x, y, 0))
        mesh = with_more(mesh, corners, [len(mesh.points) + np.arange(3)])
    topology = check(tinsmith, tmp_path, mesh, "--report", "faults.txt", status=1)[0]["topology"]
    assert (topology["fault_count"], len(topology["faults"])) == (30, 20)
    assert topology["faults"][19] in (tmp_path / "faults.txt").read_text()


@pytest.mark.parametrize("mesh, parts, holes, border_edges, unused", [
    (lattice(5, 3), 1, 0, 16, 0),
    (without(lattice(5, 3), 12, 13, 16), 1, 2, 23, 0),
    (without(lattice(3, 1), 2, 3), 2, 0, 8, 0),
    (without(lattice(2, 2), 2, 3, 4, 5), 1, 0, 8, 2),
])
def test_holes_islands_and_pinches_are_valid_and_counted(
        tinsmith, tmp_path, mesh, parts, holes, border_edges, unused):
    report = check(tinsmith, tmp_path, mesh)[0]
    assert report["topology"] == {
        "valid": True, "parts": parts, "holes": holes, "border_edges": border_edges,
        "unused_vertices": unused, "fault_count": 0, "faults": []}
    assert report["tin"]["plan_area"] == pytest.approx(len(mesh.faces) / 2)


def test_triangles_may_run_either_way(tinsmith, tmp_path):
    mesh = scattered()
    expected = check(tinsmith, tmp_path, mesh)[0]
    mesh.faces[::3] = mesh.faces[::3, [0, 2, 1]]
    assert check(tinsmith, tmp_path, mesh)[0] == expected
    assert expected["tin"]["order"] == 0


def order_by_brute_force(mesh):
    plan = mesh.points[:, :2] - mesh.points[0, :2]
    counts = []
    for face in mesh.faces:
        a, b, c = plan[face]
        centre = a + np.linalg.solve([b - a, c - a], [(b - a) @ (b - a) / 2, (c - a) @ (c - a) / 2])
        distances = np.linalg.norm(np.delete(plan, face, axis=0) - centre, axis=1)
        counts.append((distances < np.linalg.norm(a - centre)).sum())
    return max(counts)


def test_order_shape_and_criteria_agree_with_brute_force(tinsmith, tmp_path):
    # Stretching a Delaunay mesh keeps it valid, and raises its order.
    mesh = scattered()
    mesh.points[:, 0] *= 3
    report = check(tinsmith, tmp_path, mesh)[0]
    assert report["tin"]["order"] == order_by_brute_force(mesh) > 3

    sides = mesh.triangles[:, :, :2] - np.roll(mesh.triangles[:, :, :2], 1, axis=1)
    aspects = (sides ** 2).sum(axis=2).max(axis=1) / mesh.normals[:, 2] - 2 / 3 ** 0.5
    lengths = np.linalg.norm(mesh.normals, axis=1)
    assert [report["tin"][key] for key in ("aspect_mean", "aspect_max", "surface_area")] == (
        pytest.approx([aspects.mean(), aspects.max(), lengths.sum() / 2]))

    normals = mesh.normals / lengths[:, None]
    angles = [np.degrees(np.arccos(normals[i] @ normals[j]))
              for i in range(len(normals)) for j in range(i)
              if len({*mesh.faces[i], *mesh.faces[j]}) == 4]
    assert report["criteria"]["abn"] == pytest.approx({"max": max(angles), "sum": sum(angles)})


@pytest.mark.parametrize("extension", ["shp", "gpkg", "fgb", "geojson", "ply", "2dm", "obj"])
def test_it_repeats_the_figures_of_a_build(tinsmith, hills, write_raster, extension):
    heights = hills()
    heights[20:26, 30:41] = heights[:5, :7] = np.nan
    dem = write_raster(heights, crs="EPSG:4326", unit="ft",
                       transform=(-72, 1 / 3600, 0, 45, 0, -1 / 3600))
    built = tinsmith.report("build", dem, f"tin.{extension}", "--vertices", 400,
                            "--criterion", "abn", "--objective", "sum", "--boundary-buffer", 10)
    checked = tinsmith.report("check", f"tin.{extension}", "--against", dem,
                              "--boundary-buffer", 10)
    assert checked["warnings"] == [] and checked["topology"]["holes"] == 1
    for key in ("vertices", "triangles", "order", "aspect_mean", "aspect_max"):
        assert checked["tin"][key] == pytest.approx(built["tin"][key], rel=1e-9)
    assert checked["criteria"]["abn"]["sum"] == pytest.approx(built["criterion"]["after"])
    assert checked["error"] == pytest.approx(built["error"])
    assert checked["checkpoints"] == pytest.approx(built["checkpoints"])


def test_a_lattice_is_delaunay_without_its_dem_too(tinsmith, hills, write_raster):
    dem = write_raster(hills(), crs="EPSG:4326", transform=(-72, 1 / 3600, 0, 45, 0, -1 / 3600))
    tinsmith("build", dem, "tin.shp", "--select", "vip", "--vertices", "40%")
    assert tinsmith.report("check", "tin.shp")["tin"]["order"] == 0


@pytest.mark.parametrize("crs, z_unit, metres", [("EPSG:32610", None, 1), (None, None, 1),
                                                 ("EPSG:3005", "ft", 0.3048)])
def test_another_tools_tin_is_scored_at_the_cells_it_covers(
        tinsmith, tmp_path, hills, write_raster, crs, z_unit, metres):
    heights = hills()
    heights[10:14, 10:14] = np.nan
    mesh = scattered(corner=(499900, 4999650))
    mesh.points[:, 2] += 400
    stored = reprojected(mesh.points, "EPSG:32610", crs or "EPSG:32610") / [1, 1, metres]
    write_ply(tmp_path / "tin.ply", Mesh(stored, mesh.faces), crs, z_unit)
    report = tinsmith.report("check", "tin.ply", "--against", write_raster(heights, unit="m"))

    rows, columns = np.indices(heights.shape).reshape(2, -1)
    errors = mesh.heights_at(np.column_stack([500005 + 10 * columns, 4999995 - 10 * rows]))
    errors = (errors - heights.ravel())[np.isfinite(errors - heights.ravel())]
    assert report["error"] == pytest.approx({
        "rmse": np.sqrt(np.mean(errors ** 2)), "mae": np.abs(errors).mean(), "bias": errors.mean(),
        "le95": np.sort(np.abs(errors))[int(np.ceil(0.95 * len(errors))) - 1],
        "max": np.abs(errors).max(), "cells": len(errors),
        "uncovered": np.isfinite(heights).sum() - len(errors)}, rel=1e-5)


def test_surveyed_checkpoints_need_no_dem(tinsmith, tmp_path):
    (tmp_path / "gps.csv").write_text("x,y,z\n4,0,0.2\n4,4,1.4\n20,20,0\n")
    report, warning = check(tinsmith, tmp_path, SQUARE, "--checkpoints", "gps.csv")
    assert [report["checkpoints"][key] for key in ("count", "outside", "bias", "max")] == (
        pytest.approx([2, 1, -0.05, 0.4]))
    assert report["error"]["rmse"] is None and "1 of 3 checkpoints" in warning
    assert "--against" in tinsmith.fails("check", "tin.ply", "--checkpoints", 50, status=2)


def test_feet_against_metres_is_warned_of(tinsmith, hills, write_raster):
    dem = write_raster(hills(), unit="ft")
    tinsmith("build", dem, "tin.dxf")
    assert "--z-unit" in tinsmith("check", "tin.dxf", "--against", dem).stderr
    assert tinsmith("check", "tin.dxf", "--against", dem, "--z-unit", "m").stderr == ""


def test_the_dem_has_options_of_its_own(tinsmith, hills, write_raster):
    built = tinsmith.report("build", write_raster(hills()), "tin.shp")
    arguments = ["check", "tin.shp", "--against", write_raster(hills(), "b.tif", "EPSG:32611")]
    assert "outside" in tinsmith.fails(*arguments)
    assert "--dem-crs: " in tinsmith.fails(*arguments, "--dem-crs", "EPSG:0", status=2)
    assert tinsmith.report(*arguments, "--dem-crs", "EPSG:32610")["error"] == pytest.approx(
        built["error"])


def test_a_warning_about_the_dem_names_its_option(tinsmith, hills, write_raster):
    tinsmith("build", write_raster(hills()), "tin.shp")
    report = tinsmith.report("check", "tin.shp", "--against", write_raster(hills(), unit="rods"))
    assert [line.split()[-1] for line in report["warnings"]] == ["--dem-z-unit"]
    assert report["input"]["format"] == "Shapefile"


def test_degrees_without_a_crs_are_warned_of(tinsmith, tmp_path):
    warning = check(tinsmith, tmp_path, scattered(corner=(10, 60), size=0.005))[1]
    assert "look like degrees" in warning
    assert "look like degrees" in tinsmith("convert", "tin.ply", "tin.stl").stderr
    assert tinsmith("check", "tin.ply", "--crs", "EPSG:4326").stderr == ""


def test_a_layer_name_stays_text_in_every_report(tinsmith, tmp_path):
    name = '=1+1,"<script>&'
    tinsmith("convert", write_ply(tmp_path / "in.ply", scattered()), f"{name}.xml")
    report = tinsmith.report("check", f"{name}.xml", "--report", "r.csv", "--report", "r.html")
    assert report["input"]["layer"] == name
    with open(tmp_path / "r.csv", newline="", encoding="utf-8-sig") as file:
        cells = [cell for row in csv.reader(file) for cell in row]
    assert "'" + name in cells and not any(cell.startswith("=") for cell in cells)
    page = (tmp_path / "r.html").read_text()
    assert name in html.unescape(page) and "<script>" not in page


def test_a_tin_of_walls_alone_is_reported(tinsmith, tmp_path):
    wall = of_triangles([[(0, 0, 0), (1, 1, 0), (0, 0, 1)]])
    report = check(tinsmith, tmp_path, wall, "--report", "r.html", status=1)[0]
    assert report["tin"]["triangles"] == 0
    assert "z must be the height" in tinsmith.fails("convert", "tin.ply", "tin.shp")


@pytest.mark.parametrize("name", ["tampa_30m_ft.dem", "mississippi_delta_geo_ft.tif",
                                  "muncie_channel_stateplane_ft.tif", "marsh_topobathy_2m.asc"])
def test_real_builds_are_valid_and_score_as_reported(tinsmith, data, name):
    dem = data / "dems" / name
    built = tinsmith.report("build", dem, "tin.shp", "--select", "vip", "--vertices", "5%")
    checked = tinsmith.report("check", "tin.shp", "--against", dem)
    assert checked["tin"]["order"] == 0
    assert checked["error"] == pytest.approx(built["error"])
