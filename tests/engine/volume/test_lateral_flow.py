"""The direction and displacement of lateral flow. Expected displacements follow Hamada's D = 0.75·√H·θ^(1/3)."""

from typing import NamedTuple

import numpy as np
import pandas as pd
import pytest

import liq_core as liq
from liq_core import VolumeSettings, krige_volume, liquefied_layers
from liq_core.feedback import SILENT
from liq_core.volume.flow import FlowSettings, block_means, compare_observed, lateral_flow
from support.logs import METRES, at, hole, logs
from support.reclaimed_island import CELL_NORTH_M, ISLAND_CELLS, base_dipping_south_m, flat_base_m, island_logs


class Results(NamedTuple):
    layers: pd.DataFrame
    flow: pd.DataFrame


def assess_flow(boreholes, quays=None, **volume_settings):
    volume = krige_volume(boreholes, ISLAND_CELLS.centres, 400, settings=VolumeSettings(**volume_settings))
    layers = liquefied_layers(volume)
    flow = lateral_flow(layers, ISLAND_CELLS, FlowSettings(quays=quays), SILENT)
    return Results(layers, flow.assign(liq_m=layers["liq_m"]))


def distinct_rows(table):
    return table.drop_duplicates().to_numpy().tolist()


@pytest.fixture(scope="module", params=[{}, {"pooled": True}, {"by_elevation": False, "with_nugget": False}])
def dipping_base(request):
    return assess_flow(island_logs(base_dipping_south_m), **request.param)


class TestBaseThatDipsSouth:
    def test_the_ground_flows_south(self, dipping_base):
        azimuth = dipping_base.flow["flow_az"]
        assert azimuth.notna().mean() > 0.95
        assert (np.abs(azimuth - 180) <= 15).mean() > 0.9
        assert abs(azimuth.mean() - 180) < 5

    @pytest.mark.parametrize("field", ["liq_m", "liq_exp_m"])
    def test_the_thickness_is_recovered_to_1_m(self, dipping_base, field):
        # The fill liquefies from the water, at 2 m, down to its base.
        true_thickness_m = base_dipping_south_m(CELL_NORTH_M) - 2
        assert (np.abs(dipping_base.layers[field] - true_thickness_m) <= 1).mean() > 0.97

    def test_the_slope_of_1_percent_is_recovered(self, dipping_base):
        assert dipping_base.flow["base_pct"].median() == pytest.approx(1, abs=0.2)

    def test_the_displacement_follows_hamadas_formula(self, dipping_base):
        expected_m = 0.75 * dipping_base.layers["liq_exp_m"] ** 0.5 * dipping_base.flow["base_pct"] ** (1 / 3)
        assert dipping_base.flow["flow_m"].tolist() == pytest.approx(expected_m.tolist())


@pytest.fixture(scope="module")
def flat_base():
    return assess_flow(island_logs(flat_base_m))


class TestFlatBaseUnderLevelGround:
    def test_the_layer_is_the_same_in_every_cell(self, flat_base):
        # It lies between the water at 2 m and the base at 12 m, under ground at the elevation 3 m.
        layers = flat_base.layers[["liq_m", "strong_m", "strong_top", "strong_bot", "base_el"]].round(6)
        assert distinct_rows(layers) == [[10, 10, 2, 12, 3 - 12]]

    def test_there_is_no_direction(self, flat_base):
        assert flat_base.flow["flow_az"].isna().all()

    def test_flow_is_possible_but_its_size_is_unknown(self, flat_base):
        assert flat_base.flow["flow_m"].isna().all()
        assert distinct_rows(flat_base.flow[["status", "flags"]]) == [["ok", "level"]]

    def test_the_blocks_are_level_too(self, flat_base):
        means, _ = block_means(flat_base.flow, ISLAND_CELLS)
        # 1 km holds 5 × 5 blocks of 200 m.
        assert len(means) == 25
        assert set(means["flags"]) == {"level"}
        assert means["flow_m"].isna().all()


# The base slopes down to the south at 1%, so that θ^(1/3) is 1.
KRIGED_LAYERS = pd.DataFrame({"liq_m": 4.0, "strong_m": 4.0, "base_el": CELL_NORTH_M / 100, "ground_m": 30.0})
KRIGED_AND_EXPECTED_LAYERS = KRIGED_LAYERS.assign(liq_exp_m=9.0, str_exp_m=4.0, base_ex_el=CELL_NORTH_M / 100)


