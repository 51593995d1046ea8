"""The Processing provider in a real QGIS. It is one file, since each file starts QGIS anew."""

import configparser
import csv
import json
import os
import re
import shutil
import subprocess
import threading
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal
from qgis import core
from qgis.PyQt.QtCore import QSize
from qgis.PyQt.QtGui import QColor

TEMPORARY = "TEMPORARY_OUTPUT"
CORNERS = [(500100, 4999600), (500400, 4999600), (500400, 4999900), (500100, 4999900)]
PYRAMID = [(x, y, 10) for x, y in CORNERS] + [(500250, 4999750, 40)]


def with_z(points):
    return [(f"PointZ ({x} {y} {z})", None) for x, y, z in points]


def corners(tin):
    return set(map(tuple, tin.vertices.tolist()))


def colours_drawn(layer):
    settings = core.QgsMapSettings()
    settings.setLayers([layer])
    settings.setDestinationCrs(layer.crs())
    settings.setExtent(layer.extent())
    settings.setOutputSize(QSize(200, 200))
    job = core.QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    image = job.renderedImage()
    return [QColor(image.pixel(x, y)) for x in range(30, 170, 7) for y in range(30, 170, 7)]


def has_height_colours(layer):
    """From green to sand, which no single fill or default ramp of QGIS's gives."""
    hues = [colour.hue() for colour in colours_drawn(layer)]
    return any(100 < hue < 180 for hue in hues) and any(25 < hue < 60 for hue in hues)


@pytest.fixture
def tin(tinsmith, dem, tmp_path):
    tinsmith("build", dem, "tin.gpkg", "--vertices", 150)
    return tmp_path / "tin.gpkg"


@pytest.fixture
def setting(application):
    from processing.core.ProcessingConfig import ProcessingConfig
    yield lambda path: ProcessingConfig.setSettingValue("TINSMITH_COMMAND", str(path))
    ProcessingConfig.setSettingValue("TINSMITH_COMMAND", "")


# The toolbox

def test_every_algorithm_and_parameter_has_help(application):
    algorithms = application.processingRegistry().providerById("tinsmith").algorithms()
    assert {algorithm.name() for algorithm in algorithms} == {
        "build", "points", "compare", "check", "raster", "sample"}
    for algorithm in algorithms:
        assert algorithm.shortHelpString()
        assert [p.name() for p in algorithm.parameterDefinitions() if not p.help()] == []


def test_drop_downs_hold_the_commands_choices(application, tinsmith):
    from tinsmith import options
    for flag, words in (("--select", options.SELECTIONS), ("--criterion", options.CRITERIA),
                        ("--solver", options.SOLVERS), ("--objective", options.OBJECTIVES)):
        error = tinsmith.fails("build", "a", "b", flag, "?" * 20, status=2)
        assert set(re.search("one of (.*), not", error)[1].split(", ")) == set(words)


def test_plugin_has_the_commands_version(root, tinsmith):
    metadata = configparser.ConfigParser()
    metadata.read(root / "src" / "qgis" / "metadata.txt")
    assert tinsmith("--version").stdout.split()[1] == metadata["general"]["version"]


def test_a_newcomer_picks_a_dem_and_presses_run(application, project, dem):
    from processing.core.ProcessingResults import resultsList
    from processing.gui.AlgorithmDialog import AlgorithmDialog
    from qgis.PyQt.QtCore import QEventLoop, QTimer
    from qgis.PyQt.QtWidgets import QMainWindow
    project.addMapLayer(core.QgsRasterLayer(str(dem), "dem"))
    window, loop = QMainWindow(), QEventLoop()
    dialog = AlgorithmDialog(
        application.processingRegistry().createAlgorithmById("tinsmith:build"), parent=window)
    dialog.algorithmFinished.connect(lambda *_: loop.quit())
    QTimer.singleShot(0, dialog.runButton().click)
    QTimer.singleShot(120_000, loop.quit)
    loop.exec()

    (layer,) = project.mapLayersByName("TIN")
    assert layer.crs().authid() == "EPSG:32610"
    assert layer.featureCount() == dialog.results()["TRIANGLE_COUNT"]
    assert dialog.results()["VERTEX_COUNT"] == 90
    assert has_height_colours(layer)
    assert "Error map" in Path(resultsList.getResults()[-1].filename).read_text()


