"""One error scan of a coarse TIN over 3601² cells, beside a vectorised sum; one thread"""

import meshers


def run(bench):
    terrain = meshers.Terrain.read(bench.data("dems/n44w072.hgt")).mirrored(3)
    terrain.heights.tofile(bench.scratch / "heights.bin")
    for vertices in 100, 1000:
        times = bench.program("scan", "heights.bin", len(terrain.heights), vertices).json
        bench.row(f"Error scan, {times['triangles']:,} triangles", 1000 * times["scan"], "ms",
                  peer=("sum", 1000 * times["sum"]), at_most=3)
