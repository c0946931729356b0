import numpy as np
import pandas as pd
import pytest
from shapely.geometry import Polygon, box

import liq_core as liq
from liq_core import CellInputs, Classing, Estimation, EstimatorKind, InputError, Overrides, Polygons, ShortHoles
from liq_core.feedback import SILENT
from liq_core.maps.cells import CellModel
from support.logs import Heard, at, grid, hole, logs, random_logs, random_table, squares

REPRESENTATIVE = Estimation(EstimatorKind.REPRESENTATIVE)


def own_pl(table, gal=300, **settings):
    return liq.assess_boreholes(logs(table), gal, liq.Scenario(**settings)).holes["pl"][0]


def area(west, south, east, north):
    return box(*at(west, south), *at(east, north))


def test_a_single_hole_is_assessed_under_each_cells_own_shaking():
    cells = liq.assess_cells(
        logs(hole()), squares((0, 0), (200, 0), (400, 0), (1100, 0)), np.array([200, 400, np.nan, 300])
    )
    assert cells["pl"][:2].tolist() == pytest.approx([own_pl(hole(), 200), own_pl(hole(), 400)])
    assert cells["status"].tolist() == ["ok", "ok", "no_data", "no_data"]
    assert cells[["pl", "settle_cm", "risk", "risk_name", "lot_rank"]][2:].isna().all().all()
    assert cells["flags"][2] == "no_shaking"
    assert cells["near_m"][3] == pytest.approx(np.hypot(1125, 25), rel=1e-3)


def test_two_holes_are_weighted_by_ordinary_kriging():
    model, loose, dense = liq.Variogram(1, 9, 600), hole("A", 0, 25, n=4), hole("B", 400, 25, n=14)
    cells = liq.assess_cells(logs(loose, dense), squares((75, 0)), 300, estimation=Estimation(variogram=model))
    near, far, between = 1 + 9 * (1 - np.exp(-3 * np.array([100, 300, 400]) / 600))
    weight = 0.5 + (far - near) / (2 * between)
    assert cells["pl"][0] == pytest.approx(weight * own_pl(loose) + (1 - weight) * own_pl(dense), rel=1e-3)


def test_representative_is_the_worst_inside_else_the_nearest():
    boreholes = logs(hole("mild", 25, 25, n=14), hole("worst", 5, 5, n=3), hole("near", 130, 25, n=9))
    cells = liq.assess_cells(boreholes, squares((0, 0), (50, 0), (150, 0)), 300, estimation=REPRESENTATIVE)
    assert cells["rep_id"].tolist() == ["worst", "mild", "near"]
    assert cells["pl"][0] == pytest.approx(own_pl(hole(n=3)))
    assert cells["near_id"][0] == "mild"


def test_clay_counts_as_zero_and_an_untested_hole_not_at_all():
    clay, untested, cell = hole("clay", -75, 25, soil="粘土"), hole("untested", 25, 25, n=np.nan), squares((0, 0))
    assert liq.assess_cells(logs(clay, untested), cell, 300)[["status", "pl", "risk_name"]].iloc[0].tolist() == [
        "no_target",
        0,
        "判定対象外",
    ]
    assert liq.assess_cells(logs(clay, untested, hole("sand", 125, 25)), cell, 300)["pl"][0] == pytest.approx(
        own_pl(hole()) / 2, rel=1e-3
    )


def test_a_cells_own_water_depth():
    cells = liq.assess_cells(
        logs(hole(gwl_m=3)),
        squares((0, 0), (50, 0), (100, 0)),
        300,
        inputs=CellInputs(water_m=np.array([0.5, np.nan, 11])),
    )
    assert cells["pl"].tolist() == pytest.approx([own_pl(hole(gwl_m=3), water_offset_m=-2.5), own_pl(hole(gwl_m=3)), 0])
    assert cells["status"][2] == "no_target"