# DEM to TIN

@pytest.mark.parametrize("parameters, options", [
    ({"MAX_ERROR": 0, "SELECT": 2}, "--max-error 0 --select greedy"),
    ({"MAX_ERROR": 3.5, "ERROR_UNIT": 2, "EFFORT": 1, "MAX_ASPECT": 4, "FIT_HEIGHTS": True},
     "--max-error 3.5ft --effort high --max-aspect 4 --fit-heights"),
    ({"VERTICES": "10%", "CRITERION": 2, "ORDER": 5, "SOLVER": 1, "OBJECTIVE": 2,
      "BOUNDARY_BUFFER": 1},
     "--vertices 10% --criterion jnd --order 5 --solver lop-inc --objective sum "
     "--boundary-buffer 1"),
    ({"VERTICES": 300, "CRITERION": 1, "SOLVER": 2},
     "--vertices 300 --criterion abn --solver exact"),
    ({"RMSE": 1, "Z_UNIT": 2, "TO_CRS": "EPSG:4326", "VOIDS": 1, "BAND": 1, "NODATA": "none",
      "THREADS": 1}, "--rmse 1 --z-unit ft --to-crs EPSG:4326 --voids bridge"),
    ({"MAX_ERROR": "9ft", "RMSE": core.NULL, "VERTICES": core.QgsProperty.fromExpression("NULL")},
     "--max-error 9ft"),
], ids=["lossless", "refine", "criterion", "exact", "rare", "text and null"])
def test_build_gives_what_the_command_gives(run, tinsmith, dem, tmp_path, read_tin, parameters,
                                            options):
    results = run("build", INPUT=dem, OUTPUT=tmp_path / "ours.shp", **parameters)
    report = tinsmith.report("build", dem, "theirs.shp", *options.split())
    assert read_tin("ours.shp").mesh == read_tin("theirs.shp").mesh
    assert results["RMSE"] == report["error"]["rmse"]
    assert results["VERTEX_COUNT"] == report["tin"]["vertices"]


@pytest.mark.parametrize("name, value, message", [
    ("MAX_ERROR", "0,5", "'0,5'"),
    ("TO_CRS", "EPSG:999999", "knows no CRS"),
    ("SELECT", core.QgsProperty.fromExpression("'greedy'"), "from 0 to 4, not 'greedy'"),
    ("FIT_HEIGHTS", "no", "true or false, not 'no'"),
    ("MESH", "tin.off", "one of .ply"),
], ids=["number", "crs", "choice", "switch", "format"])
def test_an_unreadable_value_is_refused_before_any_writing(run, dem, tmp_path, name, value,
                                                           message):
    with pytest.raises(core.QgsProcessingException, match=message):
        run("build", INPUT=dem, OUTPUT=tmp_path / "tin.gpkg", **{name: value})
    assert not (tmp_path / "tin.gpkg").exists()


def test_a_memory_limit_brings_tiles(run, tinsmith, write_raster, tmp_path, read_tin):
    dem = write_raster(np.add.outer(*[np.sin(np.arange(1000, dtype="f4") / 99)] * 2))
    run("build", INPUT=dem, SELECT=2, MAX_ERROR=0.1, MEMORY="200M", OUTPUT=tmp_path / "ours.shp")
    report = tinsmith.report("build", dem, "theirs.shp", "--select", "greedy", "--max-error", 0.1,
                             "--memory", "200M")
    assert report["tiles"]["count"] > 1
    assert read_tin("ours.shp").mesh == read_tin("theirs.shp").mesh


@pytest.mark.parametrize("output, name", [("OUTPUT", "tin.gpkg"), ("OUTPUT", "tin.shp"),
                                          ("MESH", "tin.ply")])
def test_a_loaded_result_shows_the_run_that_replaced_it(run, project, write_raster, hills, tmp_path,
                                                        output, name):
    for vertices, crs in (50, "EPSG:32610"), (200, "EPSG:4326"):
        dem = write_raster(hills() + 10 * vertices)  # outside the first run's colours
        results = run("build", load=True, INPUT=dem, VERTICES=vertices, TO_CRS=crs,
                      **{output: tmp_path / name})
        (layer,) = project.mapLayers().values()
        count = layer.meshFaceCount() if output == "MESH" else len(list(layer.getFeatures()))
        assert count == results["TRIANGLE_COUNT"]
        assert layer.crs().authid() == crs
        assert has_height_colours(layer)


