"""Screw-weight soundings. The tables are invented; the expected N is Inada's, worked by hand."""

import numpy as np
import pytest

import liq_core as liq
from support.logs import LAT, LON, grid

HEADER = "測点,経度,緯度,地下水位,貫入深さ(m),荷重Wsw(kN),半回転数Na,推定土質"


def read(folder, steps, header=HEADER, water=1.0):
    rows = [f"S-1,{LON + 1e-4},{LAT + 1e-4},{water},{0.25 * at},{step}" for at, step in enumerate(steps, 1)]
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
def test_inadas_equations(header, steps, tmp_path):
    result = read(tmp_path, steps, header)
    np.testing.assert_allclose(
        result.intervals[["top_m", "bottom_m", "n"]],
        [[0, 0.25, 6.02], [0.25, 0.5, 6], [0.5, 0.75, 1.5], [0.75, 1, 1.5]],
    )
    assert result.problems.empty


def test_kilograms_and_a_last_step_cut_short(tmp_path):
    (tmp_path / "a.csv").write_text(
        "孔番,経度,緯度,深度,荷重,半回転数\nS,140,36,0.25,50,0\nS,140,36,0.5,100,0\nS,140,36,0.6,100,10\n",
        encoding="utf-8",
    )
    np.testing.assert_allclose(liq.read_boreholes(tmp_path).intervals["n"], [0.98, 1.96, 1.96 + 6.7])


@pytest.mark.parametrize("length", [8, 21])
def test_a_sounding_is_short_however_it_ends(length, tmp_path):
    soundings = read(tmp_path, ["1,250,砂礫"] * 4 * length)
    assert set(liq.assess_boreholes(soundings, 200).holes["flags"][0].split(",")) == {"short", "sounding"}
    assert {"short", "sounding"} <= set(liq.assess_cells(soundings, grid(1, 1), 200)["flags"][0].split(","))
    assert soundings.problems["cause"].str.contains("friction").any() == (length > 10)


def test_a_guessed_soil_earns_no_rank_a(tmp_path):
    def rank(boreholes):
        return liq.assess_boreholes(boreholes, 200).holes["lot_rank"][0]

    clay = read(tmp_path, ["1,10,粘性土"] * 40)
    assert rank(clay) != "A"
    assert rank(liq.boreholes_from_table(clay.intervals.drop(columns="sounding"))) == "A"
    assert rank(liq.boreholes_from_table(clay.intervals.assign(fc=80))) == "A"
    # Dry ground is a crust whatever its soil.
    assert rank(read(tmp_path, ["1,10,粘性土"] * 40, water=6)) == "A"


def test_a_firms_own_converted_n_is_still_a_sounding(tmp_path):
    (tmp_path / "a.csv").write_text("SWS試験結果\n孔番,経度,緯度,深度,換算N値\nS,140,36,0.5,3\n", encoding="utf-8")
    assert liq.read_boreholes(tmp_path).intervals["sounding"].tolist() == [1]
    steps = "".join(f"S,140,36,{step / 4},3\n" for step in range(1, 9))
    (tmp_path / "a.csv").write_text("孔番,経度,緯度,深度,N値\n" + steps, encoding="utf-8")
    assert set(liq.read_boreholes(tmp_path).intervals["sounding"]) == {1}
