"""Downscaling from 250 m cells to 50 m cells."""

import numpy as np
import pandas as pd
import pytest

import liq_core as liq
from liq_core.maps.downscaling import downscale
from support.logs import at, grid, squares
from support.result_tables import result_table


def downscale_one_landform(coarse_results, **options):
    """The coarse cells lie in a row. Ten fine cells lie along the southern edge of the first two."""
    count = len(coarse_results)
    return downscale(coarse_results, grid(count, 1, 250), [1] * count, grid(10, 1), [1] * 10, **options)


@pytest.mark.parametrize(
    ("radius_m", "expected_pl"),
    [
        # Landform 20 has PL 4 and PL 20, whose mean is 12. Landform 9 has PL 2.
        (None, [12, 2, np.nan, 12, np.nan]),
        # The two coarse cells of landform 20 are 500 m apart, so each fine cell finds only one.
        (300, [4, 2, np.nan, 20, np.nan]),
    ],
)
def test_a_fine_cell_takes_the_mean_of_the_coarse_cells_of_its_landform(radius_m, expected_pl):
    coarse_results = result_table([4, 2, 20, np.nan], risk=3)
    coarse_landform = np.array([20.0, 9, 20, 20])
    # No coarse cell has landform 1. The last fine cell lies in the coarse cell that has no data.
    fine = squares((0, 0), (100, 0), (150, 0), (600, 0), (800, 0))
    fine_landform = np.array(["20", "9", "1", "20", "20"])
    table = downscale(coarse_results, grid(4, 1, 250), coarse_landform, fine, fine_landform, radius_m=radius_m)
    np.testing.assert_allclose(table["pl"], expected_pl)
    np.testing.assert_allclose(table["settle_cm"], 2 * np.array(expected_pl))
    assert table["status"][2] == "no_data"
    # The class comes from the mean PL of 2, and not from the coarse cells' forced class of 3.
    assert table["risk"][1] == 1


FLAG_CODES = ["short", "gap", "water_assumed", "soil_unknown", "n_borrowed", "extended"]


@pytest.mark.parametrize("code", FLAG_CODES)
def test_a_flag_on_half_of_the_coarse_cells_passes_to_every_fine_cell(code):
    assert downscale_one_landform(result_table([3, 3], flags=[None, code]))["flags"].tolist() == [code] * 10


@pytest.mark.parametrize("code", FLAG_CODES)
def test_a_flag_on_a_fifth_of_the_coarse_cells_stays_only_inside_them(code):
    flags = downscale_one_landform(result_table([3] * 5, flags=[code, None, None, None, None]))["flags"]
    assert flags.fillna("").tolist() == [code] * 5 + [""] * 5


class TestRaisedClass:
    """Both coarse cells have PL 2. The first was raised to class 3 by a borehole with PL 30."""

    COARSE = result_table([2, 2], risk=[3, 1], risk_calc=[3, 1], pl_hole=[30, np.nan], flags=["raised", None])
    HOLE_IN_THIRD_FINE_CELL = pd.DataFrame([[*at(120, 20), 30]], columns=["lon", "lat", "pl"])

    def test_without_the_boreholes_the_whole_coarse_cell_is_raised(self):
        assert downscale_one_landform(self.COARSE)["risk"].tolist() == [3] * 5 + [1] * 5

    def test_with_the_boreholes_only_the_fine_cell_that_holds_it_is_raised(self):
        table = downscale_one_landform(self.COARSE, holes=self.HOLE_IN_THIRD_FINE_CELL)
        assert table["risk"].tolist() == [1, 1, 3] + [1] * 7
        assert table["flags"].dropna().to_dict() == {2: "raised"}

    def test_boreholes_too_mild_to_explain_it_leave_the_whole_coarse_cell_raised(self):
        table = downscale_one_landform(self.COARSE, holes=self.HOLE_IN_THIRD_FINE_CELL.assign(pl=1))
        assert table["risk"].tolist() == [3] * 5 + [1] * 5

    def test_raising_can_be_switched_off(self):
        assert set(downscale_one_landform(self.COARSE, classing=liq.Classing(by_worst_hole=False))["risk"]) == {1}

    def test_a_coarse_map_that_was_not_raised_gives_a_fine_map_that_is_not(self):
        assert set(downscale_one_landform(self.COARSE.assign(risk=1, risk_calc=1, flags=None))["risk"]) == {1}


def test_the_classing_by_p90_and_the_chances_are_kept():
    coarse_results = result_table([2, 4], risk=[2, 3], risk_calc=[2, 3], pl_p90=[14, 20], p_high=[0.2, 0.4])
    cell = downscale_one_landform(coarse_results).iloc[0]
    # The mean of pl_p90 is 17, which is class 3.
    assert cell[["pl", "risk", "p_high"]].tolist() == pytest.approx([3, 3, 0.3])
