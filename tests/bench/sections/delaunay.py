"""Delaunay triangulation of 1,000,000 points, beside CGAL; processor time on one thread"""

COUNT = 1_000_000


def run(bench):
    for kind in "uniform", "clustered", "lattice":
        triangles = set()

        def seconds(program, count, *method):
            result = bench.program(program, kind, count, *method).json
            if count == COUNT:
                triangles.add(result["triangles"])
            return result["seconds"]

        cgal, flip, watson, flip_tenth, watson_tenth = bench.fastest(
            lambda: seconds("cgal", COUNT),
            lambda: seconds("delaunay", COUNT, "flip"),
            lambda: seconds("delaunay", COUNT, "watson"),
            lambda: seconds("delaunay", COUNT // 10, "flip"),
            lambda: seconds("delaunay", COUNT // 10, "watson"), repeats=5)
        if len(triangles) != 1:
            raise RuntimeError(f"the triangle counts of the {kind} points differ: {triangles}")
        bench.row(f"{kind}, by flips", flip, "s", peer=("CGAL", cgal), at_most=0.6)
        bench.row("  growth", flip, "s", peer=("100,000", flip_tenth), at_most=13)
        bench.row(f"{kind}, by Watson's cavities", watson, "s", peer=("CGAL", cgal))
        bench.row("  growth", watson, "s", peer=("100,000", watson_tenth), at_most=13)

        def bytes_a_vertex(program, *method):
            large, small = (bench.program(program, kind, count, *method).peak_bytes
                            for count in (COUNT, 10))
            return (large - small) / COUNT

        bench.row(f"{kind}, peak memory a vertex, input included",
                  bytes_a_vertex("delaunay", "flip"), "bytes", at_most=100)
