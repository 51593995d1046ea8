"""Reloads the layers whose files a run replaced. They would go on showing the old ones, which they
hold open, and Processing does not load a result that the project has already."""

from __future__ import annotations

import os

from qgis.core import QgsProject
from qgis.PyQt.QtCore import QObject, pyqtSignal

from .inputs import address, assigned_crs


class Refresher(QObject):
    """Lives on the main thread, as the layers do; algorithms signal it from theirs."""

    replaced = pyqtSignal(QgsProject, list)

    def __init__(self) -> None:
        super().__init__()
        self.replaced.connect(self.refresh)

    def refresh(self, project: QgsProject, paths: list[str]) -> None:
        files = {os.path.realpath(path) for path in paths}
        for layer in project.mapLayers(validOnly=True).values():
            path = address(layer).get("path")
            if path and os.path.realpath(path) in files:
                has_files_crs = not assigned_crs(layer)
                layer.reload()
                if has_files_crs:
                    layer.setCrs(layer.dataProvider().crs())
                layer.triggerRepaint()


REFRESHER = Refresher()
