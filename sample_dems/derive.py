#!/usr/bin/python3
"""Writes the sample terrains beside this script. Needs python3-gdal and python-matplotlib-data."""

from pathlib import Path

import numpy as np
from osgeo import gdal, gdal_array, osr

HERE = Path(__file__).resolve().parent
MATPLOTLIB_DATA = Path("/usr/share/matplotlib/mpl-data/sample_data")
NODATA = -32767


def in_memory(heights, geotransform, epsg, unit, description):
    raster = gdal.GetDriverByName("MEM").CreateCopy("", gdal_array.OpenArray(heights))
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(epsg)
    raster.SetSpatialRef(crs)
    raster.SetGeoTransform(geotransform)
    raster.SetMetadataItem("TIFFTAG_IMAGEDESCRIPTION", description)
    raster.GetRasterBand(1).SetUnitType(unit)
    return raster


def save_geotiff(name, raster):
    gdal.GetDriverByName("GTiff").CreateCopy(
        str(HERE / name), raster, options=["COMPRESS=DEFLATE", "PREDICTOR=2", "TILED=YES"])


def jacksboro():
    source = np.load(MATPLOTLIB_DATA / "jacksboro_fault_dem.npz")
    # The file's "ymin" is its northern edge, where the first row lies.
    north = max(float(source["ymin"]), float(source["ymax"]))
    cell = 3 / 3600
    degrees = in_memory(source["elevation"], (float(source["xmin"]), cell, 0, north, 0, -cell),
                        4269, "m", "Jacksboro Fault, Tennessee; from Matplotlib's sample data")
    save_geotiff("jacksboro.tif", degrees)

    # A USGS DEM has its cell centres on whole multiples of the spacing.
    bounds = np.array([8120, 44850, 8466, 45214]) * 90 + 45
    warped = "/vsimem/utm.tif"
    gdal.Warp(warped, str(HERE / "jacksboro.tif"), dstSRS="EPSG:26916", xRes=90, yRes=90,
              outputBounds=bounds.tolist(), resampleAlg="bilinear", dstNodata=NODATA,
              errorThreshold=0)
    gdal.GetDriverByName("USGSDEM").CreateCopy(
        str(HERE / "jacksboro_utm.dem"), gdal.Open(warped),
        options=["RESAMPLE=Nearest", "PRODUCER=DERIVED SAMPLE, NOT A USGS QUAD"])


def noise(random, size, exponent):
    """A fractal surface of unit deviation; a larger exponent makes it smoother."""
    frequency = np.hypot(*np.meshgrid(np.fft.fftfreq(size), np.fft.fftfreq(size)))
    frequency[0, 0] = np.inf
    surface = np.fft.ifft2(np.fft.fft2(random.normal(size=(size, size))) / frequency**exponent).real
    return surface / surface.std()


def floodplain(size=320):
    """Flat terraces in whole feet, a meandering channel, a road embankment and a nodata lake."""
    random = np.random.default_rng(1)
    y, x = np.mgrid[:size, :size] / size
    from_river = np.abs(y - 0.5 - 0.13 * np.sin(11 * x) - 0.04 * np.sin(23 * x + 1))
    from_axis = np.abs(y - 0.5) + 0.025 * noise(random, size, 2.0)
    heights = 412 - 6 * x + 0.5 * noise(random, size, 1.8)
    heights += 7 * np.tanh((from_axis - 0.27) * 70) + 9 * np.tanh((from_axis - 0.41) * 50)
    heights -= 9 * np.exp(-(from_river / 0.018) ** 2)
    road = 408 - np.maximum(np.abs(x - 0.6 - 0.2 * y) - 0.006, 0) * 700
    heights = np.round(np.where(from_river > 0.035, np.maximum(heights, road), heights))
    heights[np.hypot((x - 0.42) / 1.8, y - 0.63) + 0.008 * noise(random, size, 1.8) < 0.04] = NODATA
    raster = in_memory(heights.astype(np.int16), (2500000, 10, 0, 600000, 0, -10), 2274,
                       "US survey foot", "Synthetic floodplain; not a real place")
    raster.GetRasterBand(1).SetNoDataValue(NODATA)
    save_geotiff("synthetic_floodplain_ft.tif", raster)


def volcano(size=256):
    """A steep, gullied cone with a crater, as floats."""
    random = np.random.default_rng(2)
    y, x = np.mgrid[:size, :size] / size - 0.5
    radius = np.hypot(x, y) * (1 + 0.06 * noise(random, size, 2.0))
    bearing = np.arctan2(y, x) + 0.07 * noise(random, size, 1.9)
    gullies = np.abs(np.sin(8 * bearing)) + 0.5 * np.abs(np.sin(13 * bearing + 1))
    cone = 900 + 900 * np.exp(-radius / 0.25) + 130 * gullies * radius * np.exp(-6 * radius**2)
    crater = 1450 + 24000 * radius**2
    heights = np.minimum(cone, crater) + 6 * noise(random, size, 1.7)
    save_geotiff("synthetic_volcano.tif", in_memory(
        (np.round(heights * 64) / 64).astype(np.float32), (500000, 10, 0, 5000000, 0, -10), 32610,
        "m", "Synthetic volcano; not a real place"))


if __name__ == "__main__":
    gdal.UseExceptions()
    gdal.SetConfigOption("GDAL_PAM_ENABLED", "NO")
    jacksboro()
    floodplain()
    volcano()
