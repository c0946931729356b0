"""Whole chains of steps on seeded synthetic ground: nothing gets safer, or loses a warning, unless asked."""

import numpy as np
import pytest
from qgis import core

from liqmap.ui.desktop.holes.lookup import ResultLookup
from support.logs import at, grid, random_table
from support.qgis_runs import MEMORY, Log, legend, memory_layer, rows, run

SIDE = 6


def boxes(bounds, fields="", values=None):
    shapes = [core.QgsRectangle(*box).asWktPolygon() for box in np.reshape(bounds, (-1, 4))]
    return memory_layer("Polygon", fields, zip(shapes, values or [[]] * len(shapes)))


def points(lonlat, fields="", values=None):
    return memory_layer("Point", fields, zip((f"Point({x} {y})" for x, y in lonlat), values or [[]] * len(lonlat)))


class Study:
    """Holes in the south-west of a mesh, so that its far corner has no data."""

    def __init__(self, seed):
        self.rng = rng = np.random.default_rng(seed)
        table = random_table(seed, count=24, span=1000, short=0.4)
        table = table[~(table["bh_id"].isin(["H001", "H002"]) & table["top_m"].between(3, 5))]
        table = table.assign(gwl_m=table["gwl_m"].where(table["bh_id"] > "H004"), n=table["n"] * rng.uniform(0.8, 2))
        self.cells = grid(SIDE, SIDE, 250)
        logged = table.drop(columns=["lon", "lat"])
        kinds = " ".join(f"{name}:{'string' if name in ('bh_id', 'soil') else 'double'}" for name in logged)
        self.logs = points(table[["lon", "lat"]].to_numpy(), kinds, logged.astype(object).to_numpy().tolist())
        own = [
            [rng.uniform(180, 380), rng.uniform(0.2, 4), rng.uniform(2, 5), "甲乙"[cell % SIDE // 3], "低地", "keep"]
            for cell in range(SIDE**2)
        ]
        own[7][0] = None
        fields = "gal:double water:double height:double zone:string landform:string name:string"
        self.mesh = boxes(self.cells.bounds, fields, own)
        self.ponds = boxes([*at(300, 550), *at(340, 590)])
        self.improved = boxes([*at(750, 0), *at(1000, 250)])
        self.job = {"BOREHOLES": self.logs, "SHAKING_FIELD": "gal", "OUTPUT": MEMORY}
        optional = {
            "GWL_FIELD": "water",
            "HEIGHT_FIELD": "height",
            "ZONE_FIELD": "zone",
            "ESTIMATOR": 1,
            "GWL_OFFSET": -1,
        }
        self.settings = {"MAX_DISTANCE": 450, **{key: value for key, value in optional.items() if rng.random() < 0.5}}
        self.area = boxes([*at(0, 0), *at(1500, 1250)])

    def assess(self, mesh, log=None, **more):
        return run("assessmesh", log, **{**self.job, **self.settings, "MESH": mesh, "TARGET_AREA": self.area, **more})[
            "OUTPUT"
        ]

    def step(self, layer):
        name = self.rng.choice(["assessmesh", "applyoverrides", "downscale", "summarize", "groundwater"])
        if name == "assessmesh":
            return self.assess(layer)
        if name == "summarize":
            return run(name, INPUT=layer, OTHERS=[self.assess(self.mesh)], OUTPUT=MEMORY, WORST=MEMORY)["WORST"]
        values = {
            "applyoverrides": {"INPUT": layer, "IMPROVED": boxes([*at(-90, -90), *at(-50, -50)])},
            # Each cell is averaged with itself alone, so that any change is a loss.
            "downscale": {"INPUT": layer, "MESH": self.mesh, "RADIUS": 10},
            "groundwater": {"MESH": layer, "BOREHOLES": self.logs},
        }
        return run(name, **values[name], OUTPUT=MEMORY)["OUTPUT"]


def warnings(table):
    return [set((codes or "").split(",")) - {""} for codes in table["flags"]]


def assert_keeps_warnings_and_unknowns(before, after, value):
    assert [old - new for old, new in zip(warnings(before), warnings(after)) if old - new] == []
    unknown = before["status"].isin(["masked", "no_data"])
    assert set(before["status"][unknown]) == {"masked", "no_data"}
    assert (after["status"][unknown] == before["status"][unknown]).all()
    assert after[value][unknown].isna().all()
    assert (after["override"] == "pond")[before["override"] == "pond"].all()


@pytest.mark.parametrize("seed", range(8))
def test_no_later_step_is_safer_than_its_input(seed):
    study = Study(seed)
    layer = study.assess(study.mesh, PONDS=study.ponds)
    first = rows(layer)
    assert (first["override"] == "pond").sum() == 1
    for _ in range(4):
        before, layer = rows(layer), study.step(layer)
        after = rows(layer)
        assert_keeps_warnings_and_unknowns(before, after, "pl")
        assert not (after["risk"].astype(float) < before["risk"].astype(float)).any()
        assert not (after["p_high"].astype(float) < before["p_high"].astype(float) - 1e-9).any()
        assert set(after["name"]) == {"keep"}
    volume = run("krigevolume", **{**study.job, "MESH": layer, "VARIOGRAMS": 1, "CELLS": MEMORY})["CELLS"]
    assert_keeps_warnings_and_unknowns(after, rows(volume), "liq_m")
    assert {"risk", "pl", "risk_name", "p_high"}.isdisjoint(rows(volume))
    flow = rows(run("lateralflow", INPUT=volume, OUTPUT=MEMORY)["OUTPUT"])
    assert_keeps_warnings_and_unknowns(rows(volume), flow, "flow_m")
    assert "liq_m" in flow
    assert rows(study.assess(volume))["override"].equals(first["override"])


@pytest.mark.parametrize("seed", range(8))
def test_a_cell_a_building_at_its_centre_and_the_inspector_agree(seed):
    study = Study(seed)
    layer = study.assess(study.mesh, PONDS=study.ponds)
    cells = rows(layer)
    houses = rows(
        run("buildingsettlement", **study.job, MESH=layer, INPUT=points(study.cells.centres), CAV=800)["OUTPUT"]
    )
    compared = ["pl", "settle_cm", "near_m"]
    np.testing.assert_allclose(houses[compared].astype(float), cells[compared].astype(float), rtol=1e-6)
    assert_keeps_warnings_and_unknowns(cells, houses, "total_cm")
    lookup = ResultLookup()
    for cell in layer.getFeatures('"pl" IS NOT NULL'):
        holes = lookup.contributions_to_cell(study.logs, layer, cell)  # refuses unless it gets the cell's own PL
        assert holes["weight"].sum() == pytest.approx(1)
        assert cell["pl_hole"] == core.NULL or cell["rep_id"] in set(holes["bh_id"])


def test_ponds_stay_until_they_are_replaced_or_cleared():
    study, log = Study(0), Log()
    ponded, elsewhere = study.assess(study.mesh, PONDS=study.ponds), boxes([*at(10, 10), *at(20, 20)])

    def forced(layer):
        return rows(layer)["override"].dropna().to_dict()

    def again(layer, **values):
        return run("applyoverrides", log, INPUT=layer, OUTPUT=MEMORY, **values)["OUTPUT"]

    improved = again(ponded, IMPROVED=study.improved)
    assert forced(improved) == {3: "improved", 13: "pond"}
    assert "1 places stay on the old ponds" in log
    assert forced(study.assess(improved, log)) == {13: "pond"}
    assert "improved ground is not kept" in log
    assert forced(again(ponded, PONDS=elsewhere)) == forced(study.assess(ponded, PONDS=elsewhere)) == {0: "pond"}
    assert forced(again(ponded, CLEAR_PONDS=True)) == forced(study.assess(ponded, CLEAR_PONDS=True)) == {}
    # Where in its cell the pond lies is not known, so only improving the whole cell covers it.
    assert forced(again(ponded, IMPROVED=boxes([*at(250, 500), *at(490, 750)]))) == {13: "pond"}
    covered = again(ponded, IMPROVED=boxes(study.cells.bounds[13]))
    assert forced(covered) == {13: "improved"}
    assert forced(again(covered, IMPROVED=study.improved)) == {3: "improved", 13: "pond"}
    fine = boxes(grid(30, 30).bounds, "landform:string", [["低地"]] * 900)
    for values, count in (
        ({}, 25),
        ({"IMPROVED": study.improved}, 25),
        ({"PONDS": study.ponds}, 1),
        ({"CLEAR_PONDS": True}, 0),
    ):
        result = rows(run("downscale", INPUT=ponded, MESH=fine, OUTPUT=MEMORY, **values)["OUTPUT"])
        assert (result["override"] == "pond").sum() == count


def test_a_second_kind_field_can_hold_improvement_back():
    study = Study(0)
    improved = boxes(
        study.cells.bounds[:2], "種別:string 区分:string", [["地盤改良", "計画中"], ["地盤改良", "施工済"]]
    )
    assert rows(study.assess(study.mesh, IMPROVED=improved))["override"].dropna().to_dict() == {1: "improved"}


def test_downscaling_raises_the_cell_that_holds_the_hole():
    study = Study(1)
    study.settings = {}
    coarse, fine = study.assess(study.mesh), boxes(grid(30, 30).bounds, "landform:string", [["低地"]] * 900)
    placed, anywhere, off = (
        rows(run("downscale", INPUT=coarse, MESH=fine, OUTPUT=MEMORY, **values)["OUTPUT"])
        for values in ({"BOREHOLES": study.logs}, {}, {"WORST_HOLE": False})
    )
    assert placed["pl_hole"].max() == anywhere["pl_hole"].max() == rows(coarse)["pl_hole"].max()
    counts = [sum("raised" in codes for codes in warnings(table)) for table in (off, placed, anywhere)]
    assert 0 == counts[0] < counts[1] < counts[2]
    assert not (anywhere["risk"] < placed["risk"]).any()


def drawn_as(layer):
    """The legend entries that each feature is drawn with."""
    renderer, context = layer.renderer().clone(), core.QgsRenderContext()
    context.expressionContext().appendScopes(core.QgsExpressionContextUtils.globalProjectLayerScopes(layer))
    renderer.startRender(context, layer.fields())
    labels, entries = {item.ruleKey(): item.label() for item in renderer.legendSymbolItems()}, []
    for feature in layer.getFeatures():
        context.expressionContext().setFeature(feature)
        entries.append({labels[key] for key in renderer.legendKeysForFeature(feature, context) if key in labels})
    renderer.stopRender(context)
    return entries


def test_the_legend_marks_raised_cells_and_those_that_may_be_high():
    study = Study(1)
    study.settings = {"SHAKING_FIELD": None, "SHAKING": 450}
    layer = study.assess(study.mesh)
    table, entries = rows(layer), drawn_as(layer)
    marks = {
        "枠: 孔の PL 値で区分": table["flags"].str.contains("raised", na=False),
        "「極めて高い」のおそれ 25%～": (table["p_high"] >= 0.25) & (table["risk"] < 3),
    }
    for label, expected in marks.items():
        assert label in legend(layer)
        assert expected.any()
        assert [label in drawn for drawn in entries] == expected.tolist()
    assert not rows(study.assess(study.mesh, WORST_HOLE=False))["flags"].str.contains("raised", na=False).any()


def test_flow_that_is_a_lower_bound_is_dotted():
    fields = "flow_m:double flow_az:double quay_zone:integer status:string flags:string"
    layer = boxes(grid(2, 1).bounds, fields, [[0.4, None, None, "ok", "short"], [None, None, None, "no_data", "short"]])
    run("applystyle", INPUT=layer, STYLE=9)
    dotted, unknown = drawn_as(layer)
    assert any("掘進長不足" in label for label in dotted)
    assert unknown == {"データなし"}
