"""A user's corrections to boreholes. The expected values are those that each test enters."""

from dataclasses import replace

import pytest

import liq_core as liq
from liq_core.boreholes.corrections import Correction, apply_corrections, editable_log_rows, read_history, write_history
from liq_core.boreholes.hole_finder import HoleFinder
from liq_core.feedback import SILENT
from support.logs import Heard, hole, logs


def make_correction(boreholes, hole_id, first_n=None, **hole_values):
    rows = boreholes.intervals[boreholes.intervals["bh_id"] == hole_id]
    log = editable_log_rows(rows)
    if first_n is not None:
        log[0]["n"] = first_n
    return Correction.from_edit(rows, {**rows.iloc[0], **hole_values}, log)


@pytest.fixture(scope="module")
def correction():
    """Set the first N of the borehole named A to 1, and its water depth to 0.2 m."""
    boreholes = logs(hole("A_1", bh_name="A", age="holocene"), hole("B", 500))
    return make_correction(boreholes, "A_1", first_n=1, gwl_m=0.2)


@pytest.fixture(scope="module")
def stored_history(correction, tmp_path_factory):
    path = tmp_path_factory.mktemp("corrections") / "corrections.json"
    write_history(path, [correction])
    return read_history(path)


@pytest.fixture(scope="module")
def new_import():
    """A has a new id, has moved 10 m, and has another water depth and last N."""
    return logs(hole("A_2", 10, n=[5] * 19 + [9], bh_name="A", age="holocene", gwl_m=2.0), hole("B", 500))


@pytest.fixture(scope="module")
def corrected_rows(new_import, stored_history):
    intervals = apply_corrections(new_import, stored_history, SILENT).intervals
    return intervals[intervals["bh_id"] == "A_2"]


def test_a_correction_follows_its_borehole_to_a_new_id(corrected_rows):
    assert set(corrected_rows["gwl_m"]) == {0.2}


def test_only_the_corrected_row_replaces_the_new_import(corrected_rows):
    assert corrected_rows["n"].tolist() == [1] + [5] * 18 + [9]


def test_a_corrected_row_keeps_its_imported_age(corrected_rows):
    assert set(corrected_rows["age"]) == {"holocene"}


def test_a_log_that_changed_after_its_correction_gives_a_warning(new_import, stored_history):
    messages = Heard()
    apply_corrections(new_import, stored_history, messages.feedback)
    assert "has changed since" in messages


def test_each_change_is_listed(new_import, stored_history):
    changes = apply_corrections(new_import, stored_history, SILENT).changes
    assert changes["after"].tolist() == ["0.2", "N value 1"]


def test_the_correction_of_a_missing_borehole_is_reported_as_not_applied(correction):
    messages = Heard()
    changes = apply_corrections(logs(hole("B", 500)), [correction], messages.feedback).changes
    assert set(changes["applied"]) == {0}
    assert "no longer among" in messages


@pytest.fixture(scope="module")
def two_boreholes():
    return logs(hole("A", gwl_m=1.0), hole("B", 500))


@pytest.fixture(scope="module")
def two_corrections(two_boreholes):
    return [make_correction(two_boreholes, "A", gwl_m=3), make_correction(two_boreholes, "A", elev_m=2)]


def test_only_the_last_correction_of_a_borehole_counts(two_boreholes, two_corrections):
    holes = apply_corrections(two_boreholes, two_corrections, SILENT).holes
    assert holes[["gwl_m", "elev_m"]].iloc[0].tolist() == [1, 2]


def test_an_empty_correction_cancels_the_earlier_ones(two_boreholes, two_corrections):
    history = [*two_corrections, make_correction(two_boreholes, "A")]
    assert apply_corrections(two_boreholes, history, SILENT).changes.empty


@pytest.mark.parametrize("values", [{"lon": 13.9}, {"gwl_m": 60}], ids=["outside Japan", "water below the borehole"])
def test_a_correction_that_fails_the_import_checks_is_refused(values):
    boreholes = logs(hole("A"))
    with pytest.raises(liq.InputError, match="does not fit"):
        apply_corrections(boreholes, [make_correction(boreholes, "A", **values)], SILENT)


def exclusion_of(boreholes, hole_id):
    rows = boreholes.intervals[boreholes.intervals["bh_id"] == hole_id]
    return Correction.from_edit(rows, rows.iloc[0], editable_log_rows(rows), excluded=True)


def dense(hole_id="B-1", x=0, **values):
    return hole(hole_id, x, n=40, **{"bh_name": "B-1", **values})


def loose(hole_id="B-1", x=0):
    return hole(hole_id, x, n=3, bh_name="B-1")


def excluded_ids(boreholes, history, feedback=SILENT):
    holes = apply_corrections(boreholes, history, feedback).holes
    return holes["bh_id"][holes["review"] == "excluded"].tolist()


@pytest.fixture(scope="module", params=["with its tests", "as release 1.1 stored it"])
def exclusion(request):
    """It excludes the dense borehole B-1."""
    correction = exclusion_of(logs(dense()), "B-1")
    return correction if request.param == "with its tests" else replace(correction, tests="")


@pytest.mark.parametrize("distance_m", [20, 3000])
def test_an_exclusion_stays_with_its_borehole_when_another_takes_its_id(exclusion, distance_m):
    assert excluded_ids(logs(loose("B-1", distance_m), dense("B-1#2")), [exclusion]) == ["B-1#2"]


def test_the_log_tells_apart_two_boreholes_with_the_same_name_and_place():
    assert excluded_ids(logs(loose("B-1"), dense("B-1#2")), [exclusion_of(logs(dense()), "B-1")]) == ["B-1#2"]


def test_an_exclusion_follows_a_borehole_that_was_renamed():
    renamed = logs(dense("No.7", bh_name="No.7"), hole("C", 500))
    assert excluded_ids(renamed, [exclusion_of(logs(dense()), "B-1")]) == ["No.7"]


@pytest.mark.parametrize(
    ("others", "warning"),
    [
        pytest.param([loose(x=20)], "is not applied", id="the same name nearby, with another log"),
        pytest.param([dense(x=3000)], "no longer among", id="the same name and log, far away"),
        pytest.param([loose("B-1#2"), loose("B-1#3")], "is not applied", id="two others at the same place"),
    ],
)
def test_a_doubtful_exclusion_is_not_applied(exclusion, others, warning):
    messages = Heard()
    assert excluded_ids(logs(*others, hole("C", 500)), [exclusion], messages.feedback) == []
    assert warning in messages


@pytest.mark.parametrize(("remaining", "expected"), [(["B-1", "copy"], ["copy"]), (["copy"], ["copy"]), (["B-1"], [])])
def test_the_exclusion_of_a_duplicate_never_passes_to_the_original(remaining, expected):
    both = logs(dense(), dense("copy", bh_name="copy"))
    exclusion = exclusion_of(both, "copy")
    exclusion = replace(exclusion, duplicate_count=HoleFinder(both.intervals).count_duplicates(exclusion.hole))
    boreholes = logs(*(dense(name, bh_name=name) for name in remaining), hole("C", 500))
    assert excluded_ids(boreholes, [exclusion]) == expected


def test_another_log_at_the_same_place_is_doubtful_until_it_is_corrected_again():
    boreholes = logs(loose(), hole("C", 500))
    history = [exclusion_of(logs(dense()), "B-1")]
    assert apply_corrections(boreholes, history, SILENT).changes["applied"].tolist() == [0]
    history.append(exclusion_of(boreholes, "B-1"))
    assert apply_corrections(boreholes, history, SILENT).changes["applied"].tolist() == [1]
