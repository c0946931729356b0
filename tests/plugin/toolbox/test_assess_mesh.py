import shutil

import numpy as np
import pandas as pd
import pytest
from qgis import core

from liqmap.ui.layers.record import Record
from liqmap.ui.layers.reprojection import Reprojection
from liqmap.ui.study.sample import sample_study
from liqmap.ui.styles.legend import Theme
from liqmap.ui.styles.themes import THEMES
from support.logs import ROOT, log_xml, shared
from support.qgis_runs import (
    JOB,
    MEMORY,
    Log,
    algorithm,
    legend,
    memory_layer,
    new_context,
    opened,
    picture,
    rows,
    run,
    town,
)


def reprojected(source, crs):
    # Only by way of JGD2000 does PROJ shift the Tokyo datum.
    for step in {"EPSG:4301": ["EPSG:4612"], "EPSG:30169": ["EPSG:4301"]}.get(crs, []):
        source = reprojected(source, step)
    return run("native:reprojectlayer", INPUT=source, TARGET_CRS=crs, OUTPUT=MEMORY)["OUTPUT"]


@pytest.mark.parametrize(
    ("holes_crs", "mesh_crs"), [("EPSG:6677", "EPSG:3857"), ("EPSG:4301", "EPSG:4326"), ("EPSG:6668", "EPSG:30169")]
)
def test_the_inputs_crs_changes_nothing(holes_crs, mesh_crs, made):
    moved = {"BOREHOLES": reprojected(town("boreholes"), holes_crs), "MESH": reprojected(town("mesh250"), mesh_crs)}
    result = run("assessmesh", **{**JOB, **moved})["OUTPUT"]
    assert result.crs().authid() == mesh_crs
    expected = rows(made["risk.gpkg"])
    np.testing.assert_allclose(
        rows(result)[["pl", "settle_cm", "near_m"]].astype(float),
        expected[["pl", "settle_cm", "near_m"]].astype(float),
        atol=0.02,
    )


def test_the_tokyo_datum_check_value():
    shifted = Reprojection(core.QgsCoordinateReferenceSystem("EPSG:4301"), "").to_lonlat(np.array([[139.75, 35.68]]))
    assert shifted[0] == pytest.approx([139.7467675, 35.6832386], abs=1e-6)


def test_any_polygons_serve_as_a_mesh():
    shapes = [
        "CurvePolygon(CircularString(140.71 35.255, 140.712 35.255, 140.71 35.255))",
        "Polygon((140.71 35.26, 140.712 35.262, 140.712 35.26, 140.71 35.262, 140.71 35.26))",
        None,
    ]
    mesh = memory_layer("CurvePolygon", "fid:string gal:string", [(shape, ["x", "３００"]) for shape in shapes])
    result = rows(run("assessmesh", **{**JOB, "MESH": mesh, "SHAKING_FIELD": "gal"})["OUTPUT"])
    assert result["status"].tolist() == ["ok", "ok", "no_data"]
    assert result["src_fid"][0] == "x"


def test_unknown_is_null_and_each_state_is_drawn_apart():
    def cell(column):
        west = 140.705 + 0.002 * column
        return f"Polygon(({west} 35.253, {west + 0.002} 35.253, {west + 0.002} 35.263, {west} 35.263, {west} 35.253))"

    states = [
        (0, 0.0, "ok", None),
        (0, 0.0, "no_target", None),
        (None, None, "no_data", None),
        (None, None, "masked", None),
        (3, 50.0, "ok", None),
        (3, 0.0, "ok", "pond"),
    ]
    layer = memory_layer(
        "Polygon",
        "risk:integer settle_cm:double status:string override:string",
        [(cell(i), state) for i, state in enumerate(states)],
    )
    for theme in (Theme.RISK, Theme.SETTLEMENT):
        run("applystyle", INPUT=layer, STYLE=int(theme))
        image, settings = picture(layer)
        looks = []
        for feature in layer.getFeatures():
            centre = settings.mapToPixel().transform(feature.geometry().centroid().asPoint())
            looks.append(
                frozenset(image.pixel(int(centre.x()) + dx, int(centre.y()) + dy) for dx in range(8) for dy in range(8))
            )
        assert len(set(looks)) == len(states)
    shaking = memory_layer("Polygon", "gal:double", [(cell(0), [300]), (cell(1), [None])])
    unshaken = next(
        run("assessmesh", **{**JOB, "MESH": shaking, "SHAKING_FIELD": "gal"})["OUTPUT"].getFeatures(
            '"pl" IS NULL AND "risk" IS NULL'
        )
    )
    assert unshaken["status"] == "no_data"


