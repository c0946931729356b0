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


def steps(
    method, *, z, n, fc, sigma_v, sigma_ve, shaking, d50=np.nan, motion=Motion.TYPE_I, magnitude=7.5, tested_at=None
):
    standard, quake = STANDARDS[method], Quake(motion, magnitude)
    state = SoilState(
        *(
            np.atleast_1d(np.asarray(value, float))
            for value in (n, sigma_ve if tested_at is None else tested_at, fc, d50)
        )
    )
    resistance = standard.resistance(state, quake)
    return resistance, resistance.r / (standard.unit_load(z, sigma_v, sigma_ve, quake) * shaking)


def test_funabashi_table_of_pl():
    """船橋市 地震被害想定, 表 2.3-2. Each N is solved for so that the engine meets the table's FL."""
    fl = np.array(
        [
            0.727,
            0.688,
            0.573,
            0.592,
            4.269,
            0.673,
            0.637,
            0.615,
            0.547,
            1.359,
            0.460,
            0.544,
            0.537,
            0.529,
            0.660,
            0.554,
            0.582,
            0.559,
            0.636,
            0.592,
        ]
    )
    z = np.arange(1.0, 21)
    wanted = fl * (1 - 0.015 * z) * 200 / 980 * 18 / 8.2
    na = np.linspace(0, 45, 200_001)
    n = (
        np.interp(wanted, 0.0882 * np.sqrt(na / 1.7) + 1.6e-6 * np.maximum(na - 14, 0) ** 4.5, na)
        * (8.2 * z + 70)
        / 170
    )
    result = liq.assess_boreholes(
        logs(hole(n=n, depth_m=z, fc=0, gamma=18, gwl_m=0)), 200, Scenario(Method.JRA_1996, weight_at_test_depth=True)
    )
    assert result.intervals["fl"].to_numpy() == pytest.approx(fl, abs=1e-4)
    assert result.holes["pl"][0] == pytest.approx(32.014, abs=0.02)


def test_obayashi_table_by_aij_2001():
    """佐原ほか, 大林組技術研究所報, Table 2."""
    z = np.arange(12) + 1.3
    table = hole(
        depth=12, n=[5, 9, 11, 15, 8, 15, 20, 12, 13, 8, 7, 6], fc=30, gamma=np.where(z < 8, 18, 19.5), gwl_m=2
    )
    table = table.assign(top_m=np.append(0, z[:-1]), bottom_m=z, depth_m=z)
    rows = liq.assess_boreholes(logs(table), 200, Scenario(Method.AIJ_2001, magnitude=9)).intervals
    assert rows["reason"][0] == "above_water"
    assert rows["fl"][1:].tolist() == pytest.approx(
        [2.11, 2.31, 2.78, 0.95, 2.55, 2.49, 1.17, 1.22, 0.75, 0.71, 0.67], abs=0.01
    )


def test_aij_2019_example_1():
    table = hole(
        n=[8, 3, 2, 2, 12, 10, 15, 10, 15, 22, 23, 2, 2, 3, 3, 16, 42, 45, 38, 50],
        fc=[25, 31, 8, 5, 4, 3, 5, 22, 15, 7, 5, 95, 93, 92, 88, 63, 3, 2, 12, 3],
        gamma=[17] * 2 + [18] * 9 + [15] * 5 + [20] * 4,
        depth_m=np.arange(1.0, 21),
        gwl_m=2,
    )
    result = liq.assess_boreholes(logs(table), 200, Scenario(Method.AIJ_2019))
    liquefied = result.intervals[result.intervals["fl"] < 1]
    assert liquefied["depth_m"].tolist() == [3, 4, 5, 6, 7]
    assert liquefied["strain_pct"].tolist() == pytest.approx([4, 8, 1, 2, 0.5], rel=0.3)
    assert result.holes["settle_cm"][0] == pytest.approx(15.5, rel=0.05)


