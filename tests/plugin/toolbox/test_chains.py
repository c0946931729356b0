"""Chains of algorithms on synthetic ground. No step makes a cell safer or drops a flag, unless the user asks for it."""

from types import SimpleNamespace

import numpy as np
import pytest
from qgis import core

from liqmap.ui.desktop.holes.lookup import ResultLookup
from support.logs import grid
from support.qgis_runs import MEMORY, Log, rows, run
from support.synthetic_site import (
    IMPROVED_CELL,
    POND_CELL,
    SyntheticSite,
    flags_of,
    point_layer,
    rectangle_in_metres,
    rectangle_layer,
)
from support.toolbox_choices import POOLED_VARIOGRAM

FINE_CELLS_PER_COARSE_CELL = 25
"""A 250 m cell holds 5 by 5 cells of 50 m."""


def fine_mesh():
    """50 m cells over the whole site, all with the same landform."""
    return rectangle_layer(grid(30, 30).bounds, "landform:string", [["低地"]] * 900)


def run_random_step(site, layer):
    """Pass a result through one of the algorithms that can follow an assessment, and return the new result."""
    name = site.rng.choice(["assessmesh", "applyoverrides", "downscale", "summarize", "groundwater"])
    if name == "assessmesh":
        return site.assess(layer)
    if name == "summarize":
        return run(name, INPUT=layer, OTHERS=[site.assess(site.mesh)], OUTPUT=MEMORY, WORST=MEMORY)["WORST"]
    parameters_by_algorithm = {
        # This improved ground lies outside the mesh.
        "applyoverrides": {"INPUT": layer, "IMPROVED": rectangle_in_metres(-90, -90, -50, -50)},
        # Each cell is averaged with itself alone, so that any change is a loss.
        "downscale": {"INPUT": layer, "MESH": site.mesh, "RADIUS": 10},
        "groundwater": {"MESH": layer, "BOREHOLES": site.boreholes},
    }
    return run(name, **parameters_by_algorithm[name], OUTPUT=MEMORY)["OUTPUT"]


def assert_keeps_flags_ponds_and_unknowns(before, after, value_field):
    lost_flags = [old - new for old, new in zip(flags_of(before), flags_of(after)) if old - new]
    assert lost_flags == []
    is_unknown = before["status"].isin(["masked", "no_data"])
    assert set(before["status"][is_unknown]) == {"masked", "no_data"}
    assert (after["status"][is_unknown] == before["status"][is_unknown]).all()
    assert after[value_field][is_unknown].isna().all()
    assert (after["override"] == "pond")[before["override"] == "pond"].all()


@pytest.fixture(scope="module", params=range(8))
def assessed(request):
    """A site for each seed, and its map with one old pond."""
    site = SyntheticSite(request.param)
    return SimpleNamespace(site=site, risk_map=site.assess(site.mesh, PONDS=site.ponds))


@pytest.fixture(scope="module")
def chain(assessed):
    """The assessed map, and the result after each of four random steps."""
    layers = [assessed.risk_map]
    for _ in range(4):
        layers.append(run_random_step(assessed.site, layers[-1]))
    return layers


@pytest.fixture(scope="module")
def volume_cells(assessed, chain):
    """The cells of the 3-D ground, made from the last result of the chain."""
    return run("krigevolume", **assessed.site.parameters, MESH=chain[-1], VARIOGRAMS=POOLED_VARIOGRAM, CELLS=MEMORY)[
        "CELLS"
    ]


def test_no_later_step_is_safer_than_its_input(chain):
    tables = [rows(layer) for layer in chain]
    assert (tables[0]["override"] == "pond").sum() == 1
    for before, after in zip(tables, tables[1:]):
        assert_keeps_flags_ponds_and_unknowns(before, after, "pl")
        assert not (after["risk"].astype(float) < before["risk"].astype(float)).any()
        assert not (after["p_high"].astype(float) < before["p_high"].astype(float) - 1e-9).any()
        assert set(after["name"]) == {"keep"}


def test_the_3d_ground_keeps_the_flags_of_the_map_but_not_its_results(chain, volume_cells):
    assert_keeps_flags_ponds_and_unknowns(rows(chain[-1]), rows(volume_cells), "liq_m")
    assert {"risk", "pl", "risk_name", "p_high"}.isdisjoint(rows(volume_cells))


def test_lateral_flow_keeps_the_flags_and_thickness_of_the_3d_ground(volume_cells):
    flow = rows(run("lateralflow", INPUT=volume_cells, OUTPUT=MEMORY)["OUTPUT"])
    assert_keeps_flags_ponds_and_unknowns(rows(volume_cells), flow, "flow_m")
    assert "liq_m" in flow


def test_a_new_map_on_the_cells_of_the_3d_ground_still_has_the_ponds(assessed, volume_cells):
    assert rows(assessed.site.assess(volume_cells))["override"].equals(rows(assessed.risk_map)["override"])


def test_a_building_at_the_centre_of_a_cell_agrees_with_the_cell(assessed):
    buildings = point_layer(assessed.site.cells.centres)
    outputs = run("buildingsettlement", **assessed.site.parameters, MESH=assessed.risk_map, INPUT=buildings, CAV=800)
    houses = rows(outputs["OUTPUT"])
    cells = rows(assessed.risk_map)
    compared_fields = ["pl", "settle_cm", "near_m"]
    np.testing.assert_allclose(houses[compared_fields].astype(float), cells[compared_fields].astype(float), rtol=1e-6)
    assert_keeps_flags_ponds_and_unknowns(cells, houses, "total_cm")


