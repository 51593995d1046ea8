"""One error scan of a coarse TIN over 3601² cells, beside a vectorised sum; one thread"""


def run(bench):
    times = bench.program("scan").json
    bench.row(f"Error scan, {times['triangles']:,} triangles", 1000 * times["scan"], "ms",
              peer=("sum", 1000 * times["sum"]), at_most=3)
