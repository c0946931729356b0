"""Shaking from a fault by the simple method."""

import numpy as np
import pytest

import liq_core as liq
from liq_core import Fault, FaultType, InputError
from liq_core.shaking.fault import arv_from_avs30, pgv_on_rock
from support.logs import at, grid

NORTHWARD_EDGE = [at(np.array([0, 0]), np.array([-10_000, 10_000]))]
"""The top edge of a fault 20 km long, whose middle is at the origin."""


# The expected values are from OpenQuake 3.26.
@pytest.mark.parametrize(
    ("kind", "mw", "depth_km", "distance_km", "pgv"),
    [
        (FaultType.CRUSTAL, 6.8, 10, 2, 53.97),
        (FaultType.CRUSTAL, 6.8, 10, 20, 16.6),
        (FaultType.CRUSTAL, 7.5, 8, 60, 12.332),
        (FaultType.INTERFACE, 8.0, 25, 40, 32.546),
        (FaultType.INTERFACE, 9.0, 20, 100, 17.19),
        (FaultType.INTRASLAB, 7.3, 50, 45, 25.368),
    ],
)
def test_pgv_on_rock_matches_openquake(kind, mw, depth_km, distance_km, pgv):
    assert pgv_on_rock(mw, kind, depth_km, distance_km) == pytest.approx(pgv, rel=1e-3)


def test_the_amplification_is_j_shiss_arv():
    # ARV = (400/AVS30)^0.852, to two decimals.
    assert arv_from_avs30(np.array([297.6, 207.5, 260.2])) == pytest.approx([1.29, 1.75, 1.44], abs=0.005)


@pytest.fixture(scope="module")
def shaking_above_fault():
    """Two places directly above a vertical fault. The second has no AVS30."""
    fault = Fault(NORTHWARD_EDGE, 6.8, top_km=2, width_km=16)
    return liq.shake_from_fault(fault, at(np.array([0, 0]), 0), avs30=np.array([207.5, 0]))


def test_the_shaking_at_the_surface_is_that_on_rock_amplified(shaking_above_fault):
    # This is OpenQuake's first case above, times 1.41 for Vs 400 m/s, times the ARV of AVS30 207.5 m/s.
    pgv = 53.97 * 1.41 * 1.75
    intensity = 2.002 + 2.603 * np.log10(pgv) - 0.213 * np.log10(pgv) ** 2
    assert shaking_above_fault.iloc[0].tolist() == pytest.approx([pgv, intensity, 2], rel=2e-3)


def test_a_place_with_no_avs30_gets_no_shaking(shaking_above_fault):
    assert shaking_above_fault.iloc[1][["pgv", "intensity"]].isna().all()


@pytest.mark.parametrize("seed", range(4))
def test_the_distance_matches_a_search_of_many_points_on_the_plane(seed):
    rng = np.random.default_rng(seed)
    bent_edge_km = np.array([[0, -10], [rng.uniform(-3, 3), 0], [0, 10]])
    dip = rng.uniform(20, 160)
    places_km = rng.uniform(-25, 25, (30, 2))
    top_km = 3
    width_km = 15

    fractions = np.linspace(0, 1, 120)[:, None]
    edge_xy = np.vstack([start + fractions * (end - start) for start, end in zip(bent_edge_km, bent_edge_km[1:])])
    edge_points = np.column_stack([edge_xy, np.full(len(edge_xy), top_km)])
    # The edge runs north, so the plane dips to the east.
    down_dip = np.array([np.cos(np.radians(dip)), 0, np.sin(np.radians(dip))])
    plane_points = (edge_points[:, None] + width_km * fractions * down_dip).reshape(-1, 3)
    expected_km = [np.linalg.norm(plane_points - [x, y, 0], axis=1).min() for x, y in places_km]

    fault = Fault([at(*bent_edge_km.T * 1000)], 7, top_km=top_km, width_km=width_km, dip=dip)
    shaking = liq.shake_from_fault(fault, at(*places_km.T * 1000), arv=1)
    assert shaking["fault_km"].tolist() == pytest.approx(expected_km, rel=0.01)


@pytest.mark.parametrize(
    ("ground", "message"),
    [({}, "AVS30 or its ARV"), ({"avs30": 1.7}, "runs from 30"), ({"arv": 200}, "runs from 0.1")],
    ids=["neither", "ARV given as AVS30", "AVS30 given as ARV"],
)
def test_missing_or_swapped_ground_values_are_refused(ground, message):
    with pytest.raises(InputError, match=message):
        liq.shake_from_fault(Fault(NORTHWARD_EDGE, 7), grid(1, 1), **ground)
