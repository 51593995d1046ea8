"""Runs every linter on the files and folders named, or on the whole project."""

import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import layering

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build"


def project_files(names):
    listing = subprocess.check_output(
        ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", "--", *names],
        cwd=ROOT, text=True)
    return sorted({name for name in listing.split("\0") if (ROOT / name).is_file()})


def compile_commands():
    """Each source's compiler command, changed to treat warnings as errors and write nothing."""
    commands = {}
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        for option in ("-MQ", "-MF", "-o"):
            del words[words.index(option):words.index(option) + 2]
        words.remove("-MD")
        source = os.path.relpath(BUILD / entry["file"], ROOT)
        commands[source] = words + ["-Werror", "-o", os.devnull]
    return commands


def tool_jobs(files):
    """Yields (folder to run in, command)."""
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
            yield ROOT, command + names

    commands = compile_commands()
    for name in files:
        # The benchmark's C++ only wraps peers, whose headers lint does not install.
        is_peer = name.startswith("tests/bench/") and name.endswith(".cpp")
        if name in commands and not is_peer:
            yield BUILD, commands[name]
            yield ROOT, ["clang-tidy", "--quiet", "-p", str(BUILD), name]


def run_job(job):
    """The tool's complaint, or None."""
    folder, command = job
    result = subprocess.run(command, cwd=folder, text=True, stdin=subprocess.DEVNULL,
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if result.returncode == 0:
        return None
    lines = [line for line in result.stdout.splitlines() if not line.endswith(" generated.")]
    return "\n".join(lines) or f"{shlex.join(command)}: exit status {result.returncode}"


def complaints(files):
    for name in files:
        if name.endswith((".c", ".h")):
            yield from layering.check(name, (ROOT / name).read_text())
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        yield from filter(None, pool.map(run_job, tool_jobs(files)))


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
