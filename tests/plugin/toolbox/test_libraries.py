"""What a user is told when a library is absent, broken or too old."""

import re
import sys

import pytest
import scipy
from qgis.core import QgsApplication, QgsProcessingException

from liqmap.ui.toolbox.libraries import MINIMUM_VERSIONS
from support.logs import ROOT
from support.qgis_runs import JOB, Log, algorithm, new_context, run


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
    tested = dict(re.findall(r"(\w+)==([\d.]+)", (ROOT / "requirements-oldest.txt").read_text(encoding="utf-8")))
    stated = dict(re.findall(r'"(\w+)>=(\d+\.[\d.]+)"', (ROOT / "pyproject.toml").read_text(encoding="utf-8")))
    assert MINIMUM_VERSIONS.items() <= stated.items() <= tested.items()
