"""Rasters as they are downloaded: the same terrain gives the same TIN, and damage an error."""

import gzip
import os
import shutil
import struct
import tarfile
import zipfile

import numpy as np
import pytest
from osgeo import gdal
from scipy.io import netcdf_file

import sdts

VIP = "--select", "vip", "--vertices", 300
ASCII_HEADER = "ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 10\nNODATA_value -1\n"


@pytest.fixture
def heights(hills):
    """Whole numbers, which every format holds, with NaN in two corners."""
    values = np.round(hills(40, 30))
    values[:4, :5] = values[-3:, -6:] = np.nan
    return values


@pytest.fixture
def dem(write_raster, heights):
    return write_raster(filled(heights, -32767, np.int16), nodata=-32767)


def filled(heights, value, dtype=np.float32):
    return np.where(np.isnan(heights), value, heights).astype(dtype)


def cell_centres(path):
    """Each valid cell's x, y and height, by GDAL alone."""
    source = gdal.Open(str(path))
    band = source.GetRasterBand(1)
    values = band.ReadAsArray().astype(float)
    rows, columns = np.nonzero(band.GetMaskBand().ReadAsArray().astype(bool) & ~np.isnan(values))
    x, y = (a + b * (columns + 0.5) + c * (rows + 0.5)
            for a, b, c in np.reshape(source.GetGeoTransform(), (2, 3)))
    return np.unique(np.c_[x, y, values[rows, columns]], axis=0)


def translate(source, name, driver, **options):
    gdal.Translate(str(source.parent / name), str(source), format=driver, **options)
    return source.parent / name


