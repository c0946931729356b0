"""The legends of results: their labels, and which features each entry draws."""

import shutil

import pytest
from qgis import core

from liqmap.ui.styles.legend import Style, Theme
from liqmap.ui.styles.themes import THEMES
from support.logs import grid
from support.qgis_runs import legend, memory_layer, picture, rows, run
from support.synthetic_site import SyntheticSite, rectangle_layer
from support.toolbox_choices import LANGUAGE_ENGLISH, LEGEND_YOKOHAMA

CELL_STATES = [
    # risk, settle_cm, status, override
    (0, 0.0, "ok", None),
    (0, 0.0, "no_target", None),
    (None, None, "no_data", None),
    (None, None, "masked", None),
    (3, 50.0, "ok", None),
    (3, 0.0, "ok", "pond"),
]


def labels_by_feature(layer):
    """The set of legend entries that each feature is drawn with."""
    renderer = layer.renderer().clone()
    context = core.QgsRenderContext()
    context.expressionContext().appendScopes(core.QgsExpressionContextUtils.globalProjectLayerScopes(layer))
    renderer.startRender(context, layer.fields())
    label_by_key = {entry.ruleKey(): entry.label() for entry in renderer.legendSymbolItems()}
    label_sets = []
    for feature in layer.getFeatures():
        context.expressionContext().setFeature(feature)
        keys = renderer.legendKeysForFeature(feature, context)
        label_sets.append({label_by_key[key] for key in keys if key in label_by_key})
    renderer.stopRender(context)
    return label_sets


def strip_wkt(column):
    west = 140.705 + 0.002 * column
    east = west + 0.002
    return f"Polygon(({west} 35.253, {east} 35.253, {east} 35.263, {west} 35.263, {west} 35.253))"


def colours_by_feature(layer):
    """The set of colours in 8 by 8 pixels at the centre of each feature. That is enough to include a hatch."""
    image, map_settings = picture(layer)
    colour_sets = []
    for feature in layer.getFeatures():
        centre = map_settings.mapToPixel().transform(feature.geometry().centroid().asPoint())
        left, top = int(centre.x()), int(centre.y())
        colour_sets.append(frozenset(image.pixel(left + dx, top + dy) for dx in range(8) for dy in range(8)))
    return colour_sets


@pytest.mark.parametrize("theme", [Theme.RISK, Theme.SETTLEMENT])
def test_each_state_of_a_cell_is_drawn_differently(theme):
    cells = [(strip_wkt(column), state) for column, state in enumerate(CELL_STATES)]
    layer = memory_layer("Polygon", "risk:integer settle_cm:double status:string override:string", cells)
    run("applystyle", INPUT=layer, STYLE=int(theme))
    assert len(set(colours_by_feature(layer))) == len(CELL_STATES)


@pytest.fixture
def risk_map_path(made, folder):
    """A copy of the sample town's map, whose style a test may change."""
    return str(shutil.copy(made["risk.gpkg"], folder / "図.gpkg"))


def test_the_risk_legend_states_the_range_of_each_class(risk_map_path):
    assert legend(risk_map_path)[:4] == [
        "極めて高い（PL > 15）",
        "高い（5 < PL ≤ 15）",
        "低い（0 < PL ≤ 5）",
        "かなり低い（PL = 0）",
    ]
    assert {"判定対象外", "データなし"} < set(legend(risk_map_path))


def test_each_new_style_replaces_the_one_that_is_saved_with_the_file(risk_map_path):
    run("applystyle", INPUT=risk_map_path, LEGEND=LEGEND_YOKOHAMA)
    assert legend(risk_map_path)[0] == "高い（PL > 15）"
    run("applystyle", INPUT=risk_map_path, LANGUAGE=LANGUAGE_ENGLISH, PALETTE=1)
    assert legend(risk_map_path)[0] == "Very high (PL > 15)"
    run("applystyle", INPUT=risk_map_path, STYLE=int(Theme.SETTLEMENT))
    assert legend(risk_map_path)[0] == "甚大（S > 40 cm）"
    assert "なし（S = 0 cm）" in legend(risk_map_path)


def test_a_theme_whose_field_is_missing_is_refused(risk_map_path):
    with pytest.raises(core.QgsProcessingException, match="slope_rank"):
        run("applystyle", INPUT=risk_map_path, STYLE=int(Theme.SLOPE))


@pytest.mark.parametrize("theme", Theme)
def test_every_legend_filter_is_a_valid_expression(theme):
    for entry in THEMES[theme].entries(Style(theme)):
        assert entry.expression in ("", "ELSE") or not core.QgsExpression(entry.expression).hasParserError(), entry


@pytest.fixture(scope="module")
def strongly_shaken_site():
    site = SyntheticSite(1)
    site.settings = {"SHAKING_FIELD": None, "SHAKING": 450}
    return site


@pytest.fixture(scope="module")
def strongly_shaken_map(strongly_shaken_site):
    return strongly_shaken_site.assess(strongly_shaken_site.mesh)


def assert_entry_draws_exactly(layer, label, is_expected):
    assert label in legend(layer)
    assert is_expected.any()
    assert [label in labels for labels in labels_by_feature(layer)] == is_expected.tolist()


def test_cells_that_a_borehole_raised_are_outlined(strongly_shaken_map):
    is_raised = rows(strongly_shaken_map)["flags"].str.contains("raised", na=False)
    assert_entry_draws_exactly(strongly_shaken_map, "枠: 孔の PL 値で区分", is_raised)


def test_cells_that_may_be_of_the_highest_class_are_hatched(strongly_shaken_map):
    cells = rows(strongly_shaken_map)
    may_be_highest = (cells["p_high"] >= 0.25) & (cells["risk"] < 3)
    assert_entry_draws_exactly(strongly_shaken_map, "「極めて高い」のおそれ 25%～", may_be_highest)


def test_no_cell_is_raised_when_the_worst_borehole_rule_is_off(strongly_shaken_site):
    cells = rows(strongly_shaken_site.assess(strongly_shaken_site.mesh, WORST_HOLE=False))
    assert not cells["flags"].str.contains("raised", na=False).any()


def test_flow_that_is_a_lower_bound_is_dotted():
    fields = "flow_m:double flow_az:double quay_zone:integer status:string flags:string"
    attributes = [[0.4, None, None, "ok", "short"], [None, None, None, "no_data", "short"]]
    layer = rectangle_layer(grid(2, 1).bounds, fields, attributes)
    run("applystyle", INPUT=layer, STYLE=int(Theme.FLOW))
    lower_bound_labels, no_data_labels = labels_by_feature(layer)
    assert any("掘進長不足" in label for label in lower_bound_labels)
    assert no_data_labels == {"データなし"}
