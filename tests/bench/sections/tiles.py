"""What seams cost, on a mirrored terrain of 9 million cells, and what a second rank gains"""

from harness import ROOT
from mirrored import build, mirrored

# Three tiles of exactly 1024 cells, or twelve of 256.
SIDE = 3073


def run(bench):
    dem = mirrored(bench, SIDE)
    for target in ("--max-error", 10), ("--rmse", 4):
        whole = build(bench, dem, *target, "--memory", "1T").json
        for size, bound in (1024, 1.02), (256, 1.05):
            tiled = build(bench, dem, *target, "--tile", size).json
            bench.row(f"Vertices at {target[0]} {target[1]}, tiles of {size}",
                      tiled["tin"]["vertices"], peer=("untiled", whole["tin"]["vertices"]),
                      at_most=bound)

    program = bench.built("src/mpi/tinsmith-mpi")

    def meshing_seconds(ranks):
        return bench.run(ROOT / "scripts" / "local_mpirun.sh", "-n", ranks, program, "build", dem,
                         "tin.ply", "--overwrite", "--json", "--max-error", 20, "--tile", 256,
                         "--threads", 1).json["seconds"]["select"]

    one, two = bench.fastest(lambda: meshing_seconds(1), lambda: meshing_seconds(2), repeats=2)
    bench.row("Meshing on one single-threaded rank", one, "s", peer=("two", two), at_least=1.7)
