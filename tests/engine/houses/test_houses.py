from itertools import product

import numpy as np
import pandas as pd
import pytest
from shapely import affinity
from shapely.geometry import MultiPolygon, Polygon, box

import liq_core as liq
from liq_core import InputError
from liq_core.feedback import SILENT
from liq_core.houses import bullock2019
from liq_core.houses.footprints import footprint_sides
from liq_core.houses.models import Buildings, Bullock, Obayashi
from liq_core.houses.obayashi import Nomogram, TiltCurve
from liq_core.maps.slopes import count_by_rank, rank_slopes, read_intensities
from support.logs import ROOT, at, grid, hole, logs

# Output of the authors' program, Liel-Research-Group/BullockModels.
# N1,60, thickness and mid-depth of each layer; cap; q, B, L, Df, h and mass; CAV; settlement in mm; tilt in degrees.
BULLOCK = [
    ([8], [7], [4.5], 0, (10, 8, 10, 0.3, 4.9, 27825.6), 800, 152.383, 1.6654),
    ([8], [6], [5], 0, (10, 8, 10, 0.3, 4.9, 27825.6), 800, 107.547, 1.2595),
    ([8], [5], [5.5], 0, (10, 8, 10, 0.3, 4.9, 27825.6), 800, 78.911, 0.9715),
    ([8], [4], [6], 0, (10, 8, 10, 0.3, 4.9, 27825.6), 800, 60.332, 0.7653),
    ([10, 15], [3, 4], [3.5, 9], 1, (60, 12, 20, 1, 8, 1489488), 1600, 457.412, 1.8005),
    ([18], [2], [3], 0, (20, 6, 6, 0.5, 3, 12521.5), 400, 14.770, 0.6002),
]


@pytest.mark.parametrize(("n", "thickness", "middle", "cap", "base", "cav", "mm", "degrees"), BULLOCK)
def test_bullock_against_the_authors_program(n, thickness, middle, cap, base, cav, mm, degrees):
    top = np.array(middle) - np.array(thickness) / 2
    layers = bullock2019.Layers(np.zeros(len(n), int), top, top + thickness, np.array(n), np.array(thickness))
    base = bullock2019.Foundation(*np.array(base)[:, None])
    critical = bullock2019.critical_layers(layers, base.embedment_m)
    settlement = bullock2019.settlement_mm(layers, critical, base, np.array([cap]), cav).published
    assert settlement[0] == pytest.approx(mm, rel=1e-3)
    assert bullock2019.tilt_degrees(settlement, base[1], top[0])[0] == pytest.approx(degrees, rel=1e-3)


LOOSE = hole(soil=["砂"] * 8 + ["粘土"] * 12, n=2)


def assess(table=LOOSE, model=None, x=(0,), on_pond=False, limit=0.01, **own):
    values = {
        "pressure_kpa": 10,
        "width_m": 8,
        "length_m": 10,
        "storeys": 2,
        "improved_m": 0,
        "embedment_m": 0.3,
        **own,
    }
    buildings = Buildings(**{name: np.full(len(x), value, float) for name, value in values.items()})
    places, earlier = at(np.array(x), 0), pd.DataFrame({"override": ["pond" if on_pond else None] * len(x)})
    return liq.assess_buildings(
        logs(table), places, 300, model or Bullock(800), buildings, earlier=earlier, tilt_limit=limit
    )


@pytest.mark.parametrize(("metres", "cm", "degrees"), [(0, 15.2383, 1.6654), (2, 10.7547, 1.2595), (3, 7.8911, 0.9715)])
def test_a_house_on_a_log_matches_the_authors_cases(metres, cm, degrees):
    # Their two storeys are 4.9 m high and ours 4.77 m, which is worth 0.04%.
    house = assess(improved_m=metres, width_m=10, length_m=8).iloc[0]
    assert [house["raw_cm"], np.degrees(np.arctan(house["tilt"]))] == pytest.approx([cm, degrees], rel=1e-3)
    assert house["tilt"] == assess()[f"tilt_{metres}m"][0]
    assert house["total_cm"] == house["settle_cm"] == house["total_lo"] > cm


def test_the_thinnest_improvement_that_holds_the_tilt():
    assert assess(limit=1 / 55).iloc[0][["damage", "need_m", "design"]].tolist() == [2, 3, "found"]
    assert assess()["design"][0] == "none"


