"""Whatever goes wrong gets one line, and leaves the files as they were."""

import resource
import signal
import subprocess

import numpy as np
import pytest
from osgeo import gdal


def snapshot(folder):
    return {path: path.is_dir() or path.read_bytes() for path in folder.rglob("*")}


@pytest.fixture
def dem(write_raster, hills):
    return write_raster(hills())


@pytest.fixture
def refused(tinsmith, tmp_path, dem):
    """Runs a build that must fail, over the outputs of one that did not."""
    tinsmith("build", dem, "tin.shp", "--report", "tin.json")

    def run(source, *options, output="tin.shp", **how):
        before = snapshot(tmp_path)
        line = tinsmith.fails("build", source, output, "--report", "tin.json", "--overwrite",
                              *options, **how)
        assert snapshot(tmp_path) == before
        return line
    return run


@pytest.mark.parametrize("name, content, says", [
    ("empty.tif", b"", "empty"),
    ("letter.dem", b"Dear surveyor,\nthe file follows next week.\n", ""),
    ("noise.tif", bytes(range(256)) * 8, ""),
    ("two.csv", b"x,y,z\n0,0,1\n5,0,2\n", "three"),
    ("same.csv", b"x,y,z\n1,1,1\n1,1,1\n1,1,1\n", "three"),
    ("line.csv", b"x,y,z\n0,0,1\n1,1,2\n2,2,3\n7,7,1\n", "collinear"),
    ("header.csv", b"x,y,z\n", "rows of x, y and z"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_files_without_a_terrain(refused, tmp_path, name, content, says):
    (tmp_path / name).write_bytes(content)
    line = refused(name)
    assert f"{name}: " in line and says in line.split(name, 1)[1]


def test_a_missing_input(refused):
    assert "absent.tif: " in refused("absent.tif")


@pytest.mark.parametrize("option", ["--breaklines", "--clip", "--checkpoints"])
def test_a_missing_second_input(refused, dem, option):
    assert "absent.gpkg: " in refused(dem, option, "absent.gpkg")


def test_truncated_rasters(refused, tmp_path, dem, sample_dem):
    for whole in dem, sample_dem:
        cut = tmp_path / f"cut{whole.suffix}"
        cut.write_bytes(whole.read_bytes()[:whole.stat().st_size // 2])
        assert f"{cut.name}: " in refused(cut)


@pytest.mark.parametrize("heights, says", [
    (np.full((9, 9), -9999.0), "nodata"),
    (np.ones((1, 1)), "three"),
    (np.ones((1, 30)), "collinear"),
    (np.where(np.eye(9), 5.0, -9999.0), "collinear"),
], ids=["all nodata", "one cell", "one row", "one diagonal"])
def test_rasters_without_a_triangle(refused, write_raster, heights, says):
    line = refused(write_raster(heights, "bare.tif", nodata=-9999))
    assert "bare.tif: " in line and says in line


def test_a_colour_image(refused, tmp_path):
    gdal.GetDriverByName("GTiff").Create(str(tmp_path / "photo.tif"), 9, 9, 3).FlushCache()
    line = refused("photo.tif")
    assert "photo.tif: " in line and "--band" in line


def test_unwritable_outputs(refused, tmp_path, dem):
    (tmp_path / "folder.shp").mkdir()
    for output in "absent/tin.shp", "dem.tif/tin.shp", "folder.shp":
        assert output in refused(dem, output=output)
    assert "absent/r.csv" in refused(dem, "--report", "absent/r.csv")


@pytest.mark.parametrize("room, vertices, victim", [(5000, 500, "tin."), (900, 4, "tin.json")])
def test_a_full_disk(refused, dem, room, vertices, victim):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))
    assert victim in refused(dem, "--vertices", vertices, preexec_fn=limit)


def test_too_large_a_shapefile_is_refused_before_it_is_made(tinsmith, write_raster):
    dem = write_raster(np.zeros((2601, 2602), np.int16))
    result = tinsmith.run("build", dem, "tin.shp", "--select", "all", "--progress", "lines")
    assert result.returncode == 1 and "progress select" not in result.stderr
    assert f"{2 * 2600 * 2601} triangles" in result.stderr and ".gpkg" in result.stderr


def test_existing_outputs_need_overwrite(tinsmith, tmp_path, dem):
    for name in "tin.shp", "tin.json":
        (tmp_path / name).write_text("precious")
        before = snapshot(tmp_path)
        line = tinsmith.fails("build", dem, "tin.shp", "--report", "tin.json")
        assert name in line and "--overwrite" in line
        assert snapshot(tmp_path) == before
        (tmp_path / name).unlink()


def test_inputs_are_never_overwritten(tinsmith, tmp_path, dem):
    (tmp_path / "survey.csv").write_text("x,y,z\n500100,4999900,1\n500200,4999900,2\n"
                                         "500100,4999800,3\n")
    (tmp_path / "alias.tif").symlink_to(dem)
    before = snapshot(tmp_path)
    for line in ["build dem.tif dem.tif", "build dem.tif alias.tif",
                 "build survey.csv tin.shp --report ./survey.csv",
                 "build dem.tif tin.shp --checkpoints survey.csv --report survey.csv",
                 "info survey.csv --report survey.csv"]:
        result = tinsmith.run(*line.split(), "--overwrite")
        assert result.returncode in (1, 2) and "input" in result.stderr
        assert snapshot(tmp_path) == before


@pytest.mark.parametrize("number, stage, options", [
    (signal.SIGINT, "select", ["--effort", "high", "--vertices", "20%"]),
    (signal.SIGTERM, "write", ["--select", "all"]),
], ids=["Ctrl-C", "SIGTERM"])
def test_a_signal_ends_the_run(tinsmith, tmp_path, write_raster, hills, number, stage, options):
    dem = write_raster(hills(500, 500))
    (tmp_path / "tin.gpkg").write_text("precious")
    before = snapshot(tmp_path)
    with subprocess.Popen(
            [tinsmith.path, "build", dem, "tin.gpkg", "--overwrite", "--progress", "lines",
             *options], cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True,
            preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)) as process:
        assert any(line.startswith(f"progress {stage}") for line in process.stderr)
        process.send_signal(number)
        rest = process.stderr.read()
        assert process.stdout.read() == ""
    assert process.returncode == -number
    assert rest.endswith("tinsmith: error: cancelled\n") and "progress measure" not in rest
    assert snapshot(tmp_path) == before
