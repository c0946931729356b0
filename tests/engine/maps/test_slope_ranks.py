"""Yokohama City's ranks for steep slopes."""

import numpy as np
import pytest

from liq_core import InputError
from liq_core.feedback import SILENT
from liq_core.maps.slopes import count_by_rank, rank_slopes, read_intensities

# The city's table. For the two ends of each range of intensity: the ranks of the scores 0-13, 14-23, and 24 or more.
RANK_TABLE = {(6.0, 7.0): "AAA", (5.5, 5.99): "BAA", (5.0, 5.49): "CBA", (4.5, 4.99): "CCB", (0, 4.49): "CCC"}
SCORES_AT_BOTH_ENDS = np.array([0, 13, 14, 23, 24, 40])


def ranks_at(intensity, works):
    return rank_slopes(SCORES_AT_BOTH_ENDS, np.full(6, float(intensity)), works, SILENT)["slope_rank"].tolist()


@pytest.mark.parametrize(("intensities", "ranks"), RANK_TABLE.items())
def test_every_entry_and_boundary_of_the_table(intensities, ranks):
    for intensity in intensities:
        assert ranks_at(intensity, works=None) == np.repeat(list(ranks), 2).tolist()


@pytest.mark.parametrize(("intensities", "ranks"), RANK_TABLE.items())
def test_sound_works_make_the_rank_one_step_safer(intensities, ranks):
    safer_ranks = [{"A": "B", "B": "C", "C": "C"}[rank] for rank in ranks]
    for intensity in intensities:
        assert ranks_at(intensity, works=np.full(6, "有", object)) == np.repeat(safer_ranks, 2).tolist()


def test_an_intensity_class_gives_the_lowest_intensity_in_it():
    typed = np.array(["5弱", "５強", "震度6弱", "6+", "7", "5.7", "?", None], object)
    np.testing.assert_equal(read_intensities(typed, "震度", SILENT), [4.5, 5, 5.5, 6, 7, 5.7, np.nan, np.nan])


@pytest.fixture(scope="module")
def ranks_of_typed_values():
    """Four slopes at intensity 6.0. Their works are sound, damaged and unreadable; the last slope has no score."""
    scores = np.array(["２４点", 24, 24, None], object)
    works = np.array([True, "異常あり", "一部", 1], object)
    return rank_slopes(scores, np.full(4, 6.0), works, SILENT)


def test_damaged_or_unreadable_works_count_as_none(ranks_of_typed_values):
    assert ranks_of_typed_values["slope_rank"][:3].tolist() == ["B", "A", "A"]


def test_slopes_are_counted_as_a_b_c_and_unranked(ranks_of_typed_values):
    assert count_by_rank(ranks_of_typed_values)["count"].tolist() == [2, 1, 0, 1]


@pytest.mark.parametrize("values", [[300.0], [0.0, 0.0], [0.3, 0.45, 0.8], [0, 0, 0, 1.2], [-1, 9999]])
def test_a_field_that_cannot_hold_intensities_is_refused(values):
    with pytest.raises(InputError, match="not gal or g"):
        read_intensities(np.array(values, float), "震度", SILENT)


def test_a_slope_with_no_real_intensity_gets_no_rank():
    intensities = read_intensities(np.array([0, 0, 0, 0, 0.4, 9999, 6.1, 5.6, 4.2]), "震度", SILENT)
    ranks = rank_slopes(np.full(9, 30), intensities, None, SILENT)
    assert ranks["slope_rank"][6:].tolist() == ["A", "A", "C"]
    assert ranks["slope_rank"][:6].isna().all()
    assert set(ranks["status"][:6]) == {"no_data"}
