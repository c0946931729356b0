"""A map against observed liquefaction."""

import numpy as np
import pytest

from liq_core.feedback import SILENT
from liq_core.maps.observations import observations_by_class
from support.logs import at, grid, squares
from support.result_tables import result_table


@pytest.mark.parametrize(
    "observed",
    [
        pytest.param(at(np.array([10, 20, 30, 60]), 25), id="three of four points in the first cell"),
        pytest.param(squares((20, 0), size=40), id="30 m of a 40 m square in the first cell"),
    ],
)
def test_the_share_of_observations_in_each_class(observed):
    table = observations_by_class(result_table([20, 3]), grid(2, 1), observed, SILENT).set_index("class")
    assert table["caught_pct"][["3", "1"]].tolist() == pytest.approx([75, 25])
