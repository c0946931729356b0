"""Published and third-party calculations. docs/checks.md lists their sources."""

import numpy as np
import pandas as pd
import pytest

import liq_core as liq
from liq_core import Method, Motion, Scenario, ShakingUnit
from liq_core.methods.base import Quake, SoilState
from liq_core.methods.jra1996 import triaxial_strength
from liq_core.methods.scenario import STANDARDS
from support.logs import hole, logs, shared

N60_PER_N = 1.2
"""The foreign data give N60. This converts it to a Japanese N value."""


def fl_from_stresses(
    method, *, z, n, fc, sigma_v, sigma_ve, shaking, d50=np.nan, motion=Motion.TYPE_I, magnitude=7.5, test_sigma_ve=None
):
    """An array of FL from a standard's equations alone, for examples that give the stresses and not a log."""
    if test_sigma_ve is None:
        test_sigma_ve = sigma_ve
    standard = STANDARDS[method]
    quake = Quake(motion, magnitude)
    soil = SoilState(*(np.atleast_1d(np.asarray(values, float)) for values in (n, test_sigma_ve, fc, d50)))
    load = standard.unit_load(z, sigma_v, sigma_ve, quake) * shaking
    return standard.resistance(soil, quake).r / load


def test_pl_matches_funabashi_citys_table():
    """船橋市 地震被害想定, 表 2.3-2. It gives FL at each metre, so the N that gives each FL is found first."""
    fl_to_10_m = [0.727, 0.688, 0.573, 0.592, 4.269, 0.673, 0.637, 0.615, 0.547, 1.359]
    fl_to_20_m = [0.460, 0.544, 0.537, 0.529, 0.660, 0.554, 0.582, 0.559, 0.636, 0.592]
    fl = np.array(fl_to_10_m + fl_to_20_m)
    z = np.arange(1.0, 21)
    # The soil weighs 18 kN/m³ and the water is at the surface, so σv = 18·z and σv' = 8.2·z.
    load = (1 - 0.015 * z) * 200 / 980 * 18 / 8.2
    curve_na = np.linspace(0, 45, 200_001)
    curve_rl = 0.0882 * np.sqrt(curve_na / 1.7) + 1.6e-6 * np.maximum(curve_na - 14, 0) ** 4.5
    na = np.interp(fl * load, curve_rl, curve_na)
    n = na * (8.2 * z + 70) / 170

    boreholes = logs(hole(n=n, depth_m=z, fc=0, gamma=18, gwl_m=0))
    results = liq.assess_boreholes(boreholes, 200, Scenario(Method.JRA_1996, weight_at_test_depth=True))
    assert results.intervals["fl"].to_numpy() == pytest.approx(fl, abs=1e-4)
    assert results.holes["pl"][0] == pytest.approx(32.014, abs=0.02)


def test_aij_2001_matches_obayashis_table():
    """佐原ほか, 大林組技術研究所報, Table 2."""
    z = np.arange(12) + 1.3
    n = [5, 9, 11, 15, 8, 15, 20, 12, 13, 8, 7, 6]
    hole_table = hole(depth=12, n=n, fc=30, gamma=np.where(z < 8, 18, 19.5), gwl_m=2)
    hole_table = hole_table.assign(top_m=np.append(0, z[:-1]), bottom_m=z, depth_m=z)
    intervals = liq.assess_boreholes(logs(hole_table), 200, Scenario(Method.AIJ_2001, magnitude=9)).intervals
    assert intervals["reason"][0] == "above_water"
    assert intervals["fl"][1:].tolist() == pytest.approx(
        [2.11, 2.31, 2.78, 0.95, 2.55, 2.49, 1.17, 1.22, 0.75, 0.71, 0.67], abs=0.01
    )


def test_aij_2019_matches_its_example_1():
    """The log, the strains and the settlement are the guideline's, known second-hand."""
    hole_table = hole(
        n=[8, 3, 2, 2, 12, 10, 15, 10, 15, 22, 23, 2, 2, 3, 3, 16, 42, 45, 38, 50],
        fc=[25, 31, 8, 5, 4, 3, 5, 22, 15, 7, 5, 95, 93, 92, 88, 63, 3, 2, 12, 3],
        gamma=[17] * 2 + [18] * 9 + [15] * 5 + [20] * 4,
        depth_m=np.arange(1.0, 21),
        gwl_m=2,
    )
    results = liq.assess_boreholes(logs(hole_table), 200, Scenario(Method.AIJ_2019))
    liquefied = results.intervals[results.intervals["fl"] < 1]
    assert liquefied["depth_m"].tolist() == [3, 4, 5, 6, 7]
    assert liquefied["strain_pct"].tolist() == pytest.approx([4, 8, 1, 2, 0.5], rel=0.3)
    assert results.holes["settle_cm"][0] == pytest.approx(15.5, rel=0.05)


@pytest.mark.parametrize(("motion", "kh", "fl"), [(Motion.TYPE_I, 0.45, 0.3497), (Motion.TYPE_II, 0.7, 0.3358)])
def test_jra_2012_matches_a_third_partys_calculation(motion, kh, fl):
    hole_table = hole(depth=5, n=10, fc=5, gamma=[18, 19, 19, 19, 19], depth_m=np.arange(1.0, 6))
    scenario = Scenario(Method.JRA_1996, ShakingUnit.G, motion)
    at_5_m = liq.assess_boreholes(logs(hole_table), kh, scenario).intervals.iloc[-1]
    assert (at_5_m["n1"], at_5_m["rl"]) == pytest.approx((13.622, 0.24967), rel=1e-4)
    assert at_5_m["fl"] == pytest.approx(fl, abs=1e-4)


