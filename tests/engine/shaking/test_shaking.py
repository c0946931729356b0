"""Intensity classes, the JRA's design shaking, and shaking from a fault."""

import numpy as np
import pytest

import liq_core as liq
from liq_core import Fault, FaultType, InputError, Scenario, ShakingUnit
from liq_core.choices import DesignLevel
from liq_core.methods.design_shaking import design_kh
from liq_core.shaking.fault import amplification, pgv_on_rock
from liq_core.shaking.intensity_classes import class_intensities, describe_intensity
from support.logs import at, grid, hole, logs

BY_CLASS = Scenario(unit=ShakingUnit.INTENSITY_CLASS)


@pytest.mark.parametrize(
    ("typed", "middle"),
    [
        ("5弱", 4.75),
        ("震度５強", 5.25),
        ("6-", 5.75),
        ("6 強", 6.25),
        ("6+", 6.25),
        ("6 upper", 6.25),
        ("7", 6.75),
        (7, 6.75),
        (4, 4),
    ],
)
def test_a_class_is_the_middle_of_its_band(typed, middle):
    expected = liq.assess_boreholes(logs(hole()), 10 ** (-0.23 + 0.51 * middle)).holes["pl"][0]
    assert liq.assess_boreholes(logs(hole()), typed, BY_CLASS).holes["pl"][0] == pytest.approx(expected)
    assert liq.assess_boreholes(logs(hole()), {"A": typed}, BY_CLASS).holes["quake"][0] == middle


def test_a_field_of_classes_leaves_only_its_blanks_unknown():
    cells = liq.assess_cells(logs(hole()), grid(4, 1), np.array(["6弱", "6強", "7", None]), BY_CLASS)
    assert cells["status"].tolist() == ["ok", "ok", "ok", "no_data"]
    assert cells["pl"][0] < cells["pl"][1] < cells["pl"][2]


@pytest.mark.parametrize("unclear", ["6", 5, 5.5, 6.1, "7強", "強い", 300])
def test_what_may_be_two_classes_is_refused(unclear):
    with pytest.raises(InputError, match="not intensity classes"):
        class_intensities(["6強", unclear])


@pytest.mark.parametrize(
    ("value", "words"),
    [
        (4.49, "4.49 (intensity 4)"),
        (4.5, "4.5 (intensity 5 lower)"),
        (5.0, "5.0 (intensity 5 upper)"),
        (5.5, "5.5 (intensity 6 lower)"),
        (5.996, "5.99 (intensity 6 lower)"),
        (6, "6.0 (intensity 6 upper)"),
        (6.5, "6.5 (intensity 7)"),
    ],
)
def test_an_intensity_is_printed_with_its_class(value, words):
    assert describe_intensity(value) == words


def on_base(name, metres, soil, n, x=0):
    return hole(name, x, 0, [n] * metres + [50] * 3, [soil] * metres + ["砂礫"] * 3, metres + 3)


# 4 × 5/160, 4 × 16/160 and 4 × 20/100.
GROUNDS = on_base("I", 5, "砂", 8), on_base("II", 16, "砂", 8, 100), on_base("III", 20, "粘土", 1, 200)


@pytest.mark.parametrize(
    ("level", "kh", "factors"),
    [
        (0, (0.12, 0.15, 0.18), (1, 1, 0.85, 0.85, 0.7)),
        (1, (0.50, 0.45, 0.40), (1.2, 1, 1.2, 1, 0.8)),
        (2, (0.80, 0.70, 0.60), (1, 1, 0.85, 0.85, 0.7)),
    ],
)
def test_design_shaking_by_level_zone_and_ground_type(level, kh, factors):
    scenario = Scenario(unit=ShakingUnit.G, design_level=DesignLevel(level))
    for zone, factor in enumerate(factors):
        holes = liq.assess_boreholes(logs(*GROUNDS), design_kh(level, zone), scenario).holes
        assert holes["quake"].tolist() == pytest.approx(factor * np.array(kh))
        plain = liq.assess_boreholes(logs(*GROUNDS), factor * np.array(kh), Scenario(unit=ShakingUnit.G)).holes
        assert holes["pl"].tolist() == pytest.approx(plain["pl"].tolist())
    assert holes[["tg_s", "ground_typ"]].to_numpy() == pytest.approx(np.array([[0.125, 1], [0.4, 2], [0.8, 3]]))