@pytest.mark.parametrize("extension", ["ply", "2dm"])
def test_a_mesh_loads_styled_with_its_crs(run, project, dem, tmp_path, extension):
    results = run("build", load=True, INPUT=dem, OUTPUT=TEMPORARY,
                  MESH=tmp_path / f"tin.{extension}")
    (mesh,) = (layer for layer in project.mapLayers().values()
               if isinstance(layer, core.QgsMeshLayer))
    assert mesh.crs().authid() == "EPSG:32610"
    assert mesh.dataProvider().faceCount() == results["TRIANGLE_COUNT"]
    assert has_height_colours(mesh)
    assert len(project.mapLayers()) == 2


def test_output_to_memory(run, dem):
    results = run("build", INPUT=dem, OUTPUT="memory:")
    assert results["OUTPUT"].featureCount() == results["TRIANGLE_COUNT"]
    assert results["OUTPUT"].crs().authid() == "EPSG:32610"
    assert results["OUTPUT"].wkbType() == core.QgsWkbTypes.PolygonZ


def test_output_beside_a_geopackages_other_layers(run, dem, tin, read_tin):
    before = read_tin(tin)
    run("build", INPUT=dem, VERTICES=60, OUTPUT=f"ogr:dbname='{tin}' table=\"coarse\" (geom)")
    assert len(read_tin(tin, "coarse").vertices) == 60
    assert read_tin(tin, 0).mesh == before.mesh


def test_a_raster_in_a_geopackage_of_several(run, dem, write_raster, tmp_path, read_tin):
    for table, source in ("flat", write_raster(np.ones((9, 9), "f4"), "flat.tif")), ("hills", dem):
        gdal.Translate(str(tmp_path / "both.gpkg"), str(source),
                       creationOptions=[f"RASTER_TABLE={table}", "APPEND_SUBDATASET=YES"])
    layer = core.QgsRasterLayer(f"GPKG:{tmp_path}/both.gpkg:hills", "hills")
    results = run("build", INPUT=layer, OUTPUT=TEMPORARY)
    assert read_tin(results["OUTPUT"]).vertices[:, 2].min() > 400


def test_a_layers_own_crs_and_nodata_apply_and_feet_stay_feet(run, write_raster, hills, read_tin):
    heights = hills()
    heights[:10] = 7
    layer = core.QgsRasterLayer(str(write_raster(heights, unit="ft")), "dem")
    layer.setCrs(core.QgsCoordinateReferenceSystem("EPSG:32611"))
    assigned = read_tin(run("build", INPUT=layer, OUTPUT=TEMPORARY)["OUTPUT"])
    layer.dataProvider().setUserNoDataValue(1, [core.QgsRasterRange(0, 10)])
    masked = read_tin(run("build", INPUT=layer, OUTPUT=TEMPORARY)["OUTPUT"])
    assert assigned.vertices[:, 2].min() == 7 and masked.vertices[:, 2].min() > 400
    for tin in assigned, masked:
        assert tin.crs.GetAuthorityCode(None) == "32611"
        assert set(tin.fields["z_unit"]) == {"ft"}


def test_rasters_that_have_no_file(run, dem, tin, read_tin):
    gdal.Translate("/vsimem/dem.tif", str(dem))
    in_memory = core.QgsRasterLayer("/vsimem/dem.tif", "dem")
    calculated = core.QgsRasterLayer(
        "?crs=EPSG:32610&extent=500000,4999500,500600,5000000&width=60&height=50"
        f"&formula=%22dem@1%22&dem:uri={dem}&dem:provider=gdal", "same", "virtualraster")
    for layer in in_memory, calculated:
        results = run("build", INPUT=layer, VERTICES=150, OUTPUT=TEMPORARY)
        assert read_tin(results["OUTPUT"]).mesh == read_tin(tin).mesh


