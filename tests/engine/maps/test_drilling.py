"""Suggested sites for new boreholes."""

import numpy as np
import pytest
from scipy.spatial.distance import pdist

from liq_core.feedback import SILENT
from liq_core.maps.drilling import suggest_sites
from support.logs import METRES, at, grid
from support.result_tables import result_table

# The eastern half is exactly on the limit of PL 15, so its class is in doubt. The western half is far above it.
CELLS = grid(40, 10)
IS_EAST = CELLS.centres[:, 0] > at(1000, 0)[0]
RESULTS = result_table(np.where(IS_EAST, 15, 40), pl_sd=3.0, near_m=400.0)


@pytest.fixture(scope="module")
def three_sites():
    return suggest_sites(RESULTS, CELLS.centres, count=3, spacing_m=300, weights=None, feedback=SILENT)["cell"]


def test_sites_lie_where_the_class_is_in_doubt(three_sites):
    assert IS_EAST[three_sites].all()


def test_sites_keep_their_spacing(three_sites):
    # One metre is allowed for this test's simpler projection.
    assert pdist(CELLS.centres[three_sites] * METRES).min() >= 299


def test_only_a_cell_with_some_weight_is_suggested():
    only_last_cell = np.arange(400) == 399
    sites = suggest_sites(RESULTS, CELLS.centres, count=1, spacing_m=300, weights=only_last_cell, feedback=SILENT)
    assert sites["cell"].tolist() == [399]
