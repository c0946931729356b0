"""Messages name EPSG:6668 as this QGIS does. PROJ 9.9 calls it JGD2024."""

import pytest
from qgis.core import QgsApplication, QgsCoordinateReferenceSystem, QgsProcessingException

from liqmap.liq_core.geometry.datum import datum_name, set_datum_name
from support.qgis_runs import MEMORY, algorithm, run, town


@pytest.fixture
def renamed_datum(monkeypatch):
    """The provider, loaded again in a QGIS that describes the CRS as PROJ 9.9 does."""
    original_name = datum_name()
    with monkeypatch.context() as patch:
        patch.setattr(QgsCoordinateReferenceSystem, "description", lambda crs: "JGD2024")
        QgsApplication.processingRegistry().providerById("liqmap").refreshAlgorithms()
    yield
    set_datum_name(original_name)
    QgsApplication.processingRegistry().providerById("liqmap").refreshAlgorithms()


def test_advice_names_the_crs_that_the_user_can_find(renamed_datum, folder):
    path = folder / "a.csv"
    path.write_text("孔番,X,Y,深度,N値\nB-1,-35000,-6000,1.3,4\n", encoding="utf-8")
    with pytest.raises(QgsProcessingException, match="JGD2024 zone IX"):
        run("importboreholes", FILE=str(path), OUTPUT=MEMORY)


def test_no_help_or_label_keeps_the_old_name(renamed_datum):
    texts = []
    for name in ("importboreholes", "prepareboreholes", "createmesh"):
        step = algorithm(name)
        texts.append(step.shortHelpString())
        texts.extend(parameter.description() for parameter in step.parameterDefinitions())
    assert "JGD2024" in "".join(texts)
    assert "JGD2011" not in "".join(texts)


def test_a_calculation_sheet_uses_the_name(renamed_datum, folder):
    run("boreholereport", BOREHOLES=town("boreholes"), SHAKING=300, HOLES="B-001", OUTPUT=str(folder / "a.html"))
    assert "位置 (JGD2024)" in (folder / "a.html").read_text(encoding="utf-8")