def test_legends_name_their_ranges_and_can_be_changed(made, folder):
    path = shutil.copy(made["risk.gpkg"], folder / "図.gpkg")
    assert legend(path)[:4] == [
        "極めて高い（PL > 15）",
        "高い（5 < PL ≤ 15）",
        "低い（0 < PL ≤ 5）",
        "かなり低い（PL = 0）",
    ]
    assert {"判定対象外", "データなし"} < set(legend(path))
    for options, first in (
        ({"LEGEND": 2}, "高い（PL > 15）"),
        ({"LANGUAGE": 1, "PALETTE": 1}, "Very high (PL > 15)"),
        ({"STYLE": 1}, "甚大（S > 40 cm）"),
    ):
        run("applystyle", INPUT=str(path), **options)
        assert legend(path)[0] == first
    assert "なし（S = 0 cm）" in legend(path)
    with pytest.raises(core.QgsProcessingException, match="slope_rank"):
        run("applystyle", INPUT=str(path), STYLE=int(Theme.SLOPE))


@pytest.mark.parametrize("theme", Theme)
def test_every_legend_filter_is_a_valid_expression(theme):
    from liqmap.ui.styles.legend import Style

    for entry in THEMES[theme].entries(Style(theme)):
        assert entry.expression in ("", "ELSE") or not core.QgsExpression(entry.expression).hasParserError(), entry


def test_running_again_replaces_the_fields_and_records_the_run(made):
    log = Log()
    result = run("assessmesh", log, **{**JOB, "MESH": made["risk.gpkg"], "METHOD": 4, "LEGEND": 1})["OUTPUT"]
    assert result.fields().names() == opened(made["risk.gpkg"]).fields().names()
    assert "are replaced: pl, settle_cm" in log
    record = Record.of(result)
    assert (record.parameters["METHOD"], record.parameters["MESH"], record.version) == (4, "risk", "1.1.0")
    assert "建築基礎構造設計指針 2019" in result.metadata().abstract()


def test_ponds_again_start_from_the_computed_class_and_keep_the_wording(folder):
    first = run("assessmesh", **{**JOB, "PONDS": town("ponds"), "LEGEND": 2, "OUTPUT": str(folder / "a.shp")})["OUTPUT"]
    assert set(rows(first).query("override == 'pond'")["risk_name"]) == {"高い"}
    cleared = run("applyoverrides", INPUT=first, PONDS=memory_layer("Polygon", "", []), OUTPUT=MEMORY)["OUTPUT"]
    plain = run("assessmesh", **JOB, LEGEND=2)["OUTPUT"]
    compared = ["risk", "risk_name", "override", "lot_rank"]
    pd.testing.assert_frame_equal(rows(cleared)[compared], rows(plain)[compared])
    assert legend(cleared) == legend(plain)


def test_a_pond_that_shares_only_an_edge_in_another_crs_forces_nothing():
    mesh = opened(town("mesh"))
    mesh.selectByIds([1830])
    pond = reprojected(mesh.materialize(core.QgsFeatureRequest([1830])), "EPSG:6677")
    result = rows(run("assessmesh", **{**JOB, "MESH": town("mesh"), "PONDS": pond, "IMPROVED": pond})["OUTPUT"])
    assert result.dropna(subset=["override"])[["fid", "override"]].to_numpy().tolist() == [[1830, "pond"]]


