"""The chance of liquefaction by depth, and the thickness to expect."""

import numpy as np
import pytest

import liq_core as liq
from liq_core import VolumeSettings
from liq_core.feedback import SILENT
from liq_core.volume.section import profile_along
from support.logs import at, hole, logs, random_logs

MIDDLE = at(np.array([0.0]), 0)
BY_DEPTH = VolumeSettings(by_elevation=False)


def ring(*tables):
    """Four holes of equal weight."""
    spots = ((100, 0), (0, 100), (-100, 0), (0, -100))
    return logs(
        *(hole(f"H{i}", *spot, **{"n": 2, "elev_m": 3.4, **own}) for i, (spot, own) in enumerate(zip(spots, tables)))
    )


def sand_at(top, bottom, depth=20):
    return {"soil": ["砂" if top <= metre < bottom else "粘土" for metre in range(depth)], "depth": depth}


def volume_of(boreholes, settings=BY_DEPTH, gal=400):
    volume = liq.krige_volume(boreholes, MIDDLE, gal, settings=settings, feedback=SILENT)
    return volume, liq.liquefied_layers(volume, feedback=SILENT).iloc[0]


INTERBEDDED = ring(sand_at(2, 5), sand_at(5, 8), sand_at(8, 11), sand_at(10, 13))


def test_beds_at_different_depths_are_not_averaged_away():
    volume, cell = volume_of(INTERBEDDED)
    assert volume.chance[:, 0] == pytest.approx([0] * 2 + [0.25] * 8 + [0.5, 0.25, 0.25] + [0] * 7, abs=1e-3)
    assert cell["liq_m"] == 0
    assert cell[["liq_exp_m", "str_exp_m", "base_exp_m"]].tolist() == pytest.approx([3, 3, 9.25], abs=0.01)
    assert cell["base_ex_el"] == pytest.approx(3.4 - 9.25, abs=0.01)


def test_slices_by_elevation_hold_the_same_ground():
    volume, cell = volume_of(INTERBEDDED, VolumeSettings())
    by_top = {layer.top: chance for layer, chance in zip(volume.slices, volume.chance[:, 0])}
    # The sand begins at 1.4 m.
    assert [by_top[3], by_top[2], by_top[1]] == pytest.approx([0, 0.1, 0.25], abs=1e-3)
    assert cell["liq_exp_m"] == pytest.approx(3, abs=0.01)


def test_a_hole_does_not_vote_where_it_saw_nothing():
    whole = sand_at(2, 16)
    assert volume_of(ring(whole, whole, whole, sand_at(2, 6, depth=6)))[1]["liq_exp_m"] == pytest.approx(14)
    gapped = ring(whole, whole, whole, whole).intervals.query("bh_id != 'H0' or top_m < 4 or top_m >= 12")
    assert volume_of(logs(gapped))[1][["liq_exp_m", "base_exp_m"]].tolist() == pytest.approx([14, 16])


def test_holes_that_all_end_in_the_layer_give_a_lower_bound_and_no_base():
    cell = volume_of(ring(*[sand_at(2, 30, depth=24)] * 4))[1]
    assert (cell["liq_exp_m"], cell["flags"]) == (22, "short")
    assert np.isnan(cell["base_exp_m"])


def test_the_limits_of_fl_and_n():
    boreholes = ring(*[{"n": 14}] * 4)
    fl = liq.assess_boreholes(boreholes, 250).intervals.query("bh_id == 'H0'")["fl"]
    for limit in (0.8, 1.0, 1.2):
        settings = VolumeSettings(liquefied_fl=limit, strong_fl=0.7)
        cell = volume_of(boreholes, settings, 250)[1]
        assert cell[["liq_exp_m", "str_exp_m"]].tolist() == pytest.approx([(fl <= limit).sum(), (fl <= 0.7).sum()])
    by_n = VolumeSettings(liq.Variable.N, limit_n=10)
    assert volume_of(ring(*[{"n": [5] * 6 + [30] * 14}] * 2, *[{"n": 30}] * 2), by_n)[1]["liq_exp_m"] == pytest.approx(
        2.5, abs=0.01
    )


@pytest.mark.parametrize("seed", range(3))
def test_the_chances_bound_the_maps_pl_and_rise_with_the_shaking(seed):
    boreholes, stations = random_logs(seed), at(np.linspace(0, 2000, 40), 1000)
    weak, strong = (
        profile_along(boreholes, stations, gal, liq.Scenario(), BY_DEPTH, None, SILENT) for gal in (200, 400)
    )
    assert np.nanmin(strong.chance - weak.chance) >= -1e-6
    weights = 0.25 * np.maximum(10 - 0.5 * (np.arange(len(strong.chance)) + 0.5) * 0.25, 0)
    assert (np.nansum(strong.chance.T * weights, axis=1) >= strong.pl).all()


@pytest.mark.parametrize("region", ["fukui", "wakasa"])
def test_held_out_thickness_is_right_and_no_high_cell_is_thin(region, request):
    boreholes, scenario = request.getfixturevalue(region), liq.Scenario(unit=liq.ShakingUnit.INTENSITY)
    cells = liq.create_mesh(boreholes.bounds, liq.MeshSize.M500).cells
    volume = liq.krige_volume(boreholes, cells, 6.0, scenario, BY_DEPTH, feedback=SILENT)
    assert volume.trial.expected_m == pytest.approx(volume.trial.actual_m, rel=0.1)
    assert volume.trial.brier < volume.trial.base_brier
    high = liq.assess_cells(boreholes, cells, 6.0, scenario, feedback=SILENT)["pl"] > 15
    assert high.sum() > 50
    assert (liq.liquefied_layers(volume, feedback=SILENT)["liq_exp_m"][high] >= 1).all()
