"""Cross-validation of PL."""

import numpy as np
import pandas as pd
import pytest

import liq_core as liq
from liq_core import EstimatorKind
from liq_core.maps.validation import cross_validate, score_estimates
from support.logs import logs, random_logs, random_table


@pytest.fixture(scope="module")
def validation(fukui):
    return cross_validate(fukui, 300)


class TestAccuracyInFukui:
    """The limits are the project's accuracy targets on the real logs. They guard against a loss of accuracy."""

    def test_kriging_is_clearly_better_than_the_nearest_borehole(self, validation):
        assert validation.scores().rmse <= 0.83 * validation.scores(EstimatorKind.REPRESENTATIVE).rmse

    def test_the_bias_is_small_away_from_embankments(self, validation, fukui):
        embankment_ids = liq.assess_boreholes(fukui, 300).holes.dropna(subset=["bank_m"])["bh_id"]
        table = validation.tables[EstimatorKind.KRIGED]
        table = table[~table["bh_id"].isin(embankment_ids)]
        assert abs((table["pl_est"] - table["pl"]).mean()) <= 0.5

    def test_few_high_risk_boreholes_are_missed(self, validation):
        scores = validation.scores()
        assert scores.missed <= 0.06 * scores.high

    def test_the_uncertainty_is_calibrated(self, validation):
        scores = validation.scores()
        assert 0.87 <= scores.coverage <= 0.93
        assert scores.brier < scores.base_brier

    def test_the_uncertainty_is_calibrated_250_m_from_any_borehole(self, fukui):
        scores = cross_validate(fukui, 300, buffer_m=250).scores()
        assert 0.87 <= scores.coverage <= 0.93
        assert scores.brier < scores.base_brier


@pytest.mark.parametrize(("seed", "gal"), [(1, 180), (2, 400)])
def test_about_nine_in_ten_synthetic_boreholes_lie_below_the_90th_percentile(seed, gal):
    for table in cross_validate(random_logs(seed, count=250, span=4000), gal).tables.values():
        assert 0.86 <= score_estimates(table).coverage <= 0.95


def test_the_chance_of_pl_over_5_is_calibrated():
    table = cross_validate(random_logs(3, count=250, span=4000), 200).tables[EstimatorKind.KRIGED]
    is_over_5 = table["pl"] > 5
    # The test means something only if both outcomes are common.
    assert 0.2 < is_over_5.mean() < 0.8
    assert table["p_over5"].mean() == pytest.approx(is_over_5.mean(), abs=0.04)
    # The variance is about the Brier score of always forecasting the base rate.
    brier_score = ((table["p_over5"] - is_over_5) ** 2).mean()
    assert brier_score < 0.9 * is_over_5.var()


def test_a_held_out_estimate_equals_the_map_made_without_that_borehole():
    log_table = random_table(7, count=25)
    estimation = liq.Estimation(variogram=liq.Variogram(5, 20, 900), max_distance_m=5000)
    results = cross_validate(logs(log_table), 300, estimation=estimation).tables[EstimatorKind.KRIGED]
    for row in results[:6].itertuples():
        tiny_cell = liq.Polygons.from_bounds(
            np.array([[row.lon - 1e-6, row.lat - 1e-6, row.lon + 1e-6, row.lat + 1e-6]])
        )
        other_boreholes = logs(log_table[log_table["bh_id"] != row.bh_id])
        map_pl = liq.assess_cells(other_boreholes, tiny_cell, 300, estimation=estimation)["pl"][0]
        assert map_pl == pytest.approx(row.pl_map, abs=1e-3)


def test_scores_match_arithmetic_by_hand():
    table = pd.DataFrame(
        {"pl": [20, 0, 10, 16], "pl_est": [4, 2, 10, 18], "pl_p90": [9, 3, 12, 30], "p_high": [0, 0, 0.5, 1]}
    )
    scores = score_estimates(table)
    assert scores.holes == 4
    # The errors are -16, 2, 0 and 2.
    assert scores.rmse == pytest.approx(((256 + 4 + 0 + 4) / 4) ** 0.5)
    assert scores.bias == pytest.approx(-12 / 4)
    # The first and the last borehole are over PL 15. The first is missed, and lies above its 90th percentile.
    assert (scores.high, scores.missed) == (2, 1)
    assert scores.coverage == pytest.approx(3 / 4)
    assert scores.brier == pytest.approx((1 + 0 + 0.5**2 + 0) / 4)
    assert scores.base_brier == pytest.approx(0.5**2)
