"""The rules on which folder may include which. docs/architecture.md draws them."""

import re
from pathlib import PurePosixPath

# Each folder of src/ may use itself and those before it.
LAYERS = [
    "base", "geom", "mesh", "delaunay", "terrain", "measure", "select", "optimize", "io",
    "report", "pipeline",
]
# Programs, which see the library as any other caller does.
CLIENTS = ["cli", "mpi"]
# The one folder that may include each library.
CONFINED = {
    r"gdal|ogr_|cpl_|proj[._]|geodesic|expat": "io",
    r"cairo|json(-c/.*|\.h)": "report",
    r"zlib\.h": "pipeline",
    r"mpi\.h": "mpi",
    r"minisat|two_sat": "optimize",
    r"omp\.h": "base",
}
INCLUDE = re.compile(r'\s*#\s*include\s*[<"]([^>"]+)[>"]')


def fault(folder, header):
    """Why a file of `folder` may not include `header`, or None if it may."""
    parts = PurePosixPath(header).parts
    if ".." in parts:
        return "name headers from src/ or include/, without '..'"
    for pattern, owner in CONFINED.items():
        if re.match(pattern, header) and folder != owner:
            return f"only src/{owner} may include it"
    used = parts[0]
    if len(parts) == 1 or used not in LAYERS + CLIENTS:
        return None
    if folder == "include":
        return "public headers include only public headers"
    if folder in CLIENTS:
        return None if used in CLIENTS else f"src/{folder} uses the public API alone"
    if used in CLIENTS or LAYERS.index(used) > LAYERS.index(folder):
        return f"src/{folder} may not use src/{used}, which comes after it"
    return None


def check(path, text):
    """One line for each fault of the C file at `path`, given from the project's root."""
    parts = PurePosixPath(path).parts
    if parts[0] not in ("src", "include"):
        return []
    folder = parts[1] if parts[0] == "src" else "include"
    if folder not in LAYERS + CLIENTS + ["include"]:
        return [f"{path}: src/{folder} has no place in scripts/layering.py"]
    faults = []
    for number, line in enumerate(text.splitlines(), 1):
        match = INCLUDE.match(line)
        reason = match and fault(folder, match[1])
        if reason:
            faults.append(f"{path}:{number}: {match[1]}: {reason}")
    return faults
