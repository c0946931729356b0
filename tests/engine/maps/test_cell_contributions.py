"""What each borehole contributes to the cells of a map."""

import numpy as np
import pytest

import liq_core as liq
from liq_core.evidence.land import CellInputs
from liq_core.feedback import SILENT
from liq_core.maps.cells import CellModel
from support.logs import grid, random_logs

CELLS = grid(5, 5, 400)


@pytest.fixture(scope="module", params=range(3))
def model(request):
    """A model of random boreholes, about half of which are short."""
    boreholes = random_logs(request.param, short=0.5)
    return CellModel(boreholes, CELLS, 300, liq.Scenario(), liq.Estimation(), CellInputs(), SILENT)


@pytest.fixture(scope="module")
def results(model):
    return model.assess(liq.Classing(), SILENT, with_influence=True)


@pytest.fixture(scope="module")
def holes_by_cell(model):
    return [model.explain(cell)[1] for cell in range(len(CELLS))]


def test_the_contributions_add_up_to_the_pl_of_each_cell(results, holes_by_cell):
    np.testing.assert_allclose([holes["part"].sum() for holes in holes_by_cell], results["pl"])


def test_with_short_boreholes_a_contribution_is_not_simply_weight_times_pl(holes_by_cell):
    """The limit of 0.5 only needs to be well above rounding error."""
    differences = [abs(holes["part"] - holes["weight"] * holes["pl"]).sum() for holes in holes_by_cell]
    assert max(differences) > 0.5


def test_the_areas_of_influence_add_up_to_the_whole_map(model):
    """The map has 25 cells of 0.4 km × 0.4 km, which is 4 km²."""
    assert model.influence()["speaks_km2"].sum() == pytest.approx(4, rel=0.01)
