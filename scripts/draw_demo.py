"""Draws the two TINs that demo.py leaves, and their errors, as the README's picture."""

import json
import subprocess

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import LightSource, LinearSegmentedColormap, Normalize
from matplotlib.figure import Figure
from osgeo import gdal, ogr
from PIL import Image

from demo import DEM, OUT, ROOT

PICTURE = ROOT / "docs" / "images" / "demo.png"
TITLES = {"paper": "The paper's pipeline (VIP, ABN, order 3)", "default": "Tinsmith's default"}
# The same as in the HTML reports.
COLOURS = ["#10468c", "#68aad6", "#ffffff", "#f08e5c", "#961418"]
# The close-up, in shares of the DEM: left, bottom, width, height.
WINDOW = (0.3, 0.25, 0.36, 0.2)


def read_raster(path):
    """Its cells, with nodata masked, and its left, right, bottom and top."""
    source = gdal.Open(str(path))
    band = source.GetRasterBand(1)
    left, width, _, top, _, height = source.GetGeoTransform()
    cells = np.ma.array(band.ReadAsArray(), mask=band.GetMaskBand().ReadAsArray() == 0)
    return cells, (left, left + width * band.XSize, top + height * band.YSize, top)


def read_errors(name):
    path = ROOT / OUT / f"{name}_error.tif"
    subprocess.run(["build/tinsmith", "convert", f"{OUT}/{name}.shp", path, "--like", DEM,
                    "--values", "error", "--overwrite", "--quiet"], cwd=ROOT, check=True)
    return read_raster(path)[0]


def read_triangles(name):
    source = ogr.Open(str(ROOT / OUT / f"{name}.shp"))
    return np.array([feature.GetGeometryRef().GetGeometryRef(0).GetPoints()[:3]
                     for feature in source.GetLayer()])


def draw_facets(axes, triangles):
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    normals *= np.sign(normals[:, 2:]) / np.linalg.norm(normals, axis=1, keepdims=True)
    light = np.clip(normals @ LightSource(315, 45).direction, 0, 1)
    shades = np.repeat(np.clip(1.25 * light[:, None] - 0.02, 0, 1), 3, axis=1)
    axes.add_collection(PolyCollection(triangles[:, :, :2], facecolors=shades,
                                       edgecolors="#1d2733", linewidths=0.25))


def main():
    gdal.UseExceptions()
    left, right, bottom, top = read_raster(ROOT / DEM)[1]
    x, y, width, height = np.multiply(WINDOW, [right - left, top - bottom] * 2)
    x, y = x + left, y + bottom
    reports = {name: json.loads((ROOT / OUT / f"{name}.json").read_text()) for name in TITLES}
    limit = float(f"{2.5 * reports['paper']['error']['rmse']:.1g}")
    scale = ScalarMappable(Normalize(-limit, limit),
                           LinearSegmentedColormap.from_list("error", COLOURS, N=31))

    figure = Figure(figsize=(10, 7.2), dpi=110, layout="compressed")
    rows = figure.subplots(2, 2)
    for (name, report), (mesh, errors) in zip(reports.items(), rows.T):
        unit = report["input"]["z_unit"]
        mesh.set_title(f"{TITLES[name]}\n{report['tin']['vertices']:,} vertices, "
                       f"RMSE {report['error']['rmse']:.1f} {unit}", fontsize=13)
        draw_facets(mesh, read_triangles(name))
        errors.imshow(read_errors(name), extent=(left, right, bottom, top), cmap=scale.cmap,
                      norm=scale.norm, interpolation="nearest")
        for axes in mesh, errors:
            axes.set(xlim=(x, x + width), ylim=(y, y + height), xticks=[], yticks=[], aspect=1)
    rows[0, 0].set_ylabel(f"Mesh ({width / 1000:.0f} km detail)", fontsize=12)
    rows[1, 0].set_ylabel("Error (same detail)", fontsize=12)
    figure.colorbar(scale, ax=rows[1], location="bottom", shrink=0.5, aspect=35, extend="both",
                    label=f"TIN minus DEM ({unit})")

    PICTURE.parent.mkdir(exist_ok=True)
    figure.savefig(PICTURE, bbox_inches="tight")
    Image.open(PICTURE).convert("RGB").quantize(200).save(PICTURE, optimize=True)
    print(f"Drew {PICTURE.relative_to(ROOT)}")


if __name__ == "__main__":
    main()
