"""What seams cost in vertices, on a mirrored terrain of 9 million cells"""

from mirrored import build, mirrored

# Three tiles of exactly 1024 cells, or twelve of 256.
SIDE = 3073
MOST_PERCENT = {1024: 2, 256: 5}


def compare(bench, dem, select, option, target):
    def vertices(*options):
        report = build(bench, dem, "--select", select, option, target, *options).json
        assert report["error"]["rmse" if option == "--rmse" else "max"] <= target
        return report["tin"]["vertices"]

    whole = vertices("--memory", "1T")
    bench.note(f"{select} at {option} {target} keeps {whole / SIDE ** 2:.1%} of the cells untiled")
    for size, bound in MOST_PERCENT.items():
        bench.row(f"  more vertices in tiles of {size}",
                  100 * (vertices("--tile", size) / whole - 1), "%", at_most=bound)


def run(bench):
    dem = mirrored(bench, SIDE)
    for select in "greedy", "refine":
        for option, target in ("--max-error", 20), ("--rmse", 4):
            compare(bench, dem, select, option, target)
    bench.note("Seams cost more where a tile has only a few hundred vertices:")
    compare(bench, dem, "refine", "--max-error", 60)
