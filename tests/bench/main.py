"""Runs the sections named, or all.

A section is a file in sections/ with a function run(bench); its docstring's first line is its
title. A missed target is reported, not an error: timings depend on the machine and its load.
"""

import importlib
import os
import platform
import re
import sys
import tempfile
from pathlib import Path

from harness import BUILD, COLUMNS, HERE, Bench, NotRun


def machine():
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text() if cpuinfo.exists() else "")
    return (f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores,"
            f" load {os.getloadavg()[0]:.1f}")


def run_section(name):
    """Returns whether each target was met."""
    section = importlib.import_module(f"sections.{name}")
    print(f"\n{name}: {section.__doc__.strip().splitlines()[0]}")
    print(COLUMNS.format("", "Tinsmith", "peer", "ratio", "target", "").rstrip(), flush=True)
    # Under build/, so that output goes to a real disk even where /tmp is held in memory.
    with tempfile.TemporaryDirectory(prefix="bench-", dir=BUILD) as scratch:
        bench = Bench(Path(scratch))
        try:
            section.run(bench)
        except NotRun as reason:
            bench.note(f"Left out: {reason}.")
    return bench.verdicts


def main(names):
    known = sorted(path.stem for path in (HERE / "sections").glob("*.py"))
    for name in names:
        if name not in known:
            sys.exit(f"bench: no section '{name}'; there are: {', '.join(known)}")
    print(machine())
    verdicts = [verdict for name in names or known for verdict in run_section(name)]
    print(f"\n{sum(verdicts)} of {len(verdicts)} targets met")


if __name__ == "__main__":
    main(sys.argv[1:])
