"""greedy and refine beside hmm and delatin: geometric means over the terrains; two threads"""

import os
from functools import partial
from statistics import geometric_mean

import meshers
import numpy as np
from harness import ROOT

# Each with the max error it is meshed to.
TERRAINS = {"lidar_dtm_1m.tif": 0.25, "eno_ned_geographic.tif": 0.5,
            "wisconsin_plainfield_10m.tif": 0.5, "n44w072.hgt": 10}

# Options, then the targets: RMSE, vertices, time for a budget, time for a max error.
METHODS = {
    "greedy": (["--select", "greedy"], 1.02, 1.03, 0.5, 0.5),
    "refine": ([], 0.56, 0.55, 4, 2),
    "refine --effort high": (["--effort", "high"], 0.51, 0.50, None, None),
    "refine --effort high --fit-heights": (["--effort", "high", "--fit-heights"],
                                           0.46, None, None, None),
}
FIGURES = ["RMSE at 3% of cells", "vertices at a max error", "time for the budget",
           "time for the max error", "RMSE at cells left out"]
UNITS = ["", "", "s", "s", ""]


def rmse(errors):
    return float(np.sqrt(np.mean(errors ** 2)))


def held_out_rmse(mesher, terrain):
    """Builds on every second row and column, and scores on the other cells."""
    half = terrain.halved()
    rows, columns = (2 * size - 1 for size in half.heights.shape)
    mesh = mesher(half, vertices=half.heights.size * 3 // 100)
    errors = mesh.errors(terrain.heights[:rows, :columns], scale=2)
    left_out = np.ones(errors.shape, bool)
    left_out[::2, ::2] = False
    return rmse(errors[left_out])


def measure(tools, terrain, max_error):
    """Each tool's five figures."""
    budget = terrain.heights.size * 3 // 100
    timed = [name for name in tools if "--effort" not in name]
    meshes = {name: [] for name in tools}
    for names, repeats in (timed, 5), ([name for name in tools if name not in timed], 1):
        for target in {"vertices": budget}, {"max_error": max_error}:
            runs = [partial(tools[name], terrain, **target) for name in names]
            for name, mesh in zip(names, meshers.fastest_of_each(runs, repeats)):
                meshes[name].append(mesh)
    figures = {}
    for name, (by_budget, by_error) in meshes.items():
        worst = np.abs(by_error.errors(terrain.heights)).max()
        if name in METHODS and not (worst <= max_error + 1e-9 and by_budget.vertices <= budget):
            raise RuntimeError(f"{name} passed a limit on {terrain.name}")
        figures[name] = [rmse(by_budget.errors(terrain.heights)), by_error.vertices,
                         by_budget.seconds, by_error.seconds, held_out_rmse(tools[name], terrain)]
    return figures


def run(bench):
    has_terrains = bool(os.environ.get("TINSMITH_DATA"))
    if has_terrains:
        terrains = {bench.data(f"dems/{name}"): error for name, error in TERRAINS.items()}
    else:
        bench.note("TINSMITH_DATA is not set, so one sample stands in, with no targets.")
        terrains = {ROOT / "sample_dems/jacksboro.tif": 10}
    peer = "hmm" if meshers.has_hmm() else "delatin"
    tools = {name: partial(getattr(meshers, name), bench) for name in (peer, "delatin")}
    for name, (options, *_) in METHODS.items():
        tools[name] = lambda terrain, options=options, **target: meshers.tinsmith(
            bench, terrain, *options, **target)
    if peer != "hmm":
        bench.note("hmm is not on PATH: delatin makes the same meshes, but sets no time target.")

    results = [measure(tools, meshers.Terrain.read(path), max_error)
               for path, max_error in terrains.items()]
    means = {name: [geometric_mean(column) for column in zip(*(row[name] for row in results))]
             for name in tools}
    for name in tools:
        if name == peer:
            continue
        bench.note(name)
        targets = METHODS[name][1:] if name in METHODS and has_terrains else ()
        for i, label in enumerate(FIGURES):
            has_target = i < len(targets) and (peer == "hmm" or UNITS[i] != "s")
            bench.row(f"  {label}", means[name][i], UNITS[i], peer=(peer, means[peer][i]),
                      at_most=targets[i] if has_target else None)
