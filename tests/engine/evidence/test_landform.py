"""A map that follows the land, on synthetic land."""

import numpy as np
import pytest

import liq_core as liq
from liq_core import CellInputs, Estimation, InputError, Landform
from liq_core.evidence.terrain import measure_terrain
from liq_core.maps.drilling import misclassification_chance
from liq_core.maps.summary import summarize_by_class
from liq_core.maps.validation import cross_validate, score_estimates
from support.logs import LON, METRES, Heard, grid, hole, logs, random_logs, squares


def assess(tables, forms, cells=None, estimation=None, **inputs):
    cells = cells or grid(len(forms), 1, 100)
    land = CellInputs(landform=Landform.read(forms), **inputs)
    return liq.assess_cells(logs(*tables), cells, 300, estimation=estimation, inputs=land)


def own_pl(table):
    return liq.assess_boreholes(logs(table), 300).holes["pl"][0]


def test_every_jcode():
    land = Landform.read(np.arange(25.0))
    assert np.flatnonzero(land.group == "water").tolist() == [0, 24]
    assert np.flatnonzero(land.group == "upland").tolist() == [*range(1, 10), 21]
    assert land.tendency[1:24].tolist() == [0] * 9 + [2, 2, 2, 2, 3, 2, 2, 1, 3, 2, 3, 0, 3, 3]


@pytest.mark.parametrize(
    ("name", "group", "tendency"),
    [
        ("０９", "upland", 0),
        ("20 埋立地", "lowland", 3),
        ("埋め立て地", "lowland", 3),
        ("ローム台地", "upland", 0),
        ("三角州･海岸低地", "lowland", 2),
        ("砂丘・旧河道", "lowland", 3),
        ("丘陵（盛土地）", "lowland", 3),
        ("台地（浅い谷）", None, np.nan),
        ("台地上の浅い谷", None, np.nan),
        ("121", None, np.nan),
        (None, None, np.nan),
    ],
)
def test_names(name, group, tendency):
    land = Landform.read([name, "山地"], feedback=Heard().feedback)
    np.testing.assert_equal((land.group[0], land.tendency[0]), (group, tendency))


def test_your_own_table(tmp_path):
    (path := tmp_path / "a.csv").write_text(
        "name,code,group,tendency\n山麓地,2,低地,1\n新田,,reclaimed,3\n", encoding="cp932"
    )
    assert Landform.read([2, "新田", 1], path).group.tolist() == ["lowland", "reclaimed", "upland"]
    path.write_text("name,group,tendency\n新田,lowlnd,3\n", encoding="cp932")
    with pytest.raises(InputError, match="row 2: group"):
        Landform.read([1], path)
    with pytest.raises(InputError, match="no JCODE"):
        Landform.read([300, 310])


LOOSE = hole("loose", 50, 50)


def test_water_is_masked_and_upland_is_not_assessed_with_the_reason():
    cells = assess([LOOSE], [15, 0, 24, 1, 9, "謎"])
    assert cells["status"].tolist() == ["ok", "masked", "masked", "no_target", "no_target", "ok"]
    assert cells["reason"].fillna("").tolist() == ["", "water", "water", "upland", "upland", ""]
    assert cells["risk_name"][3] == "判定対象外"
    assert cells["risk"][1:3].isna().all()


def test_a_hole_a_pond_or_a_valley_fill_outranks_the_upland():
    pond = liq.Overrides.build(squares((320, 20)))
    cells = assess([LOOSE, hole("clay", 150, 50, soil="粘土")], [3, 3, 3, 3], overrides=pond)
    assert cells["risk"].tolist() == [3, 0, 0, 3]
    assert cells["tendency"].tolist() == [0, 0, 0, 3]
    land = Landform.read([15, 3, 3]).with_valley_fill(np.array([True, True, False]))
    cells = liq.assess_cells(logs(LOOSE), grid(3, 1, 100), 300, inputs=CellInputs(landform=land))
    assert cells["status"].tolist() == ["ok", "no_data", "no_target"]
    assert cells["tendency"].tolist() == [2, 3, 0]


def test_upland_holes_do_not_speak_for_lowland_nor_the_reverse():
    firm, off_the_mesh = hole("firm", 250, 50, n=30), hole("off", 150, 130, n=30)
    cells = assess([LOOSE, firm, off_the_mesh], [20, 13, 8])
    assert cells["pl"].tolist() == pytest.approx([own_pl(LOOSE), own_pl(LOOSE), own_pl(firm)])


