"""tinsmith voronoi, beside nearest neighbours and OGR's geometry."""

import numpy as np
import pytest
from meshes import lattice, read_features, reprojected, scattered, write_ply
from scipy.spatial import KDTree


def ring_of(cell):
    return np.array(cell["geometry"].GetGeometryRef(0).GetPoints())


def assert_is_diagram(cells, sites, to_metres=lambda points: points, tolerance=1e-6):
    """Convex cells whose corners are nearest to their own sites, and which fill the extent."""
    tree = KDTree(to_metres(sites))
    for cell in cells:
        corners = to_metres(ring_of(cell))
        own = np.linalg.norm(corners - tree.data[cell["id"] - 1], axis=1)
        np.testing.assert_allclose(own, tree.query(corners)[0], rtol=0, atol=tolerance)
        assert cell["geometry"].IsValid()
    corners = np.vstack([ring_of(cell) for cell in cells])
    np.testing.assert_allclose([corners.min(axis=0), corners.max(axis=0)],
                               [sites.min(axis=0), sites.max(axis=0)], rtol=1e-15)
    assert sum(cell["geometry"].Area() for cell in cells) == pytest.approx(
        np.ptp(sites, axis=0).prod(), rel=1e-8)


@pytest.mark.parametrize("extension", ["shp", "gpkg", "fgb", "geojson"])
def test_each_point_gets_its_cell_and_its_number(tinsmith, tmp_path, extension):
    points = scattered().points
    np.savetxt(tmp_path / "in.csv", points, "%.17g", delimiter=",", header="x,y,z", comments="")
    tinsmith("voronoi", "in.csv", f"cells.{extension}", "--crs", "EPSG:32610")
    cells = sorted(read_features(tmp_path / f"cells.{extension}"), key=lambda cell: cell["id"])
    assert_is_diagram(cells, points[:, :2])
    np.testing.assert_allclose([[cell[axis] for axis in "xyz"] for cell in cells], points,
                               rtol=0, atol=1e-8)
    assert [cell["area"] for cell in cells] == pytest.approx(
        [cell["geometry"].Area() for cell in cells])
    assert cells[0]["geometry"].GetSpatialReference().GetAuthorityCode(None) == "32610"


def test_the_vertices_of_a_tin_on_a_lattice_get_squares(tinsmith, tmp_path):
    mesh = lattice(5, 4)
    tinsmith("voronoi", write_ply(tmp_path / "tin.ply", mesh, crs=None), "cells.gpkg")
    cells = read_features(tmp_path / "cells.gpkg")
    assert_is_diagram(cells, mesh.points[:, :2])
    assert [len(ring_of(cell)) for cell in cells] == [5] * 30


def test_cells_in_degrees_are_nearest_on_the_ground(tinsmith, tmp_path, hills, write_raster):
    dem = write_raster(hills(), crs="EPSG:4326", transform=(10, 1 / 3600, 0, 60, 0, -1 / 3600))
    tinsmith("build", dem, "tin.gpkg", "--select", "vip", "--vertices", "10%")
    tinsmith("voronoi", "tin.gpkg", "cells.gpkg")
    cells = sorted(read_features(tmp_path / "cells.gpkg"), key=lambda cell: cell["id"])
    local = "+proj=aeqd +lon_0=10 +lat_0=60 +datum=WGS84"
    assert_is_diagram(cells, np.array([(cell["x"], cell["y"]) for cell in cells]),
                      lambda points: reprojected(points, "EPSG:4326", local), tolerance=0.05)


def test_duplicates_share_a_cell_and_heights_are_optional(tinsmith, tmp_path):
    (tmp_path / "in.csv").write_text("x,y,z\n0,0,\n4,0,\n0,0,7\n0,4,2\n")
    report = tinsmith.report("voronoi", "in.csv", "cells.shp")
    assert (report["input"]["merged_points"], report["output"]["cells"]) == (1, 3)
    assert {cell["id"]: (cell["z"], cell["area"])
            for cell in read_features(tmp_path / "cells.shp")} == {
        1: (7, 4), 2: (None, 6), 4: (2, 6)}


def test_the_summary_accounts_for_every_point(tinsmith, tmp_path):
    crowd = [(1 + column * 2 ** -52, 1 + row * 2 ** -52) for column in range(4) for row in range(4)]
    np.savetxt(tmp_path / "in.csv", [(0, 0), (0, 0), (2, 0), (0, 2), (2, 2), *crowd], "%.17g",
               delimiter=",", header="x,y", comments="")
    result = tinsmith("voronoi", "in.csv", "cells.shp")
    cells = len(read_features(tmp_path / "cells.shp"))
    assert "duplicates that share a cell: 1" in result.stdout and "nan" not in result.stdout
    assert f"no cell for {20 - cells} of its points" in result.stderr


def test_what_has_no_cells_is_refused(tinsmith, tmp_path, hills, write_raster):
    (tmp_path / "line.csv").write_text("x,y\n0,0\n1,0\n2,0\n")
    assert "line.csv: " in tinsmith.fails("voronoi", "line.csv", "cells.shp")
    assert "'tinsmith build'" in tinsmith.fails("voronoi", write_raster(hills()), "cells.shp")
    assert ".gpkg" in tinsmith.fails("voronoi", "line.csv", "cells.ply", status=2)
    assert not list(tmp_path.glob("cells*"))


@pytest.mark.parametrize("arguments", [["partridge_survey_landxml.xml"],
                                       ["subdivision_tin_landxml.xml", "--layer", "FG"]])
def test_real_surveys(tinsmith, tmp_path, data, arguments):
    tinsmith("voronoi", data / "points" / arguments[0], "cells.gpkg", *arguments[1:])
    cells = [{**cell, "id": number + 1}
             for number, cell in enumerate(read_features(tmp_path / "cells.gpkg"))]
    assert_is_diagram(cells, np.array([(cell["x"], cell["y"]) for cell in cells]))


def test_cells_keep_the_names_of_their_points(tinsmith, tmp_path):
    (tmp_path / "wells.csv").write_text("well,x,y\nC,9,9\nA,0,0\ntwin,0,0\nÖ,9,0\n", "utf-8")
    tinsmith("voronoi", "wells.csv", "cells.shp")
    cells = read_features(tmp_path / "cells.shp")
    assert {cell["name"]: (cell["x"], cell["y"]) for cell in cells} == {
        "C": (9, 9), "A": (0, 0), "Ö": (9, 0)}
