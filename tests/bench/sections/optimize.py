"""Minimising the worst ABN with a 5% buffer, beside our own Delaunay triangulation; one thread"""


def run(bench):
    for kind in "uniform", "lattice":
        for solver, label in ("lop", "lop at order 3"), ("exact", "exact"):
            rounds = [[bench.program("optimize", kind, count, solver).json
                       for count in (100_000, 1_000_000)] for _ in range(3)]
            tenth = min(small["optimize"] for small, _ in rounds)
            whole = min(large["optimize"] for _, large in rounds)
            delaunay = min(large["delaunay"] for _, large in rounds)
            bench.row(f"{label}, 1,000,000 {kind} points", whole, "s",
                      peer=("Delaunay", delaunay), at_most=3)
            bench.row("  growth", whole, "s", peer=("100,000", tenth), at_most=13)
