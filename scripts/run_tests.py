"""Runs the C tests through Meson and the others through pytest, and counts every case.

A skipped case is a failure, but for those that need TINSMITH_DATA while it is not set.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass, field
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parent.parent
TAP_CASE = re.compile(r"^(ok|not ok) \d+ (- |# SKIP )(.*)$", re.MULTILINE)
PYTEST_FOUND_NOTHING = 5
SLOW_TESTS = ("tests/project/", "tests/qgis/")


@dataclass
class Tally:
    passed: int = 0
    failed: list = field(default_factory=list)
    left_out: Counter = field(default_factory=Counter)

    def skip(self, group, name, needs_data):
        if needs_data and not os.environ.get("TINSMITH_DATA"):
            self.left_out[group] += 1
        else:
            self.failed.append(f"{group}: {name} (skipped)")


def count_program(tally, record):
    """Counts one C program, from its record in Meson's log."""
    program = record["name"].split(" / ")[-1]
    cases = TAP_CASE.findall(record.get("stdout", ""))
    failed_before = len(tally.failed)
    for verdict, mark, name in cases:
        if "SKIP" in mark:
            tally.skip(program, name, needs_data="real_data" in name)
        elif verdict == "ok":
            tally.passed += 1
        else:
            tally.failed.append(f"{program}: {name}")
    if len(tally.failed) > failed_before:
        return
    if record["returncode"] != 0 or record["result"] == "TIMEOUT":
        tally.failed.append(f"{program} (crashed, leaked or timed out)")
    elif not cases:
        tally.failed.append(f"{program} (ran no case)")


def run_meson(tally, build, pattern):
    listing = subprocess.check_output(["meson", "introspect", "--tests", build])
    names = [test["name"] for test in json.loads(listing) if pattern in test["name"]]
    if not names:
        if not pattern:
            tally.failed.append("Meson (has no test)")
        return
    log = build / "meson-logs" / "testlog.json"
    log.unlink(missing_ok=True)
    subprocess.run(["meson", "test", "-C", build, "--no-rebuild", "--print-errorlogs", *names])
    records = [json.loads(line) for line in log.read_text().splitlines()]
    for record in records:
        count_program(tally, record)
    if len(records) < len(names):
        tally.failed.append("Meson (stopped early)")


def count_junit(tally, report):
    for case in ElementTree.parse(report).iter("testcase"):
        group, name = case.get("classname"), case.get("name")
        skipped = case.find("skipped")
        if case.find("failure") is not None or case.find("error") is not None:
            tally.failed.append(f"{group}: {name}")
        elif skipped is not None:
            tally.skip(group, name, needs_data="TINSMITH_DATA" in skipped.get("message", ""))
        else:
            tally.passed += 1


def pytest(build, *arguments):
    return subprocess.run(
        [sys.executable, "-m", "pytest", "-q", *arguments], cwd=ROOT, stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace",
        env={**os.environ, "TINSMITH_BUILD": str(build)})


def pytest_files(tally, build, pattern):
    """Those with a case that matches, the slowest kinds first."""
    listing = pytest(build, "--collect-only", "-k", pattern)
    if listing.returncode not in ((0, PYTEST_FOUND_NOTHING) if pattern else (0,)):
        print(listing.stdout)
        tally.failed.append(f"pytest (exit status {listing.returncode} while collecting)")
    files = set(re.findall(r"^(tests/\S+\.py)::", listing.stdout, re.MULTILINE))
    return sorted(files, key=lambda file: (not file.startswith(SLOW_TESTS), file))


def count_file(tally, file, status, report):
    failed_before = len(tally.failed)
    if report.exists():
        count_junit(tally, report)
    if (status != 0 or not report.exists()) and len(tally.failed) == failed_before:
        tally.failed.append(f"{file} (exit status {status})")


def run_pytest(tally, build, pattern):
    """Each file has its own process: they share the cores, and QGIS stays out of the others'."""
    def run_file(file, folder):
        report = folder / "junit.xml"
        result = pytest(build, file, "-k", pattern, f"--junitxml={report}", f"--basetemp={folder}")
        return file, result, report

    files = pytest_files(tally, build, pattern)
    scratch = Path(tempfile.mkdtemp(prefix="tinsmith-tests-"))
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        runs = [pool.submit(run_file, file, scratch / str(i)) for i, file in enumerate(files)]
        try:
            for run in as_completed(runs):
                file, result, report = run.result()
                count_file(tally, file, result.returncode, report)
                shown = result.stdout if result.returncode else result.stdout.splitlines()[-1]
                print(f"{file}: {shown}", flush=True)
                if result.returncode == 0:
                    shutil.rmtree(report.parent, ignore_errors=True)
        finally:
            pool.shutdown(cancel_futures=True)
    if not any(scratch.iterdir()):
        scratch.rmdir()


def summarize(tally):
    """Prints the closing lines and returns the exit status."""
    if not tally.passed and not tally.failed:
        tally.failed.append("no test ran")
    if tally.left_out:
        print(f"\nTINSMITH_DATA is not set, so {sum(tally.left_out.values())} cases on real"
              " terrain files were left out:")
        for group, count in sorted(tally.left_out.items()):
            print(f"  {count:4} in {group}")
    for name in tally.failed:
        print(f"FAILED {name}")
    print(f"\n{tally.passed} passed, {len(tally.failed)} failed")
    return 1 if tally.failed else 0


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--c-only", action="store_true")
    parser.add_argument("build", type=lambda name: Path(name).resolve())
    parser.add_argument("pattern", nargs="?", default="")
    arguments = parser.parse_args()

    # Test programs run side by side, and threads that spin would starve each other.
    os.environ.setdefault("OMP_WAIT_POLICY", "passive")
    tally = Tally()
    run_meson(tally, arguments.build, arguments.pattern)
    if not arguments.c_only:
        run_pytest(tally, arguments.build, arguments.pattern)
    return summarize(tally)


if __name__ == "__main__":
    sys.exit(main())