def test_a_landform_that_disagrees_with_its_holes_is_marked():
    cells = assess([hole("firm", 50, 50, n=60)], [20, 15, 14])
    assert cells["flags"].fillna("").tolist() == ["land_worse", "", "land_worse"]
    assert assess([LOOSE], [20])["flags"][0] is None


FAR_CELLS = squares((500, 500), (3500, 500), (3500, 700), (3500, 900), (6000, 500))


@pytest.mark.parametrize("kind", liq.EstimatorKind)
def test_lowland_beyond_the_reach_is_kriged_from_afar_up_to_the_second_limit(kind):
    boreholes, land = random_logs(3, count=150), CellInputs(landform=Landform.read([15, 15, None, 3, 15]))
    cells = liq.assess_cells(boreholes, FAR_CELLS, 300, estimation=Estimation(kind), inputs=land)
    assert cells["status"].tolist() == ["ok", "ok", "no_data", "no_target", "no_data"]
    assert ["distant" in str(flags) for flags in cells["flags"]] == [False, True, False, False, False]
    assert cells["pl_sd"][1] > cells["pl_sd"][0]
    assert cells[["h1_m", "lot_rank", "surf_dmg"]].iloc[1].isna().all()
    nearer = liq.assess_cells(boreholes, FAR_CELLS, 300, estimation=Estimation(far_distance_m=1200), inputs=land)
    assert nearer["status"][1] == "no_data"
    assert liq.assess_cells(boreholes, FAR_CELLS, 300)["status"][1] == "no_data"


@pytest.mark.parametrize(("count", "soil"), [(2, "砂"), (5, "粘土")], ids=["too few", "nothing to assess"])
def test_what_distant_holes_cannot_tell_stays_unknown(count, soil):
    tables = [hole(f"H{i}", 10 + 5 * i, 20, n=2, soil=soil) for i in range(count)]
    assert assess(tables, [15, 15], squares((0, 0), (2000, 0)))["status"][1] == "no_data"


@pytest.mark.parametrize("region", ["fukui", "wakasa"])
@pytest.mark.parametrize("buffer_m", [1000, 2000])
def test_distant_estimates_beat_the_regions_mean_and_know_their_error(region, buffer_m, request):
    table = cross_validate(request.getfixturevalue(region), 300, buffer_m=buffer_m, distant=True).tables[0]
    assert score_estimates(table).rmse < table["pl"].std(ddof=0)
    assert 0.85 <= score_estimates(table).coverage <= 0.95


def test_upland_counts_as_settled_in_later_steps():
    boreholes, cells = random_logs(1, span=200), grid(3, 1, 100)
    land = CellInputs(landform=Landform.read([15, 15, 1]))
    table = liq.assess_cells(boreholes, cells, 300, inputs=land, classing=liq.Classing(by_p90=True))
    assert table["risk"][2] == misclassification_chance(table)[2] == 0
    assert summarize_by_class(table, cells, None, "all").set_index("class")["exp15_km2"]["no_target"] == 0


def test_with_no_boreholes_the_lowland_has_a_tendency_but_no_class():
    table = liq.assess_landform(grid(3, 1), CellInputs(landform=Landform.read([20, 3, 0])))
    assert table["status"].tolist() == ["no_data", "no_target", "masked"]
    np.testing.assert_equal(table[["risk", "tendency"]].to_numpy(float), [[np.nan, 3], [0, 0], [np.nan, np.nan]])


def test_a_cell_is_steep_only_if_all_of_it_is_and_a_levee_does_not_lift_it():
    def heights(lonlat):
        east = (lonlat[:, 0] - LON) * METRES[0]
        return 2 + 5 * (np.abs(east - 45) < 5) + 0.3 * np.maximum(east - 140, 0)

    terrain = measure_terrain(grid(3, 1, 90), heights)
    assert terrain.height_m == pytest.approx([2, 2, 27.5], abs=0.01)
    assert terrain.least_slope_deg[1:] == pytest.approx([0, np.degrees(np.arctan(0.3))], abs=0.05)


def test_steep_ground_is_masked_unless_its_own_hole_has_sand():
    cells = liq.assess_cells(logs(LOOSE), grid(3, 1, 100), 300, inputs=CellInputs(steep=np.array([True, True, False])))
    assert cells["status"].tolist() == ["ok", "masked", "ok"]
    assert cells["reason"][1] == "steep"
