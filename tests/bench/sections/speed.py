"""Meshing 1201² and 3601² cells to a max error of 10 m: time, memory, and time by stage"""

from functools import partial

import meshers

MAX_ERROR = 10
GREEDY = ["--select", "greedy"]


def compare_times(bench, terrain, repeats):
    name = "hmm" if meshers.has_hmm() else "delatin"
    ours = partial(meshers.tinsmith, bench, terrain, max_error=MAX_ERROR)
    cases = {"greedy, two threads": (partial(ours, *GREEDY), 0.33),
             "greedy, one thread": (partial(ours, *GREEDY, threads=1), 0.5),
             "refine, two threads": (ours, 2)}
    peer, *meshes = meshers.fastest_of_each(
        [partial(getattr(meshers, name), bench, terrain, max_error=MAX_ERROR)]
        + [mesher for mesher, _ in cases.values()], repeats)
    for (label, (_, target)), mesh in zip(cases.items(), meshes):
        bench.row(f"{len(terrain.heights)}², {label}", mesh.seconds, "s",
                  peer=(name, peer.seconds), at_most=target if name == "hmm" else None)


def show_memory_and_stages(bench, terrain):
    def build(terrain, *options):
        return bench.tinsmith("build", terrain.saved(bench.scratch), "tin.shp", "--overwrite",
                              "--json", "--threads", 2, *options)

    corner = meshers.Terrain("corner", terrain.heights[:20, :20], terrain.transform, terrain.crs)
    libraries = build(corner).peak_bytes
    for label, options in (("greedy", [*GREEDY, "--max-error", MAX_ERROR]),
                           ("refine", ["--max-error", MAX_ERROR]),
                           ("refine to 3%", [])):
        run = build(terrain, *options)
        allowance = 8 * terrain.heights.size + 250 * run.json["tin"]["vertices"]
        bench.row(f"Peak memory beyond a 20² run's, {label}", (run.peak_bytes - libraries) / 1e6,
                  "MB", peer=("allowed", allowance / 1e6), at_most=1)
        stages = ", ".join(f"{stage} {seconds:.2f}" for stage, seconds
                           in run.json["seconds"].items() if seconds)
        bench.note(f"  seconds to a shapefile: {stages}")


def run(bench):
    terrain = meshers.Terrain.read(bench.data("dems/n44w072.hgt"))
    large = terrain.mirrored(3)
    if not meshers.has_hmm():
        bench.note("hmm is not on PATH, and delatin sets no target.")
    compare_times(bench, terrain, repeats=7)
    compare_times(bench, large, repeats=2)
    show_memory_and_stages(bench, large)
