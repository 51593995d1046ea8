"""A real terrain, mirrored over and over to any size, so that it has no steps."""

import shutil

import numpy as np
from harness import NotRun
from osgeo import gdal

gdal.UseExceptions()
BLOCK = 256


def mirrored(bench, side):
    """A square, compressed GeoTIFF in the scratch folder, with cells of 90 m."""
    # The raster, and a build's tiles and output.
    needed = 8 * side ** 2
    if shutil.disk_usage(bench.scratch).free < needed:
        raise NotRun(f"it needs {needed / 1e9:.1f} GB of free disk")
    source = gdal.Open(str(bench.data("dems/n44w072.hgt"))).ReadAsArray()
    last = len(source) - 1
    order = last - abs(np.arange(side) % (2 * last) - last)
    path = bench.scratch / f"mirrored-{side}.tif"
    raster = gdal.GetDriverByName("GTiff").Create(
        str(path), side, side, 1, gdal.GDT_Int16,
        ["TILED=YES", "COMPRESS=DEFLATE", "PREDICTOR=2", "ZLEVEL=1", "NUM_THREADS=ALL_CPUS"])
    raster.SetGeoTransform((0, 90, 0, 90 * side, 0, -90))
    raster.SetProjection("EPSG:5070")
    for row in range(0, side, BLOCK):
        raster.WriteArray(source[order[row:row + BLOCK]][:, order], 0, row)
        raster.FlushCache()
    return path


def build(bench, dem, *options):
    return bench.tinsmith("build", dem, "tin.ply", "--overwrite", "--json", *options)


def measure_scaling(bench, side, megabytes):
    """The default build, from file to file, beside the same command on 13 million cells."""
    def measure(cells_a_side):
        dem = mirrored(bench, cells_a_side)
        result = build(bench, dem, "--memory", f"{megabytes}M")
        dem.unlink()
        return result, 1e9 * result.seconds / cells_a_side ** 2

    small, small_pace = measure(3601)
    large, pace = measure(side)
    bench.row("Peak resident memory", large.peak_bytes / 2 ** 20, "MiB", at_most=megabytes)
    bench.row("Time a cell", pace, "ns", peer=("13 M cells", small_pace), at_most=1.3)
    report = large.json
    bench.note(f"{report['tiles']['count']} tiles, {report['tin']['vertices']:,} vertices; "
               + ", ".join(f"{stage} {report['seconds'][stage]:.1f} s"
                           for stage in ("read", "select", "write")))
    bench.note(f"The 13 million cells took {small.json['tiles']['count'] or 'no'} tiles")
