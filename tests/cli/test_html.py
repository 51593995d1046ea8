"""The HTML reports, as headless Chromium shows them."""

import base64
import csv
import io
import json
import os
import shutil
import subprocess
from dataclasses import dataclass
from html.parser import HTMLParser

import numpy as np
import pytest
from PIL import Image

AWKWARD_NAME = "<b>é & \"co\" <img src=x onerror='document.title=1'>.tif"
TOO_LOW, TOO_HIGH, CLOSE_UP_SQUARE = (16, 70, 140), (150, 20, 24), (230, 159, 0)
FIRST_SOLVER, SECOND_SOLVER = (0, 114, 178), (230, 159, 0)


@dataclass
class Element:
    tag: str
    attributes: dict
    text: str = ""  # up to the next tag that opens


class Page(HTMLParser):
    """The document that the browser built, and its screenshot."""

    def __init__(self, document, screenshot):
        super().__init__()
        self.elements = []
        self.screenshot = screenshot
        self.feed(document)

    def handle_starttag(self, tag, attributes):
        self.elements.append(Element(tag, dict(attributes)))

    def handle_data(self, text):
        if self.elements:
            self.elements[-1].text += text

    def texts(self, *tags):
        return [element.text.strip() for element in self.elements if element.tag in tags]

    @property
    def figures(self):
        """(title, pixels) of each."""
        return [(element.attributes["alt"],
                 pixels(io.BytesIO(base64.b64decode(element.attributes["src"].split(",")[1]))))
                for element in self.elements if element.tag == "img"]


def pixels(file):
    return np.asarray(Image.open(file).convert("RGB"), dtype=np.int16)


def where(image, colour, within=12):
    """The rows and columns of the pixels near a colour."""
    return np.nonzero(np.abs(image - colour).max(axis=2) <= within)


