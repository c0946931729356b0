"""What a user is told when a library is absent, broken or too old."""

import re
import subprocess
import sys

import pytest
import scipy
from qgis.core import QgsApplication, QgsProcessingException

from liqmap.ui.toolbox.libraries import MINIMUM_VERSIONS
from support.logs import ROOT
from support.qgis_runs import JOB, MEMORY, Log, algorithm, new_context, run, town


def test_an_old_library_is_named_with_both_versions(monkeypatch):
    monkeypatch.setattr(scipy, "__version__", "1.4.1")
    with pytest.raises(QgsProcessingException, match=r"1\.5\.1 or later of the Python library scipy.* has 1\.4\.1"):
        run("assessmesh", **JOB)


def test_a_run_that_skips_the_check_of_its_parameters_gets_the_message_too(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    log = Log()
    _, succeeded = algorithm("assessmesh").run(JOB, new_context(), log)
    assert not succeeded
    assert "needs the Python library pandas" in log
    assert 'File "' not in log


def test_a_broken_library_is_named_in_the_dialog(monkeypatch, folder):
    (folder / "shapely.py").write_text("raise OSError('Could not find lib geos_c')", encoding="utf-8")
    monkeypatch.syspath_prepend(folder)
    monkeypatch.delitem(sys.modules, "shapely", raising=False)
    warning = QgsApplication.processingRegistry().providerById("liqmap").warningMessage()
    assert "shapely is installed, but does not load (Could not find lib geos_c)" in warning


def test_the_stated_minimum_versions_are_those_that_are_tested():
    requirements = (ROOT / "requirements-oldest.txt").read_text(encoding="utf-8")
    pyproject = (ROOT / "pyproject.toml").read_text(encoding="utf-8")
    tested_versions = dict(re.findall(r"(\w+)==([\d.]+)", requirements))
    stated_versions = dict(re.findall(r'"(\w+)>=(\d+\.[\d.]+)"', pyproject))
    assert MINIMUM_VERSIONS.items() <= stated_versions.items() <= tested_versions.items()


def test_a_missing_figure_library_is_named(monkeypatch, folder):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    with pytest.raises(QgsProcessingException, match="pip install matplotlib"):
        run("crossvalidate", BOREHOLES=town("boreholes"), SHAKING=300, OUTPUT=MEMORY, REPORT=str(folder / "a.html"))


def test_the_plugin_loads_without_pandas_and_says_how_to_get_it():
    script = """
import sys
sys.modules["pandas"] = None
from headless import leave, start_qgis
application, _ = start_qgis("ja")
print(application.processingRegistry().providerById("liqmap").warningMessage())
leave()
"""
    process = subprocess.run(
        [sys.executable, "-X", "utf8", "-c", script],
        cwd=ROOT / "scripts",
        capture_output=True,
        encoding="utf-8",
        check=True,
    )
    assert "pip install pandas」を実行" in process.stdout
