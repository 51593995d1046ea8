"""Usage: qgis_mesh.py PLACES FILE... Prints, as JSON, what QGIS makes of each file as a mesh."""

import json
import sys

from qgis.core import QgsApplication, QgsMesh, QgsMeshDatasetIndex, QgsMeshLayer, QgsPointXY


def describe(path, places):
    layer = QgsMeshLayer(path, "tin", "mdal")
    assert layer.isValid(), f"QGIS cannot open {path}"
    mesh = QgsMesh()
    layer.dataProvider().populateMesh(mesh)
    layer.updateTriangularMesh()
    vertices = map(mesh.vertex, range(mesh.vertexCount()))
    return {
        "crs": layer.crs().toProj(),
        "points": [(vertex.x(), vertex.y(), vertex.z()) for vertex in vertices],
        "faces": [mesh.face(index) for index in range(mesh.faceCount())],
        "heights": [layer.datasetValue(QgsMeshDatasetIndex(0, 0), QgsPointXY(*place)).scalar()
                    for place in places],
    }


if __name__ == "__main__":
    application = QgsApplication([], False)
    application.initQgis()
    print(json.dumps([describe(path, json.loads(sys.argv[1])) for path in sys.argv[2:]]))
    application.exitQgis()
