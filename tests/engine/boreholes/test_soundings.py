"""Screw-weight soundings. The tables are invented; the expected N is worked out from Inada's equations.

N = 2 Wsw + 0.067 Nsw in sand, and N = 3 Wsw + 0.050 Nsw in clay. Wsw is in kN, and Nsw is half-turns per metre.
"""

import numpy as np
import pytest

import liq_core as liq
from support.logs import LAT, LON, grid

HEADER = "測点,経度,緯度,地下水位,貫入深さ(m),荷重Wsw(kN),半回転数Na,推定土質"


def read_sounding(folder, steps, header=HEADER, water_m=1.0):
    """Read one sounding. Each of `steps` gives the cells after the depth for the next 25 cm."""
    rows = [f"S-1,{LON + 1e-4},{LAT + 1e-4},{water_m},{0.25 * number},{step}" for number, step in enumerate(steps, 1)]
    (folder / "sws.csv").write_text("\n".join([header, *rows]), encoding="utf-8")
    return liq.read_boreholes(folder / "sws.csv")


@pytest.mark.parametrize(
    ("header", "steps"),
    [
        (HEADER, ["1,15,砂質土", "1,15,粘性土", "0.5,,粘性土", "0.75,自沈,砂質土"]),
        (HEADER.replace("(kN)", "(N)"), ["1000,15,砂質土", "1000,15,粘性土", "500,0,粘性土", "750,0,砂質土"]),
        (HEADER.replace("半回転数Na", "1m当たりの半回転数Nsw"), ["1,60,砂", ",60,粘土", "0.5,0,粘土", "0.75,0,砂"]),
        (
            HEADER.replace("荷重Wsw(kN),半回転数Na", "Wsw,Na,換算N値"),
            ["1,15,9,砂", "1,15,9,粘土", "0.5,0,9,粘土", "0.75,0,9,砂"],
        ),
    ],
)
def test_n_follows_inadas_equations(header, steps, tmp_path):
    """15 half-turns in 25 cm are Nsw = 60. N is 2 + 0.067 × 60, 3 + 0.050 × 60, 3 × 0.5 and 2 × 0.75."""
    result = read_sounding(tmp_path, steps, header)
    np.testing.assert_allclose(
        result.intervals[["top_m", "bottom_m", "n"]],
        [[0, 0.25, 6.02], [0.25, 0.5, 6], [0.5, 0.75, 1.5], [0.75, 1, 1.5]],
    )
    assert result.problems.empty


def test_loads_in_kilograms_and_a_shorter_last_step_are_converted(tmp_path):
    """50 kg and 100 kg are 0.49 kN and 0.98 kN. 10 half-turns in the last 10 cm are Nsw = 100."""
    (tmp_path / "a.csv").write_text(
        "孔番,経度,緯度,深度,荷重,半回転数\nS,140,36,0.25,50,0\nS,140,36,0.5,100,0\nS,140,36,0.6,100,10\n",
        encoding="utf-8",
    )
    np.testing.assert_allclose(liq.read_boreholes(tmp_path).intervals["n"], [0.98, 1.96, 1.96 + 6.7])


@pytest.mark.parametrize("length_m", [8, 21])
def test_a_sounding_is_flagged_as_short_whatever_its_length(length_m, tmp_path):
    soundings = read_sounding(tmp_path, ["1,250,砂礫"] * 4 * length_m)
    assert set(liq.assess_boreholes(soundings, 200).holes["flags"][0].split(",")) == {"short", "sounding"}
    assert {"short", "sounding"} <= set(liq.assess_cells(soundings, grid(1, 1), 200)["flags"][0].split(","))


@pytest.mark.parametrize(("length_m", "is_reported"), [(8, False), (21, True)])
def test_the_rods_friction_is_reported_below_10_m(length_m, is_reported, tmp_path):
    soundings = read_sounding(tmp_path, ["1,250,砂礫"] * 4 * length_m)
    assert soundings.problems["cause"].str.contains("friction").any() == is_reported


TEN_METRES_OF_CLAY = ["1,10,粘性土"] * 40


def lot_rank(boreholes):
    return liq.assess_boreholes(boreholes, 200).holes["lot_rank"][0]


def test_clay_that_a_sounding_only_guessed_does_not_give_rank_a(tmp_path):
    assert lot_rank(read_sounding(tmp_path, TEN_METRES_OF_CLAY)) != "A"


def test_the_same_clay_gives_rank_a_in_a_borehole(tmp_path):
    intervals = read_sounding(tmp_path, TEN_METRES_OF_CLAY).intervals
    assert lot_rank(liq.boreholes_from_table(intervals.drop(columns="sounding"))) == "A"


def test_a_soundings_clay_gives_rank_a_if_its_fines_were_measured(tmp_path):
    intervals = read_sounding(tmp_path, TEN_METRES_OF_CLAY).intervals
    assert lot_rank(liq.boreholes_from_table(intervals.assign(fc=80))) == "A"


def test_dry_ground_gives_rank_a_whatever_its_soil(tmp_path):
    assert lot_rank(read_sounding(tmp_path, TEN_METRES_OF_CLAY, water_m=6)) == "A"


def test_converted_n_under_a_title_that_says_sws_is_a_sounding(tmp_path):
    (tmp_path / "a.csv").write_text("SWS試験結果\n孔番,経度,緯度,深度,換算N値\nS,140,36,0.5,3\n", encoding="utf-8")
    assert liq.read_boreholes(tmp_path).intervals["sounding"].tolist() == [1]


def test_n_values_every_25_cm_are_a_sounding(tmp_path):
    steps = "".join(f"S,140,36,{step / 4},3\n" for step in range(1, 9))
    (tmp_path / "a.csv").write_text("孔番,経度,緯度,深度,N値\n" + steps, encoding="utf-8")
    assert set(liq.read_boreholes(tmp_path).intervals["sounding"]) == {1}