def tables(tmp_path, thicknesses=(1, 2, 3)):
    """Invented values, linear in every axis, for the test alone."""
    rows = (
        f"{b},{bz},{p},{h},{0.01 * b + 0.1 * bz + 0.02 * p + 0.1 * (3 - h)}"
        for b, bz, p, h in product((2.5, 60), (0.1, 3.3), (5, 20), thicknesses)
    )
    (tmp_path / "n.csv").write_text("\n".join(["b_cm,b_over_z,pressure_kpa,improved_m,alpha", *rows]), encoding="utf-8")
    (tmp_path / "t.csv").write_text("penetration_cm,tilt_per_1000\n0,0\n100,20\n", encoding="utf-8")
    return Obayashi.read(tmp_path / "n.csv", tmp_path / "t.csv")


def test_obayashi_interpolates_and_never_extrapolates(tmp_path):
    model = tables(tmp_path)
    house = assess(model=model, improved_m=1.5).iloc[0]
    b = house["settle_cm"]
    penetration = b * (0.01 * b + 0.1 * 80**0.5 / 8 + 0.2 + 0.15)
    assert house[["penet_cm", "total_cm", "tilt"]].tolist() == pytest.approx(
        [penetration, b + penetration, penetration / 5000]
    )
    assert np.isnan(house["tilt_0m"])
    outside = assess(model=model, improved_m=1, pressure_kpa=25).iloc[0]
    assert np.isnan(outside[["total_cm", "tilt", "damage", "need_m"]].astype(float)).all()
    assert (outside["flags"], outside["design"]) == ("out_of_range", "unknown")


def test_the_templates_hold_no_values():
    for read, name in ((Nomogram.read, "nomogram"), (TiltCurve.read, "tilt")):
        with pytest.raises(InputError, match="empty template"):
            read(ROOT / f"resources/templates/obayashi_{name}.csv")


def test_firm_ground_far_buildings_and_ponds(tmp_path):
    for model in (Bullock(800), tables(tmp_path)):
        near, far = (row for _, row in assess(hole(n=45), model, x=(0, 1500)).iterrows())
        assert near[["settle_cm", "total_cm", "tilt", "damage", "need_m"]].tolist() == [0] * 5
        assert far["status"] == "no_data"
        assert far[["settle_cm", "tilt", "damage", "need_m"]].isna().all()
        ponded = assess(hole(n=45), model, on_pond=True).iloc[0]
        assert ponded[["damage", "settle_grd", "need_m"]].isna().all()
        assert ponded[["override", "flags", "design"]].tolist() == ["pond", "pond", "unknown"]


def test_impossible_buildings_and_shaking():
    assert assess(pressure_kpa=0)[["status", "flags"]].iloc[0].tolist() == ["no_data", "bad_value"]
    with pytest.raises(InputError, match="CAV"):
        Bullock(0.8)


@pytest.mark.parametrize("storeys", [9999, 0, -1, np.nan])
def test_unknown_storeys_take_the_usual_with_a_flag(storeys):
    assert assess(storeys=storeys).iloc[0][["raw_cm", "flags"]].tolist() == [assess()["raw_cm"][0], "storeys"]


def test_a_solid_has_the_sides_of_its_footprint():
    wall = Polygon([(0, 0), (7, 0), (7, 0), (0, 0)])
    solids = [MultiPolygon([box(0, 0, 7, 12), wall, box(0, 0, 7, 12)]), box(0, 0, 7, 12)]
    sides = footprint_sides(liq.Polygons.from_shapes(solids).transformed(lambda xy: at(*xy.T)))
    assert np.ravel(sides) == pytest.approx([7, 7, 12, 12], rel=1e-3)


def test_sides_of_a_turned_footprint():
    turned = liq.Polygons.from_shapes([affinity.rotate(box(0, 0, 7, 12), 33)]).transformed(lambda xy: at(*xy.T))
    assert np.ravel(footprint_sides(turned)) == pytest.approx([7, 12], rel=1e-3)


SLOPE_TABLE = {(6.0, 7.0): "AAA", (5.5, 5.99): "BAA", (5.0, 5.49): "CBA", (4.5, 4.99): "CCB", (0, 4.49): "CCC"}


@pytest.mark.parametrize(("intensities", "ranks"), SLOPE_TABLE.items())
def test_every_cell_and_boundary_of_the_slope_table(intensities, ranks):
    scores, expected = np.array([0, 13, 14, 23, 24, 40]), "".join(rank * 2 for rank in ranks)
    for intensity in intensities:
        for works, lowered in (
            (None, expected),
            (np.full(6, "有", object), expected.translate(str.maketrans("AB", "BC"))),
        ):
            assert "".join(rank_slopes(scores, np.full(6, float(intensity)), works, SILENT)["slope_rank"]) == lowered


