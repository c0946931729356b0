import numpy as np
import pandas as pd
import pytest

import liq_core as liq
from liq_core.boreholes.corrections import Correction, apply_corrections, editable_log_rows, read_history, write_history
from liq_core.evidence.land import CellInputs
from liq_core.feedback import SILENT
from liq_core.maps.cells import CellModel
from liq_core.maps.comparison import ExternalScale, compare_results, read_external_result
from support.logs import Heard, grid, hole, logs, random_logs, squares


def corrected(boreholes, name, change=lambda log: log, **values):
    rows = boreholes.intervals[boreholes.intervals["bh_id"] == name]
    return Correction.from_edit(rows, {**rows.iloc[0], **values}, change(editable_log_rows(rows)))


def test_a_corrected_row_follows_its_hole_to_a_new_id_and_keeps_the_new_imports_other_rows(tmp_path):
    first = logs(hole("A_1", bh_name="A", age="holocene"), hole("B", 500))
    entry = corrected(first, "A_1", lambda log: [{**log[0], "n": 1}, *log[1:]], gwl_m=0.2)
    write_history(tmp_path / "c.json", [entry])
    again, heard = (
        logs(hole("A_2", 10, n=[5] * 19 + [9], bh_name="A", age="holocene", gwl_m=2.0), hole("B", 500)),
        Heard(),
    )
    result = apply_corrections(again, read_history(tmp_path / "c.json"), heard.feedback)
    rows = result.intervals[result.intervals["bh_id"] == "A_2"]
    assert (rows["n"].tolist(), set(rows["gwl_m"]), set(rows["age"])) == ([1] + [5] * 18 + [9], {0.2}, {"holocene"})
    assert "has changed since" in heard
    assert result.changes["after"].tolist() == ["0.2", "N value 1"]
    lost = apply_corrections(logs(hole("B", 500)), [entry], heard.feedback)
    assert (set(lost.changes["applied"]), "no longer among" in heard) == ({0}, True)


def test_the_last_correction_counts_and_an_empty_one_takes_the_others_back():
    boreholes = logs(hole("A"), hole("B", 500))
    history = [corrected(boreholes, "A", gwl_m=3), corrected(boreholes, "A", elev_m=2), corrected(boreholes, "A")]
    assert apply_corrections(boreholes, history[:2], SILENT).holes[["gwl_m", "elev_m"]].iloc[0].tolist() == [1, 2]
    assert apply_corrections(boreholes, history, SILENT).changes.empty


@pytest.mark.parametrize("values", [{"lon": 13.9}, {"gwl_m": 60}])
def test_a_correction_that_an_import_would_not_believe_is_refused(values):
    boreholes = logs(hole("A"))
    with pytest.raises(liq.InputError, match="does not fit"):
        apply_corrections(boreholes, [corrected(boreholes, "A", **values)], SILENT)


@pytest.mark.parametrize("seed", range(3))
def test_a_cells_parts_add_up_and_the_holes_share_out_the_whole_map(seed):
    cells = grid(5, 5, 400)
    model = CellModel(random_logs(seed, short=0.5), cells, 300, liq.Scenario(), liq.Estimation(), CellInputs(), SILENT)
    table = model.assess(liq.Classing(), SILENT)
    holes = [model.explain(cell)[1] for cell in range(len(cells))]
    np.testing.assert_allclose([own["part"].sum() for own in holes], table["pl"])
    assert max(abs(own["part"] - own["weight"] * own["pl"]).sum() for own in holes) > 0.5
    assert model.influence()["speaks_km2"].sum() == pytest.approx(4, rel=0.01)


@pytest.mark.parametrize(
    ("values", "scale"),
    [
        ([0, 3.2, 15, 15.1, np.nan], None),
        ([0, 1, 2, 3, 9], ExternalScale.CLASS_FROM_0),
        ([4, 3, 2, 1, 0], ExternalScale.CLASS_DOWN_FROM_1),
        (["PL=0", "0<PL≦5", "５＜ＰＬ≦１５", "15<PL", "データなし"], None),
        (["対象外", "PL≦5", "5<PL≦15", "PL>15", None], None),
        (["かなり低い", "低い", "危険度が高い", "極めて高い", "-"], None),
    ],
)
def test_an_outside_result_as_it_is_published(values, scale):
    given = np.array(values, dtype=object if isinstance(values[0], str) else float)
    np.testing.assert_array_equal(read_external_result(given, scale, "f")["risk"], [0, 1, 2, 3, np.nan])


@pytest.mark.parametrize(
    "values", [np.array([0.0, 1, 2, 3]), np.array(["高い", "低い"], object), np.array(["0<PL≦15"], object)]
)
def test_an_outside_result_that_reads_two_ways_is_refused(values):
    with pytest.raises(liq.InputError, match="PL values"):
        read_external_result(values, None, "f")


def test_an_unknown_on_either_side_is_no_difference():
    own, other = (
        pd.DataFrame({"risk": [3, np.nan, 1], "pl": [20, np.nan, 2]}),
        pd.DataFrame({"risk": [1.0], "pl": [4.0]}),
    )
    table = compare_results(own, grid(3, 1), other, squares((0, 0), size=100), SILENT)
    np.testing.assert_array_equal(table[["risk_diff", "pl_diff"]], [[2, 16], [np.nan] * 2, [np.nan] * 2])
