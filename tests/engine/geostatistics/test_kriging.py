import numpy as np
import pytest
from pykrige.ok import OrdinaryKriging

from liq_core import Variogram
from liq_core.geostatistics.kriging import PointIndex, solve_kriging
from liq_core.geostatistics.slices import krige_slices
from liq_core.geostatistics.variogram import fit_variogram


def pykrige(xy, values, targets, model):
    settings = {"psill": model.partial_sill, "range": model.range_m, "nugget": model.nugget}
    kriging = OrdinaryKriging(*xy.T, values, "exponential", settings)
    return kriging.execute("points", *targets.T, backend="loop", n_closest_points=min(16, len(xy)))


@pytest.mark.parametrize(("count", "nugget"), [(200, 0), (200, 12), (5, 3)])
def test_values_and_variances_equal_pykrige(count, nugget):
    rng, model = np.random.default_rng(count), Variogram(nugget, 30, 900)
    xy, values, targets = rng.uniform(0, 3000, (count, 2)), rng.uniform(0, 30, count), rng.uniform(0, 3000, (150, 2))
    near = PointIndex(xy).nearest(targets)
    weights, variance = solve_kriging(xy, near, model)
    np.testing.assert_allclose(
        [(weights * values[near.points]).sum(axis=1), variance], pykrige(xy, values, targets, model), rtol=0, atol=1e-8
    )


@pytest.mark.parametrize("pooled", [True, False])
def test_slices_equal_pykrige_as_holes_begin_and_end(pooled):
    rng = np.random.default_rng(3)
    xy, targets, level = rng.uniform(0, 3000, (120, 2)), rng.uniform(0, 3000, (80, 2)), np.arange(8)[:, None]
    data = np.where(
        (level >= rng.integers(-20, 3, 120)) & (level < rng.integers(4, 30, 120)), rng.uniform(0, 2, (8, 120)), np.nan
    )
    models = [Variogram(0.02, 0.3, 700 if pooled else 500 + 90 * index) for index in range(8)]
    for row, model, *ours in zip(data, models, *krige_slices(xy, data, models, targets)):
        values, variance = pykrige(xy[~np.isnan(row)], row[~np.isnan(row)], targets, model)
        np.testing.assert_allclose([ours[0], ours[1] ** 2], [values, variance], rtol=0, atol=1e-8)


@pytest.mark.parametrize("nugget", [0, 1])
def test_coincident_points_share_their_weight(nugget):
    xy = np.array([[0, 0], [0, 0], [0, 0], [400, 0.0]])
    weights = solve_kriging(xy, PointIndex(xy).nearest(np.array([[100.0, 50]])), Variogram(nugget, 5, 800)).weights[0]
    assert weights.sum() == pytest.approx(1)
    assert weights[:3] == pytest.approx([weights[0]] * 3, abs=1e-5)


def test_holding_out_a_point_and_its_buffer():
    xy = np.array([[0, 0], [0, 0], [100, 0], [300, 0.0]])
    index, first = PointIndex(xy), np.array([0])
    assert index.nearest(xy[:1], 2, 0, first).points.tolist() == [[1, 2]]
    assert index.nearest(xy[:1], 2, 100, first).distance.tolist() == [[300, np.inf]]


def test_a_known_variogram_is_recovered():
    rng, true = np.random.default_rng(0), Variogram(2, 8, 600)
    xy = np.vstack([rng.uniform(0, 5000, (700, 2)), rng.normal(2000, 60, (100, 2))])
    covariance = true.partial_sill * np.exp(-3 * np.hypot(*(xy[:, None] - xy).T) / true.range_m) + true.nugget * np.eye(
        len(xy)
    )
    fit = fit_variogram(xy, np.linalg.cholesky(covariance) @ rng.normal(size=(len(xy), 4)))
    lags = np.array([50.0, 200, 600])
    assert fit.fallback_reason is None
    assert fit.variogram(lags) == pytest.approx(true(lags), rel=0.2)


@pytest.mark.parametrize(
    ("count", "span", "spread", "words"),
    [(1, 900, 1, "fewer"), (6, 900, 1, "fewer"), (50, 900, 0, "equal"), (50, 0, 1, "too few distances")],
)
def test_fallbacks_say_why(count, span, spread, words):
    rng = np.random.default_rng(1)
    fit = fit_variogram(rng.random((count, 2)) * span, 3 + spread * rng.random(count))
    assert words in fit.fallback_reason
    assert fit.variogram.sill > 0