def test_names_never_pass_through_a_shell(run, dem, tmp_path, monkeypatch, read_tin):
    monkeypatch.chdir(tmp_path)
    name = "--é $(touch x) `touch y`; 'a' & b"
    shutil.copy(dem, f"{name}.tif")
    run("build", INPUT=tmp_path / f"{name}.tif", OUTPUT=f"{name}.fgb")
    assert len(read_tin(f"{name}.fgb").vertices) == 90
    assert {"x", "y"}.isdisjoint(os.listdir())


# Points to TIN

def test_memory_points_with_a_height_field(run, memory_layer, feedback, read_tin):
    rows = [(f"Point ({x} {y})", z - 10) for x, y, z in PYRAMID]
    layer = memory_layer(rows + [("Point (500200 4999700)", None)])
    tin = read_tin(run("points", INPUT=layer, HEIGHT_FIELD="level", OUTPUT=TEMPORARY)["OUTPUT"])
    assert corners(tin) == {(x, y, z - 10) for x, y, z in PYRAMID}
    assert tin.crs.GetAuthorityCode(None) == "32610"
    assert any("skipped 1 point" in warning for warning in feedback.warnings)


@pytest.fixture
def survey(project, memory_layer, tmp_path):
    """The second layer of a GeoPackage."""
    path = str(tmp_path / "survey.gpkg")
    settings = core.QgsVectorFileWriter.SaveVectorOptions()
    for settings.layerName, points in ("first", PYRAMID[:3]), ("second", PYRAMID):
        core.QgsVectorFileWriter.writeAsVectorFormatV3(
            memory_layer(with_z(points), "PointZ"), path, project.transformContext(), settings)
        settings.actionOnExistingFile = core.QgsVectorFileWriter.CreateOrOverwriteLayer
    return project.addMapLayer(core.QgsVectorLayer(f"{path}|layername=second", "survey"))


def test_a_sublayer_its_selection_its_filter_and_its_edits(run, survey, read_tin):
    def vertices(source):
        return corners(read_tin(run("points", INPUT=source, OUTPUT=TEMPORARY)["OUTPUT"]))

    assert vertices(survey) == set(PYRAMID)
    assert vertices(survey.source().split("|")[0]) == set(PYRAMID[:3])
    survey.selectByIds([1, 2, 5])
    selection = core.QgsProcessingFeatureSourceDefinition(survey.id(), True)
    assert vertices(selection) == {PYRAMID[0], PYRAMID[1], PYRAMID[4]}
    survey.setSubsetString("fid > 1")
    assert vertices(survey) == set(PYRAMID[1:])
    survey.setSubsetString("")
    survey.startEditing()
    survey.deleteFeature(5)
    assert vertices(survey) == set(PYRAMID[:4])
    survey.rollBack()


def test_a_copied_input_is_not_overwritten(run, survey, tmp_path, read_tin):
    path = tmp_path / "survey.gpkg"
    survey.selectAll()
    selection = core.QgsProcessingFeatureSourceDefinition(survey.id(), True)
    for output in path, path.with_suffix(""), f"ogr:dbname='{path}' table=\"second\" (geom)":
        with pytest.raises(core.QgsProcessingException, match="it is an input"):
            run("points", INPUT=selection, OUTPUT=output)
    run("points", INPUT=selection, OUTPUT=f"ogr:dbname='{path}' table=\"third\" (geom)")
    assert corners(read_tin(path, "third")) == set(PYRAMID)
    assert gdal.OpenEx(str(path)).GetLayerCount() == 3


def test_a_copy_keeps_the_height_unit_of_its_files_crs(run, project, tmp_path, read_tin):
    path = str(tmp_path / "feet.gpkg")
    features = [{"type": "Feature", "properties": {"level": point[2]},
                 "geometry": {"type": "Point", "coordinates": point}} for point in PYRAMID]
    gdal.VectorTranslate(path, json.dumps({"type": "FeatureCollection", "features": features}),
                         dstSRS="EPSG:26910+6360", reproject=False)
    layer = project.addMapLayer(core.QgsVectorLayer(path, "feet"))
    layer.selectAll()
    for given in ({"INPUT": core.QgsProcessingFeatureSourceDefinition(layer.id(), True)},
                  {"INPUT": layer, "HEIGHT_FIELD": "level"}):
        tin = read_tin(run("points", OUTPUT=TEMPORARY, **given)["OUTPUT"])
        assert corners(tin) == set(PYRAMID)
        assert set(tin.fields["z_unit"]) == {"us-ft"}


