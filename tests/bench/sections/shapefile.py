"""Writing a shapefile"""

import os


def run(bench):
    def seconds(writer):
        for path in bench.scratch.glob("tin.*"):
            path.unlink()
        os.sync()
        return float(bench.program("shapefile", writer, "tin.shp").stdout)

    ours, ogr = bench.fastest(lambda: seconds("tinsmith"), lambda: seconds("ogr"))
    bench.row("500,000 triangles, to disk", ours, "s", peer=("OGR", ogr), at_most=0.33)
    bench.note("Tinsmith's time includes waiting for the disk (fsync); OGR's does not.")
