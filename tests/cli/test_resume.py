"""The work folder, shards and MPI. All must give the bytes that one unbroken process gives."""

import json
import os
import shutil
import signal
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

TILES = 64
JOB = ("build", "dem.tif", "tin.ply", "--overwrite", "--tile", "32")
QUICK = ("--max-error", "1", "--select", "greedy")
REFINED = ("--max-error", "2", "--threads", "1")
TARGETS = [QUICK, ("--vertices", "2000"), ("--rmse", "0.5", "--select", "greedy"),
           ("--criterion", "abn"), (*QUICK, "--vertices", "9000", "--rmse", "0.3")]


@pytest.fixture(autouse=True)
def heights(write_raster, hills):
    heights = hills(257, 257)
    write_raster(heights)
    return heights


@pytest.fixture
def take_output(tmp_path):
    def take():
        data = (tmp_path / "tin.ply").read_bytes()
        (tmp_path / "tin.ply").unlink()
        return data
    return take


@pytest.fixture
def unbroken(tinsmith, take_output):
    """The output and the report of a plain run."""
    def run(*options):
        report = tinsmith.report(*JOB, *options)
        return take_output(), report
    return run


def finished_tiles(folder):
    return {path.name: path.stat().st_ino for path in folder.glob("mesh-*.tile") if path.is_file()}


@contextmanager
def held_halfway(folder):
    """Pipes in place of the fifth row's tiles hold up whoever looks for those, until a signal.
    Gives a function that waits for a process to get there."""
    def wait(process):
        while len(finished_tiles(folder)) < TILES / 2:
            assert process.poll() is None, process.stderr.read()
            time.sleep(0.01)

    folder.mkdir()
    pipes = [folder / f"mesh-{column}-4.tile" for column in range(8)]
    for pipe in pipes:
        os.mkfifo(pipe)
    yield wait
    for pipe in pipes:
        pipe.unlink(missing_ok=True)