def test_points_without_heights_are_told_of_the_field(run, memory_layer):
    layer = memory_layer([(f"Point ({x} {y})", None) for x, y in CORNERS])
    layer.dataProvider().renameAttributes({0: "other"})
    layer.updateFields()
    for name in "points", "compare":
        with pytest.raises(core.QgsProcessingException, match="^survey_2024.*a Height field"):
            run(name, INPUT=layer, OUTPUT=TEMPORARY)
    with pytest.raises(core.QgsProcessingException, match="it is a table"):
        run("points", INPUT=memory_layer([("", 1)], "None"), HEIGHT_FIELD="level")


def test_breaklines_and_clip_from_memory(run, survey, memory_layer, read_tin):
    line = memory_layer([("LineStringZ (500200 4999650 20, 500300 4999650 20)", 0)], "LineStringZ")
    south = memory_layer([("Polygon ((500000 4999500, 500500 4999500, 500500 4999800, "
                           "500000 4999800, 500000 4999500))", 0)], "Polygon")
    tin = read_tin(run("points", INPUT=survey, BREAKLINES=line, CLIP=south,
                       OUTPUT=TEMPORARY)["OUTPUT"])
    assert {(500200, 4999650, 20), (500300, 4999650, 20)} <= corners(tin)
    assert tin.vertices[:, 1].max() == pytest.approx(4999800, abs=1e-6)


# The other algorithms