@pytest.fixture
def browse(tmp_path):
    def open_page(name):
        chromium = os.environ.get("CHROMIUM") or shutil.which("chromium")
        assert chromium, "put chromium on PATH, or its path in CHROMIUM"
        screenshot = tmp_path / "screenshot.png"
        result = subprocess.run(
            [chromium, "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
             "--disable-background-networking", "--disable-component-update", "--disable-sync",
             *(["--no-sandbox"] if os.geteuid() == 0 else []), "--enable-logging=stderr",
             f"--user-data-dir={tmp_path / 'profile'}", "--window-size=1280,1800",
             f"--screenshot={screenshot}", "--dump-dom", (tmp_path / name).as_uri()],
            stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", timeout=300)
        assert result.returncode == 0, result.stderr
        assert ":CONSOLE" not in result.stderr
        page = Page(result.stdout, pixels(screenshot))
        for element in page.elements:
            assert element.tag not in ("script", "link", "iframe")
            assert set(element.attributes).isdisjoint(("href", "onerror"))
            assert element.attributes.get("src", "data:").startswith("data:")
        return page
    return open_page


def test_build_page_shows_the_figures_and_the_settings(tinsmith, sample_dem, browse):
    report = tinsmith.report("build", sample_dem, "tin.ply", "--criterion", "abn",
                             "--report", "tin.html")
    page = browse("tin.html")
    assert [title for title, _ in page.figures] == [
        "Mesh", "Error map", "Close-up", "Error histogram"]
    for colour in (TOO_LOW, TOO_HIGH, CLOSE_UP_SQUARE):
        assert len(where(page.screenshot, colour)[0]) > 100

    vertices, _, rmse, *_ = page.texts("b")
    assert vertices == f"{report['tin']['vertices']:,}"
    assert float(rmse.removesuffix(" m")) == pytest.approx(report["error"]["rmse"], rel=1e-3)
    assert f"{report['error']['max']:.3g} m" in page.texts("figcaption")[1]
    cells = page.texts("th", "td")
    assert ("Criterion", "abn") in zip(cells, cells[1:])


@pytest.mark.parametrize("transform, turn", [
    ((500000, 10, 0, 5000000, 0, -10), lambda heights: heights),
    ((500000, 10, 0, 4999400, 0, 10), np.flipud),
    ((500000, 0, 10, 5000000, -10, 0), np.transpose),
], ids=["north-up", "south-up", "transposed"])
def test_error_map_is_north_up_with_the_right_sign(tinsmith, write_raster, browse, transform, turn):
    tinsmith("build", write_raster(np.zeros((60, 60)), "flat.tif"), "flat.ply", "--max-error", 0)
    heights = np.zeros((60, 60))
    heights[5:10, 5:10] = 10     # a knoll in the north-west
    heights[50:55, 50:55] = -10  # a pit in the south-east
    dem = write_raster(turn(heights), transform=transform)
    tinsmith("check", "flat.ply", "--against", dem, "--report", "check.html")

    figure = dict(browse("check.html").figures)["Error map"]
    above_legend = figure[:-220]
    for colour, share in ((TOO_LOW, 7.5 / 60), (TOO_HIGH, 52.5 / 60)):
        rows, columns = where(above_legend, colour)
        assert rows.mean() / len(above_legend) == pytest.approx(share, abs=0.04)
        assert (columns.mean() < figure.shape[1] / 2) == (share < 0.5)


def test_a_check_gives_its_errors_in_the_dems_unit(tinsmith, write_raster, hills, browse):
    tinsmith("build", write_raster(hills() * 0.3048, "metres.tif"), "tin.ply")
    report = tinsmith.report("check", "tin.ply", "--against", write_raster(hills(), unit="ft"),
                             "--report", "check.html")
    page = browse("check.html")
    assert f"{report['error']['rmse']:.5g} ft" in page.texts("td")
    assert f"{report['error']['max']:.3g} ft" in page.texts("figcaption")[1]


def test_hillshade_is_lit_from_the_north_west(tinsmith, write_raster, browse):
    y, x = np.mgrid[-30:31, -30:31]
    tinsmith("build", write_raster(500 - 5 * np.hypot(x, y)), "cone.ply", "--vertices", 40,
             "--report", "cone.html")
    figure = dict(browse("cone.html").figures)["Mesh"]
    north_west, south_east = figure[150:350, 300:500], figure[600:800, 800:1000]
    assert np.median(north_west) > np.median(south_east) + 60


def test_thinned_points_get_an_error_map(tinsmith, tmp_path, hills, browse):
    heights = hills()
    (tmp_path / "points.csv").write_text("x,y,z\n" + "".join(
        f"{10 * column},{10 * row},{z}\n" for (row, column), z in np.ndenumerate(heights)))
    report = tinsmith.report("build", "points.csv", "tin.ply", "--vertices", 200,
                             "--report", "tin.html")
    page = browse("tin.html")
    assert [title for title, _ in page.figures] == ["Mesh", "Error map", "Error histogram"]
    assert f"{report['error']['max']:.3g} m" in page.texts("figcaption")[1]


def test_a_million_triangles_of_noise_stay_under_5_mb(tinsmith, tmp_path, write_raster, browse):
    dem = write_raster(np.random.default_rng(1).normal(500, 5, (900, 720)).astype(np.float32))
    report = tinsmith.report("build", dem, "tin.ply", "--select", "vip", "--vertices", 510000,
                             "--report", "tin.html")
    assert report["tin"]["triangles"] > 1000000
    assert (tmp_path / "tin.html").stat().st_size < 5e6
    assert len(browse("tin.html").figures) == 4


def test_a_file_name_stays_text_in_the_build_page(tinsmith, write_raster, hills, browse):
    write_raster(hills(), AWKWARD_NAME, crs=None)
    tinsmith("build", AWKWARD_NAME, "tin.ply", "--report", "tin.html")
    page = browse("tin.html")
    assert page.texts("title") == [AWKWARD_NAME]
    assert AWKWARD_NAME in page.texts("td")


def test_compare_page_plots_and_tabulates_every_result(tinsmith, tmp_path, write_raster, hills,
                                                       browse):
    write_raster(hills(200, 160), AWKWARD_NAME)
    tinsmith("compare", AWKWARD_NAME, "--out", "study")
    page = browse("study/report.html")

    assert [title for title, _ in page.figures] == ["Worst ABN", "Worst JND", "Worst WABN"] * 2
    for colour in (FIRST_SOLVER, SECOND_SOLVER):
        assert all(len(where(figure, colour)[0]) > 200 for _, figure in page.figures)
        # The browser blends such thin marks with the white around them.
        assert len(where(page.screenshot[:, 100:], colour, within=80)[0]) > 200
    assert [heading.split(": ")[0] for heading in page.texts("h2")[:2]] == [AWKWARD_NAME] * 2
    findings = json.loads((tmp_path / "study" / "results.json").read_text())["findings"]
    assert findings and set(findings) <= set(page.texts("li"))

    cells = page.texts("td")
    shown = {tuple(cells[i:i + 6]) for i in range(len(cells))}
    with open(tmp_path / "study" / "results.csv", encoding="utf-8-sig") as file:
        results = list(csv.DictReader(file))
    assert len(results) == 276
    for row in results:
        numbers = (f"{float(row[key]):.5g}" for key in ("rmse", "checkpoint_rmse", "value"))
        assert (row["max_order"].replace("inf", "∞"), row["solver"], f"{int(row['final_order']):,}",
                *numbers) in shown


@pytest.mark.parametrize("budgets, is_whole", [("101-120:1", True), ("101-200:1", False)])
def test_a_wide_comparison_stays_under_5_mb(tinsmith, tmp_path, write_raster, hills, budgets,
                                            is_whole):
    report = tinsmith.report("compare", write_raster(hills()), "--out", "study", "--vertices",
                             budgets, "--order", "0-5,inf")
    path = tmp_path / "study" / "report.html"
    assert path.stat().st_size < 5e6
    page = Page(path.read_text(encoding="utf-8"), None)
    rows_a_chart = len(report["results"]) // len(report["ranking"])
    missing = len(report["results"]) - rows_a_chart * len(page.figures)
    assert len(page.figures) >= 60
    assert (missing == 0) == is_whole == ("Not shown" not in page.texts("h3"))
    assert is_whole or f"The last {missing:,} rows" in page.texts("p")[-1]
    assert "Settings" in page.texts("h2")