@pytest.mark.parametrize(("motion", "kh", "fl"), [(Motion.TYPE_I, 0.45, 0.3497), (Motion.TYPE_II, 0.7, 0.3358)])
def test_jra_2012_hand_case(motion, kh, fl):
    table = hole(depth=5, n=10, fc=5, gamma=[18, 19, 19, 19, 19], depth_m=np.arange(1.0, 6))
    row = liq.assess_boreholes(logs(table), kh, Scenario(Method.JRA_1996, ShakingUnit.G, motion)).intervals.iloc[-1]
    assert (row["n1"], row["rl"]) == pytest.approx((13.622, 0.24967), rel=1e-4)
    assert row["fl"] == pytest.approx(fl, abs=1e-4)


@pytest.mark.parametrize(("method", "year"), [(Method.JRA_1996, 1996), (Method.JRA_2017, 2017)])
def test_w_geo(method, year):
    table = pd.read_csv(shared("examples/wgeo_jra.csv"))
    table = table[table[f"FL_{year}"] != 10]
    _, fl = steps(
        method,
        z=table["z_m"],
        n=table["N60"] / 1.2,
        fc=table["FC_pct"],
        d50=table["D50_mm"],
        sigma_v=table["sv_kPa"],
        sigma_ve=table["sve_design_kPa"],
        tested_at=table["sve_test_kPa"],
        shaking=table["kh"] * 980,
    )
    assert len(table) == 10
    assert np.minimum(fl, 3).tolist() == pytest.approx(table[f"FL_{year}"].tolist(), abs=1e-9)


@pytest.mark.parametrize(("method", "expected"), [(Method.JRA_2017, 113), (Method.AIJ_2001, 122)])
def test_cetin_field_cases(method, expected):
    cases = pd.read_csv(shared("examples/cetin2018_spt_cases.csv"))
    cases = cases[
        cases["earthquake"].str.contains("Tohnankai|Fukui|Niigata|Tokachi|Miyagi|Chiba|Nihonkai|Kushiro|Hyogo")
    ]
    cases, right = cases[cases["liquefied_raw"].isin(["Yes", "No"])], 0
    for case in cases.itertuples():
        factor = 170 / (case.sigma_eff_kpa + 70) if method is Method.JRA_2017 else (98 / case.sigma_eff_kpa) ** 0.5
        _, fl = steps(
            method,
            z=case.crit_depth_m,
            n=case.N1_60 / 1.2 / factor,
            fc=case.FC,
            sigma_v=case.sigma_v_kpa,
            sigma_ve=case.sigma_eff_kpa,
            shaking=case.amax_g * 980,
            motion=Motion("Hyogo" in case.earthquake),
            magnitude=case.Mw,
        )
        right += (fl[0] <= 1) == (case.liquefied_raw == "Yes")
    assert len(cases) == 133
    assert right == pytest.approx(expected, abs=1)


@pytest.mark.parametrize(
    ("method", "inputs", "fl"),
    [
        (Method.KAMEI, {"n": 8, "shaking": 300, "motion": Motion.TYPE_II}, 1.0508),
        (Method.SI, {"n": 8, "shaking": 40, "motion": Motion.LONG_DURATION, "magnitude": 9}, 0.5913),
        (Method.JRA_2017, {"n": 15, "shaking": 300, "d50": 4}, 0.5888),
    ],
)
def test_branches_without_a_published_example(method, inputs, fl):
    assert steps(method, z=5, fc=20, sigma_v=90, sigma_ve=50.8, **inputs)[1][0] == pytest.approx(fl, abs=1e-4)


def test_strength_curve():
    assert triaxial_strength(np.array([14.0, 20, 25, 30])) == pytest.approx([0.2531, 0.3076, 0.4159, 0.7899], abs=1e-4)


def test_strain_chart_between_and_beyond_its_curves():
    na, load = (
        np.array([(7.9 + 15.0) / 2, 1, 40, (15.0 + 15.2) / 2, 14.9, 3]),
        np.array([0.3, 0.3, 0.3, 0.35, 2.0, 0.01]),
    )
    assert liq.StrainChart.read().strain_pct(na, load) == pytest.approx([8**0.5, 8, 0.5, 2, 2, 0.5])
