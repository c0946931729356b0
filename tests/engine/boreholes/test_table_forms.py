"""However known holes are written, they come back; with a unit that is not known, nothing else does unannounced."""

import numpy as np
import pytest

import liq_core as liq
from support.table_forms import Form, known_holes, soil_at


def assert_same(holes, intervals):
    assert set(intervals["bh_id"]) == {hole["id"] for hole in holes}
    for hole in holes:
        rows = intervals[(intervals["bh_id"] == hole["id"]) & intervals["n"].notna()]
        np.testing.assert_allclose(rows[["depth_m", "n"]], hole["tests"], atol=1e-3)
        np.testing.assert_allclose(rows[["lon", "lat"]].iloc[0], [hole["lon"], hole["lat"]], rtol=0, atol=2e-5)
        np.testing.assert_allclose(rows[["gwl_m", "elev_m"]].iloc[0], [hole["water"], hole["collar"]], atol=1e-3)
        assert rows["soil"].tolist() == [soil_at(hole, depth) for depth, _ in hole["tests"]]


@pytest.mark.parametrize("seed", range(80))
def test_the_same_holes_come_back(seed, tmp_path):
    rng = np.random.default_rng(seed)
    holes, form = known_holes(rng), Form(rng)
    form.write(form.sheets(holes), tmp_path)
    result = liq.read_boreholes(tmp_path)
    assert result.problems["cause"].tolist() == []
    assert_same(holes, result.intervals)


@pytest.mark.parametrize("seed", range(30))
def test_a_unit_or_datum_that_is_not_known_is_named(seed, tmp_path):
    rng = np.random.default_rng(seed)
    holes, form = known_holes(rng), Form(rng)
    form.header_rows, strange = "one", form.pick("尺", "yd", "Z.P.m", "×10", "港湾基準面", "kPa")
    sheets = form.sheets(holes)
    cells = {cell for rows in sheets.values() for row in rows for cell in row if str(cell).endswith(")")}
    spoilt = form.pick(*sorted(cells))
    for row in (row for rows in sheets.values() for row in rows):
        row[:] = [f"{cell.rpartition('(')[0]}({strange})" if cell == spoilt else cell for cell in row]
    form.write(sheets, tmp_path)
    try:
        result = liq.read_boreholes(tmp_path)
    except liq.InputError as refusal:
        said = str(refusal)
    else:
        said = " ".join(result.problems["cause"])
        for hole in holes:
            rows = result.intervals[(result.intervals["bh_id"] == hole["id"]) & result.intervals["n"].notna()]
            assert not len(rows) or np.allclose(rows[["depth_m", "n"]], hole["tests"], atol=1e-3)
            assert np.allclose(rows["gwl_m"].dropna(), hole["water"], atol=1e-3)
            assert np.allclose(rows[["lon", "lat"]], [hole["lon"], hole["lat"]], rtol=0, atol=2e-5)
    assert strange in said
