import numpy as np
import pandas as pd
import pytest

import liq_core as liq
from liq_core import InputError, Scenario
from liq_core.feedback import SILENT
from liq_core.geometry.grid import PixelGrid
from liq_core.volume.flow import FlowSettings, block_means, compare_observed, lateral_flow
from liq_core.volume.layers import liquefied_layers
from liq_core.volume.model import krige_volume
from liq_core.volume.settings import Variable, VolumeSettings
from support.logs import LAT, METRES, Heard, at, grid, hole, logs

CELLS = grid(20, 20)
NORTH = (CELLS.centres[:, 1] - LAT) * METRES[1]


def island(base_at):
    """Loose fill over clay, 3 m above the sea, with the water at 2 m."""
    rng, tables = np.random.default_rng(0), []
    for number, (x, y) in enumerate(np.mgrid[0:1001:125, 0:1001:125].reshape(2, -1).T + rng.uniform(-40, 40, (81, 2))):
        table = hole(
            f"H{number}", x, y, depth=3, n=[2, 2, 3], soil=["埋土（砂）", "埋土（砂）", "粘土"], gwl_m=2, elev_m=3
        )
        tables.append(table.assign(top_m=[0, 5, base_at(y)], bottom_m=[5, base_at(y), 28]))
    return logs(*tables)


def flow_of(boreholes, quays=None, **settings):
    volume = krige_volume(boreholes, CELLS.centres, 400, Scenario(), VolumeSettings(**settings), feedback=SILENT)
    layers = liquefied_layers(volume)
    return layers, lateral_flow(layers, CELLS, FlowSettings(quays=quays), SILENT).assign(liq_m=layers["liq_m"])


@pytest.mark.parametrize("settings", [{}, {"pooled": True}, {"by_elevation": False, "with_nugget": False}])
def test_a_base_that_dips_south_is_recovered(settings):
    layers, flow = flow_of(island(lambda y: 18 - y / 100), **settings)
    error = np.abs(flow["flow_az"] - 180)
    assert flow["flow_az"].notna().mean() > 0.95
    assert (error <= 15).mean() > 0.9
    assert abs(flow["flow_az"].mean() - 180) < 5
    for thickness in ("liq_m", "liq_exp_m"):
        assert (np.abs(layers[thickness] - (16 - NORTH / 100)) <= 1).mean() > 0.97
    assert flow["base_pct"].median() == pytest.approx(1, abs=0.2)
    assert flow["flow_m"].tolist() == pytest.approx(
        (0.75 * layers["liq_exp_m"] ** 0.5 * flow["base_pct"] ** (1 / 3)).tolist()
    )


def test_a_flat_base_gives_no_direction():
    layers, flow = flow_of(island(lambda y: 12))
    assert flow["flow_az"].isna().all()
    assert layers[["liq_m", "strong_m", "strong_top", "strong_bot", "base_el"]].round(
        6
    ).drop_duplicates().to_numpy().tolist() == [[10, 10, 2, 12, -9]]


def test_level_ground_over_a_thick_layer_may_flow_by_an_unknown_amount():
    _, flow = flow_of(island(lambda y: 12))
    assert flow["flow_m"].isna().all()
    assert flow[["status", "flags"]].drop_duplicates().to_numpy().tolist() == [["ok", "level"]]
    means = block_means(flow, CELLS)[0]
    assert (len(means), set(means["flags"]), means["flow_m"].count()) == (25, {"level"}, 0)


@pytest.mark.parametrize(("settings", "metres"), [({}, 9), ({"by_kriged_value": True}, 4)])
def test_flow_takes_the_expected_thickness_unless_told_otherwise_or_there_is_none(settings, metres):
    old = pd.DataFrame({"liq_m": 4.0, "strong_m": 4.0, "base_el": NORTH / 100, "ground_m": 30.0})
    new = old.assign(liq_exp_m=9.0, str_exp_m=4.0, base_ex_el=NORTH / 100)
    assert lateral_flow(new, CELLS, FlowSettings(**settings), SILENT)["flow_m"].mean() == pytest.approx(
        0.75 * metres**0.5, rel=1e-3
    )
    assert lateral_flow(old, CELLS, FlowSettings(**settings), SILENT)["flow_m"].mean() == pytest.approx(1.5, rel=1e-3)