def test_a_cell_hears_each_hole_under_its_own_ground_type():
    scenario = Scenario(unit=ShakingUnit.G, design_level=DesignLevel.LEVEL_2_TYPE_I)
    expected = liq.assess_boreholes(logs(GROUNDS[0]), 0.5 * 980).holes["pl"][0]
    assert liq.assess_cells(logs(GROUNDS[0]), grid(1, 1), 0.45, scenario)["pl"][0] == pytest.approx(expected)


@pytest.mark.parametrize(("level", "ground_type"), [(0, 3), (2, 1)])
def test_a_hole_that_ends_above_the_base_takes_the_strongest_shaking_left_open(level, ground_type):
    scenario = Scenario(unit=ShakingUnit.G, design_level=DesignLevel(level))
    assert liq.assess_boreholes(logs(hole(n=8, depth=5)), 0.3, scenario).holes["ground_typ"][0] == ground_type


def test_a_thin_firm_bed_is_no_base_and_n_0_is_50_m_a_second():
    table = hole(n=[0] * 5 + [50] + [0] * 5 + [30] * 3, soil="粘土", depth=14)
    result = liq.assess_boreholes(logs(table), 0.15, Scenario(unit=ShakingUnit.G, design_level=DesignLevel(0))).holes
    assert result["tg_s"][0] == pytest.approx(4 * (10 / 50 + 1 / (100 * 25 ** (1 / 3))))


# From OpenQuake 3.26.
@pytest.mark.parametrize(
    ("kind", "mw", "depth", "distance", "pgv"),
    [
        (0, 6.8, 10, 2, 53.97),
        (0, 6.8, 10, 20, 16.6),
        (0, 7.5, 8, 60, 12.332),
        (1, 8.0, 25, 40, 32.546),
        (1, 9.0, 20, 100, 17.19),
        (2, 7.3, 50, 45, 25.368),
    ],
)
def test_si_and_midorikawa(kind, mw, depth, distance, pgv):
    assert pgv_on_rock(mw, FaultType(kind), depth, distance) == pytest.approx(pgv, rel=1e-3)


def test_amplification_as_in_j_shis():
    assert amplification(np.array([297.6, 207.5, 260.2])) == pytest.approx([1.29, 1.75, 1.44], abs=0.005)


NORTHWARD = [at(np.array([0, 0]), np.array([-10_000, 10_000]))]


def test_from_a_drawn_fault_to_the_surface():
    fault = Fault(NORTHWARD, 6.8, top_km=2, width_km=16)
    result = liq.shake_from_fault(fault, at(np.array([0, 0]), 0), avs30=np.array([207.5, 0]))
    pgv = 53.97 * 1.41 * 1.75
    intensity = 2.002 + 2.603 * np.log10(pgv) - 0.213 * np.log10(pgv) ** 2
    assert result.iloc[0].tolist() == pytest.approx([pgv, intensity, 2], rel=2e-3)
    assert result.iloc[1][["pgv", "intensity"]].isna().all()


@pytest.mark.parametrize("seed", range(4))
def test_the_distance_is_that_to_the_nearest_of_many_points_on_the_plane(seed):
    rng = np.random.default_rng(seed)
    edge = np.array([[0, -10], [rng.uniform(-3, 3), 0], [0, 10]])
    dip, places = rng.uniform(20, 160), rng.uniform(-25, 25, (30, 2))
    share = np.linspace(0, 1, 120)[:, None]
    top = np.column_stack([np.vstack([a + share * (b - a) for a, b in zip(edge, edge[1:])]), np.full(240, 3)])
    plane = (top[:, None] + 15 * share * [np.cos(np.radians(dip)), 0, np.sin(np.radians(dip))]).reshape(-1, 3)
    expected = [np.linalg.norm(plane - [x, y, 0], axis=1).min() for x, y in places]
    fault = Fault([at(*edge.T * 1000)], 7, top_km=3, width_km=15, dip=dip)
    assert liq.shake_from_fault(fault, at(*places.T * 1000), arv=1)["fault_km"].tolist() == pytest.approx(
        expected, rel=0.01
    )


@pytest.mark.parametrize(
    ("ground", "words"), [({}, "AVS30 or its ARV"), ({"avs30": 1.7}, "runs from 30"), ({"arv": 200}, "runs from 0.1")]
)
def test_the_ground_must_be_given_in_its_own_measure(ground, words):
    with pytest.raises(InputError, match=words):
        liq.shake_from_fault(Fault(NORTHWARD, 7), grid(1, 1), **ground)


def test_a_class_or_more_is_refused_and_a_class_or_less_is_that_class():
    assert class_intensities("震度4以下") == 4
    with pytest.raises(liq.InputError, match="6弱以上"):
        class_intensities(["5強", "6弱以上"])
