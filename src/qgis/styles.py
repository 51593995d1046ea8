"""How results look when they load. The colours suit the colour-blind."""

from __future__ import annotations

from qgis.core import (QgsAggregateCalculator, QgsClassificationEqualInterval, QgsColorRampShader,
                       QgsFillSymbol, QgsGradientColorRamp, QgsGradientStop,
                       QgsGraduatedSymbolRenderer, QgsMeshDatasetIndex, QgsMeshLayer, QgsProperty,
                       QgsRasterLayer, QgsRasterShader, QgsSingleBandPseudoColorRenderer,
                       QgsSymbolLayer, QgsVectorLayer)
from qgis.PyQt.QtGui import QColor

HEIGHT_COLOURS = ("#3d7f78", "#79ab7d", "#c8c98a", "#ecd3a0", "#fdf6ec")
ERROR_COLOURS = ("#10468c", "#68aad6", "#ffffff", "#f08e5c", "#961418")
HEIGHT_CLASSES = 10
EDGE_MILLIMETRES = 0.12
WANTED_SLOPE = 18  # degrees

# Lit from the north-west, 45 degrees up. Gentle ground is stretched until its relief shows.
FACET_COLOUR = """with_variable('tilt', atan({stretch} * tan(radians("slope"))),
    darker(@symbol_color, 100 + 70 * max(-0.12,
        1 - cos(@tilt) - sin(@tilt) * cos(radians(coalesce("aspect", 0) - 315)))))"""
# Edges thin as they crowd, so that they do not hide a fine mesh.
EDGE_WIDTH = f'clamp(0.001, 30 * sqrt("area") / @map_scale, {EDGE_MILLIMETRES})'


def ramp(colours: tuple[str, ...]) -> QgsGradientColorRamp:
    stops = [QgsGradientStop(i / (len(colours) - 1), QColor(colour))
             for i, colour in enumerate(colours)]
    return QgsGradientColorRamp(stops[0].color, stops[-1].color, False, stops[1:-1])


def shader(colours: tuple[str, ...], low: float, high: float) -> QgsColorRampShader:
    high = high if high > low else low + 1
    function = QgsColorRampShader(low, high, ramp(colours))
    function.classifyColorRamp(len(colours), -1)
    return function


def triangles(layer: QgsVectorLayer) -> None:
    renderer = QgsGraduatedSymbolRenderer("z_mean")
    symbol = QgsFillSymbol.createSimple({"outline_color": "29,39,51,150", "joinstyle": "round"})
    slope = layer.aggregate(QgsAggregateCalculator.Aggregate.Median, "slope")[0] or WANTED_SLOPE
    colour = FACET_COLOUR.format(stretch=round(min(max(WANTED_SLOPE / slope, 1), 50)))
    keys = QgsSymbolLayer.Property
    for key, expression in (keys.PropertyFillColor, colour), (keys.PropertyStrokeWidth, EDGE_WIDTH):
        symbol.symbolLayer(0).setDataDefinedProperty(key, QgsProperty.fromExpression(expression))
    renderer.setSourceSymbol(symbol)
    renderer.setSourceColorRamp(ramp(HEIGHT_COLOURS))
    method = QgsClassificationEqualInterval()
    method.setLabelPrecision(1)
    renderer.setClassificationMethod(method)
    renderer.updateClasses(layer, HEIGHT_CLASSES)
    layer.setRenderer(renderer)


def mesh(layer: QgsMeshLayer) -> None:
    heights = layer.datasetGroupMetadata(QgsMeshDatasetIndex(0))
    settings = layer.rendererSettings()
    fill = settings.scalarSettings(0)
    fill.setClassificationMinimumMaximum(heights.minimum(), heights.maximum())
    fill.setColorRampShader(shader(HEIGHT_COLOURS, heights.minimum(), heights.maximum()))
    settings.setScalarSettings(0, fill)
    settings.setActiveScalarDatasetGroup(0)
    edges = settings.nativeMeshSettings()
    edges.setEnabled(True)
    edges.setColor(QColor(29, 39, 51, 110))
    edges.setLineWidth(EDGE_MILLIMETRES)
    settings.setNativeMeshSettings(edges)
    layer.setRendererSettings(settings)


def colour_raster(layer: QgsRasterLayer, colours: tuple[str, ...], low: float, high: float) -> None:
    shading = QgsRasterShader()
    shading.setRasterShaderFunction(shader(colours, low, high))
    renderer = QgsSingleBandPseudoColorRenderer(layer.dataProvider(), 1, shading)
    renderer.setClassificationMin(low)
    renderer.setClassificationMax(high)
    layer.setRenderer(renderer)


def heights(layer: QgsRasterLayer) -> None:
    statistics = layer.dataProvider().bandStatistics(1)
    colour_raster(layer, HEIGHT_COLOURS, statistics.minimumValue, statistics.maximumValue)


def errors(layer: QgsRasterLayer) -> None:
    """White is no error. The scale stops short of the outliers, which would bleach the map."""
    statistics = layer.dataProvider().bandStatistics(1)
    limit = abs(statistics.mean) + 3.5 * statistics.stdDev or 1
    colour_raster(layer, ERROR_COLOURS, -limit, limit)
