"""Old ponds and improved ground, which force the class of a cell. Positions are in metres."""

import numpy as np
import pandas as pd
import pytest
from shapely.geometry import Polygon, box

import liq_core as liq
from liq_core import CellInputs, Overrides, Polygons
from liq_core.feedback import SILENT
from support.logs import Heard, at, grid, hole, logs, squares


def rectangle(west, south, east, north):
    return box(*at(west, south), *at(east, north))


CELL_SHAPES = [rectangle(0, 0, 50, 50), rectangle(50, 0, 100, 50), rectangle(100, 0, 150, 50)]
FIRST_CELL = CELL_SHAPES[:1]
NOT_UNDERSTOOD_KINDS = [
    "未改良",
    "計画中",
    "改良予定",
    "地盤改良（計画中）",
    "地盤改良/未施工",
    "改良なし",
    "非改良",
    "not improved",
    "A工区",
    2.0,
]


def override_of_cells(ponds=(), improved=(), **options):
    """The override of each of three 50 m cells in a row."""
    overrides = Overrides.build(Polygons.from_shapes(ponds), Polygons.from_shapes(improved), **options)
    return overrides.classify(grid(3, 1)).tolist()


def test_a_small_pond_forces_its_cell():
    assert override_of_cells([rectangle(60, 20, 65, 25)]) == [None, "pond", None]


def test_a_pond_does_not_force_a_cell_that_it_only_touches():
    assert override_of_cells([rectangle(50, 0, 100, 50)]) == [None, "pond", None]
    assert override_of_cells([rectangle(0, 50, 150, 90)]) == [None, None, None]


def test_a_pond_can_be_required_to_cover_a_share_of_the_cell():
    # It covers 20% of the first cell.
    assert override_of_cells([rectangle(40, 0, 100, 50)], pond_share=0.3) == [None, "pond", None]


def test_improved_ground_is_removed_from_a_pond_and_must_cover_nine_tenths_of_a_cell():
    # It covers all of the first cell, and 88% of the third.
    improved = [rectangle(0, 0, 50, 50), rectangle(100, 0, 144, 50)]
    assert override_of_cells([rectangle(10, 10, 60, 20)], improved) == ["improved", "pond", None]


def test_overlapping_improved_areas_count_once():
    # Together they cover 92% of the first cell, and the same 60% of the second cell twice.
    improved = [rectangle(0, 0, 30, 50), rectangle(10, 0, 46, 50), rectangle(50, 0, 80, 50), rectangle(50, 0, 80, 50)]
    assert override_of_cells(improved=improved) == ["improved", None, None]


def test_a_feature_of_the_pond_layer_can_be_improved_ground():
    kinds = ["improved", "地盤改良", "未改良"]
    assert override_of_cells(CELL_SHAPES, pond_kinds=kinds) == ["improved", "improved", "pond"]


def test_a_feature_of_the_improved_layer_can_be_a_pond():
    kinds = ["marsh", None, "SCP"]
    assert override_of_cells(improved=CELL_SHAPES, improved_kinds=kinds) == ["pond", "improved", "improved"]


@pytest.mark.parametrize("kind", NOT_UNDERSTOOD_KINDS)
def test_improved_ground_of_a_kind_that_is_not_understood_lowers_no_class(kind):
    heard = Heard()
    assert override_of_cells(improved=FIRST_CELL, improved_kinds=[kind], feedback=heard.feedback) == [None] * 3
    assert f"lower no class: {kind}" in heard


@pytest.mark.parametrize("kind", NOT_UNDERSTOOD_KINDS)
def test_a_pond_of_a_kind_that_is_not_understood_stays_a_pond(kind):
    heard = Heard()
    assert override_of_cells(FIRST_CELL, pond_kinds=[kind], feedback=heard.feedback)[0] == "pond"
    assert f"taken as ponds: {kind}" in heard


@pytest.mark.parametrize(
    "kind", ["ＳＣＰ工法", "地盤改良（深層混合処理）", "改良済み", "Improved ground", "薬液注入 施工済"]
)
def test_usual_names_of_improvement_are_understood(kind):
    assert override_of_cells(improved=FIRST_CELL, improved_kinds=[kind])[0] == "improved"


@pytest.mark.parametrize("kind", ["旧河川", "旧水路", "ため池", "Old river"])
def test_usual_names_of_old_water_are_understood(kind):
    assert override_of_cells(improved=FIRST_CELL, improved_kinds=[kind])[0] == "pond"


def test_invalid_and_empty_polygons_are_counted_and_the_invalid_ones_repaired():
    heard = Heard()
    bow_tie = Polygon(at(np.array([10, 90, 90, 10]), np.array([10, 40, 10, 40])))
    assert override_of_cells([bow_tie, None], feedback=heard.feedback) == ["pond", "pond", None]
    assert "1 invalid polygons were repaired" in heard
    assert "1 pond or improved-ground features have no area" in heard


NEAR_AND_FAR_CELLS = squares((0, 0), (3000, 0))


@pytest.fixture(scope="module")
def without_pond():
    return liq.assess_cells(logs(hole(n=40)), NEAR_AND_FAR_CELLS, 200)


@pytest.fixture(scope="module")
def with_pond():
    overrides = Overrides.build(Polygons.from_shapes([rectangle(0, 0, 3100, 10)]))
    return liq.assess_cells(logs(hole(n=40)), NEAR_AND_FAR_CELLS, 200, inputs=CellInputs(overrides=overrides))


class TestPondOverDenseGround:
    """One pond crosses two cells. The second cell is too far from the borehole to have a result."""

    def test_it_forces_the_highest_class_even_without_data(self, with_pond):
        assert with_pond[["risk", "risk_name", "status"]].to_numpy().tolist() == [
            [3, "極めて高い", "ok"],
            [3, "極めて高い", "no_data"],
        ]

    def test_it_keeps_the_computed_pl(self, with_pond):
        assert with_pond["pl"][0] == 0

    def test_it_removes_the_lot_rank(self, with_pond, without_pond):
        assert without_pond["lot_rank"][0] == "A"
        assert with_pond["lot_rank"].isna().all()

    def test_clearing_it_restores_the_computed_results(self, with_pond, without_pond):
        no_ponds = Overrides.build(squares())
        restored = with_pond.assign(
            **no_ponds.force(with_pond, NEAR_AND_FAR_CELLS, with_pond, liq.Legend.IWASAKI, SILENT)
        )
        pd.testing.assert_frame_equal(restored, without_pond, check_dtype=False)
