"""The examples in docs/engine.md run, and give sensible results."""

import re

import pytest

from support.logs import ROOT, random_table


@pytest.fixture(scope="module")
def variables(tmp_path_factory):
    """The variables that the examples leave, after running in order in a folder of synthetic logs."""
    folder = tmp_path_factory.mktemp("engine_page")
    (folder / "logs").mkdir()
    random_table(0, count=15, span=600).to_csv(folder / "logs" / "logs.csv", index=False, encoding="utf-8")
    page = (ROOT / "docs" / "engine.md").read_text(encoding="utf-8")
    examples = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    namespace = {}
    with pytest.MonkeyPatch.context() as monkeypatch:
        monkeypatch.chdir(folder)
        exec("\n".join(examples), namespace)
    return namespace


def test_the_example_borehole_is_of_the_highest_class_by_aij(variables):
    assert variables["by_aij"].holes["risk"][0] == 3


def test_the_example_pond_overrides_its_cell(variables):
    assert variables["near_fault"]["override"][0] == "pond"


def test_the_example_landform_has_the_highest_tendency(variables):
    assert variables["tendency"]["tendency"][1] == 3


def test_the_example_buildings_have_the_pl_of_the_map(variables):
    assert variables["houses"]["pl"].tolist() == pytest.approx(variables["risk"]["pl"].tolist())


def test_the_example_volume_has_a_liquefied_layer(variables):
    assert variables["layers"]["liq_m"].max() > 0


def test_every_downscaled_cell_of_the_example_has_a_class(variables):
    assert variables["fine_risk"]["risk"].notna().all()
