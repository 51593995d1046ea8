"""Runs every linter on the files and folders named, or on the whole project."""

import hashlib
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from pathlib import Path

import layering

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build"
COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*[mK]")


def project_files(names):
    listing = subprocess.check_output(
        ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", "--", *names],
        cwd=ROOT, text=True)
    return sorted({name for name in listing.split("\0") if (ROOT / name).is_file()})


def compile_commands():
    entries = json.loads((BUILD / "compile_commands.json").read_text())
    return {os.path.relpath(BUILD / entry["file"], ROOT): shlex.split(entry["command"])
            for entry in entries}


def run_tool(command, folder=ROOT, must_be_silent=False):
    """The tool's complaint, or None."""
    result = subprocess.run(command, cwd=folder, text=True, stdin=subprocess.DEVNULL,
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if result.returncode == 0 and not (must_be_silent and result.stdout):
        return None
    text = result.stdout if sys.stdout.isatty() else COLOUR_CODE.sub("", result.stdout)
    lines = [line for line in text.splitlines() if not line.endswith(" generated.")]
    return "\n".join(lines) or f"{shlex.join(command)}: exit status {result.returncode}"


@cache
def digest(path):
    return hashlib.sha256(Path(path).read_bytes()).hexdigest()


def tidy_stamp(name, command, rule):
    """The file that records a pass of clang-tidy, named after all that the verdict depends on."""
    sources = shlex.split(rule.replace("\\\n", ""))[1:]
    settings = [folder / ".clang-tidy" for folder in (ROOT / name).parents]
    inputs = [shutil.which("clang-tidy"), *filter(Path.exists, settings),
              *(BUILD / source for source in sources)]
    key = hashlib.sha256(repr([command, *map(digest, inputs)]).encode()).hexdigest()
    return BUILD / "lint" / key


def check_source(name, command):
    """Compiles with the build's very flags, so that with ccache the two share the work."""
    with tempfile.TemporaryDirectory() as folder:
        words, rule = list(command), Path(folder, "rule.d")
        words[words.index("-o") + 1] = str(Path(folder, "object.o"))
        words[words.index("-MF") + 1] = str(rule)
        complaint = run_tool(words, BUILD, must_be_silent=True)
        if complaint:
            return complaint
        stamp = tidy_stamp(name, command, rule.read_text())
    if not stamp.exists():
        complaint = run_tool(["clang-tidy", "--quiet", "-p", str(BUILD), name])
    if not complaint:
        stamp.parent.mkdir(exist_ok=True)
        stamp.touch()
    return complaint


def checks(files):
    """Yields functions that return a complaint or None."""
    python = [name for name in files if name.endswith(".py")]
    shell = [name for name in files if name.endswith((".sh", ".bash")) or Path(name).name == "run"]
    for command, names in [
        (["clang-format", "--dry-run", "--Werror"],
         [name for name in files if name.endswith((".c", ".h", ".cpp"))]),
        (["flake8"], python),
        (["mypy"], [name for name in python if name.startswith("src/")]),
        (["shellcheck", "--external-sources"], shell),
    ]:
        if names:
            yield partial(run_tool, command + names)

    commands = compile_commands()
    for name in files:
        # The benchmark's C++ only wraps peers, whose headers lint does not install.
        is_peer = name.startswith("tests/bench/") and name.endswith(".cpp")
        if name in commands and not is_peer:
            yield partial(check_source, name, commands[name])
        elif name.endswith(".c"):
            yield partial(str, f"{name}: Meson does not build it, so it cannot be checked")


def complaints(files):
    for name in files:
        if name.endswith((".c", ".h")):
            yield from layering.check(name, (ROOT / name).read_text())
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        yield from filter(None, pool.map(lambda check: check(), checks(files)))


def main(names):
    for name in names:
        if not project_files([name]):
            sys.exit(f"lint: {name}: no such file in the project")
    files = project_files(names)
    count = 0
    for count, complaint in enumerate(complaints(files), 1):
        print(complaint, flush=True)
    print(f"lint: {len(files)} files, {count or 'no'} failed checks")
    return 1 if count else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
