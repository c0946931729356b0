"""Lowland cells beyond the maximum distance, which are kriged from distant boreholes."""

import pytest

import liq_core as liq
from liq_core import CellInputs, Estimation, Landform
from liq_core.evidence.evidence import Evidence
from liq_core.maps.validation import cross_validate, score_estimates
from support.logs import hole, logs, random_logs, squares

# J-SHIS's JCODEs.
HILL = 3
DELTA = 15

# The boreholes lie from 0 to 2,000 m east. By default the maximum distance is 1,000 m, and the far distance 3,000 m.
CELLS = squares((500, 500), (3500, 500), (3500, 700), (3500, 900), (6000, 500))
LAND = CellInputs(landform=Landform.read([DELTA, DELTA, None, HILL, DELTA]))
NEAR_CELL = 0
DISTANT_CELL = 1


@pytest.fixture(scope="module")
def boreholes():
    return random_logs(3, count=150)


@pytest.fixture(scope="module", params=liq.EstimatorKind)
def results(request, boreholes):
    return liq.assess_cells(boreholes, CELLS, 300, estimation=Estimation(request.param), inputs=LAND)


def test_only_known_lowland_within_the_far_distance_is_estimated(results):
    assert results["status"].tolist() == ["ok", "ok", "no_data", "no_target", "no_data"]


def test_a_distant_cell_is_flagged(results):
    assert ["distant" in str(flags) for flags in results["flags"]] == [False, True, False, False, False]


def test_a_distant_cell_has_a_larger_error(results):
    assert results["pl_sd"][DISTANT_CELL] > results["pl_sd"][NEAR_CELL]


def test_a_distant_cell_has_no_crust_or_lot_rank(results):
    assert results[["h1_m", "lot_rank", "surf_dmg"]].iloc[DISTANT_CELL].isna().all()


def test_a_shorter_far_distance_leaves_the_cell_unknown(boreholes):
    results = liq.assess_cells(boreholes, CELLS, 300, estimation=Estimation(far_distance_m=1200), inputs=LAND)
    assert results["status"][DISTANT_CELL] == "no_data"


def test_without_a_landform_no_distant_cell_is_estimated(boreholes):
    assert liq.assess_cells(boreholes, CELLS, 300)["status"][DISTANT_CELL] == "no_data"


def test_near_and_distant_cells_share_the_near_calibration(boreholes, monkeypatch):
    buffers_m = []
    held_out_neighbours = Evidence.held_out_neighbours

    def record_buffer(evidence, holes, buffer_m, distant):
        buffers_m.append(buffer_m)
        return held_out_neighbours(evidence, holes, buffer_m, distant)

    monkeypatch.setattr(Evidence, "held_out_neighbours", record_buffer)
    liq.assess_cells(boreholes, CELLS, 300, inputs=LAND)
    # The three buffers for near cells, then three at equal steps from 1,000 m toward 3,000 m.
    assert buffers_m == pytest.approx([0, 200, 500, 1000, 1667, 2333], abs=1)


@pytest.mark.parametrize(("count", "soil"), [(2, "砂"), (5, "粘土")], ids=["too few", "nothing to assess"])
def test_a_cell_stays_unknown_if_the_distant_boreholes_are_not_enough(count, soil):
    boreholes = logs(*(hole(f"H{number}", 10 + 5 * number, 20, n=2, soil=soil) for number in range(count)))
    inputs = CellInputs(landform=Landform.read([DELTA, DELTA]))
    assert liq.assess_cells(boreholes, squares((0, 0), (2000, 0)), 300, inputs=inputs)["status"][1] == "no_data"


@pytest.fixture(scope="module", params=[("fukui", 1000), ("fukui", 2000), ("wakasa", 1000), ("wakasa", 2000)], ids=str)
def real_validation(request):
    """Real boreholes, each estimated with all the others within 1,000 or 2,000 m left out."""
    region, buffer_m = request.param
    validation = cross_validate(request.getfixturevalue(region), 300, buffer_m=buffer_m, distant=True)
    return validation.tables[liq.EstimatorKind.KRIGED]


def test_distant_estimates_are_better_than_the_regions_mean(real_validation):
    # The RMSE of the mean is the standard deviation.
    assert score_estimates(real_validation).rmse < real_validation["pl"].std(ddof=0)


def test_about_nine_in_ten_boreholes_are_under_their_distant_90th_percentile(real_validation):
    assert 0.85 <= score_estimates(real_validation).coverage <= 0.95
