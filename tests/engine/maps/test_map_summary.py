"""Areas by class, and the worst case of several scenarios."""

import numpy as np
import pytest

from liq_core import Legend
from liq_core.maps.summary import areas_over_limits, summarize_by_class, worst_case
from support.logs import grid
from support.result_tables import result_table


def test_cells_area_and_share_are_given_for_each_district_and_in_total():
    # Each cell is 0.25 km². The district 乙 has three cells, of which one has no data.
    districts = np.array(["甲", "乙", "乙", "乙"], object)
    table = summarize_by_class(result_table([20, 20, 3, np.nan]), grid(4, 1, 500), districts, "計")
    table = table.set_index(["district", "class"])[["cells", "area_km2", "share_pct"]]
    assert table.loc["計", "3"].tolist() == pytest.approx([2, 0.5, 50], rel=1e-3)
    assert table.loc["乙", "no_data"].tolist() == pytest.approx([1, 0.25, 100 / 3], rel=1e-3)


@pytest.fixture(scope="module")
def summary_with_pond():
    """Four cells of 1 km². The third is a pond, so it is in class 3 and both of its chances count as 1."""
    results = result_table([20, 3, 3, np.nan], p_high=[0.6, 0.1, 0, np.nan], p_over5=[0.9, 0.3, 0.2, np.nan])
    results.loc[2, ["risk", "override"]] = 3, "pond"
    return summarize_by_class(results, grid(4, 1, 1000), None, "計").assign(scenario="a")


class TestExpectedAreas:
    def test_each_class_adds_up_the_chances_of_its_cells(self, summary_with_pond):
        expected_km2 = summary_with_pond.set_index("class")["exp15_km2"]
        assert expected_km2[["3", "2", "1"]].tolist() == pytest.approx([0.6 + 1, 0, 0.1], rel=1e-3)

    def test_cells_with_no_data_have_none(self, summary_with_pond):
        assert np.isnan(summary_with_pond.set_index("class")["exp15_km2"]["no_data"])

    def test_they_are_totalled_beside_the_classed_areas(self, summary_with_pond):
        totals = areas_over_limits(summary_with_pond)[["classed5", "expected5", "classed15", "expected15"]].iloc[0]
        assert totals.tolist() == pytest.approx([2, 0.9 + 0.3 + 1, 2, 0.6 + 0.1 + 1], rel=1e-3)

    def test_a_map_without_chances_has_none(self):
        summary = summarize_by_class(result_table([20, 3]), grid(2, 1), None, "計").assign(scenario="a")
        assert np.isnan(areas_over_limits(summary)["expected15"][0])


def worst_of(first, second):
    return worst_case([first, second], ["a", "b"], Legend.IWASAKI)


def test_a_scenario_without_data_leaves_the_worst_case_unknown_unless_another_has_the_highest_class():
    worst = worst_of(result_table([3, 3, 20, 8]), result_table([8, np.nan, np.nan, 7]))
    np.testing.assert_equal(worst["risk"].to_numpy(), [2, np.nan, 3, 2])
    np.testing.assert_equal(worst["pl"].to_numpy(), [8, np.nan, 20, 8])
    assert worst["scenario"].tolist() == ["b", "b", "a", "a"]


@pytest.mark.parametrize("masked_comes_first", [False, True])
def test_a_cell_that_only_one_scenario_masks_is_treated_as_lacking_data(masked_comes_first):
    assessed = result_table([0, 20, np.nan], status=["ok", "ok", "masked"])
    masked = result_table([np.nan] * 3, status="masked")
    worst = worst_of(masked, assessed) if masked_comes_first else worst_of(assessed, masked)
    np.testing.assert_equal(worst[["risk", "risk_calc", "pl"]].to_numpy(), [[np.nan] * 3, [3, 3, 20], [np.nan] * 3])
    assert worst["status"].tolist() == ["no_data", "ok", "masked"]


def test_the_worst_case_keeps_the_ponds_flags_and_highest_chances_of_all_scenarios():
    weak = result_table([1, 1], risk=[3, 1], override=["pond", None], flags=["short", "gap"], p_high=[0.1, 0.3])
    strong = result_table([30, 8], flags="n_borrowed", p_high=[0.9, 0.2])
    worst = worst_of(weak, strong)
    assert worst["override"][0] == "pond"
    assert worst["flags"].tolist() == ["short,n_borrowed", "n_borrowed,gap"]
    assert worst["p_high"].tolist() == [0.9, 0.3]
