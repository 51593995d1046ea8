"""A full disk or a signal, seen from outside. tests/unit/write tries every moment of each."""

import resource
import signal
import subprocess

import numpy as np
import pytest
from meshes import scattered, write_ply


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("arguments", [
    ["convert", "in.ply", "out.shp", "--layers", "triangles,vertices,edges"],
    ["convert", "in.ply", "out.ply", "--report", "out.html"],
    ["sample", "in.ply", "in.csv", "out.shp"],
    ["sample", "in.ply", "in.csv", "out.csv"],
    ["voronoi", "in.csv", "out.fgb"],
])
def test_one_byte_too_little_for_the_largest_file_leaves_all_the_old_ones(
        tinsmith, tmp_path, arguments):
    def write_inputs(count):
        mesh = scattered(count)
        write_ply(tmp_path / "in.ply", mesh)
        np.savetxt(tmp_path / "in.csv", mesh.points, delimiter=",", header="x,y,z", comments="")

    write_inputs(90)
    tinsmith(*arguments)
    room = max(path.stat().st_size for path in tmp_path.glob("out*")) - 1
    write_inputs(30)
    tinsmith(*arguments, "--overwrite")
    write_inputs(90)
    before = contents(tmp_path)
    line = tinsmith.fails(*arguments, "--overwrite", preexec_fn=lambda: resource.setrlimit(
        resource.RLIMIT_FSIZE, (room, room)))
    assert "error: out" in line and "cannot write" in line
    assert contents(tmp_path) == before


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_a_signal_while_writing_leaves_the_old_file(
        tinsmith, tmp_path, hills, write_raster, number):
    dem = write_raster(hills(500, 500))
    (tmp_path / "tin.geojson").write_text("the previous result")
    before = contents(tmp_path)
    # Half a million triangles of GeoJSON leave seconds for the signal to arrive.
    command = [tinsmith.path, "build", dem, "tin.geojson", "--select", "all", "--overwrite",
               "--progress", "lines"]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True,
                          preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as run:
        assert any(line.startswith("progress write") for line in run.stderr)
        run.send_signal(number)
        assert run.wait() == -number
    left = contents(tmp_path)
    assert before.items() <= left.items()
    assert len(left) == len(before) + (number == signal.SIGKILL)

    tinsmith("build", dem, "tin.geojson", "--select", "vip", "--vertices", 200, "--overwrite")
    assert contents(tmp_path).keys() == before.keys()


def test_a_shapefile_without_a_crs_does_not_inherit_the_old_prj(tinsmith, tmp_path):
    write_ply(tmp_path / "in.ply", scattered())
    tinsmith("convert", "in.ply", "tin.shp")
    assert "use --overwrite" in tinsmith.fails("convert", "in.ply", "tin.shp")
    tinsmith("convert", "in.ply", "tin.shp", "--crs", "none", "--overwrite")
    assert contents(tmp_path).keys() == {"in.ply", "tin.shp", "tin.shx", "tin.dbf"}
