"""Start QGIS without a screen, and load this checkout as the plugin `liqmap`, whatever its folder is called."""

from __future__ import annotations

import atexit
import importlib.util
import os
import shutil
import sys
import tempfile
from functools import cache
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
FUKUI = ROOT.parent / "shared" / "data" / "fukui"


@cache
def load_package() -> Any:
    spec = importlib.util.spec_from_file_location(
        "liqmap", ROOT / "__init__.py", submodule_search_locations=[str(ROOT)]
    )
    if spec is None or spec.loader is None:
        raise ImportError(ROOT)
    sys.modules["liqmap"] = package = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(package)
    return package


@cache
def start_qgis(locale: str = "en") -> tuple[Any, Any]:
    """Start QGIS in a profile that is thrown away, and return the application and the plugin."""
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    profile = tempfile.mkdtemp(prefix="liqmap-profile-")
    atexit.register(shutil.rmtree, profile, ignore_errors=True)
    os.environ["QGIS_CUSTOM_CONFIG_PATH"] = profile
    os.environ.setdefault("XDG_RUNTIME_DIR", profile)
    from qgis.core import QgsApplication, QgsSettings
    from qgis.PyQt.QtCore import QSettings

    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, profile)
    application = QgsApplication([], True)
    application.initQgis()
    QgsSettings().setValue("locale/userLocale", locale)
    sys.path.append(str(Path(application.pkgDataPath()) / "python" / "plugins"))
    from processing.core.Processing import Processing

    Processing.initialize()
    plugin = load_package().classFactory(None)
    plugin.initProcessing()
    return application, plugin


def run_algorithm(name: str, parameters: dict[str, Any], feedback: Any = None) -> dict[str, Any]:
    from qgis import core

    context = core.QgsProcessingContext()
    feedback = feedback or core.QgsProcessingFeedback()
    context.setProject(core.QgsProject.instance())
    algorithm = core.QgsApplication.processingRegistry().algorithmById(f"liqmap:{name}")
    results, succeeded = algorithm.run(parameters, context, feedback)
    if not succeeded:
        raise core.QgsProcessingException(feedback.textLog().strip().rpartition("\n")[2])
    return dict(results)


def leave(status: int = 0) -> None:
    """Exit without Python's teardown, which destroys QGIS's objects in an order that can crash it."""
    atexit._run_exitfuncs()
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(status)