def without(report, *groups):
    return {key: value for key, value in report.items() if key not in groups}


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGINT])
@pytest.mark.parametrize("work", ["tiles", None])
def test_an_interrupted_run_resumes(tinsmith, tmp_path, unbroken, take_output, number, work):
    expected, expected_report = unbroken(*REFINED)
    folder = tmp_path / (work or ".tin.ply.tiles")
    command = (*JOB, *REFINED, *(("--work", work) if work else ()))
    with held_halfway(folder) as wait, subprocess.Popen(
            [tinsmith.path, *command], cwd=tmp_path, stderr=subprocess.PIPE,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as run:
        wait(run)
        # Again, in case the first comes just before the pipe is opened.
        while run.poll() is None:
            run.send_signal(number)
            time.sleep(0.1)
    assert run.returncode == -number and not (tmp_path / "tin.ply").exists()
    done = finished_tiles(folder)
    assert len(done) == TILES / 2 if work or number == signal.SIGKILL else not folder.exists()

    if work:
        (folder / "mesh-0-4.tile.0123.part").write_bytes(b"TINT")
    report = tinsmith.report(*command)
    assert take_output() == expected
    assert (report["tiles"]["reused"], report["tiles"]["made"]) == (len(done), TILES - len(done))
    assert without(report, "tiles", "seconds") == without(expected_report, "tiles", "seconds")
    if work:
        assert done.items() <= finished_tiles(folder).items() and not list(folder.glob("*.part"))
    else:
        assert not folder.exists()


def test_damaged_tiles_are_made_again(tinsmith, tmp_path, unbroken, take_output):
    options = ("--vertices", 2000, "--work", "tiles/")
    expected = unbroken(*options)[0]
    damages = [
        lambda data: b"", lambda data: data[:20], lambda data: data[:-1], lambda data: data + b"\0",
        lambda data: data[:8] + b"\2" + data[9:],  # a later version
        lambda data: data[:40] + bytes([data[40] ^ 1]) + data[41:],
        lambda data: (tmp_path / "tiles" / "mesh-7-7.tile").read_bytes()]
    for column, damage in enumerate(damages):
        for path in (tmp_path / "tiles").glob(f"*-{column}-2.tile"):
            path.write_bytes(damage(path.read_bytes()))
    report = tinsmith.report(*JOB, *options)
    assert take_output() == expected
    assert report["tiles"]["made"] == report["tiles"]["replaced"] == len(damages)
    assert "made again" in report["warnings"][0]


def test_stale_tiles_are_made_again(tinsmith, tmp_path, unbroken, take_output, heights,
                                    write_raster):
    def resume(*options):
        expected = unbroken(*options)[0]
        output, report = unbroken(*options, "--work", "tiles")
        assert output == expected
        return report["tiles"]["made"]

    assert resume(*QUICK) == TILES
    dem = write_raster(heights)
    assert resume(*QUICK) == 0
    # One cell, in a file of the same size and date.
    facts = dem.stat()
    heights[80, 80] += 9
    os.utime(write_raster(heights), ns=(facts.st_atime_ns, facts.st_mtime_ns))
    assert resume(*QUICK) == 9
    assert resume(*QUICK, "--criterion", "abn") == TILES
    for east in 500900, 500901:
        (tmp_path / "line.csv").write_text(f'id,WKT\n1,"LINESTRING(500100 4999100,{east} 4999000)"')
        assert resume(*QUICK, "--breaklines", "line.csv") == TILES


def test_warnings_about_the_input_survive_a_resume(tinsmith, heights, write_raster):
    heights[5, 5] = heights[200, 200] = -9999
    write_raster(heights)
    reports = [tinsmith.report(*JOB, *QUICK, "--work", "tiles") for _ in range(2)]
    (warning,) = reports[0]["warnings"]
    assert warning.startswith("dem.tif: cells of -9999") and reports[1]["warnings"] == [warning]
    confirmed = tinsmith.report(*JOB, *QUICK, "--work", "tiles", "--nodata", -9999)
    assert (confirmed["warnings"], confirmed["tiles"]["made"]) == ([], 0)


def test_progress_runs_through_each_stage(tinsmith):
    lines = tinsmith(*JOB, "--vertices", 2000, "--progress", "lines").stderr.splitlines()
    steps = [line.split()[1:] for line in lines]
    stages = list(dict.fromkeys(stage for stage, _ in steps))
    assert stages == ["survey", "share", "select", "write"]
    fractions = [float(fraction) for stage, fraction in steps if stage == "select"]
    assert fractions == sorted(fractions) and len(fractions) > 10 and fractions[-1] == 1


# ---- Shards ----

@pytest.mark.parametrize("target", TARGETS, ids=" ".join)
def test_shards_give_the_same_mesh(tinsmith, tmp_path, unbroken, take_output, target):
    expected = unbroken(*target)[0]
    command = [tinsmith.path, *JOB, *target, "--work", "tiles", "--json", "--shard"]
    shards = [subprocess.Popen([*command, f"{shard}/3"], cwd=tmp_path, stdout=subprocess.PIPE)
              for shard in (1, 2, 3)]
    made = [json.loads(shard.communicate()[0])["tiles"]["made"] for shard in shards]
    assert made == [22, 21, 21] and not (tmp_path / "tin.ply").exists()
    assert tinsmith.report(*JOB, *target, "--work", "tiles")["tiles"]["made"] == 0
    assert take_output() == expected


def test_the_last_run_makes_up_for_lost_shards(tinsmith, unbroken, take_output):
    target = ("--vertices", 2000, "--select", "greedy")
    expected = unbroken(*target)[0]
    for shard, made in ("0/4", 16), ("4/4", 0), ("2/4", 16), ("99/100", 0):
        assert tinsmith.report(*JOB, *target, "--work", "tiles",
                               "--shard", shard)["tiles"]["made"] == made
    assert tinsmith.report(*JOB, *target, "--work", "tiles")["tiles"]["made"] == 32
    assert take_output() == expected


@pytest.mark.parametrize("target", TARGETS[:2], ids=" ".join)
def test_shards_replace_the_tiles_of_another_raster(tinsmith, unbroken, take_output, heights,
                                                    write_raster, target):
    unbroken(*target, "--work", "tiles")
    write_raster(heights[::-1])
    expected = unbroken(*target)[0]
    for shard in "1/2", "2/2":
        tinsmith(*JOB, *target, "--work", "tiles", "--shard", shard)
    assert tinsmith.report(*JOB, *target, "--work", "tiles")["tiles"]["made"] == 0
    assert take_output() == expected


def test_a_shard_finds_an_edit_in_the_tile_of_another(tinsmith, tmp_path, unbroken, take_output,
                                                      heights, write_raster):
    target = ("--vertices", 2000, "--select", "greedy")
    unbroken(*target, "--work", "tiles")
    (tmp_path / "tiles" / "trial-1-0.tile").unlink()
    heights[240, 48] += 9  # in that tile, which is the second shard's
    write_raster(heights)
    expected = unbroken(*target)[0]
    for shard in "1/2", "2/2":
        tinsmith(*JOB, *target, "--work", "tiles", "--shard", shard)
    assert tinsmith.report(*JOB, *target, "--work", "tiles")["tiles"]["made"] == 0
    assert take_output() == expected


def test_the_manuals_slurm_script_works(tinsmith, root, tmp_path):
    """Without Slurm, which only sets the variable."""
    page = (root / "docs" / "large-terrains.md").read_text()
    script = "#!/bin/bash" + page.split("#!/bin/bash")[1].split("```")[0]
    script = script.replace("/scratch/state", "tiles").replace("state.vrt", "dem.tif")
    for task, has_output in ({"SLURM_ARRAY_TASK_ID": "1"}, False), ({}, True):
        subprocess.run(["bash", "-c", script.replace("0.3m", "9m")], cwd=tmp_path, check=True,
                       env={"PATH": f"{tinsmith.path.parent}:{os.environ['PATH']}", **task})
        assert (tmp_path / "state.fgb").exists() == has_output


# ---- MPI ----

@pytest.fixture
def mpirun(root, build_folder, tmp_path):
    """Starts ranks. The process is mpirun's."""
    program = build_folder / "src" / "mpi" / "tinsmith-mpi"
    assert program.exists() and shutil.which("mpirun"), "install Open MPI, and build again"

    def start(ranks, *arguments):
        # After a colon, mpirun takes another program, for further ranks.
        words = [program if word == "PROGRAM" else word for word in ("PROGRAM", *arguments)]
        return subprocess.Popen(
            [root / "scripts" / "local_mpirun.sh", "-n", str(ranks), *words], cwd=tmp_path,
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
    return start


def finish(process):
    try:
        stdout, stderr = process.communicate(timeout=300)
    finally:
        process.terminate()
    return process.returncode, stdout, stderr


@pytest.mark.parametrize("ranks, target", [(2, TARGETS[0]), (4, TARGETS[1]), (2, TARGETS[3]),
                                           (4, (*TARGETS[4], "--threads", "2"))])
def test_ranks_give_the_same_mesh_and_one_report(mpirun, tmp_path, unbroken, take_output, ranks,
                                                 target):
    expected, expected_report = unbroken(*target)
    code, stdout, stderr = finish(mpirun(ranks, *JOB, *target, "--json"))
    assert code == 0, stderr
    assert take_output() == expected
    assert without(json.loads(stdout), "seconds") == without(expected_report, "seconds")
    assert [path.name for path in tmp_path.iterdir()] == ["dem.tif"]


def test_a_killed_rank_is_followed_by_a_resume(mpirun, tmp_path, unbroken, take_output):
    expected = unbroken(*REFINED)[0]
    command = (*JOB, *REFINED, "--work", "tiles", "--json")
    with held_halfway(tmp_path / "tiles") as wait:
        job = mpirun(4, *command)
        wait(job)
        ranks = Path(f"/proc/{job.pid}/task/{job.pid}/children").read_text().split()
        os.kill(int(ranks[2]), signal.SIGKILL)
        assert finish(job)[0] != 0 and len(ranks) == 4 and not (tmp_path / "tin.ply").exists()
    done = finished_tiles(tmp_path / "tiles")
    assert len(done) == TILES / 2

    code, stdout, stderr = finish(mpirun(2, *command))
    assert code == 0, stderr
    assert take_output() == expected and json.loads(stdout)["tiles"]["reused"] == len(done)


@pytest.mark.parametrize("arguments, status, words", [
    (("info", "dem.tif"), 2, "usage:"),
    ((*JOB, "--tiel", "9"), 2, "did you mean"),
    (("build", "none.tif", "tin.ply"), 1, "none.tif"),
    (("build", "dem.tif", "dem.tif", "--overwrite"), 1, "dem.tif"),  # only rank 0 sees this
    ((*JOB, ":", "-n", "1", "PROGRAM", "build", "none.tif", "tin.ply"), 1, "none.tif"),
    ((*JOB, ":", "-n", "1", "PROGRAM", *JOB, *QUICK), 1, "processes differ")])
def test_a_failure_ends_all_ranks_with_one_line(mpirun, tmp_path, arguments, status, words):
    code, _, stderr = finish(mpirun(2, *arguments))
    (line,) = [line for line in stderr.splitlines() if line.startswith("tinsmith")]
    assert code == status and words in line
    assert [path.name for path in tmp_path.iterdir()] == ["dem.tif"]
