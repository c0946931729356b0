import faulthandler
import os

import pytest

from headless import leave, start_qgis

# The plugin sets this before it imports openpyxl, but the tests import openpyxl first.
os.environ["OPENPYXL_LXML"] = "False"
start_qgis()


@pytest.fixture(autouse=True)
def empty_project():
    from qgis.core import QgsProject

    # A stray dialog would wait for ever.
    faulthandler.dump_traceback_later(240, exit=True, file=2)
    yield
    faulthandler.cancel_dump_traceback_later()
    QgsProject.instance().clear()


@pytest.fixture
def folder(tmp_path):
    """A scratch folder with a Japanese name and a space, as users' folders have."""
    path = tmp_path / "液状化 調査①"
    path.mkdir()
    return path


@pytest.fixture(scope="session")
def made(tmp_path_factory):
    """Results on the sample town's 250 m mesh, for the algorithms that start from one."""
    from support.qgis_runs import run, town

    result_folder = tmp_path_factory.mktemp("結果")
    files = {name: str(result_folder / name) for name in ("risk.gpkg", "volume.tif", "cells.gpkg", "shaking.csv")}
    job = {"BOREHOLES": town("boreholes"), "MESH": town("mesh250"), "SHAKING_FIELD": "pga_inland"}
    run("assessmesh", **job, OUTPUT=files["risk.gpkg"])
    run("krigevolume", **job, OUTPUT=files["volume.tif"], CELLS=files["cells.gpkg"])
    (result_folder / "shaking.csv").write_text(
        "メッシュコード,最大加速度\n52407506,310\n52407507,320\n", encoding="cp932"
    )
    return files


def pytest_sessionfinish(session, exitstatus):
    session.config.add_cleanup(lambda: leave(int(exitstatus)))
