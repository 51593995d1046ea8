"""The README and the manual are true: their commands run, and their links lead somewhere."""

import json
import re
import shlex
import subprocess

import numpy as np
import pytest


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.M | re.S)


@pytest.fixture
def example_files(tmp_path, root, write_raster, hills):
    """The files that the examples name."""
    (tmp_path / "sample_dems").symlink_to(root / "sample_dems")
    heights = hills()
    write_raster(heights)
    rows, columns = np.mgrid[:50:3, :60:3].reshape(2, -1)
    points = np.c_[500005 + 10 * columns, 4999995 - 10 * rows, heights[rows, columns]]
    np.savetxt(tmp_path / "gps.csv", points, delimiter=",", header="x,y,z", comments="")
    (tmp_path / "survey.txt").write_text(
        "".join(f"{number},{y},{x},{z},GND\n" for number, (x, y, z) in enumerate(points, 1)))
    ring = [(500100, 4999600), (500400, 4999610), (500390, 4999900), (500100, 4999600)]
    kerb = [(500300, 4999650), (500370, 4999800)]
    for name, kind, coordinates in ("lot", "Polygon", [ring]), ("kerbs", "LineString", kerb):
        (tmp_path / f"{name}.geojson").write_text(json.dumps({
            "type": kind, "coordinates": coordinates,
            "crs": {"type": "name", "properties": {"name": "EPSG:32610"}}}))


@pytest.mark.parametrize("page", ["README.md", "docs/usage.md", "docs/reports.md",
                                  "docs/outputs.md", "docs/tools.md", "docs/triangulation.md",
                                  "docs/large-terrains.md", "docs/compare.md", "docs/methods.md"])
def test_the_commands_run(tinsmith, root, example_files, page):
    commands = re.findall(r"^(?:build/)?tinsmith (.*)", "".join(blocks(root / page, "sh")), re.M)
    assert commands
    for command in commands:
        tinsmith(*shlex.split(command, comments=True))


def run_example(page, root, build_folder, folder):
    (source,) = blocks(root / page, "c")
    (folder / "example.c").write_text(source)
    subprocess.run(["cc", "-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Werror", "example.c",
                    f"-I{root}/include", f"-L{build_folder}", f"-Wl,-rpath,{build_folder}",
                    "-ltinsmith"], cwd=folder, check=True)
    return subprocess.run(["./a.out"], cwd=folder, check=True, capture_output=True,
                          text=True).stdout


def test_the_first_c_example_meets_its_target(root, build_folder, tmp_path):
    printed = run_example("README.md", root, build_folder, tmp_path)
    assert 0.4 < float(re.search(r"max error (\S+) m", printed)[1]) <= 0.5


def test_the_second_c_example_flips_the_diagonal(root, build_folder, tmp_path):
    printed = run_example("docs/api.md", root, build_folder, tmp_path)
    triangles = sorted(sorted(map(int, line.split())) for line in printed.splitlines())
    assert triangles == [[2, 30, 31], [30, 31, 70]]
    assert (tmp_path / "tin.ply").exists()


def test_links_lead_somewhere_and_the_readme_lists_every_page(root):
    pages = sorted((root / "docs").glob("*.md"))
    for page in root / "README.md", *pages:
        for target, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", page.read_text()):
            linked = page.parent / target if target else page
            assert linked.exists(), f"{page.name}: {target}"
            if anchor:
                titles = re.findall(r"^#+ (.*)", linked.read_text(), re.M)
                assert anchor in (re.sub(r"[^\w -]", "", title).lower().replace(" ", "-")
                                  for title in titles), f"{page.name}: {target}#{anchor}"
    readme = (root / "README.md").read_text()
    assert [page.name for page in pages if f"(docs/{page.name})" not in readme] == []
