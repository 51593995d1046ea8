"""What a benchmark section is given: ways to run and measure programs, and to print rows."""

import json
import os
import shlex
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
BUILD = ROOT / "build"
COLUMNS = "  {:<54} {:>12}  {:>22}  {:>6}  {:>10}  {}"


class NotRun(Exception):
    """A section lacks something it cannot install. The message says what."""


@dataclass
class Run:
    stdout: str
    seconds: float  # wall time
    peak_bytes: int  # resident

    @property
    def json(self):
        return json.loads(self.stdout)


def quantity(value, unit=""):
    digits = f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.3g}"
    return f"{digits} {unit}".strip()


class Bench:
    def __init__(self, scratch):
        self.scratch = scratch  # an empty folder, where commands run; removed after the section
        self.verdicts = []
        self._built = set()

    def run(self, *command, env=None):
        """Runs any command, which must succeed. `env` adds to the environment."""
        words = [str(word) for word in command]
        peak = self.scratch / "peak-kilobytes"
        start = time.perf_counter()
        # Through GNU time, because a direct child would inherit this process's peak.
        result = subprocess.run(
            ["time", "-f", "%M", "-o", peak, *words], cwd=self.scratch, text=True,
            env={**os.environ, **(env or {})}, stdin=subprocess.DEVNULL, capture_output=True)
        seconds = time.perf_counter() - start
        if result.returncode != 0:
            raise RuntimeError(f"{shlex.join(words)} failed:\n{result.stderr}")
        return Run(result.stdout, seconds, 1024 * int(peak.read_text()))

    def built(self, target):
        """Builds a target, named by its path under build/, and returns its full path."""
        if target not in self._built:
            result = subprocess.run(["ninja", "-C", BUILD, target], text=True, capture_output=True)
            if result.returncode != 0:
                raise RuntimeError(result.stdout + result.stderr)
            self._built.add(target)
        return BUILD / target

    def tinsmith(self, *arguments, **options):
        return self.run(self.built("tinsmith"), *arguments, **options)

    def program(self, name, *arguments, **options):
        """Runs a timing program of tests/bench/meson.build."""
        return self.run(self.built(f"tests/bench/{name}"), *arguments, **options)

    def node(self, script, *arguments, **options):
        """Runs a script of tests/bench, which may import the packages of tests/package.json."""
        return self.run("node", HERE / script, *arguments, **options)

    @staticmethod
    def fastest(*measures, repeats=3):
        """Each function's least result. They take turns, so that a busy spell hits all alike."""
        rounds = [[measure() for measure in measures] for _ in range(repeats)]
        return [min(results) for results in zip(*rounds)]

    @staticmethod
    def data(name):
        """A file under TINSMITH_DATA, such as 'dems/n44w072.hgt'."""
        if not os.environ.get("TINSMITH_DATA"):
            raise NotRun(f"it needs {name} from TINSMITH_DATA, which is not set")
        return Path(os.environ["TINSMITH_DATA"]).resolve() / name

    def row(self, label, figure, unit="", peer=None, at_most=None, at_least=None):
        """Prints a figure. `peer` is (name, figure); a target then bounds the ratio to it."""
        judged = figure / peer[1] if peer else figure
        target = verdict = ""
        if at_most is not None or at_least is not None:
            met = judged <= at_most if at_least is None else judged >= at_least
            target = f"<= {quantity(at_most)}" if at_least is None else f">= {quantity(at_least)}"
            verdict = "met" if met else "MISSED"
            self.verdicts.append(met)
        print(COLUMNS.format(
            label, quantity(figure, unit), f"{peer[0]} {quantity(peer[1], unit)}" if peer else "",
            f"{judged:.2f}" if peer else "", target, verdict).rstrip(), flush=True)

    @staticmethod
    def note(text):
        print(f"  {text}", flush=True)
