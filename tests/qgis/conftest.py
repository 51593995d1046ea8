"""One headless QGIS for the whole folder, with the plugin installed in a profile of its own."""

import gc
import os
import shutil
import sys
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def profile(root, build_folder, tmp_path_factory):
    """The environment of a user who has the plugin enabled, and the command on PATH."""
    home = tmp_path_factory.mktemp("home")
    folder = home / "profiles" / "default"
    shutil.copytree(root / "src" / "qgis", folder / "python" / "plugins" / "tinsmith")
    (folder / "QGIS").mkdir()
    (folder / "QGIS" / "QGIS3.ini").write_text("[PythonPlugins]\ntinsmith=true\n")
    return {
        "HOME": str(home),
        "XDG_RUNTIME_DIR": str(home),
        "QGIS_CUSTOM_CONFIG_PATH": str(home),
        "QT_QPA_PLATFORM": "offscreen",
        # QGIS's Python must be the system's, which is the one that runs these tests.
        "PATH": f"{build_folder}:{Path(sys.executable).parent}:{os.environ['PATH']}",
    }


def release_layers():
    """A layer that outlives QGIS crashes the exit, and QGIS keeps a failed run's variables."""
    from qgis.core import QgsMapLayer, QgsProcessingContext
    from qgis.PyQt import sip
    gc.collect()
    for thing in gc.get_objects():
        if issubclass(type(thing), (QgsMapLayer, QgsProcessingContext)):
            if not sip.isdeleted(thing) and sip.ispyowned(thing):
                sip.delete(thing)


@pytest.fixture(scope="session")
def application(profile):
    with pytest.MonkeyPatch.context() as patch:
        for name, value in profile.items():
            patch.setenv(name, value)
        from qgis.core import QgsApplication
        app = QgsApplication([], True, profile["HOME"])
        app.initQgis()
        patch.syspath_prepend(Path(app.pkgDataPath(), "python", "plugins"))
        patch.syspath_prepend(Path(profile["HOME"], "profiles", "default", "python", "plugins"))
        from processing.core.Processing import Processing
        from tinsmith import classFactory
        Processing.initialize()
        plugin = classFactory(None)
        plugin.initProcessing()
        yield app
        plugin.unload()
        assert app.processingRegistry().providerById("tinsmith") is None
        release_layers()
        app.exitQgis()


@pytest.fixture
def project(application):
    from qgis.core import QgsProject
    yield QgsProject.instance()
    QgsProject.instance().clear()


@pytest.fixture
def feedback(application):
    from qgis.core import QgsProcessingFeedback

    class Recorder(QgsProcessingFeedback):
        def __init__(self):
            super().__init__()
            self.percentages, self.warnings = [], []
            self.progressChanged.connect(self.percentages.append)

        def pushWarning(self, text):
            self.warnings.append(text)

    return Recorder()


@pytest.fixture
def run(project, feedback):
    """Runs an algorithm. With load=True its results are loaded as the dialog loads them."""
    import processing

    def call(name, load=False, **parameters):
        parameters = {key: str(value) if isinstance(value, Path) else value
                      for key, value in parameters.items()}
        runner = processing.runAndLoadResults if load else processing.run
        return runner(f"tinsmith:{name}", parameters, feedback=feedback)
    return call


@pytest.fixture
def dem(write_raster, hills):
    return write_raster(hills())


@pytest.fixture
def memory_layer(project):
    """A layer in the project, of (WKT, height attribute) rows."""
    from qgis.core import QgsFeature, QgsGeometry, QgsVectorLayer

    def make(rows, kind="Point", crs="EPSG:32610"):
        layer = QgsVectorLayer(f"{kind}?crs={crs}&field=level:double", "survey/2024", "memory")
        for wkt, level in rows:
            feature = QgsFeature(layer.fields())
            feature.setGeometry(QgsGeometry.fromWkt(wkt))
            feature.setAttributes([level])
            assert layer.dataProvider().addFeature(feature)
        return project.addMapLayer(layer)
    return make
