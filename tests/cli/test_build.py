"""What build makes, and what it says of it."""

import csv
import json
import os
import re
import subprocess
import sys

import numpy as np
import pytest
from osgeo import gdal

PAPER = ["--select", "vip", "--vertices", "3%", "--criterion", "abn", "--order", "3"]
METHODS = {
    "paper": PAPER,
    "exact": ["--criterion", "jnd", "--solver", "exact", "--delaunay", "watson"],
    "greedy": ["--select", "greedy", "--criterion", "error"],
    "refine": [],
    "fitted": ["--max-error", "4", "--fit-heights"],
}


@pytest.fixture
def dem(write_raster, hills):
    return write_raster(hills())


@pytest.fixture
def ragged(hills):
    """Heights with a collar, a hole and a one-cell spur."""
    heights = hills(90, 70)
    heights[:9, :14] = heights[30:36, 40:47] = np.nan
    heights[4, 10:14] = 500
    return heights


@pytest.fixture
def survey(tmp_path, hills):
    heights = hills()
    random = np.random.default_rng(3)
    rows, columns = np.divmod(random.choice(heights.size, 400, replace=False), heights.shape[1])
    points = np.c_[10 * columns + random.random(400), 10 * rows, heights[rows, columns]]
    np.savetxt(tmp_path / "survey.csv", points, delimiter=",", header="x,y,z", comments="")
    return points


def errors_over(tin, path):
    """TIN minus raster at each covered cell, by barycentric weights; and the valid cell count."""
    raster = gdal.Open(str(path))
    band = raster.GetRasterBand(1)
    heights = np.where(band.GetMaskBand().ReadAsArray(), band.ReadAsArray().astype(float), np.nan)
    west, width, _, north, _, height = raster.GetGeoTransform()
    corners = (tin.triangles - [west, north, 0]) / [width, height, 1] - [0.5, 0.5, 0]
    assert np.abs(corners - np.round(corners))[..., :2].max() < 1e-6
    surface = np.full(heights.shape, np.nan)
    for (x, y), z in zip(np.round(corners[..., :2]).astype(int).transpose(0, 2, 1),
                         corners[..., 2]):
        rows, columns = np.mgrid[y.min():y.max() + 1, x.min():x.max() + 1]
        weights = np.array([(x[i - 2] - columns) * (y[i - 1] - rows)
                            - (x[i - 1] - columns) * (y[i - 2] - rows) for i in range(3)])
        weights = weights / weights.sum(axis=0)
        inside = (weights >= 0).all(axis=0)
        surface[rows[inside], columns[inside]] = z @ weights[:, inside]
    covered = ~np.isnan(surface)
    assert not np.isnan(heights[covered]).any(), "the TIN covers nodata"
    return (surface - heights)[covered], np.count_nonzero(~np.isnan(heights))