@pytest.mark.parametrize(("by_kriged_value", "thickness_m"), [(False, 9), (True, 4)])
def test_the_expected_thickness_is_used_unless_the_kriged_one_is_chosen(by_kriged_value, thickness_m):
    flow = lateral_flow(KRIGED_AND_EXPECTED_LAYERS, ISLAND_CELLS, FlowSettings(by_kriged_value=by_kriged_value), SILENT)
    assert flow["flow_m"].mean() == pytest.approx(0.75 * thickness_m**0.5, rel=1e-3)


@pytest.mark.parametrize("by_kriged_value", [False, True])
def test_the_kriged_thickness_is_used_when_there_is_no_expected_one(by_kriged_value):
    flow = lateral_flow(KRIGED_LAYERS, ISLAND_CELLS, FlowSettings(by_kriged_value=by_kriged_value), SILENT)
    assert flow["flow_m"].mean() == pytest.approx(0.75 * 4**0.5, rel=1e-3)


def test_steep_ground_flows_down_its_surface_and_not_down_the_base():
    east_m = (ISLAND_CELLS.centres[:, 0] - ISLAND_CELLS.bounds[0, 0]) * METRES[0]
    sloping_east_at_2_percent = KRIGED_LAYERS.assign(ground_m=30 - 0.02 * east_m)
    means = lateral_flow(sloping_east_at_2_percent, ISLAND_CELLS, FlowSettings(), SILENT)[
        ["flow_az", "surf_pct", "base_az", "flow_m"]
    ].mean()
    np.testing.assert_allclose(means, [90, 2, 180, 0.75 * 4**0.5 * 2 ** (1 / 3)], rtol=2e-3)


@pytest.fixture(scope="module")
def quay_flow():
    return assess_flow(island_logs(base_dipping_south_m), quays=[at(np.array([0, 1000]), 0)]).flow


class TestQuayAlongTheSouthernShore:
    def test_the_zones_change_at_50_m_and_100_m(self, quay_flow):
        # These cells' centres lie 25 m, 75 m and 125 m from the quay.
        assert quay_flow["quay_zone"][[5, 25, 45]].tolist() == [1, 2, 3]

    def test_a_cell_near_the_quay_is_outside_the_range_of_the_formula(self, quay_flow):
        assert quay_flow["flags"][5] == "out_of_range"

    def test_each_200_m_block_holds_16_cells(self, quay_flow):
        means, blocks = block_means(quay_flow, ISLAND_CELLS)
        assert means["cells"].tolist() == [16] * 25
        assert blocks.areas_m2 == pytest.approx(200 * 200, rel=1e-3)

    def test_observed_vectors_are_compared_with_the_direction(self, quay_flow):
        south_2_m_and_east_3_m = np.array([[0, -2.0], [3, 0]])
        compared = compare_observed(quay_flow, ISLAND_CELLS, at(np.array([510, 510]), 510), south_2_m_and_east_3_m)
        assert compared["error_deg"].tolist() == pytest.approx([0, 90], abs=15)
        assert compared["observed_m"].tolist() == [2, 3]


@pytest.fixture(scope="module")
def short_holes():
    tables = [hole(f"H{i}", i % 3 * 400, i // 3 * 400, depth=3, soil="粘土", elev_m=3) for i in range(9)]
    return assess_flow(logs(*tables))


class TestShortBoreholesInClay:
    def test_a_thickness_of_0_is_only_a_lower_bound_so_the_flow_is_unknown(self, short_holes):
        assert set(short_holes.layers["liq_m"]) == {0}
        assert short_holes.flow["flow_m"].isna().all()
        assert distinct_rows(short_holes.flow[["status", "flags"]]) == [["no_data", "short"]]

    def test_a_block_takes_the_flags_and_ponds_of_its_cells_and_is_short_if_one_has_no_data(self, short_holes):
        flow = short_holes.flow.assign(
            flow_m=1.0, status="ok", flags=["gap"] + [None] * 399, override=[None] * 399 + ["pond"]
        )
        flow.loc[4, ["flow_m", "status"]] = np.nan, "no_data"
        means, _ = block_means(flow, ISLAND_CELLS)
        assert sorted(means["flags"].dropna()) == ["gap", "short"]
        assert means["override"].dropna().tolist() == ["pond"]


def test_real_boreholes_of_every_length_and_height_give_layers_and_flow(fukui):
    cells = liq.create_mesh(fukui.bounds, liq.MeshSize.M500).cells
    layers = liquefied_layers(krige_volume(fukui, cells.centres, 300, feedback=SILENT))
    assert set(layers["status"]) == {"ok", "no_data"}
    assert (layers["strong_m"].dropna() <= layers["liq_m"].dropna()).all()
    assert lateral_flow(layers, cells, FlowSettings(), SILENT)["flow_m"].max() > 0