def test_the_inspector_reproduces_every_cell(assessed):
    lookup = ResultLookup()
    for cell in assessed.risk_map.getFeatures('"pl" IS NOT NULL'):
        # The lookup refuses unless it computes the same PL as the cell has.
        contributions = lookup.contributions_to_cell(assessed.site.boreholes, assessed.risk_map, cell)
        assert contributions["weight"].sum() == pytest.approx(1)
        assert cell["pl_hole"] == core.NULL or cell["rep_id"] in set(contributions["bh_id"])


@pytest.fixture(scope="module")
def site():
    return SyntheticSite(0)


@pytest.fixture(scope="module")
def map_with_pond(site):
    return site.assess(site.mesh, PONDS=site.ponds)


def overrides_by_cell(layer):
    return rows(layer)["override"].dropna().to_dict()


def apply_overrides(layer, log=None, **parameters):
    return run("applyoverrides", log, INPUT=layer, OUTPUT=MEMORY, **parameters)["OUTPUT"]


def test_ponds_stay_when_improved_ground_is_applied(site, map_with_pond):
    log = Log()
    improved_map = apply_overrides(map_with_pond, log, IMPROVED=site.improved)
    assert overrides_by_cell(improved_map) == {IMPROVED_CELL: "improved", POND_CELL: "pond"}
    assert "1 places stay on the old ponds" in log


def test_a_new_assessment_keeps_ponds_but_not_improved_ground(site, map_with_pond):
    improved_map = apply_overrides(map_with_pond, IMPROVED=site.improved)
    log = Log()
    assert overrides_by_cell(site.assess(improved_map, log)) == {POND_CELL: "pond"}
    assert "improved ground is not kept" in log


def test_a_new_pond_layer_replaces_the_earlier_ponds(site, map_with_pond):
    pond_in_first_cell = rectangle_in_metres(10, 10, 20, 20)
    assert overrides_by_cell(apply_overrides(map_with_pond, PONDS=pond_in_first_cell)) == {0: "pond"}
    assert overrides_by_cell(site.assess(map_with_pond, PONDS=pond_in_first_cell)) == {0: "pond"}


def test_earlier_ponds_can_be_cleared(site, map_with_pond):
    assert overrides_by_cell(apply_overrides(map_with_pond, CLEAR_PONDS=True)) == {}
    assert overrides_by_cell(site.assess(map_with_pond, CLEAR_PONDS=True)) == {}


def test_improving_most_of_a_cell_does_not_cover_an_earlier_pond(map_with_pond):
    # The result does not record where in its cell the pond lies, so it could be in the last 10 m.
    most_of_the_cell = rectangle_in_metres(250, 500, 490, 750)
    assert overrides_by_cell(apply_overrides(map_with_pond, IMPROVED=most_of_the_cell)) == {POND_CELL: "pond"}


def test_improving_a_whole_cell_covers_an_earlier_pond_until_the_improvement_is_removed(site, map_with_pond):
    covered_map = apply_overrides(map_with_pond, IMPROVED=rectangle_layer(site.cells.bounds[POND_CELL]))
    assert overrides_by_cell(covered_map) == {POND_CELL: "improved"}
    uncovered_map = apply_overrides(covered_map, IMPROVED=site.improved)
    assert overrides_by_cell(uncovered_map) == {IMPROVED_CELL: "improved", POND_CELL: "pond"}


def fine_pond_cell_count(coarse_map, **parameters):
    fine_cells = rows(run("downscale", INPUT=coarse_map, MESH=fine_mesh(), OUTPUT=MEMORY, **parameters)["OUTPUT"])
    return (fine_cells["override"] == "pond").sum()


def test_downscaling_without_the_pond_layer_makes_the_whole_coarse_cell_a_pond(site, map_with_pond):
    assert fine_pond_cell_count(map_with_pond) == FINE_CELLS_PER_COARSE_CELL
    assert fine_pond_cell_count(map_with_pond, IMPROVED=site.improved) == FINE_CELLS_PER_COARSE_CELL


def test_downscaling_with_the_pond_layer_finds_the_fine_cell_of_the_pond(site, map_with_pond):
    # The pond is 40 m square, and fits in one 50 m cell.
    assert fine_pond_cell_count(map_with_pond, PONDS=site.ponds) == 1


def test_downscaling_can_clear_the_ponds(map_with_pond):
    assert fine_pond_cell_count(map_with_pond, CLEAR_PONDS=True) == 0


def test_improvement_that_a_second_field_marks_as_planned_is_not_applied(site):
    planned_and_finished = [["地盤改良", "計画中"], ["地盤改良", "施工済"]]
    improved = rectangle_layer(site.cells.bounds[:2], "種別:string 区分:string", planned_and_finished)
    assert overrides_by_cell(site.assess(site.mesh, IMPROVED=improved)) == {1: "improved"}


def test_downscaling_with_the_boreholes_raises_only_the_fine_cells_that_hold_them():
    site = SyntheticSite(1)
    site.settings = {}
    coarse_map = site.assess(site.mesh)

    def downscale(**parameters):
        return rows(run("downscale", INPUT=coarse_map, MESH=fine_mesh(), OUTPUT=MEMORY, **parameters)["OUTPUT"])

    def raised_count(cells):
        return sum("raised" in flags for flags in flags_of(cells))

    with_boreholes = downscale(BOREHOLES=site.boreholes)
    without_boreholes = downscale()
    rule_turned_off = downscale(WORST_HOLE=False)
    assert with_boreholes["pl_hole"].max() == without_boreholes["pl_hole"].max() == rows(coarse_map)["pl_hole"].max()
    assert 0 == raised_count(rule_turned_off) < raised_count(with_boreholes) < raised_count(without_boreholes)
    assert not (without_boreholes["risk"] < with_boreholes["risk"]).any()