def assert_report_is_true(report, tin, path):
    errors, valid = errors_over(tin, path)
    sizes = np.sort(np.abs(errors))
    assert report["input"]["valid_cells"] == valid
    assert report["tin"]["vertices"] == len(tin.vertices)
    assert report["tin"]["triangles"] == len(tin.triangles)
    assert report["error"] == pytest.approx({
        "rmse": np.sqrt(np.mean(errors**2)), "mae": sizes.mean(), "bias": errors.mean(),
        "le95": sizes[-(-95 * len(sizes) // 100) - 1], "max": sizes[-1],
        "cells": len(errors), "uncovered": valid - len(errors)}, rel=1e-7, abs=1e-8)


@pytest.mark.parametrize("method", METHODS)
def test_the_reported_error_is_the_shapefiles(tinsmith, read_tin, write_raster, ragged, method):
    dem = write_raster(ragged)
    report = tinsmith.report("build", dem, "tin.shp", *METHODS[method])
    assert_report_is_true(report, read_tin("tin.shp"), dem)
    assert report["error"]["uncovered"] > 0


def test_the_main_job_on_the_sample(tinsmith, tmp_path, read_tin, sample_dem):
    tinsmith("build", sample_dem, "tin.shp", *PAPER, "--report", "tin.json")
    report = json.loads((tmp_path / "tin.json").read_text())
    tin = read_tin("tin.shp")
    assert_report_is_true(report, tin, sample_dem)
    assert report["tin"]["vertices"] == report["input"]["valid_cells"] * 3 // 100
    assert report["tin"]["order"] <= 3
    assert report["criterion"]["after"] <= report["criterion"]["before"]
    assert report["checkpoints"]["count"] == 900
    assert report["checkpoints"]["rmse"] == pytest.approx(report["error"]["rmse"], rel=0.25)
    assert tin.crs.IsProjected()


def test_the_main_job_on_every_real_dem(tinsmith, read_tin, data):
    dems = sorted(path for path in (data / "dems").iterdir() if not path.match("*.aux.xml"))
    assert dems
    for dem in dems:
        report = tinsmith.report("build", dem, "tin.shp", *PAPER, "--overwrite")
        assert_report_is_true(report, read_tin("tin.shp"), dem)


@pytest.mark.parametrize("method", METHODS)
def test_threads_and_vector_instructions_change_nothing(
        tinsmith, tmp_path, write_raster, hills, method):
    heights = np.round(hills(260, 220))
    heights[100:120, 90:130] = np.nan
    dem = write_raster(heights)
    results = []
    for threads, simd in (1, ""), (2, ""), (5, ""), (2, "off"):
        report = tinsmith.report("build", dem, "tin.ply", *METHODS[method], "--overwrite",
                                 "--threads", threads, env={"TINSMITH_SIMD": simd})
        del report["seconds"]
        results.append((report, (tmp_path / "tin.ply").read_bytes()))
    assert results[1:] == results[:1] * 3


@pytest.mark.parametrize("method", ["paper", "refine"])
def test_the_container_changes_nothing(tinsmith, read_tin, write_raster, ragged, method):
    heights = np.round(ragged)
    south_up = (500000, 10, 0, 5000000 - 10 * len(heights), 0, 10)
    dems = [
        write_raster(heights, "nan.tif"),
        write_raster(np.nan_to_num(heights, nan=32767).astype(np.int16), "high.img", nodata=32767,
                     driver="HFA"),
        write_raster(np.nan_to_num(heights, nan=-9999), "text.asc", nodata=-9999, driver="AAIGrid"),
        write_raster(heights[::-1].astype(float), "south_up.tif", transform=south_up),
    ]
    meshes = []
    for dem in dems:
        tinsmith("build", dem, "tin.shp", *METHODS[method], "--overwrite")
        meshes.append(read_tin("tin.shp").mesh)
    assert meshes[1:] == meshes[:1] * 3


@pytest.mark.parametrize("options, select, budget", [
    ("", "refine", 90),
    ("--criterion none", "refine", 90),
    ("--criterion abn", "vip", 90),
    ("--criterion abn --max-error 2", "greedy", None),
    ("--rmse 1", "refine", None),
    ("--vertices 4.35%", "refine", 130),
    ("--select all", "all", None),
])
def test_defaults_for_rasters(tinsmith, dem, options, select, budget):
    report = tinsmith.report("build", dem, "tin.shp", *options.split())
    assert (report["settings"]["select"], report["settings"]["vertices"]) == (select, budget)
    assert report["tin"]["vertices"] <= (budget or 3000)
    assert report["warnings"] == []


@pytest.mark.parametrize("unit, target, limit", [
    ("ft", "2", 2), ("ft", "0.3048m", 1), ("ft", "2ft", 2), ("m", "2ft", 0.6096),
    ("m", "50cm", 0.5), ("m", "0", 0),
])
def test_errors_are_in_the_inputs_unit(tinsmith, write_raster, hills, unit, target, limit):
    dem = write_raster(hills(), unit=unit)
    report = tinsmith.report("build", dem, "tin.shp", "--max-error", target, "--criterion", "abn",
                             "--objective", "sum")
    assert report["input"]["z_unit"] == unit
    assert report["settings"]["max_error"] == pytest.approx(limit, rel=1e-15)
    assert 0.9 * limit <= report["error"]["max"] <= limit + 1e-9
    assert report["warnings"] == []


@pytest.mark.parametrize("select", ["greedy", "refine"])
@pytest.mark.parametrize("options, says", [
    ("--vertices 50 --max-error 0.1", "--max-error is not met .* vertex limit"),
    ("--vertices 50 --rmse 10cm", r"--rmse is not met \(.* m, against 0.1 m\).* vertex limit"),
    ("--rmse 3 --max-error 0.1", "--max-error is not met .* --rmse was reached first"),
    ("--rmse 0.1 --max-error 5", "--rmse is not met .* --max-error was reached first"),
])
def test_a_missed_target_is_told(tinsmith, dem, select, options, says):
    result = tinsmith("build", dem, "tin.shp", "--select", select, *options.split(), "--json")
    (warning,) = json.loads(result.stdout)["warnings"]
    assert re.match(says, warning)
    assert result.stderr == f"tinsmith: warning: {warning}\n"


def test_an_rmse_that_flips_spoil_is_told(tinsmith, dem):
    (warning,) = tinsmith.report("build", dem, "tin.shp", "--criterion", "jnd", "--objective",
                                 "sum", "--order", "inf", "--rmse", 1)["warnings"]
    assert re.match("--rmse is not met .* flips raised the error", warning)


def test_close_figures_get_the_digits_that_tell_them_apart(tinsmith, write_raster):
    dem = write_raster([[1500.0, 1500, 1500], [1500, 1500.25, 1500], [1500, 1500, 1500]])
    result = tinsmith("build", dem, "tin.shp", "--vertices", 4, "--max-error", 0.249999)
    assert "(0.25 m, against 0.249999 m)" in result.stderr
    assert "heights from 1500 to 1500.2 m" in result.stdout


@pytest.mark.parametrize("option", ["--order", "--boundary-buffer"])
def test_a_limit_that_type_o_ignores_is_told(tinsmith, dem, option):
    (warning,) = tinsmith.report("build", dem, "tin.shp", "--criterion", "type-o", option,
                                 2)["warnings"]
    assert f"{option} does not apply" in warning


def write_line(path, kind, coordinates):
    path.write_text(json.dumps({
        "type": "FeatureCollection", "crs": {"type": "name", "properties": {"name": "EPSG:32610"}},
        "features": [{"type": "Feature", "properties": {},
                      "geometry": {"type": kind, "coordinates": coordinates}}]}))
    return path


def test_a_surveyed_breakline_keeps_its_heights_and_says_so(tinsmith, tmp_path, read_tin, dem):
    ends = [(500105, 4999795, 900), (500405, 4999795, 900)]
    wall = write_line(tmp_path / "wall.geojson", "LineString", ends)
    report = tinsmith.report("build", dem, "tin.shp", "--breaklines", wall, "--max-error", 1)
    assert any(set(ends) <= triangle for triangle in read_tin("tin.shp").mesh)
    assert any("--max-error is not met" in line and "breakline" in line
               for line in report["warnings"])


def test_clip_and_voids_decide_what_is_covered(tinsmith, tmp_path, read_tin, write_raster, hills):
    heights = hills()
    heights[20:25, 20:25] = np.nan
    dem = write_raster(heights)
    ring = [(500100, 4999600), (500400, 4999600), (500400, 4999900), (500100, 4999900)]
    clip = write_line(tmp_path / "lot.geojson", "Polygon", [ring + ring[:1]])
    hole = 60 * 60 - 4 * 50
    for options, area in [([], 590 * 490 - hole), (["--voids", "bridge"], 590 * 490),
                          (["--clip", clip], 300 * 300 - hole)]:
        tinsmith("build", dem, "tin.shp", "--overwrite", *options)
        assert sum(read_tin("tin.shp").fields["area"]) == pytest.approx(area)


def test_an_outline_past_the_budget(tinsmith, write_raster, hills):
    heights = hills()
    heights[3:-3:6, 3:-3:6] = np.nan
    dem = write_raster(heights)
    needed = 4 + 4 * np.count_nonzero(np.isnan(heights))
    for budget in needed - 1, "3%", "0.001%":
        result = tinsmith.run("build", dem, "tin.shp", "--vertices", budget)
        assert result.returncode != 0 and str(needed) in result.stderr
    assert tinsmith.report("build", dem, "a.shp", "--vertices", needed)["tin"]["vertices"] == needed
    report = tinsmith.report("build", dem, "b.shp", "--select", "vip")
    assert report["tin"]["vertices"] == needed + report["input"]["valid_cells"] * 3 // 100
    assert str(needed) in report["warnings"][0]
    tight = tinsmith("build", dem, "c.shp", "--vertices", needed + 50).stdout
    assert f"the outline takes {needed} of them" in tight
    assert "outline takes" not in tinsmith("build", dem, "d.shp", "--vertices", 3 * needed).stdout


@pytest.mark.parametrize("select", ["vip", "greedy", "refine", "all"])
def test_the_smallest_raster(tinsmith, write_raster, select):
    dem = write_raster([[1.0, 2.0], [3.0, 5.0]])
    assert tinsmith.report("build", dem, "tin.shp", "--select", select)["tin"]["triangles"] == 2


def test_slivers_are_counted(tinsmith, read_tin, dem):
    report = tinsmith.report("build", dem, "tin.shp", "--select", "greedy", "--vertices", 300)
    sides = np.diff(read_tin("tin.shp").triangles[:, [0, 1, 2, 0], :2], axis=1)
    aspects = ((sides**2).sum(axis=2).max(axis=1) / np.abs(np.cross(sides[:, 0], sides[:, 1]))
               - 2 / np.sqrt(3))
    assert report["tin"]["slivers"] == np.count_nonzero(aspects > 15) > 0
    assert report["tin"]["aspect_max"] == pytest.approx(aspects.max())
    assert report["tin"]["aspect_mean"] == pytest.approx(aspects.mean())


def test_points_are_all_kept_even_with_a_criterion(tinsmith, read_tin, survey):
    report = tinsmith.report("build", "survey.csv", "tin.shp", "--criterion", "abn")
    assert report["settings"]["select"] == "all"
    assert np.array_equal(read_tin("tin.shp").vertices, np.unique(survey, axis=0))
    assert report["error"]["rmse"] is report["checkpoints"]["count"] is None
    assert report["input"]["width"] is None and report["input"]["points"] == 400


def test_a_target_thins_points(tinsmith, survey):
    report = tinsmith.report("build", "survey.csv", "a.shp", "--vertices", "25%")
    assert (report["settings"]["select"], report["tin"]["vertices"]) == ("greedy", 100)
    assert report["error"]["cells"] == 300
    report = tinsmith.report("build", "survey.csv", "b.shp", "--max-error", 3, "--criterion", "abn",
                             "--objective", "sum")
    assert 0 < report["error"]["max"] <= 3


@pytest.mark.parametrize("options", [
    "--select vip", "--select refine", "--fit-heights", "--checkpoints 50", "--criterion error"])
def test_what_points_cannot_do(tinsmith, survey, options):
    line = tinsmith.fails("build", "survey.csv", "tin.shp", *options.split(), status=2)
    assert "survey.csv" in line and options.split()[0] in line


def test_surveyed_checkpoints(tinsmith, tmp_path, write_raster):
    dem = write_raster(np.tile(np.arange(30.0), (20, 1)))
    (tmp_path / "marks.txt").write_text(
        "1,4999900,500020,4.5,pin\n2,4999870,500105,6,pin\n3,4000000,500100,0,far\n")
    report = tinsmith.report("build", dem, "tin.shp", "--checkpoints", "marks.txt",
                             "--checkpoint-columns", "pnezd")
    assert report["checkpoints"] == pytest.approx({
        "count": 2, "rmse": 12.5**0.5, "mae": 3.5, "bias": 0.5, "le95": 4, "max": 4, "outside": 1})
    assert "1 of 3" in report["warnings"][0]


def test_the_seed_moves_the_checkpoints_alone(tinsmith, dem):
    first, again, other = (
        tinsmith.report("build", dem, "tin.shp", "--overwrite", "--checkpoints", 50, "--seed", seed)
        for seed in (7, 7, 8))
    assert first["checkpoints"] == again["checkpoints"] != other["checkpoints"]
    assert first["checkpoints"]["count"] == 50 and first["error"] == other["error"]


def flatten(report):
    flat = {}
    for key, value in report.items():
        members = value.items() if isinstance(value, dict) else [("", value)]
        flat.update({f"{key}.{name}".rstrip("."): member for name, member in members})
    return flat


def test_every_report_format_says_the_same(tinsmith, tmp_path, dem):
    dem.rename(tmp_path / "=SUM(1,2).tif")
    report = tinsmith.report("build", "=SUM(1,2).tif", "tin.shp", *PAPER, "--report", "r.json",
                             "--report", "r.CSV", "--report", "r.txt")
    assert json.loads((tmp_path / "r.json").read_text()) == report
    (row,) = csv.DictReader((tmp_path / "r.CSV").read_text().splitlines())
    text = (tmp_path / "r.txt").read_text()
    assert list(row) == list(flatten(report))
    assert row["input.path"] == "'=SUM(1,2).tif"
    for key, value in flatten(report).items():
        if type(value) in (int, float):
            assert float(row[key]) == value == float(re.search(rf"\n{key} +(.*)", text)[1])
        assert (row[key] == "") == (value in (None, []))


def test_the_keys_that_version_1_promises(tinsmith, dem):
    report = tinsmith.report("build", dem, "tin.shp", *PAPER)
    assert (report["version"], report["warnings"]) == (1, [])
    for group, keys in {
        "input": "path width height valid_cells crs z_unit",
        "tin": "vertices triangles order flips aspect_mean aspect_max slivers",
        "criterion": "name objective before after",
        "error": "rmse mae bias le95 max cells uncovered",
        "checkpoints": "count rmse mae max",
        "seconds": "read select triangulate optimize measure write",
    }.items():
        assert all(report[group][key] is not None for key in keys.split()), group


def test_every_build_has_the_documented_keys(tinsmith, root, dem, survey):
    documented = set()
    for group, keys in re.findall(r"^### `(\w+)`\n(.*?)(?=^#|\Z)",
                                  (root / "docs" / "reports.md").read_text(), re.M | re.S):
        for cell in re.findall(r"^\| (`.*?) \|", keys, re.M):
            documented |= {f"{group}.{key}" for key in re.findall(r"`(\w+)`", cell)}
    for source, options in (dem, []), (dem, PAPER), ("survey.csv", []):
        report = tinsmith.report("build", source, "tin.shp", "--overwrite", *options)
        assert set(flatten(report)) == documented | {"version", "command", "warnings"}


def test_info_describes_the_input_as_build_does(tinsmith, write_raster, ragged, survey):
    for source in write_raster(ragged, unit="ft"), "survey.csv":
        built = tinsmith.report("build", source, "tin.shp", "--overwrite")
        assert tinsmith.report("info", source)["input"] == built["input"]
    assert "heights from" in tinsmith("info", "dem.tif").stdout
    assert "assumed" not in tinsmith("info", "dem.tif").stdout
    assert "assumed" in tinsmith("info", "survey.csv").stdout


@pytest.mark.parametrize("name", ["Höhen modèle 地形 %s 'a'", os.fsdecode(b"H\xf6he")],
                         ids=["UTF-8", "Latin-1"])
def test_any_file_name(tinsmith, tmp_path, dem, name):
    tinsmith("build", dem, "plain.shp")
    (tmp_path / name).mkdir()
    stem = f"{name}/{name}"
    dem.rename(tmp_path / f"{stem}.tif")
    tinsmith("build", f"{stem}.tif", f"{stem}.shp", "--report", f"{stem}.json")
    for suffix in ".shp", ".shx", ".dbf", ".prj":
        assert (tmp_path / (stem + suffix)).read_bytes() == (
            tmp_path / f"plain{suffix}").read_bytes()
    report = json.loads((tmp_path / f"{stem}.json").read_bytes().decode("utf-8"))
    assert report["input"]["path"] == os.fsencode(f"{stem}.tif").decode("utf-8", "replace")


# The command never adopts the locale, so only a host program puts the library to this test.
HOST = """
import ctypes, locale, sys
locale.setlocale(locale.LC_ALL, "")
assert locale.localeconv()["decimal_point"] == ","
library = ctypes.CDLL(sys.argv[1])
library.tin_context_create.restype = ctypes.c_void_p
context = ctypes.c_void_p(library.tin_context_create())
report, text = ctypes.c_void_p(), ctypes.c_char_p()
assert library.tin_run_build(context, sys.argv[2].encode(), b"comma/tin.obj", None, None, None,
                             ctypes.byref(report)) == 0
for kind in "json", "summary":
    assert library.tin_report_render(context, report, kind.encode(), ctypes.byref(text)) == 0
    open("comma/" + kind, "wb").write(text.value)
assert locale.localeconv()["decimal_point"] == ","
"""


def test_a_decimal_comma_locale(tinsmith, tmp_path, build_folder, dem, survey):
    (tmp_path / "comma").mkdir()
    subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", tmp_path / "de_DE"], check=True)
    german = {"LOCPATH": str(tmp_path), "LC_ALL": "de_DE"}
    for source in "dem.tif", "survey.csv":
        subprocess.run([sys.executable, "-c", HOST, build_folder / "libtinsmith.so", source],
                       cwd=tmp_path, env={**os.environ, **german}, check=True)
        summary = tinsmith("build", source, "tin.obj", "--report", "tin.json", "--overwrite").stdout
        expected, found = (json.loads((tmp_path / name).read_text())
                           for name in ("tin.json", "comma/json"))
        assert all(found[key] == expected[key] for key in ("input", "tin", "error"))
        assert (tmp_path / "comma/summary").read_text().split("Output")[0] == (
            summary.split("Output")[0])
        assert (tmp_path / "comma/tin.obj").read_bytes() == (tmp_path / "tin.obj").read_bytes()
        (tmp_path / "comma/tin.obj").unlink()
    report = tinsmith.report("build", dem, "tin.shp", "--max-error", "2.5", env=german)
    assert report["settings"]["max_error"] == 2.5


def test_the_library_exports_its_headers_and_nothing_else(root, build_folder):
    headers = "".join(path.read_text() for path in (root / "include" / "tinsmith").glob("*.h"))
    declared = set(re.findall(r"^TIN_API [^(]*?(\w+)\(", headers, re.MULTILINE))
    symbols = subprocess.run(["nm", "-D", "--defined-only", build_folder / "libtinsmith.so"],
                             capture_output=True, text=True, check=True).stdout
    assert {line.split()[-1] for line in symbols.splitlines()} == declared
