"""Reading 1,000,000 text points, beside triangulating them; processor time on one thread"""

import numpy as np

COUNT = 1_000_000


def run(bench):
    random = np.random.default_rng(1)
    points = random.uniform((500000, 5000000, 100), (510000, 5010000, 900), (COUNT, 3)).tolist()
    short = "".join(f"{x:.3f},{y:.3f},{z:.3f}\n" for x, y, z in points)
    files = {
        "x,y,z to the millimetre": ("x,y,z\n" + short).encode(),
        "with all 17 digits": "".join(f"{x!r} {y!r} {z!r}\n" for x, y, z in points).encode(),
        "five columns, decimal commas, UTF-16": ("Nr;Y;X;Z;Code\r\n" + "".join(
            f"{number};{y:.3f};{x:.3f};{z:.3f};GROUND\r\n"
            for number, (x, y, z) in enumerate(points))).replace(".", ",").encode("utf-16"),
    }
    for label, contents in files.items():
        (bench.scratch / "points.csv").write_bytes(contents)
        runs = [bench.program("points", "points.csv").json for _ in range(5)]
        if runs[0]["points"] != COUNT:
            raise RuntimeError(f"{label}: {runs[0]['points']} points were read")
        bench.row(label, min(seconds["read"] for seconds in runs), "s", at_most=1,
                  peer=("Delaunay", min(seconds["triangulate"] for seconds in runs)))
