"""Kriging is compared with PyKrige, and the fitting with data drawn from a known variogram."""

import numpy as np
import pytest
from pykrige.ok import OrdinaryKriging

from liq_core import Variogram
from liq_core.geostatistics.kriging import PointIndex, solve_kriging
from liq_core.geostatistics.slices import krige_slices
from liq_core.geostatistics.variogram import fit_variogram


def krige_with_pykrige(xy, values, targets, model):
    """The estimates and their variances."""
    settings = {"psill": model.partial_sill, "range": model.range_m, "nugget": model.nugget}
    kriging = OrdinaryKriging(*xy.T, values, "exponential", settings)
    return kriging.execute("points", *targets.T, backend="loop", n_closest_points=min(16, len(xy)))


@pytest.mark.parametrize(("count", "nugget"), [(200, 0), (200, 12), (5, 3)])
def test_values_and_variances_equal_pykrige(count, nugget):
    rng = np.random.default_rng(count)
    model = Variogram(nugget, 30, 900)
    xy = rng.uniform(0, 3000, (count, 2))
    values = rng.uniform(0, 30, count)
    targets = rng.uniform(0, 3000, (150, 2))

    neighbours = PointIndex(xy).nearest(targets)
    weights, variance = solve_kriging(xy, neighbours, model)

    estimates = (weights * values[neighbours.points]).sum(axis=1)
    np.testing.assert_allclose([estimates, variance], krige_with_pykrige(xy, values, targets, model), rtol=0, atol=1e-8)


@pytest.mark.parametrize("pooled", [True, False])
def test_slices_equal_pykrige_as_boreholes_begin_and_end(pooled):
    rng = np.random.default_rng(3)
    xy = rng.uniform(0, 3000, (120, 2))
    targets = rng.uniform(0, 3000, (80, 2))
    first_slice = rng.integers(-20, 3, 120)
    end_slice = rng.integers(4, 30, 120)
    slice_numbers = np.arange(8)[:, None]
    is_logged = (slice_numbers >= first_slice) & (slice_numbers < end_slice)
    data = np.where(is_logged, rng.uniform(0, 2, (8, 120)), np.nan)
    models = [Variogram(0.02, 0.3, 700 if pooled else 500 + 90 * number) for number in range(8)]

    estimates, errors = krige_slices(xy, data, models, targets)

    for number, model in enumerate(models):
        logged = is_logged[number]
        expected = krige_with_pykrige(xy[logged], data[number, logged], targets, model)
        np.testing.assert_allclose([estimates[number], errors[number] ** 2], expected, rtol=0, atol=1e-8)


@pytest.mark.parametrize("nugget", [0, 1])
def test_coincident_points_share_their_weight(nugget):
    xy = np.array([[0, 0], [0, 0], [0, 0], [400, 0.0]])
    weights = solve_kriging(xy, PointIndex(xy).nearest(np.array([[100.0, 50]])), Variogram(nugget, 5, 800)).weights[0]
    assert weights.sum() == pytest.approx(1)
    assert weights[:3] == pytest.approx([weights[0]] * 3, abs=1e-5)


POINTS_ON_A_LINE = np.array([[0, 0], [0, 0], [100, 0], [300, 0.0]])


def test_a_held_out_point_is_skipped_but_not_another_at_its_position():
    neighbours = PointIndex(POINTS_ON_A_LINE).nearest(POINTS_ON_A_LINE[:1], 2, buffer_m=0, skip=np.array([0]))
    assert neighbours.points.tolist() == [[1, 2]]


def test_points_within_the_buffer_are_skipped():
    neighbours = PointIndex(POINTS_ON_A_LINE).nearest(POINTS_ON_A_LINE[:1], 2, buffer_m=100, skip=np.array([0]))
    assert neighbours.distance.tolist() == [[300, np.inf]]


def test_a_known_variogram_is_recovered():
    rng = np.random.default_rng(0)
    true_model = Variogram(2, 8, 600)
    scattered = rng.uniform(0, 5000, (700, 2))
    clustered = rng.normal(2000, 60, (100, 2))
    xy = np.vstack([scattered, clustered])
    distance_m = np.hypot(*(xy[:, None] - xy).T)
    covariance = true_model.partial_sill * np.exp(-3 * distance_m / true_model.range_m)
    covariance += true_model.nugget * np.eye(len(xy))
    four_random_fields = np.linalg.cholesky(covariance) @ rng.normal(size=(len(xy), 4))

    fit = fit_variogram(xy, four_random_fields)

    lags_m = np.array([50.0, 200, 600])
    assert fit.fallback_reason is None
    assert fit.variogram(lags_m) == pytest.approx(true_model(lags_m), rel=0.2)


@pytest.mark.parametrize(
    ("count", "extent_m", "spread", "reason"),
    [(1, 900, 1, "fewer"), (6, 900, 1, "fewer"), (50, 900, 0, "equal"), (50, 0, 1, "too few distances")],
)
def test_a_default_variogram_comes_with_the_reason(count, extent_m, spread, reason):
    rng = np.random.default_rng(1)
    fit = fit_variogram(rng.random((count, 2)) * extent_m, 3 + spread * rng.random(count))
    assert reason in fit.fallback_reason
    assert fit.variogram.sill > 0