def test_a_steep_surface_outranks_the_base():
    east = (CELLS.centres[:, 0] - CELLS.bounds[0, 0]) * METRES[0]
    layers = pd.DataFrame({"liq_m": 4.0, "strong_m": 4.0, "base_el": NORTH / 100, "ground_m": 30 - 0.02 * east})
    flow = lateral_flow(layers, CELLS, FlowSettings(), SILENT)
    np.testing.assert_allclose(
        flow[["flow_az", "surf_pct", "base_az", "flow_m"]].mean(), [90, 2, 180, 0.75 * 2 * 2 ** (1 / 3)], rtol=2e-3
    )


def test_quay_zones_blocks_and_observations():
    _, flow = flow_of(island(lambda y: 18 - y / 100), quays=[at(np.array([0, 1000]), 0)])
    assert flow["quay_zone"][[5, 25, 45]].tolist() == [1, 2, 3]
    assert flow["flags"][5] == "out_of_range"
    means, blocks = block_means(flow, CELLS)
    assert means["cells"].tolist() == [16] * 25
    assert blocks.areas_m2 == pytest.approx(40_000, rel=1e-3)
    compared = compare_observed(flow, CELLS, at(np.array([510, 510]), 510), np.array([[0, -2.0], [3, 0]]))
    assert compared["error_deg"].tolist() == pytest.approx([0, 90], abs=15)
    assert compared["observed_m"].tolist() == [2, 3]


def test_above_the_ground_and_beyond_the_data_is_unknown():
    heard = Heard()
    boreholes = logs(
        *(hole(f"low{i}", i * 40, 0, depth=10, elev_m=2) for i in range(3)),
        *(hole(f"high{i}", 3000, i * 40, depth=10, elev_m=8) for i in range(3)),
        hole("twin", 0, 0, depth=25, elev_m=2),
        hole("heightless", 20, 0),
    )
    places = at(np.array([20, 1500]), 0)
    volume = krige_volume(
        boreholes, places, 300, Scenario(), VolumeSettings(), feedback=heard.feedback, dem=np.array([2.0, 2.0])
    )
    assert [layer.top for layer in volume.slices] == list(range(8, -8, -1))
    assert np.isnan(volume.values[:, 0]).tolist() == [True] * 6 + [False] * 10
    assert volume.values[6, 0] > 1.9 > 0.5 > volume.values[9, 0]
    layers = liquefied_layers(volume)
    assert layers["status"].tolist() == ["ok", "no_data"]
    assert layers["flags"][0] == "short"
    assert np.isnan(layers["strong_bot"][0])
    for words in ("heightless", "share a position", "too few boreholes"):
        assert words in heard


def test_each_place_is_kriged_under_its_own_shaking():
    boreholes = logs(*(hole(f"H{i}", i * 100, 0) for i in range(4)))
    volume = krige_volume(
        boreholes,
        at(np.array([50, 50]), 0),
        np.array([200, 400]),
        Scenario(),
        VolumeSettings(by_elevation=False),
        feedback=SILENT,
    )
    assert volume.values[5].tolist() == pytest.approx(
        [liq.assess_boreholes(boreholes, gal).intervals["fl"][5] for gal in (200, 400)]
    )


def test_limit_n_and_water_at_the_surface():
    boreholes = logs(*(hole(f"H{i}", i * 100, 0, n=[10] * 8 + [80] * 12, gwl_m=3) for i in range(4)))
    for at_surface, thickness in ((False, 5), (True, 8)):
        volume = krige_volume(
            boreholes,
            at([50], [0]),
            None,
            Scenario(),
            VolumeSettings(Variable.N, False, water_at_surface=at_surface),
            feedback=SILENT,
        )
        assert volume.values[[0, 19], 0] == pytest.approx([10, 50])
        assert liquefied_layers(volume)["liq_m"][0] == thickness