def zip_files(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, file in members.items():
            archive.write(file, name)
    return path


def test_vertices_are_the_valid_cells_centres(build_tin, dem):
    assert np.array_equal(build_tin(dem, "--select", "all").vertices, cell_centres(dem))


def test_every_format_gives_the_same_tin(build_tin, dem):
    expected = build_tin(dem, *VIP).mesh
    for name, driver, options in [
        ("a.bil", "EHdr", {}), ("b.flt", "EHdr", {"outputType": gdal.GDT_Float32}),
        ("c.asc", "AAIGrid", {}), ("d.nc", "netCDF", {}), ("e.img", "HFA", {}),
        ("f.gpkg", "GPKG", {}), ("g.grd", "GS7BG", {}), ("h.vrt", "VRT", {}),
        ("i.xyz", "XYZ", {}), ("j.txt", "AAIGrid", {}),
    ]:
        assert build_tin(translate(dem, name, driver, **options), *VIP).mesh == expected, name


def test_every_archive_gives_the_same_tin(build_tin, tmp_path, dem):
    expected = build_tin(dem, *VIP)
    translate(dem, "a.bil", "EHdr")
    translate(dem, "preview.png", "PNG", outputType=gdal.GDT_Byte, noData=0)
    (tmp_path / "readme.txt").write_text("A terrain.\n")
    parts = "a.bil", "a.hdr", "a.prj", "preview.png", "readme.txt"
    zip_files(tmp_path / "folders.zip", {f"n44/data/{name}": tmp_path / name for name in parts})
    zip_files(tmp_path / "nested.zip", {"inner.zip": tmp_path / "folders.zip"})
    (tmp_path / "dem.tif.gz").write_bytes(gzip.compress(dem.read_bytes()))
    with tarfile.open(tmp_path / "all.tar.gz", "w:gz") as archive:
        for name in parts:
            archive.add(tmp_path / name, f"./n44/{name}")
    before = set(os.listdir(tmp_path))
    for name in "folders.zip", "nested.zip", "dem.tif.gz", "all.tar.gz":
        tin = build_tin(name, *VIP)
        assert tin.mesh == expected.mesh and tin.crs.IsSame(expected.crs), name
    assert set(os.listdir(tmp_path)) == before


def test_a_gzipped_grid_keeps_the_prj_beside_it(build_tin, tmp_path, dem):
    plain = translate(dem, "a.asc", "AAIGrid")
    (tmp_path / "a.asc.gz").write_bytes(gzip.compress(plain.read_bytes()))
    assert build_tin("a.asc.gz", *VIP).crs.IsSame(build_tin(plain, *VIP).crs)


def test_an_sdts_transfer_gives_the_same_tin(tinsmith, build_tin, tmp_path, heights, dem):
    with tarfile.open(tmp_path / "quad.sdts.tar.gz", "w:gz") as archive:
        for name, contents in sdts.transfer(filled(heights, -32766), 500000, 5000000, 10).items():
            (tmp_path / name).write_bytes(contents)
            archive.add(tmp_path / name, name)
    if not gdal.GetDriverByName("SDTS"):  # GDAL 3.11 dropped it
        assert "quad.sdts.tar.gz" in tinsmith.fails("info", "quad.sdts.tar.gz")
        return
    expected = build_tin(dem, *VIP).mesh
    for name in "0001CATD.DDF", "quad.sdts.tar.gz":
        assert build_tin(name, *VIP).mesh == expected, name


def test_an_archive_of_several_lists_them(tinsmith, tmp_path, write_raster, dem):
    other = write_raster(np.ones((3, 7)), "other.tif")
    zip_files(tmp_path / "two.zip", {"east.tif": dem, "deep/west.tif": other})
    assert "(east.tif, deep/west.tif); name one with --layer" in tinsmith.fails("info", "two.zip")
    for naming in ["two.zip", "--layer", "west.tif"], ["two.zip/deep/west.tif"]:
        assert tinsmith.report("info", *naming)["input"]["width"] == 7
    assert "no such member" in tinsmith.fails("info", "two.zip/north.tif")


def test_a_mosaic_gives_the_same_tin(build_tin, tmp_path, dem):
    halves = [str(translate(dem, f"{left}.tif", "GTiff", srcWin=[left, 0, 20, 30]))
              for left in (0, 20)]
    gdal.BuildVRT(str(tmp_path / "mosaic.vrt"), halves)
    assert build_tin("mosaic.vrt", *VIP).mesh == build_tin(dem, *VIP).mesh


def test_a_mosaic_with_a_gap_or_a_lost_part(tinsmith, tmp_path, write_raster):
    parts = [str(write_raster(np.ones((4, 4)), f"{x}.tif", transform=(x, 10, 0, 90, 0, -10)))
             for x in (500000, 500100)]
    gdal.BuildVRT(str(tmp_path / "mosaic.vrt"), parts)
    assert "--nodata 0" in tinsmith("info", "mosaic.vrt").stderr
    os.remove(parts[1])
    assert "lacks a part" in tinsmith.fails("build", "mosaic.vrt", "tin.ply")


def test_tiles_in_degrees_give_the_same_tin(build_tin, tmp_path, write_raster, hills):
    def same_cells(a, b):
        return np.allclose(a.vertices, b.vertices, rtol=0, atol=1e-9)

    for name, driver, side in ("n43.dt0", "DTED", 121), ("N43W080.hgt", "SRTMHGT", 1201):
        step = 1 / (side - 1)
        values = np.full((side, side), -32767 if driver == "DTED" else -32768, np.int16)
        values[10:40, 20:60] = hills(40, 30)
        tile = write_raster(values, "tile.tif", "EPSG:4326", nodata=int(values[0, 0]),
                            transform=(-80 - step / 2, step, 0, 44 + step / 2, 0, -step))
        assert same_cells(build_tin(translate(tile, name, driver), *VIP), build_tin(tile, *VIP))


def test_every_row_order_gives_the_same_tin(build_tin, write_raster, heights, dem):
    expected = build_tin(dem, *VIP).mesh
    for values, transform in [
        (heights[::-1], (500000, 10, 0, 4999700, 0, 10)),
        (heights[:, ::-1], (500400, -10, 0, 5000000, 0, -10)),
        (heights.T, (500000, 0, 10, 5000000, -10, 0)),
    ]:
        turned = write_raster(values.copy(), "turned.tif", transform=transform)
        assert build_tin(turned, *VIP).mesh == expected, transform


def test_a_rotated_grid_keeps_its_place(build_tin, write_raster, heights):
    rotated = write_raster(heights, transform=(500000, 8, 6, 5000000, 6, -8))
    assert np.allclose(build_tin(rotated, "--select", "all").vertices, cell_centres(rotated),
                       rtol=0, atol=1e-6)


def test_every_nodata_convention_gives_the_same_tin(build_tin, write_raster, heights, dem):
    expected = build_tin(dem, *VIP).mesh
    masked = write_raster(filled(heights, 7), "masked.tif")
    source = gdal.Open(str(masked), gdal.GA_Update)
    source.CreateMaskBand(gdal.GMF_PER_DATASET)
    source.GetRasterBand(1).GetMaskBand().WriteArray(255 * ~np.isnan(heights))
    del source
    for path, *options in [
        (write_raster(heights, "nan.tif", nodata=np.nan),), (write_raster(heights, "bare.tif"),),
        (write_raster(filled(heights, 9999), "above.tif", nodata=9999),), (masked,),
        (write_raster(filled(heights, -0.1), "inexact.tif"), "--nodata", -0.1),
        (write_raster(filled(heights, np.inf), "infinite.tif"),),
    ]:
        tin = build_tin(path, *VIP, *options)
        assert tin.mesh == expected and "nodata" not in tin.warnings, path


@pytest.mark.parametrize("fill", [-9999, -32767, -32768, 3.4e38, -3.4028235e38])
def test_an_undeclared_fill_is_masked_with_a_warning(tinsmith, write_raster, heights, fill):
    report = tinsmith.report("info", write_raster(filled(heights, fill)))
    assert report["input"]["valid_cells"] == np.isfinite(heights).sum()
    assert "--nodata" in report["warnings"][0]


def test_nodata_none_keeps_every_value(tinsmith, dem):
    assert tinsmith.report("info", dem, "--nodata", "none")["input"]["valid_cells"] == 1200


def test_a_very_wide_nodata_corner_invents_nothing(build_tin, write_raster, hills):
    values = np.full((900, 900), -9999, np.float32)
    values[-30:, -40:] = hills(40, 30)
    path = write_raster(values, nodata=-9999)
    assert set(map(tuple, build_tin(path, *VIP).vertices)) <= set(map(tuple, cell_centres(path)))


def test_scale_and_offset_are_applied_after_nodata(build_tin, write_raster, heights, dem):
    packed = write_raster(filled((heights - 400) * 4, 0, np.uint16), "packed.tif", nodata=0)
    source = gdal.Open(str(packed), gdal.GA_Update)
    source.GetRasterBand(1).SetScale(0.25)
    source.GetRasterBand(1).SetOffset(400)
    del source
    assert build_tin(packed, *VIP).mesh == build_tin(dem, *VIP).mesh


@pytest.mark.parametrize("crs, step, metres, unit, options, height_metres", [
    ("EPSG:32610", 10, 10, "ft", [], 0.3048),
    ("EPSG:32610", 10, 10, "m", ["--z-unit", "ft"], 0.3048),
    ("EPSG:32610+6360", 10, 10, None, [], 1200 / 3937),
    ("EPSG:2227", 10, 12000 / 3937, None, [], 1200 / 3937),
    ("EPSG:2227", 10, 12000 / 3937, "metre", [], 1),
    (None, 10, 12000 / 3937, "m", ["--crs", "EPSG:2227"], 1),
    ("EPSG:4326", 1e-4, 5.58, None, [], 1),  # a degree of longitude at 60 N is 55,800 m
])
def test_slopes_are_true_in_any_units(
        build_tin, write_raster, crs, step, metres, unit, options, height_metres):
    west, north = (10, 60) if crs == "EPSG:4326" else (500000, 2000000)
    ramp = write_raster(np.tile(5.0 * np.arange(4), (4, 1)), crs=crs, unit=unit,
                        transform=(west, step, 0, north, 0, -step))
    slopes = build_tin(ramp, "--select", "all", *options).fields["slope"]
    assert np.allclose(slopes, np.degrees(np.arctan(5 * height_metres / metres)), atol=0.01)


def test_bands_are_chosen(tinsmith, build_tin, write_raster, heights):
    stack = write_raster(np.stack([heights, heights + 1000]))
    assert "--band" in tinsmith("info", stack).stderr
    assert build_tin(stack, "--band", 2, *VIP).vertices[:, 2].min() > 1000
    assert "from 1 to 2" in tinsmith.fails("info", stack, "--band", 3, status=2)


def write_netcdf(path, version=1):
    with netcdf_file(path, "w", version=version) as file:
        file.history = "odd length"
        for name, size, unit in ("lat", 20, "degrees_north"), ("lon", 30, "degrees_east"):
            file.createDimension(name, size)
            axis = file.createVariable(name, "d", (name,))
            axis[:], axis.units = 10 + np.arange(size) / 120, unit
        for name, height in ("bed", 5), ("surface", 9):
            file.createVariable(name, "h", ("lat", "lon"))[:] = height
    return path


def test_subdatasets_are_listed_and_chosen(tinsmith, build_tin, tmp_path):
    write_netcdf(tmp_path / "ice.nc")
    assert "(bed, surface); name one of them with --layer" in tinsmith.fails("info", "ice.nc")
    assert set(build_tin("ice.nc", "--layer", "surface", *VIP).vertices[:, 2]) == {9}
    assert set(build_tin('NETCDF:"ice.nc":bed', *VIP).vertices[:, 2]) == {5}


@pytest.mark.parametrize("version", [1, 2])
def test_netcdf_without_its_last_cells_is_refused(tinsmith, tmp_path, version):
    path = write_netcdf(tmp_path / "ice.nc", version)
    os.truncate(path, path.stat().st_size - 8)
    assert "truncated" in tinsmith.fails("info", path, "--layer", "surface")


@pytest.mark.parametrize("name, driver", [
    ("a.tif", "GTiff"), ("a.bil", "EHdr"), ("a.dat", "ENVI"), ("a.asc", "AAIGrid"),
    ("a.img", "HFA"), ("a.gpkg", "GPKG")])
def test_a_truncated_raster_is_refused(tinsmith, dem, name, driver):
    path = translate(dem, name, driver)
    os.truncate(path, path.stat().st_size * 2 // 3)
    assert "truncated" in tinsmith.fails("build", path, "tin.ply")


def test_truncated_archives_are_refused(tinsmith, tmp_path, dem):
    whole = zip_files(tmp_path / "whole.zip", {"dem.tif": dem}).read_bytes()
    for name, packed in ("a.zip", whole), ("a.tif.gz", gzip.compress(dem.read_bytes())):
        (tmp_path / name).write_bytes(packed[:len(packed) * 2 // 3])
        assert "truncated" in tinsmith.fails("build", name, "tin.ply")


@pytest.fixture
def usgs_records(root):
    whole = (root / "sample_dems" / "jacksboro_utm.dem").read_bytes()
    return [whole[at:at + 1024] for at in range(0, len(whole), 1024)]


def test_usgs_records_in_lines_or_with_surplus_give_the_same_tin(
        build_tin, tmp_path, sample_dem, usgs_records):
    options = "--select", "vip", "--vertices", 4000
    expected = build_tin(sample_dem, *options)
    assert "UTM zone" in expected.report["input"]["crs"]
    forms = {
        "LF": lambda record: record + b"\n",
        "CRLF": lambda record: record + b"\r\n",
        "CRLF inside": lambda record: record[:1022] + b"\r\n",
        "trimmed": lambda record: record.rstrip() + b"\n",
        "surplus": lambda record: record if record is usgs_records[0] or record[1000:].strip()
        else (record.rstrip() + b"   123   456").ljust(1024),
    }
    for name, form in forms.items():
        (tmp_path / "a.dem").write_bytes(b"".join(map(form, usgs_records)))
        assert build_tin("a.dem", *options).mesh == expected.mesh, name


def test_a_usgs_dem_that_lacks_records_is_refused(tinsmith, tmp_path, usgs_records):
    for records in usgs_records[:1], usgs_records[:200] + usgs_records[201:]:
        for end in b"", b"\r\n":
            (tmp_path / "a.dem").write_bytes(end.join(records) + end)
            assert "truncated" in tinsmith.fails("build", "a.dem", "tin.ply")


@pytest.mark.parametrize("cells, encoding, expected", [
    ("1 2 3\n4 5 6e1\n", "ascii", [1, 2, 3, 4, 5, 60]),
    ("1,5 2 3 4\r\n5 -1", "utf-8-sig", [1.5, 2, 3, 4, 5]),
    ("nan 2 3\n4 5 6\n", "ascii", [2, 3, 4, 5, 6]),
    ("1 2 3\n4 5 null\n", "utf-16", [1, 2, 3, 4, 5]),
    ("1 2 3\n4 5 1234.56789012\n", "ascii", [1, 2, 3, 4, 5, 1234.56789012]),
])
def test_ascii_grids_keep_their_values(build_tin, tmp_path, dem, cells, encoding, expected):
    translate(dem, "a.asc", "AAIGrid")  # for its .prj
    (tmp_path / "a.asc").write_text(ASCII_HEADER + cells, encoding)
    tin = build_tin("a.asc", "--select", "all")
    assert sorted(tin.vertices[:, 2]) == expected and tin.crs.GetUTMZone() == 10


@pytest.mark.parametrize("cells, says", [
    ("1 2 3\n4 x 6\n", "line 8: the cell 'x'"), ("1 2\n4 5 6\n", "but it has 5"),
    ("1 2 3 4\n5 6 7 8\n", "but it has 8"), ("", "but it has 0")])
def test_a_damaged_ascii_grid_is_refused(tinsmith, tmp_path, cells, says):
    (tmp_path / "a.asc").write_text(ASCII_HEADER + cells)
    assert says in tinsmith.fails("info", "a.asc")


def test_absurd_sizes_are_refused_before_any_cell_is_read(tinsmith, tmp_path):
    (tmp_path / "a.asc").write_text(
        ASCII_HEADER.replace("ncols 3\nnrows 2", "ncols 900000\nnrows 900000") + "1 2 3\n")
    (tmp_path / "b.bil").write_bytes(struct.pack("<3h", 1, 2, 3))
    (tmp_path / "b.hdr").write_text("NROWS 30000\nNCOLS 30000\nNBITS 16\n")
    for name, side in ("c.vrt", 900000), ("d.vrt", 2000000000):
        (tmp_path / name).write_text(
            f'<VRTDataset rasterXSize="{side}" rasterYSize="{side}">'
            '<VRTRasterBand dataType="Float32" band="1"/></VRTDataset>')
    for name, says in [("a.asc", "truncated"), ("b.bil", "truncated"), ("c.vrt", "too large"),
                       ("d.vrt", "too large")]:
        assert says in tinsmith.fails("build", name, "tin.ply", timeout=60)


def test_the_wrong_file_of_a_set_is_explained(tinsmith, tmp_path, dem):
    shutil.copy(translate(dem, "a.bil", "EHdr"), tmp_path / "alone.bil")
    shutil.copy(tmp_path / "a.bil", tmp_path / "renamed.hgt")
    (tmp_path / "cloud.laz").write_bytes(b"LASF" + bytes(range(256)))
    (tmp_path / "grid.hdr").write_text(ASCII_HEADER)
    for name, says in [("alone.bil", ".hdr"), ("a.prj", "describes another file"),
                       ("grid.hdr", "describes another file"),
                       ("renamed.hgt", "N44W072.hgt"), ("cloud.laz", "LAS or LAZ")]:
        assert says in tinsmith.fails("info", name)


def test_real_files_are_read_as_gdal_reads_them(tinsmith, data):
    paths = [path for folder in ("formats", "dems") for path in sorted((data / folder).iterdir())
             if path.suffix not in (".hdr", ".prj", ".xml") and "header_only" not in path.name]
    assert len(paths) > 25
    for path in paths:
        source = gdal.Open(str(path))
        band = source.GetRasterBand(1)
        values = band.ReadAsArray()
        values = values[band.GetMaskBand().ReadAsArray().astype(bool) & ~np.isnan(values)]
        found = tinsmith.report("info", path)["input"]
        assert (found["width"], found["height"], found["valid_cells"]) == (
            source.RasterXSize, source.RasterYSize, values.size), path
        assert (found["z_min"], found["z_max"]) == (values.min(), values.max()), path
    assert "truncated" in tinsmith.fails("info", data / "formats/usgs_fema06_header_only.dem")


def test_one_real_terrain_in_five_formats_gives_one_tin(build_tin, data):
    def on_lattice(name):
        tin = build_tin(data / "formats" / name, "--vertices", 1000)
        tin.triangles = np.round(tin.triangles * (120, 120, 1), 6)
        return tin.mesh

    expected = on_lattice("n43.dt0")
    for name in "n43_derived.nc", "n43_derived.xyz", "n43_derived_bil.bil", "n43_derived_flt.flt":
        assert on_lattice(name) == expected, name
