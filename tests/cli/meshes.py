"""Meshes as arrays, with readers and writers for them that share nothing with the product's."""

import json
import struct
from dataclasses import dataclass
from xml.etree import ElementTree

import numpy as np
from osgeo import ogr, osr
from scipy.spatial import Delaunay

LANDXML = {"": "http://www.landxml.org/schema/LandXML-1.2"}


@dataclass
class Mesh:
    points: np.ndarray  # rows of x, y, z
    faces: np.ndarray   # rows of three positions in `points`

    def __post_init__(self):
        self.points = np.array(self.points, float)
        self.faces = np.array(self.faces, int)

    @property
    def triangles(self):
        return self.points[self.faces]

    @property
    def normals(self):
        """Upward if counter-clockwise, and twice as long as the triangle is large."""
        a, b, c = self.triangles.transpose(1, 0, 2)
        return np.cross(b - a, c - a)

    @property
    def shape(self):
        """For comparing meshes, whatever the order of their triangles and corners."""
        return {frozenset(map(tuple, triangle)) for triangle in self.triangles.tolist()}

    def heights_at(self, places):
        """By trying every triangle; NaN outside."""
        heights = np.full(len(places), np.nan)
        for a, b, c in self.triangles:
            u, v = np.linalg.solve(np.array([b - a, c - a]).T[:2], (places - a[:2]).T)
            inside = (u >= -1e-9) & (v >= -1e-9) & (u + v <= 1 + 1e-9)
            heights[inside] = (a[2] + u * (b - a)[2] + v * (c - a)[2])[inside]
        return heights


def of_triangles(triangles):
    points, faces = np.unique(np.reshape(triangles, (-1, 3)), axis=0, return_inverse=True)
    return Mesh(points, faces.reshape(-1, 3))


def scattered(count=60, corner=(500000, 5000000), size=500, seed=1):
    """Qhull's Delaunay mesh of random points, which use every digit. The first is the highest."""
    random = np.random.default_rng(seed)
    plan = random.uniform(0, 1, (count, 2))
    heights = 100 + 20 * np.sin(5 * plan[:, 0]) * np.cos(4 * plan[:, 1]) + random.random(count)
    heights[0] = 130.25
    return Mesh(np.column_stack([corner + size * plan, heights]), Delaunay(plan).simplices)


def lattice(columns, rows):
    """Unit squares cut in two, row by row from the south-west, on a rough surface."""
    points = [(x, y, (x * x + 3 * y * y) % 5 / 4)
              for y in range(rows + 1) for x in range(columns + 1)]
    corners = [y * (columns + 1) + x for y in range(rows) for x in range(columns)]
    return Mesh(points, [face for i in corners for face in (
        (i, i + 1, i + columns + 2), (i, i + columns + 2, i + columns + 1))])


def crs_of(text):
    crs = osr.SpatialReference()
    crs.SetFromUserInput(text)
    crs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return crs


def reprojected(points, source, target):
    moved = osr.CoordinateTransformation(crs_of(source), crs_of(target)).TransformPoints(
        points[:, :2].tolist())
    return np.column_stack([np.array(moved)[:, :2], points[:, 2:]])


def rows_of(array):
    return [" ".join(map(repr, row)) for row in array.tolist()]


def write_ply(path, mesh, crs="EPSG:32610", z_unit=None):
    notes = [f"comment {key}: {value}" for key, value in (("crs", crs), ("z_unit", z_unit))
             if value]
    path.write_text("\n".join([
        "ply", "format ascii 1.0", *notes, f"element vertex {len(mesh.points)}",
        *(f"property double {axis}" for axis in "xyz"), f"element face {len(mesh.faces)}",
        "property list uchar int vertex_indices", "end_header",
        *rows_of(mesh.points), *(f"3 {row}" for row in rows_of(mesh.faces)), ""]))
    return path


def read_ply(path):
    """The mesh and the header's lines."""
    header, body = path.read_bytes().split(b"end_header\n", 1)
    lines = header.decode().splitlines()
    assert lines[:2] == ["ply", "format binary_little_endian 1.0"]
    vertices, faces = (int(line.split()[2]) for line in lines if line.startswith("element"))
    records = np.frombuffer(body, [("count", "u1"), ("corners", "<i4", 3)], offset=24 * vertices)
    assert len(records) == faces and (records["count"] == 3).all()
    return Mesh(np.frombuffer(body, "<f8", 3 * vertices).reshape(-1, 3), records["corners"]), lines


def read_obj(path):
    """The mesh, and the words of each `# key: ...` comment."""
    lines = [line.split() for line in path.read_text().splitlines()]
    notes = {line[1][:-1]: line[2:] for line in lines if line[0] == "#" and line[1][-1] == ":"}
    return Mesh([line[1:] for line in lines if line[0] == "v"],
                [[int(word) - 1 for word in line[1:]] for line in lines if line[0] == "f"]), notes


def read_stl(path):
    """The mesh and the stored normals."""
    data = path.read_bytes()
    facets = np.frombuffer(data, [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("", "u2")],
                           offset=84)
    assert len(facets) == struct.unpack_from("<I", data, 80)[0] and not data.startswith(b"solid")
    return of_triangles(facets["corners"]), facets["normal"]


def read_glb(path):
    """The mesh, turned to east, north and up, and the JSON."""
    data = path.read_bytes()
    length = struct.unpack_from("<I", data, 12)[0]
    document = json.loads(data[20:20 + length])
    positions, indices = (data[28 + length + view.get("byteOffset", 0):][:view["byteLength"]]
                          for view in document["bufferViews"])
    east, up, south = np.frombuffer(positions, "<f4").reshape(-1, 3).T
    faces = np.frombuffer(indices, "<u4").reshape(-1, 3)
    return Mesh(np.column_stack([east, -south, up]), faces), document


def read_landxml(path, name=None):
    """A surface, the first by default, and the document's root."""
    root = ElementTree.parse(path).getroot()
    surface = root.find(".//{*}Surface" + (f"[@name='{name}']" if name else ""))
    points = surface.findall(".//{*}P")
    places = {point.get("id"): place for place, point in enumerate(points)}
    north, east, height = np.array([point.text.split() for point in points], float).T
    faces = [[places[word] for word in face.text.split()] for face in surface.findall(".//{*}F")]
    return Mesh(np.column_stack([east, north, height]), faces), root


def read_features(path, layer=0):
    """Through OGR: each feature as a dict of its fields and its "geometry"."""
    source = ogr.Open(str(path))
    return [{**feature.items(), "geometry": feature.GetGeometryRef().Clone()}
            for feature in source.GetLayer(layer)]


def assert_same_triangles(found, expected, tolerance):
    """The same triangles in the same order, each from the same corner."""
    np.testing.assert_allclose(found.triangles, expected.triangles, rtol=0, atol=tolerance)
