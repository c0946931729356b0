"""The reports of the cross-validation and of lateral flow."""

import re

from support.qgis_runs import MEMORY, memory_layer, rows, run, town


def test_the_validation_report_gives_the_share_of_observations_in_each_class(made, folder):
    # Three of the four points lie in a cell of the top class, which is 75%.
    points = [("Point(140.71 35.251)", [])] * 3 + [("Point(140.703 35.273)", [])]
    run(
        "crossvalidate",
        BOREHOLES=town("boreholes"),
        SHAKING=300,
        OBSERVED=memory_layer("Point", "", points),
        MAP=made["risk.gpkg"],
        OUTPUT=MEMORY,
        REPORT=str(folder / "a.html"),
    )
    report = (folder / "a.html").read_text(encoding="utf-8")
    assert re.search(r"極めて高い（PL &gt; 15）</td>(<td[^>]*>[\d.]+</td>){2}<td[^>]*>75.0<", report)


def test_the_flow_report_compares_directions_with_the_observations(made, folder):
    # All three observations point south, towards the sea, so 100% should be within 45° of the prediction.
    southward = [(f"LineString({lon} 35.2535, {lon} 35.25349)", []) for lon in (140.705, 140.71, 140.72)]
    observed = memory_layer("LineString", "", southward)
    run("lateralflow", INPUT=made["cells.gpkg"], OBSERVED=observed, OUTPUT=MEMORY, REPORT=str(folder / "a.html"))
    assert re.search(r"実測との比較.*100%.*<img", (folder / "a.html").read_text(encoding="utf-8"))


def test_cells_without_the_expected_thickness_flow_by_the_kriged_value(made):
    expected_fields = ["liq_exp_m", "str_exp_m", "base_exp_m", "base_ex_el"]
    cells = run("native:deletecolumn", INPUT=made["cells.gpkg"], COLUMN=expected_fields, OUTPUT=MEMORY)["OUTPUT"]
    without_fields = rows(run("lateralflow", INPUT=cells, OUTPUT=MEMORY)["OUTPUT"])
    by_kriged_value = rows(run("lateralflow", INPUT=made["cells.gpkg"], BY_KRIGED_VALUE=True, OUTPUT=MEMORY)["OUTPUT"])
    assert without_fields["flow_m"].equals(by_kriged_value["flow_m"])
    assert by_kriged_value["flow_m"].max() > 0