@pytest.mark.parametrize(("count", "by_elevation", "words"), [(2, False, "No slice"), (4, True, "slice by depth")])
def test_what_cannot_be_kriged(count, by_elevation, words):
    with pytest.raises(InputError, match=words):
        krige_volume(
            logs(*(hole(f"H{i}", i * 50) for i in range(count))),
            at([0], [0]),
            300,
            Scenario(),
            VolumeSettings(by_elevation=by_elevation),
            feedback=SILENT,
        )


def test_each_cell_of_a_regular_mesh_is_one_pixel():
    pixels = PixelGrid.covering(CELLS)
    assert pixels.shape == (20, 20)
    np.testing.assert_allclose(pixels.centres[pixels.pixel_of_cell], CELLS.centres, rtol=0, atol=1e-9)


def test_fukui_with_holes_of_every_length_and_height(fukui):
    cells = liq.create_mesh(fukui.bounds, liq.MeshSize.M500).cells
    volume = krige_volume(fukui, cells.centres, 300, Scenario(), VolumeSettings(), feedback=SILENT)
    layers = liquefied_layers(volume)
    assert set(layers["status"]) == {"ok", "no_data"}
    assert (layers["strong_m"].dropna() <= layers["liq_m"].dropna()).all()
    assert lateral_flow(layers, cells, FlowSettings(), SILENT)["flow_m"].max() > 0


def test_a_volume_warns_when_averaging_hides_the_weak_ground():
    def warnings(boreholes):
        heard = Heard()
        krige_volume(boreholes, CELLS.centres, 400, Scenario(), VolumeSettings(), feedback=heard.feedback)
        return heard

    # One loose hole in nine, each among dense ones, so that no neighbour gives it away.
    spots = np.mgrid[0:9, 0:9].reshape(2, -1).T
    patchy = [
        hole(f"H{x}{y}", 125 * x, 125 * y, n=2 if x % 3 == y % 3 == 1 else 50, gwl_m=1, elev_m=3) for x, y in spots
    ]
    assert "finds only 0% of its liquefied ground" in warnings(logs(*patchy))
    assert "finds only" not in warnings(island(lambda y: 12))


def test_flow_over_short_holes_is_unknown_and_blocks_say_so():
    shallow = logs(*(hole(f"H{i}", i % 3 * 400, i // 3 * 400, depth=3, soil="粘土", elev_m=3) for i in range(9)))
    layers, flow = flow_of(shallow)
    assert set(layers["liq_m"]) == {0}
    assert flow["flow_m"].isna().all()
    assert flow[["status", "flags"]].drop_duplicates().to_numpy().tolist() == [["no_data", "short"]]
    flow = flow.assign(flow_m=1.0, status="ok", flags=["gap", *[None] * 399], override=[None] * 399 + ["pond"])
    flow.loc[4, ["flow_m", "status"]] = np.nan, "no_data"
    means = block_means(flow, CELLS)[0]
    assert sorted(means["flags"].dropna()) == ["gap", "short"]
    assert means["override"].dropna().tolist() == ["pond"]


def test_far_holes_change_no_slice_and_no_water():
    near = [hole(f"H{i}", i * 100, 0, n=3) for i in range(3)]
    far = [hole(f"far{i}", 30_000 + i * 100, 0, n=50, gwl_m=9) for i in range(13)]
    settings, place = VolumeSettings(by_elevation=False), at([100], [700])
    alone, together = (krige_volume(logs(*near, *others), place, 300, None, settings) for others in ([], far))
    np.testing.assert_allclose(alone.values, together.values)
    for method in liq.Interpolation:
        assert liq.groundwater(logs(*near, *far), place, liq.WaterSettings(method)).depth_m[0] == pytest.approx(1)
