"""Reading a result that was made elsewhere, and comparing it with LiqMap's."""

import numpy as np
import pandas as pd
import pytest

import liq_core as liq
from liq_core.feedback import SILENT
from liq_core.maps.comparison import ExternalScale, compare_results, read_external_result
from support.logs import grid, squares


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
def test_an_external_result_is_read_in_each_published_form(values, scale):
    """Each list gives the four risk classes from the lowest (limits of PL 0, 5 and 15), and then no value."""
    column = np.array(values, dtype=object if isinstance(values[0], str) else float)
    np.testing.assert_array_equal(read_external_result(column, scale, "f")["risk"], [0, 1, 2, 3, np.nan])


@pytest.mark.parametrize(
    "values", [np.array([0.0, 1, 2, 3]), np.array(["高い", "低い"], object), np.array(["0<PL≦15"], object)]
)
def test_an_ambiguous_external_result_is_refused(values):
    with pytest.raises(liq.InputError, match="PL values"):
        read_external_result(values, None, "f")


def test_a_class_name_that_is_spelt_in_two_ways_is_read_in_both():
    """In Iwasaki's legend, 極めて高い is class 3 and かなり低い is class 0."""
    names = np.array(["極めて高い", "液状化危険度が極めて高い", "かなり低い"], dtype=object)
    assert read_external_result(names, None, "f")["risk"].tolist() == [3, 3, 0]


def test_there_is_no_difference_where_either_result_is_unknown():
    """The external square covers the first two cells. In the first, risk differs by 3 - 1 and PL by 20 - 4."""
    result = pd.DataFrame({"risk": [3, np.nan, 1], "pl": [20, np.nan, 2]})
    external = pd.DataFrame({"risk": [1.0], "pl": [4.0]})
    table = compare_results(result, grid(3, 1), external, squares((0, 0), size=100), SILENT)
    np.testing.assert_array_equal(table[["risk_diff", "pl_diff"]], [[2, 16], [np.nan] * 2, [np.nan] * 2])
