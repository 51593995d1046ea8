"""The entry in the Processing toolbox, and its one setting."""

from __future__ import annotations

from processing.core.ProcessingConfig import ProcessingConfig, Setting
from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .algorithm import ICON
from .build import DemToTin, PointsToTin
from .check import CheckTin
from .command import SETTING
from .compare import CompareCriteria
from .raster import TinToRaster
from .sample import SampleHeights

ALGORITHMS = (DemToTin, PointsToTin, CompareCriteria, CheckTin, TinToRaster, SampleHeights)


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "tinsmith"

    def name(self) -> str:
        return "Tinsmith"

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def svgIconPath(self) -> str:
        return ICON

    def load(self) -> bool:
        ProcessingConfig.settingIcons[self.name()] = self.icon()
        ProcessingConfig.addSetting(Setting(
            self.name(), SETTING, "The tinsmith command, if it is not on PATH", "",
            valuetype=Setting.FILE))
        ProcessingConfig.readSettings()
        self.refreshAlgorithms()
        return True

    def unload(self) -> None:
        ProcessingConfig.removeSetting(SETTING)

    def loadAlgorithms(self) -> None:
        for algorithm in ALGORITHMS:
            self.addAlgorithm(algorithm())

    def supportedOutputRasterLayerExtensions(self) -> list[str]:
        return ["tif", "tiff"]
