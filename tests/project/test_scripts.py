"""The checks that guard the project must themselves be able to fail."""

import importlib
import os
import shutil
import subprocess

import pytest


@pytest.fixture
def script(root, monkeypatch):
    monkeypatch.syspath_prepend(root / "scripts")
    monkeypatch.syspath_prepend(root / "tests" / "bench")
    return importlib.import_module


@pytest.mark.parametrize("path, header, allowed", [
    ("src/mesh/a.c", '"geom/point.h"', True),
    ("src/mesh/a.c", '"mesh/mesh.h"', True),
    ("src/mesh/a.c", "<sys/types.h>", True),
    ("src/mesh/a.c", '"delaunay/order.h"', False),
    ("src/mesh/a.c", '"../select/vip.h"', False),
    ("src/pipeline/a.c", '"cli/cli.h"', False),
    ("src/io/read/a.c", "<gdal.h>", True),
    ("src/report/a.c", "<gdal.h>", False),
    ("src/geom/a.h", "<proj.h>", False),
    ("src/select/a.c", "<omp.h>", False),
    ("src/select/a.c", '"two_sat.h"', False),
    ("src/report/a.c", "<expat.h>", False),
    ("src/io/read/a.c", "<json.h>", False),
    ("src/io/read/a.c", "<zlib.h>", False),
    ("src/pipeline/a.c", "<mpi.h>", False),
    ("src/mpi/a.c", "<mpi.h>", True),
    ("src/cli/a.c", '"tinsmith/tinsmith.h"', True),
    ("src/cli/a.c", '"base/memory.h"', False),
    ("include/tinsmith/a.h", '"base/context.h"', False),
    ("src/unlisted/a.c", "<stdio.h>", False),
])
def test_layering(script, path, header, allowed):
    assert (script("layering").check(path, f"#include {header}\n") == []) == allowed


@pytest.mark.parametrize("output, status, passed, failed", [
    ("1..2\nok 1 - a\nok 2 - b\n# ok - tests\n", 0, 2, 0),
    ("1..2\nok 1 - a\nnot ok 2 - b\n", 1, 1, 1),
    ("1..2\nok 1 - a\n", -11, 1, 1),
    ("1..1\nok 1 - a\n", 23, 1, 1),
    ("1..2\nok 1 - a\nnot ok 2 # SKIP b\n", 0, 1, 1),
    ("[  PASSED  ] 2 test(s).\n", 0, 0, 1),
], ids=["good", "failed", "crashed", "leaked", "skipped", "silent"])
def test_counting_a_c_program(script, output, status, passed, failed):
    runner = script("run_tests")
    tally = runner.Tally()
    runner.count_program(tally, {"name": "x", "stdout": output, "returncode": status, "result": ""})
    assert (tally.passed, len(tally.failed)) == (passed, failed)


@pytest.mark.parametrize("folder, closing", [("", "1 passed, 2 failed"),
                                             ("somewhere", "1 passed, 3 failed")])
def test_only_missing_data_excuses_a_skip(script, tmp_path, monkeypatch, capsys, folder, closing):
    (tmp_path / "junit.xml").write_text("""<testsuite>
        <testcase classname="a" name="good"/>
        <testcase classname="a" name="broken"><error/></testcase>
        <testcase classname="a" name="lazy"><skipped message="later"/></testcase>
        <testcase classname="a" name="real"><skipped message="needs TINSMITH_DATA"/></testcase>
        </testsuite>""")
    monkeypatch.setenv("TINSMITH_DATA", folder)
    runner = script("run_tests")
    tally = runner.Tally()
    runner.count_junit(tally, tmp_path / "junit.xml")
    assert runner.summarize(tally) == 1
    printed = capsys.readouterr().out
    assert printed.splitlines()[-1] == closing
    assert ("were left out" in printed) == (not folder)


@pytest.mark.parametrize("status, report, failed", [(0, True, 0), (-11, True, 1), (0, False, 1)],
                         ids=["good", "crashed at exit", "left early"])
def test_counting_a_python_file(script, tmp_path, status, report, failed):
    if report:
        (tmp_path / "junit.xml").write_text('<testsuite><testcase name="a"/></testsuite>')
    runner = script("run_tests")
    tally = runner.Tally()
    runner.count_file(tally, "test_a.py", status, tmp_path / "junit.xml")
    assert len(tally.failed) == failed


def test_an_empty_run_fails(script, capsys):
    runner = script("run_tests")
    assert runner.summarize(runner.Tally()) == 1
    assert capsys.readouterr().out.endswith("0 passed, 1 failed\n")


def test_benchmark_rows_judge_the_ratio(script, tmp_path, capsys):
    bench = script("harness").Bench(tmp_path)
    bench.row("faster", 3, "s", peer=("peer", 4), at_most=1)
    bench.row("slower", 0.5, "s", peer=("peer", 0.4), at_most=1)
    bench.row("alone", 1.5, at_least=1.7)
    bench.row("no target", 1)
    assert bench.verdicts == [True, False, False]
    assert capsys.readouterr().out.splitlines()[1].split()[-4:] == ["1.25", "<=", "1", "MISSED"]


@pytest.fixture
def require(root, tmp_path):
    """Calls require() on a pretended machine whose PATH holds only the given shell functions."""
    def call(packages, **commands):
        for name, body in commands.items():
            path = tmp_path / name.replace("_", "-")
            path.write_text(f"#!/bin/sh\n{body}\n")
            path.chmod(0o755)
        os.symlink(shutil.which("env"), tmp_path / "env")
        return subprocess.run(
            [shutil.which("bash"), "-euc", f"source scripts/packages.sh; require {packages}"],
            cwd=root, env={"PATH": str(tmp_path)}, text=True, capture_output=True)
    return call


DEBIAN = {
    "apt_get": 'echo "apt-get $*"',
    "dpkg_query": 'case $4 in have) echo installed;; removed) echo config-files;; *) exit 1;; esac',
}


def test_only_missing_packages_are_installed(require):
    result = require("have lack removed tool:id other:absent", id="echo 0", **DEBIAN)
    assert result.stdout.splitlines()[-1].endswith("--no-install-recommends lack removed other")


def test_a_complete_machine_is_left_alone(require):
    result = require("have", id="echo 1000", **DEBIAN)
    assert (result.returncode, result.stdout, result.stderr) == (0, "", "")


def test_others_than_root_go_through_sudo(require):
    result = require("lack", id="echo 1000", sudo='echo "sudo $*"', **DEBIAN)
    assert [line.split()[0] for line in result.stdout.splitlines()] == ["sudo", "sudo"]


def test_without_sudo_the_command_is_shown(require):
    result = require("lack", id="echo 1000", **DEBIAN)
    assert result.returncode == 1 and "apt-get install lack" in result.stderr


def test_other_systems_get_the_list(require):
    result = require("one two:command")
    assert result.returncode == 0 and result.stderr.endswith(": one two\n")