def test_slopes_as_typed():
    typed = read_intensities(np.array(["5弱", "５強", "震度6弱", "6+", "7", "5.7", "?", None], object), "震度", SILENT)
    np.testing.assert_equal(typed, [4.5, 5, 5.5, 6, 7, 5.7, np.nan, np.nan])
    ranks = rank_slopes(
        np.array(["２４点", 24, 24, None], object),
        np.full(4, 6.0),
        np.array([True, "異常あり", "一部", 1], object),
        SILENT,
    )
    assert ranks["slope_rank"][:3].tolist() == ["B", "A", "A"]
    assert count_by_rank(ranks)["count"].tolist() == [2, 1, 0, 1]


@pytest.mark.parametrize("values", [[300.0], [0.0, 0.0], [0.3, 0.45, 0.8], [0, 0, 0, 1.2], [-1, 9999]])
def test_slopes_refuse_what_cannot_be_an_intensity(values):
    with pytest.raises(InputError, match="not gal or g"):
        read_intensities(np.array(values, float), "震度", SILENT)


def test_a_slope_with_no_real_intensity_gets_no_rank():
    intensities = read_intensities(np.array([0, 0, 0, 0, 0.4, 9999, 6.1, 5.6, 4.2]), "震度", SILENT)
    ranks = rank_slopes(np.full(9, 30), intensities, None, SILENT)
    assert ranks["slope_rank"][6:].tolist() == ["A", "A", "C"]
    assert ranks["slope_rank"][:6].isna().all()
    assert set(ranks["status"][:6]) == {"no_data"}


def test_short_logs_prove_no_design():
    dense = hole(n=45, depth=6)
    assert assess(dense)[["tilt", "design", "flags"]].iloc[0].tolist() == [0, "unknown", "short"]
    assert np.isnan(assess(dense)["need_m"][0])
    assert assess(hole(n=45).drop(range(4, 9)))[["design", "flags"]].iloc[0].tolist() == ["unknown", "gap"]
    # The models see each log as it is, so a longer hole nearby proves nothing either.
    with_longer = assess(pd.concat([dense, hole("deep", 500, n=45)]))
    assert with_longer[["design", "flags"]].iloc[0].tolist() == ["unknown", "short,extended"]


def house_on(boreholes, cells, x=25, **inputs):
    inputs = liq.CellInputs(**inputs)
    return liq.assess_buildings(boreholes, at([x], [25]), 300, Bullock(800), cells=cells, inputs=inputs).iloc[0]


def test_a_house_takes_its_cells_water_and_zone():
    dry, cells = logs(hole(n=2, gwl_m=11)), grid(3, 1)
    assert house_on(dry, cells)["total_cm"] == 0
    wet = house_on(dry, cells, water_m=np.full(3, 0.5))
    assert wet["pl"] > 50 and wet["total_cm"] > 30 and wet["damage"] > 0
    both, zones = logs(hole("low", 5, 25, n=2), hole("high", 101, 25, soil="ローム")), ["低地", "低地", "台地"]
    assert house_on(both, cells, 99, zones=zones)["total_cm"] == house_on(both, cells, 5, zones=zones)["total_cm"] > 30


def test_a_house_is_unknown_where_the_map_is():
    for status in ("no_data", "masked"):
        earlier = pd.DataFrame({"risk": [np.nan], "status": status, "flags": "no_shaking"})
        house = house_on(logs(hole(n=45)), grid(1, 1), earlier=earlier)
        assert house[["status", "flags", "design"]].tolist() == [status, "no_shaking", "unknown"]
        assert house[["settle_cm", "total_cm", "tilt", "damage", "need_m"]].isna().all()


def test_a_house_milder_than_its_cell_gets_no_clean_bill():
    boreholes, cells = logs(hole("dense", 25, 25, n=50), hole("loose", 240, 240, n=2)), grid(1, 1, 250)
    nearest = liq.Estimation(neighbours=1)
    for earlier in (None, liq.assess_cells(boreholes, cells, 300, None, nearest)):
        house = liq.assess_buildings(
            boreholes,
            at([25], [25]),
            300,
            Bullock(800),
            None,
            None,
            nearest,
            cells=cells,
            inputs=liq.CellInputs(earlier=earlier),
        ).iloc[0]
        assert house["total_cm"] == 0
        assert "cell_worse" in house["flags"]
        assert house["design"] == "unknown"