@pytest.mark.parametrize(("method", "fl_column"), [(Method.JRA_1996, "FL_1996"), (Method.JRA_2017, "FL_2017")])
def test_jra_matches_the_program_w_geo(method, fl_column):
    """w-geo writes an FL of 10 for soil that it does not assess, and limits any other FL to 3."""
    cases = pd.read_csv(shared("examples/wgeo_jra.csv"))
    cases = cases[cases[fl_column] != 10]
    fl = fl_from_stresses(
        method,
        z=cases["z_m"],
        n=cases["N60"] / N60_PER_N,
        fc=cases["FC_pct"],
        d50=cases["D50_mm"],
        sigma_v=cases["sv_kPa"],
        sigma_ve=cases["sve_design_kPa"],
        test_sigma_ve=cases["sve_test_kPa"],
        shaking=cases["kh"] * 980,
    )
    assert len(cases) == 10
    assert np.minimum(fl, 3).tolist() == pytest.approx(cases[fl_column].tolist(), abs=1e-9)


@pytest.mark.parametrize(("method", "expected_correct"), [(Method.JRA_2017, 113), (Method.AIJ_2001, 122)])
def test_most_japanese_field_cases_are_predicted_correctly(method, expected_correct):
    """The cases are from Cetin et al. 2018. The numbers were counted on that data, and guard against change."""
    cases = pd.read_csv(shared("examples/cetin2018_spt_cases.csv"))
    japanese_earthquakes = "Tohnankai|Fukui|Niigata|Tokachi|Miyagi|Chiba|Nihonkai|Kushiro|Hyogo"
    cases = cases[cases["earthquake"].str.contains(japanese_earthquakes) & cases["liquefied_raw"].isin(["Yes", "No"])]
    correct_count = 0
    for case in cases.itertuples():
        # The data give a normalised N, so the standard's normalisation is undone first.
        n1_per_n = 170 / (case.sigma_eff_kpa + 70) if method is Method.JRA_2017 else (98 / case.sigma_eff_kpa) ** 0.5
        fl = fl_from_stresses(
            method,
            z=case.crit_depth_m,
            n=case.N1_60 / N60_PER_N / n1_per_n,
            fc=case.FC,
            sigma_v=case.sigma_v_kpa,
            sigma_ve=case.sigma_eff_kpa,
            shaking=case.amax_g * 980,
            motion=Motion.TYPE_II if "Hyogo" in case.earthquake else Motion.TYPE_I,
            magnitude=case.Mw,
        )
        if (fl[0] <= 1) == (case.liquefied_raw == "Yes"):
            correct_count += 1
    assert len(cases) == 133
    assert correct_count == pytest.approx(expected_correct, abs=1)


@pytest.mark.parametrize(
    ("method", "inputs", "expected_fl"),
    [
        # N1 11.258, ΔN 9.021, RL 0.3109, cw 1.696, L 0.5017
        (Method.KAMEI, {"n": 8, "shaking": 300, "motion": Motion.TYPE_II}, 1.0508),
        # RL 0.3109, cw 0.8125, L 0.4272
        (Method.SI, {"n": 8, "shaking": 40, "motion": Motion.LONG_DURATION, "magnitude": 9}, 0.5913),
        # Gravel: N1 21.109, Na 18.822, RL 0.2954, L 0.5017
        (Method.JRA_2017, {"n": 15, "shaking": 300, "d50": 4}, 0.5888),
    ],
)
def test_equations_with_no_published_example_match_their_arithmetic(method, inputs, expected_fl):
    fl = fl_from_stresses(method, z=5, fc=20, sigma_v=90, sigma_ve=50.8, **inputs)
    assert fl[0] == pytest.approx(expected_fl, abs=1e-4)


def test_the_strength_curve_of_jra_1996():
    # 0.0882·√(Na/1.7) + 1.6×10^−6·(Na − 14)^4.5. For Na 30, that is 0.3705 + 0.4194.
    assert triaxial_strength(np.array([14.0, 20, 25, 30])) == pytest.approx([0.2531, 0.3076, 0.4159, 0.7899], abs=1e-4)


# The Na of each curve is from liq_core/data/gamma_cy.csv.
@pytest.mark.parametrize(
    ("na", "load", "strain_pct"),
    [
        pytest.param((7.9 + 15.0) / 2, 0.3, (4 * 2) ** 0.5, id="midway between the curves of 4% and 2%"),
        pytest.param(1, 0.3, 8, id="left of every curve"),
        pytest.param(40, 0.3, 0.5, id="right of every curve"),
        pytest.param((15.0 + 15.2) / 2, 0.35, 2, id="on the curve of 2%, between two rows"),
        pytest.param(14.9, 2.0, 2, id="above the last row"),
        pytest.param(3, 0.01, 0.5, id="below the first row"),
    ],
)
def test_the_strain_chart_between_and_beyond_its_curves(na, load, strain_pct):
    assert liq.StrainChart.read().strain_pct(np.array([na]), np.array([load])) == pytest.approx([strain_pct])