def test_higher_ground_has_deeper_water():
    heights = np.random.default_rng(0).uniform(2, 6, 30)
    boreholes = logs(
        *(hole(f"H{i}", i % 6 * 90, i // 6 * 90, gwl_m=0.5 * height, elev_m=height) for i, height in enumerate(heights))
    )
    cells = liq.assess_cells(
        boreholes, squares((200, 200), (200, 200)), 300, inputs=CellInputs(height_m=np.array([2.0, 8.0]))
    )
    assert cells["h1_m"].tolist() == pytest.approx([1, 4])


def test_zones_keep_plateau_holes_from_the_lowland():
    boreholes, zones = (
        logs(hole("low", 10, 25), hole("high", 160, 25, soil="ローム")),
        np.array(["低地", "低地", "低地", "台地", "山地"]),
    )
    cells = liq.assess_cells(boreholes, grid(5, 1), 300, inputs=CellInputs(zones=zones))
    assert cells["status"].tolist() == ["ok", "ok", "ok", "no_target", "no_data"]
    assert cells["pl"][2] == pytest.approx(own_pl(hole()))


@pytest.mark.parametrize(
    ("keep_soft", "statuses"), [(False, ["ok", "masked", "masked"]), (True, ["ok", "ok", "masked"])]
)
def test_target_area(keep_soft, statuses):
    boreholes = logs(hole("soft", 75, 25), hole("loam", 125, 25, soil="ローム", n=4))
    inputs = CellInputs(target_area=Polygons.from_shapes([area(0, 0, 50, 50)]), keep_soft=keep_soft)
    cells = liq.assess_cells(boreholes, grid(3, 1), 300, inputs=inputs)
    assert cells["status"].tolist() == statuses
    assert np.isnan(cells["risk"][2])


def test_short_holes_do_not_make_a_place_look_safe():
    deep = hole("deep", 600, 0, soil=["粘土"] * 5 + ["砂"] * 15, n=3)
    shallow = [hole(f"S{i}", i % 5 * 10, i // 5 * 10, soil="粘土", depth=5, n=3) for i in range(20)]
    extended, as_logged, left_out = (
        liq.assess_cells(logs(deep, *shallow), squares((0, 0)), 300, estimation=Estimation(short_holes=way)).iloc[0]
        for way in ShortHoles
    )
    assert extended["pl"] == pytest.approx(own_pl(deep)) == left_out["pl"]
    assert extended["flags"] == "extended"
    assert (as_logged["pl"], as_logged["flags"]) == (0, "short")
    assert liq.assess_cells(logs(*shallow), squares((0, 0)), 300)["flags"][0] == "short"


@pytest.mark.parametrize("kind", EstimatorKind)
@pytest.mark.parametrize("seed", range(3))
def test_more_shaking_never_lowers_pl(seed, kind):
    boreholes, rng = random_logs(seed), np.random.default_rng(seed)
    levels = np.cumsum([np.full(100, 90), *rng.uniform(0, 120, (4, 100))], axis=0)
    pl = [liq.assess_cells(boreholes, grid(10, 10, 200), gal, estimation=Estimation(kind))["pl"] for gal in levels]
    assert (np.diff(pl, axis=0) >= -1e-12).all()
    assert pl[-1].mean() > pl[0].mean() + 1


def test_row_order_repetition_and_the_rest_of_the_mesh_change_nothing():
    table = random_table(4)
    table = pd.concat([table, *(table[table["bh_id"] == "H001"].assign(bh_id=f"twin{i}", n=i) for i in range(20))])
    cells, shaking = grid(10, 10, 200), np.linspace(200, 400, 100)
    first = liq.assess_cells(logs(table), cells, shaking)
    pd.testing.assert_frame_equal(first, liq.assess_cells(logs(table), cells, shaking), check_exact=True)
    some = np.arange(100)[::-3]
    again = liq.assess_cells(
        logs(table.sample(frac=1, random_state=1)), Polygons.from_bounds(cells.bounds[some]), shaking[some]
    )
    pd.testing.assert_frame_equal(first.iloc[some].reset_index(drop=True), again, rtol=1e-9)


def test_uncertainty_and_classing_by_it():
    boreholes, cells = random_logs(5, count=80), grid(10, 10, 200)
    plain, cautious = (
        liq.assess_cells(boreholes, cells, 250, classing=Classing(by_p90=flag, by_worst_hole=False))
        for flag in (False, True)
    )
    assert (plain["pl_p90"] >= plain["pl"]).all()
    assert (plain["pl_sd"] > 0).all()
    assert ((plain["p_high"] >= 0) & (plain["p_high"] <= plain["p_over5"]) & (plain["p_over5"] <= 1)).all()
    assert cautious["risk"].tolist() == [sum(value > limit for limit in (0, 5, 15)) for value in plain["pl_p90"]]


def test_a_cell_is_never_of_a_lower_class_than_a_hole_inside_it():
    dense = [hole(f"D{i}", 100 + i % 3 * 25, 100 + i // 3 * 25, n=50) for i in range(9)]
    boreholes, cells = logs(hole("loose", 5, 5, n=3), hole("untested", 300, 9, n=np.nan), *dense), grid(2, 1, 250)
    estimation = Estimation(variogram=liq.Variogram(1, 20, 400))
    raised, averaged = (
        liq.assess_cells(boreholes, cells, 300, None, estimation, classing=Classing(by_worst_hole=switch))
        for switch in (True, False)
    )
    assert raised["pl"][0] == averaged["pl"][0] < 5
    assert raised["pl_hole"][0] == averaged["pl_hole"][0] == pytest.approx(own_pl(hole(n=3)))
    assert raised[["risk", "risk_calc", "risk_name", "flags"]].iloc[0].tolist() == [3, 3, "極めて高い", "raised"]
    assert averaged["risk"][0] <= 1
    assert averaged["flags"].isna().all()
    assert np.isnan(raised["pl_hole"][1])


def test_a_hole_inside_counts_even_without_weight():
    boreholes = logs(hole("clay", 125, 125, soil="粘土"), hole("loose", 5, 5, n=3))
    model = CellModel(boreholes, grid(1, 1, 250), 300, liq.Scenario(), Estimation(neighbours=1), CellInputs(), SILENT)
    assert model.assess(Classing(), SILENT)[["pl", "risk", "status"]].iloc[0].tolist() == [0, 3, "ok"]
    assert model.explain(0)[1][["bh_id", "weight"]].to_numpy().tolist() == [["clay", 1], ["loose", 0]]


def test_too_few_holes_give_no_uncertainty():
    heard = Heard()
    assert liq.assess_cells(logs(hole()), squares((0, 0)), 300, feedback=heard.feedback)["pl_p90"].isna().all()
    assert "error cannot be measured" in heard
    with pytest.raises(InputError, match="at least 10"):
        liq.assess_cells(logs(hole()), squares((0, 0)), 300, classing=Classing(by_p90=True))


def test_layers_that_do_not_overlap():
    with pytest.raises(InputError, match="overlap"):
        liq.assess_cells(logs(hole()), squares((9000, 0)), 300)


def test_cancelling():
    with pytest.raises(liq.CancelledError):
        liq.assess_cells(logs(hole()), grid(3, 3), 300, feedback=liq.Feedback(lambda done: done < 0.1))


def test_the_explanation_adds_up():
    model = CellModel(random_logs(6, short=0), grid(4, 4, 400), 300, liq.Scenario(), Estimation(), CellInputs(), SILENT)
    pl, holes = model.explain(5)
    assert holes["weight"].sum() == pytest.approx(1)
    assert (holes["weight"] * holes["pl"]).sum() == pytest.approx(pl) == model.assess(Classing(), SILENT)["pl"][5]


def forced(ponds=(), improved=(), **options):
    shapes = [Polygons.from_shapes(layer) for layer in (ponds, improved)]
    return Overrides.build(*shapes, **options).classify(grid(3, 1)).tolist()


def test_a_small_pond_forces_its_cell_and_touching_does_not():
    assert forced([area(60, 20, 65, 25)]) == [None, "pond", None]
    assert forced([area(50, 0, 100, 50)]) == [None, "pond", None]
    assert forced([area(0, 50, 150, 90)]) == [None] * 3
    assert forced([area(40, 0, 100, 50)], pond_share=0.3) == [None, "pond", None]


def test_improved_ground_is_taken_from_ponds_and_needs_nine_tenths():
    assert forced([area(10, 10, 60, 20)], [area(0, 0, 50, 50), area(100, 0, 144, 50)]) == ["improved", "pond", None]
    assert forced([], [area(0, 0, 30, 50), area(10, 0, 46, 50), area(50, 0, 80, 50), area(50, 0, 80, 50)]) == [
        "improved",
        None,
        None,
    ]


def test_a_features_own_kind_outranks_its_layer():
    cells = [area(0, 0, 50, 50), area(50, 0, 100, 50), area(100, 0, 150, 50)]
    assert forced(cells, pond_kinds=["improved", "地盤改良", "未改良"]) == ["improved", "improved", "pond"]
    assert forced([], cells, improved_kinds=["marsh", None, "SCP"]) == ["pond", "improved", "improved"]


@pytest.mark.parametrize(
    "kind",
    [
        "未改良",
        "計画中",
        "改良予定",
        "地盤改良（計画中）",
        "地盤改良/未施工",
        "改良なし",
        "非改良",
        "not improved",
        "A工区",
        2.0,
    ],
)
def test_a_kind_that_is_not_understood_lowers_nothing_and_is_listed(kind):
    heard = Heard()
    assert forced([], [area(0, 0, 50, 50)], improved_kinds=[kind], feedback=heard.feedback) == [None] * 3
    assert f"lower no class: {kind}" in heard
    assert forced([area(0, 0, 50, 50)], pond_kinds=[kind], feedback=heard.feedback)[0] == "pond"
    assert f"taken as ponds: {kind}" in heard


@pytest.mark.parametrize(
    ("kind", "meaning"),
    [
        *(
            (kind, "improved")
            for kind in ("ＳＣＰ工法", "地盤改良（深層混合処理）", "改良済み", "Improved ground", "薬液注入 施工済")
        ),
        *((kind, "pond") for kind in ("旧河川", "旧水路", "ため池", "Old river")),
    ],
)
def test_kinds_as_people_write_them(kind, meaning):
    assert forced([], [area(0, 0, 50, 50)], improved_kinds=[kind])[0] == meaning


def test_invalid_polygons_are_repaired_and_counted():
    heard, bow_tie = Heard(), Polygon(at(np.array([10, 90, 90, 10]), np.array([10, 40, 10, 40])))
    assert forced([bow_tie, None], feedback=heard.feedback) == ["pond", "pond", None]
    assert "1 invalid polygons were repaired" in heard
    assert "1 pond or improved-ground features have no area" in heard


def test_overrides_keep_computed_values_and_can_be_taken_back():
    cells, ponds = squares((0, 0), (3000, 0)), Polygons.from_shapes([area(0, 0, 3100, 10)])
    plain, ponded = (
        liq.assess_cells(logs(hole(n=40)), cells, 200, inputs=inputs)
        for inputs in (None, CellInputs(overrides=Overrides.build(ponds)))
    )
    assert ponded[["risk", "risk_name", "status"]].to_numpy().tolist() == [
        [3, "極めて高い", "ok"],
        [3, "極めて高い", "no_data"],
    ]
    assert (ponded["pl"][0], plain["lot_rank"][0]) == (0, "A")
    assert ponded["lot_rank"].isna().all()
    restored = ponded.assign(**Overrides.build(squares()).force(ponded, cells, ponded, liq.Legend.IWASAKI, SILENT))
    pd.testing.assert_frame_equal(restored, plain, check_dtype=False)