def test_a_model_chains_import_mesh_and_assessment(folder):
    for number in range(3):
        (folder / f"BED000{number}.XML").write_text(
            log_xml(f"B-{number}", lon=(139, 45, 20 * number)), encoding="cp932"
        )
    model, sources = core.QgsProcessingModelAlgorithm("chain"), core.QgsProcessingModelChildParameterSource
    logs, mesh = sources.fromChildOutput("importboreholes", "OUTPUT"), sources.fromChildOutput("createmesh", "OUTPUT")
    steps = {
        "importboreholes": {"FOLDER": str(folder)},
        "createmesh": {"EXTENT": logs, "SIZE": 2},
        "assessmesh": {"BOREHOLES": logs, "MESH": mesh, "SHAKING": 300},
    }
    for name, values in steps.items():
        child = core.QgsProcessingModelChildAlgorithm(f"liqmap:{name}")
        child.setChildId(name)
        for key, value in values.items():
            child.addParameterSources(key, [value if isinstance(value, sources) else sources.fromStaticValue(value)])
        if name == "assessmesh":
            output = core.QgsProcessingModelOutput("risk", "risk")
            output.setChildOutputName("OUTPUT")
            child.setModelOutputs({"risk": output})
        model.addChildAlgorithm(child)
    context, key = new_context(), model.destinationParameterDefinitions()[0].name()
    results, succeeded = model.run({key: MEMORY}, context, Log())
    assert succeeded
    layer = context.getMapLayer(results[key])
    assert set(rows(layer)["status"]) == {"ok"}
    assert legend(layer)[0] == "極めて高い（PL > 15）"


@pytest.mark.parametrize(
    ("name", "key", "expect"),
    [
        (
            "funabashi",
            "assessmesh:OUTPUT",
            lambda table: {"masked", "ok"} <= set(table["status"]) and "やや高い" in set(table["risk_name"]),
        ),
        ("yokohama", "assessmesh:OUTPUT", lambda table: {"pond", "improved"} < set(table["override"])),
        ("jra2017downscaled", "downscale:OUTPUT", lambda table: len(table) == 3600 and table["pl"].nunique() == 4),
        (
            "groundandflow",
            "lateralflow:OUTPUT",
            lambda table: abs(table.query("quay_zone < 3")["flow_az"].median() - 180) < 15,
        ),
    ],
)
def test_the_workflows_run_on_the_sample_and_their_files_match(name, key, expect):
    model, stored = algorithm(name), core.QgsProcessingModelAlgorithm()
    layer = run(name, **{definition.name(): MEMORY for definition in model.destinationParameterDefinitions()})[key]
    assert expect(rows(layer))
    assert (
        Record.of(layer).scenario["method"]
        == {"funabashi": 2, "yokohama": 3, "jra2017downscaled": 0, "groundandflow": 1}[name]
    )
    assert stored.fromFile(str(ROOT / "resources" / "models" / f"{name}.model3"))
    assert stored.validate() == model.validate() == (True, [])
    assert not any(output.isascii() for child in stored.childAlgorithms().values() for output in child.modelOutputs())
    for step, child in model.childAlgorithms().items():
        assert stored.childAlgorithm(step).parameterSources() == child.parameterSources()


def test_the_sample_shows_every_class(folder):
    table = rows(run("runstudy", STUDY=str(sample_study(folder).path))["OUTPUT"])
    assert set(table["risk"].dropna()) == {0, 1, 2, 3}
    assert set(table["status"]) == {"ok", "no_target", "no_data"}
    means = table.groupby("zone")["pl"].mean()
    assert means["埋立地"] > 15 > means["低地"] > means["台地"] == 0


def test_fukui_from_xml_to_a_map(folder):
    logs = run("importboreholes", FOLDER=str(shared("fukui")), OUTPUT=str(folder / "logs.gpkg"))["OUTPUT"]
    mesh = run("createmesh", EXTENT=logs, SIZE=2, OUTPUT=MEMORY)["OUTPUT"]
    log = Log()
    cells = rows(run("assessmesh", log, BOREHOLES=logs, MESH=mesh, SHAKING=300, OUTPUT=MEMORY)["OUTPUT"])
    assert "problems in the borehole layer" not in log
    assert ((cells["near_m"] > 1000) == (cells["status"] == "no_data")).all()
    assert set(cells["risk"].dropna()) >= {1, 2, 3}