def test_compare_loads_its_table_and_names_the_winner(run, project, dem):
    results = run("compare", load=True, INPUT=dem, VERTICES="10%", CRITERION=[1, 7], ORDER="0-2",
                  SOLVER=[0], OUTPUT=TEMPORARY)
    with open(Path(results["OUTPUT"], "results.csv"), encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    (table,) = project.mapLayers().values()
    assert table.featureCount() == len(rows) == 6
    assert results["BEST_CRITERION"] == "error"
    assert results["RMSE"] == pytest.approx(min(float(row["rmse"]) for row in rows))
    assert "<img" in Path(results["REPORT"]).read_text()


def test_compare_takes_heights_from_a_field(run, memory_layer):
    places = np.random.default_rng(1).uniform(1000, 2000, (200, 2))
    rows = [(f"PointZ ({x} {y} {x * y})", x / 10) for x, y in places.tolist()]
    plane = memory_layer(rows, "PointZ")
    results = run("compare", INPUT=plane, HEIGHT_FIELD="level", ORDER="1", OUTPUT=TEMPORARY)
    assert results["RMSE"] == pytest.approx(0, abs=1e-9)


def test_check_scores_polygons_and_meshes_alike(run, tinsmith, dem, tin, tmp_path):
    expected = tinsmith.report("check", tin, "--against", dem)["error"]["rmse"]
    tinsmith("convert", tin, "tin.ply")
    tinsmith("convert", tin, "tin.2dm")
    (tmp_path / "tin.2dm").rename(tmp_path / "tin.other")  # MDAL knows it; the command does not
    other = core.QgsMeshLayer(str(tmp_path / "tin.other"), "other", "mdal")
    copy = core.QgsVectorLayer(str(tin)).materialize(core.QgsFeatureRequest())
    for layer in tin, copy, tmp_path / "tin.ply", other:
        results = run("check", INPUT=layer, AGAINST=dem)
        assert results["VALID"] is True
        assert results["RMSE"] == pytest.approx(expected, rel=1e-9)


def test_check_takes_a_dems_assigned_crs(run, tin, dem, write_raster, hills):
    layer = core.QgsRasterLayer(str(write_raster(hills(), "wrong.tif", crs="EPSG:32633")), "dem")
    layer.setCrs(core.QgsCoordinateReferenceSystem("EPSG:32610"))
    assert run("check", INPUT=tin, AGAINST=layer) == run("check", INPUT=tin, AGAINST=dem)


def test_faults_are_a_result(run, memory_layer, feedback):
    overlapping = memory_layer([("PolygonZ ((0 0 1, 9 0 1, 0 9 1, 0 0 1))", 0),
                                ("PolygonZ ((0 0 1, 9 0 1, 9 9 1, 0 0 1))", 0)], "PolygonZ")
    results = run("check", INPUT=overlapping, REPORT=TEMPORARY)
    assert results["VALID"] is False and results["FAULT_COUNT"] > 0
    assert "not a valid TIN" in feedback.warnings[-1]
    assert "not valid" in Path(results["REPORT"]).read_text()


def test_raster_of_heights_and_of_errors(run, project, tin, dem, tmp_path, hills):
    run("raster", load=True, INPUT=tin, LIKE=dem, OUTPUT=tmp_path / "heights.tif")
    (layer,) = project.mapLayers().values()
    assert has_height_colours(layer)
    run("raster", load=True, INPUT=tin, LIKE=dem, VALUES=1, OUTPUT=tmp_path / "errors.tif")
    (layer,) = set(project.mapLayers().values()) - {layer}
    assert layer.renderer().classificationMin() == -layer.renderer().classificationMax()
    heights, errors = (gdal.Open(str(tmp_path / name)).ReadAsArray()
                       for name in ("heights.tif", "errors.tif"))
    assert heights - hills() == pytest.approx(errors, abs=1e-3)
    coarse = run("raster", INPUT=tin, CELL_SIZE=25, OUTPUT=TEMPORARY)["OUTPUT"]
    assert gdal.Open(coarse).GetGeoTransform()[1] == 25
    with pytest.raises(core.QgsProcessingException, match=r"one of \.tif \.tiff$"):
        run("raster", INPUT=tin, CELL_SIZE=25, OUTPUT=tmp_path / "heights.asc")


def test_sampled_points_keep_their_attributes_and_crs(run, project, survey, memory_layer):
    tin = run("points", INPUT=survey, OUTPUT=TEMPORARY)["OUTPUT"]
    to_degrees = core.QgsCoordinateTransform(
        survey.crs(), core.QgsCoordinateReferenceSystem("EPSG:4326"), project)
    slope, outside = (to_degrees.transform(x, 4999750).asWkt() for x in (500175, 500000))
    points = memory_layer([("", 1), (slope, 2), (outside, 3)], crs="EPSG:4326")
    results = run("sample", INPUT=tin, POINTS=points, OUTPUT=TEMPORARY)
    layer = results["OUTPUT"]
    assert layer.crs() == points.crs() and results["OUTSIDE_COUNT"] == 2
    assert {feature["level"]: feature["tin_z"] or None for feature in layer.getFeatures()} == {
        1: None, 2: pytest.approx(25, abs=1e-4), 3: None}


# Running the command

def test_progress_rises_through_the_stages(run, feedback, sample_dem):
    run("build", INPUT=sample_dem, SELECT=2, OUTPUT=TEMPORARY)
    assert feedback.percentages == sorted(feedback.percentages)
    assert len(set(feedback.percentages)) > 4 and feedback.percentages[-1] == 100


def test_cancel_stops_the_command_and_keeps_the_old_output(run, feedback, write_raster, tmp_path):
    noise = write_raster(np.random.default_rng(1).normal(500, 5, (900, 900)).astype("f4"))
    (tmp_path / "tin.gpkg").write_text("before")
    feedback.progressChanged.connect(lambda percent: percent >= 5 and feedback.cancel())
    with pytest.raises(core.QgsProcessingException, match="Cancelled"):
        run("build", INPUT=noise, VERTICES="20%", EFFORT=1, OUTPUT=tmp_path / "tin.gpkg")
    assert [name for name in os.listdir(tmp_path) if "dem.tif" not in name] == ["tin.gpkg"]
    assert (tmp_path / "tin.gpkg").read_text() == "before"


def test_cancel_stops_a_command_that_is_silent_and_deaf(run, feedback, setting, dem, tmp_path,
                                                        monkeypatch):
    stuck = tmp_path / "stuck"
    stuck.write_text("#!/bin/sh\ntrap '' TERM\necho progress read 0.50 >&2\nexec sleep 3600\n")
    stuck.chmod(0o755)
    setting(stuck)
    monkeypatch.setattr("tinsmith.command.GRACE_SECONDS", 0.1)
    feedback.progressChanged.connect(lambda _: threading.Timer(0.2, feedback.cancel).start())
    with pytest.raises(core.QgsProcessingException, match="Cancelled"):
        run("build", INPUT=dem, OUTPUT=TEMPORARY)


def test_errors_are_the_commands_own(run, tinsmith, dem):
    line = tinsmith.fails("build", dem, "x.shp", "--select", "vip", "--max-error", 1, status=2)
    with pytest.raises(core.QgsProcessingException) as caught:
        run("build", INPUT=dem, SELECT=3, MAX_ERROR=1, OUTPUT=TEMPORARY)
    assert str(caught.value) == line.removeprefix("tinsmith: error: ")


def test_the_command_comes_from_path_or_the_setting(run, dem, setting, build_folder, tmp_path,
                                                    monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(core.QgsProcessingException, match=r"not found.*\./run package"):
        run("build", INPUT=dem, OUTPUT=TEMPORARY)
    setting(dem)
    with pytest.raises(core.QgsProcessingException, match="dem.tif is not a program"):
        run("build", INPUT=dem, OUTPUT=TEMPORARY)
    setting(build_folder / "tinsmith")
    assert run("build", INPUT=dem, OUTPUT=TEMPORARY)["VERTEX_COUNT"] == 90


# qgis_process

@pytest.fixture
def qgis_process(profile, tmp_path):
    def call(algorithm, **parameters):
        # Debian's wrapper passes an option that the program rejects.
        program = shutil.which("qgis_process.bin") or "qgis_process"
        result = subprocess.run(
            [program, "--json", "run", algorithm, "--",
             *(f"{key}={value}" for key, value in parameters.items())],
            cwd=tmp_path, env={**os.environ, **profile}, stdin=subprocess.DEVNULL,
            capture_output=True, text=True, timeout=300)
        assert result.returncode == 0, result.stdout + result.stderr
        return json.loads(result.stdout)["results"]
    return call


def test_qgis_process_builds_to_a_maximum_error(qgis_process, sample_dem, read_tin):
    results = qgis_process("tinsmith:build", INPUT=sample_dem, MAX_ERROR=40, OUTPUT="tin.shp")
    assert 30 < results["LARGEST_ERROR"] <= 40
    assert len(read_tin("tin.shp").vertices) == results["VERTEX_COUNT"]


def test_a_saved_model_chains_layers_and_numbers(application, qgis_process, tinsmith, dem,
                                                 tmp_path):
    """Builds a TIN, builds a second to the first one's RMSE, and maps the second's error."""
    source = core.QgsProcessingModelChildParameterSource
    model = core.QgsProcessingModelAlgorithm("chain")
    model.addModelParameter(core.QgsProcessingParameterRasterLayer("dem"),
                            core.QgsProcessingModelParameter("dem"))

    def add(name, algorithm, **sources):
        child = core.QgsProcessingModelChildAlgorithm(algorithm)
        child.setChildId(name)
        for key, value in sources.items():
            child.addParameterSources(key, [value])
        model.addChildAlgorithm(child)

    terrain = source.fromModelParameter("dem")
    add("first", "tinsmith:build", INPUT=terrain, VERTICES=source.fromStaticValue("200"))
    add("second", "tinsmith:build", INPUT=terrain, SELECT=source.fromStaticValue(2),
        RMSE=source.fromChildOutput("first", "RMSE"))
    add("map", "tinsmith:raster", INPUT=source.fromChildOutput("second", "OUTPUT"), LIKE=terrain,
        VALUES=source.fromStaticValue(1))
    output = core.QgsProcessingModelOutput("errors")
    output.setChildOutputName("OUTPUT")
    model.childAlgorithm("map").setModelOutputs({"errors": output})
    model.updateDestinationParameters()
    assert model.toFile(str(tmp_path / "chain.model3"))

    (destination,) = model.destinationParameterDefinitions()
    qgis_process("chain.model3", dem=dem, **{destination.name(): tmp_path / "errors.tif"})

    first = tinsmith.report("build", dem, "first.ply", "--vertices", 200)["error"]["rmse"]
    second = tinsmith.report("build", dem, "second.ply", "--select", "greedy", "--rmse", first)
    errors = gdal.Open(str(tmp_path / "errors.tif")).ReadAsArray()
    assert np.sqrt(np.mean(errors ** 2)) == pytest.approx(second["error"]["rmse"], rel=1e-4)
