"""Invented boreholes are written in random forms and read again. The expected values are those that were written."""

import numpy as np
import pytest

import liq_core as liq
from support.table_forms import RandomForm, random_holes


def rows_with_tests(intervals, hole):
    return intervals[(intervals["bh_id"] == hole.id) & intervals["n"].notna()]


@pytest.mark.parametrize("seed", range(80))
def test_boreholes_are_read_as_they_were_written(seed, tmp_path):
    rng = np.random.default_rng(seed)
    holes = random_holes(rng)
    form = RandomForm(rng)
    form.write(form.worksheets(holes), tmp_path)

    result = liq.read_boreholes(tmp_path)

    assert result.problems["cause"].tolist() == []
    assert set(result.intervals["bh_id"]) == {hole.id for hole in holes}
    for hole in holes:
        rows = rows_with_tests(result.intervals, hole)
        np.testing.assert_allclose(rows[["depth_m", "n"]], hole.tests, atol=1e-3)
        np.testing.assert_allclose(rows[["lon", "lat"]].iloc[0], [hole.lon, hole.lat], rtol=0, atol=2e-5)
        np.testing.assert_allclose(rows[["gwl_m", "elev_m"]].iloc[0], [hole.water_m, hole.collar_m], atol=1e-3)
        assert rows["soil"].tolist() == [hole.soil_at(test.depth_m) for test in hole.tests]


def replace_unit_of_one_header(form, worksheets, unit):
    rows = [row for worksheet in worksheets.values() for row in worksheet]
    headers_with_unit = {cell for row in rows for cell in row if str(cell).endswith(")")}
    header = form.pick(*sorted(headers_with_unit))
    name, _, _ = header.rpartition("(")
    for row in rows:
        row[:] = [f"{name}({unit})" if cell == header else cell for cell in row]


@pytest.mark.parametrize("seed", range(30))
def test_an_unknown_unit_or_datum_is_named_and_gives_no_wrong_value(seed, tmp_path):
    rng = np.random.default_rng(seed)
    holes = random_holes(rng)
    form = RandomForm(rng)
    form.header_style = "one row"
    unknown_unit = form.pick("尺", "yd", "Z.P.m", "×10", "港湾基準面", "kPa")
    worksheets = form.worksheets(holes)
    replace_unit_of_one_header(form, worksheets, unknown_unit)
    form.write(worksheets, tmp_path)

    try:
        result = liq.read_boreholes(tmp_path)
    except liq.InputError as error:
        messages = str(error)
    else:
        messages = " ".join(result.problems["cause"])
        for hole in holes:
            rows = rows_with_tests(result.intervals, hole)
            assert rows.empty or np.allclose(rows[["depth_m", "n"]], hole.tests, atol=1e-3)
            assert np.allclose(rows["gwl_m"].dropna(), hole.water_m, atol=1e-3)
            assert np.allclose(rows[["lon", "lat"]], [hole.lon, hole.lat], rtol=0, atol=2e-5)
    assert unknown_unit in messages
