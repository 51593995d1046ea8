"""Converts the sample DEM by the paper's pipeline and by the default, on the same budget."""

import json
import shlex
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DEM = "sample_dems/jacksboro_utm.dem"
OUT = "build/demo"
METHODS = {
    "paper": ["--select", "vip", "--criterion", "abn", "--order", "3"],
    "default": [],
}
ERRORS = {"RMSE": "rmse", "95% of errors within": "le95", "Largest error": "max"}


def build(name):
    """Shows the command, runs it, and returns its report."""
    command = ["build/tinsmith", "build", DEM, f"{OUT}/{name}.shp", "--vertices", "3%",
               *METHODS[name], "--report", f"{OUT}/{name}.html"]
    print(f"\n$ {shlex.join(command)}", flush=True)
    report = ROOT / OUT / f"{name}.json"
    status = subprocess.run([*command, "--report", report, "--overwrite"], cwd=ROOT).returncode
    if status != 0:
        sys.exit(status)
    return json.loads(report.read_text())


def print_row(label, *cells):
    print(f"{label:<22}" + "".join(f"{cell:>18}" for cell in cells))


def main():
    (ROOT / OUT).mkdir(exist_ok=True)
    paper, default = reports = [build(name) for name in METHODS]
    print()
    print_row("", "paper's pipeline", "default", "paper / default")
    print_row("Vertices", *(f"{report['tin']['vertices']:,}" for report in reports))
    for label, key in ERRORS.items():
        errors = (f"{report['error'][key]:.2f} {report['input']['z_unit']}" for report in reports)
        print_row(label, *errors, f"{paper['error'][key] / default['error'][key]:.1f}")
    print(f"\nOpen {OUT}/paper.html and {OUT}/default.html to see the meshes and their errors.")


if __name__ == "__main__":
    main()
