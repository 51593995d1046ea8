"""Options drawn at random, on small awkward rasters: the TIN is valid and meets its target."""

import json
import random

import numpy as np
import pytest

FRAMES = [
    ("EPSG:32610", (500000, 3, 0, 5000000, 0, -17)),
    ("EPSG:32610", (500000, 8, 6, 5000000, 6, -8)),
    ("EPSG:4326", (-120, 1 / 3600, 0, 45, 0, -1 / 3600)),
]


def draw_heights(draw, smooth):
    heights = draw.choice([smooth, np.round(smooth / 10), smooth - 500, smooth / 1000 + 1 / 3])
    for _ in range(draw.choice([0, 2, 6])):
        row, column = map(draw.randrange, heights.shape)
        heights[row:row + draw.randint(1, 5), column:column + draw.randint(1, 9)] = np.nan
    return heights


def draw_method(draw, keeps_rmse):
    if draw.random() < 0.5:
        return (draw.choice([[], ["--fit-heights"]]) + draw.choice([[], ["--effort", "high"]])
                + draw.choice([[], ["--max-aspect", draw.choice([6, "inf"])]]))
    if keeps_rmse:
        return ["--select", "greedy"]
    return ["--criterion", draw.choice(["abn", "jnd", "wabn", "dlp", "dfp", "plc", "error"]),
            "--objective", draw.choice(["max", "sum"]), "--order", draw.choice([1, 3, "inf"]),
            "--solver", draw.choice(["lop", "lop-inc"])]


@pytest.mark.parametrize("seed", range(18))
def test_mixed_options(tinsmith, tmp_path, write_raster, hills, seed):
    draw = random.Random(seed)
    width, height = draw.randint(20, 70), draw.randint(20, 70)
    heights = draw_heights(draw, hills(width, height, seed).astype(float))
    crs, transform = draw.choice(FRAMES)
    dem = write_raster(heights, crs=crs, transform=transform, unit=draw.choice([None, "ft"]))

    relief = np.nanmax(heights) - np.nanmin(heights)
    target, limit, group, key = [
        ("--max-error", relief * draw.choice([0, 0.01, 0.1]), "error", "max"),
        ("--rmse", relief * 0.02, "error", "rmse"),
        ("--vertices", draw.randint(250, 400), "tin", "vertices"),
    ][seed % 3]
    options = [target, limit, *draw_method(draw, key == "rmse"),
               "--voids", draw.choice(["keep", "bridge"])]
    for option, kind in ("--breaklines", "LineString"), ("--clip", "Polygon"):
        cells = np.array([[draw.uniform(x, x + 0.3) * width, draw.uniform(y, y + 0.3) * height]
                          for x, y in [(0, 0), (0.7, 0), (0.7, 0.7), (0, 0.7)]])
        matrix = np.reshape(transform, (2, 3))
        line = (matrix[:, 0] + cells @ matrix[:, 1:].T).tolist()
        (tmp_path / f"{kind}.geojson").write_text(json.dumps({
            "type": kind, "coordinates": [line + line[:1]] if kind == "Polygon" else line,
            "crs": {"type": "name", "properties": {"name": crs}}}))
        options += draw.choice([[], [option, f"{kind}.geojson"]])

    report = tinsmith.report("build", dem, "tin.shp", *options)
    assert report[group][key] <= limit + 1e-9, options
    checked = tinsmith.report("check", "tin.shp", "--against", dem)
    assert checked["error"] == pytest.approx(report["error"], rel=1e-6, abs=1e-6), options


@pytest.mark.parametrize("options", ["--max-aspect inf", "--criterion error --order inf"])
def test_no_triangle_lies_flat_along_a_draped_line(
        tinsmith, tmp_path, write_raster, hills, options):
    dem = write_raster(np.round(hills() / 10))
    ring = [(500031.7, 4999537.1), (500563.3, 4999571.9), (500522.1, 4999966.7),
            (500077.9, 4999921.3)]
    (tmp_path / "lot.geojson").write_text(json.dumps({
        "type": "Polygon", "coordinates": [ring + ring[:1]],
        "crs": {"type": "name", "properties": {"name": "EPSG:32610"}}}))
    report = tinsmith.report("build", dem, "tin.shp", "--clip", "lot.geojson", "--vertices", 400,
                             *options.split())
    assert report["tin"]["aspect_max"] < 1e6
    tinsmith("check", "tin.shp")
