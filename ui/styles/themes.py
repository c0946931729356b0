"""The legend of every theme as data: a list of entries, each with a label, a filter and a colour.

Every cell runs every filter at each redraw. So the filters use an operator in place of a function wherever they can,
and never use LIKE.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from ...liq_core import classes
from ...liq_core.choices import INTENSITY_CLASS_TITLES, STRONG_INTENSITY_LOWER_LIMITS
from ...liq_core.text import mark, tr
from .legend import DARK_GREY, NO_TARGET_SAND, UNCERTAINTY_RAMP, WHITE, ZERO_COLOUR, Entry, Style, Symbology, Theme

_CYAN = "#00d0d0"
_ABOVE_ANY_INTENSITY = 99


def _all_of(*conditions: str) -> str:
    """A filter that requires every condition. Empty conditions are skipped."""
    return " AND ".join(condition for condition in conditions if condition)


def _has_any_flag(*codes: str) -> str:
    positions = " + ".join(f"strpos(\"flags\", '{code}')" for code in codes)
    return f'"flags" IS NOT NULL AND {positions} > 0'


_LOWER_BOUND_CODES = [code for flag, (code, _) in classes.FLAGS.items() if flag & classes.LOWER_BOUND_FLAGS]
_IS_LOWER_BOUND = _has_any_flag(*_LOWER_BOUND_CODES)
_NO_OVERRIDE = '"override" IS NULL'
_ON_POND = "\"override\" = 'pond'"
_ON_IMPROVED_GROUND = "\"override\" = 'improved'"
_HAS_TARGET = "\"status\" IS NOT 'no_target'"
_IS_MASKED = "\"status\" = 'masked'"
_BELOW_HIGHEST_RISK = f'"risk" < {classes.HIGHEST_RISK}'


def _label_with_detail(name: str, detail: str) -> str:
    return tr("{name} ({detail})", name=name, detail=detail)


def _range_entries(
    field: str, limits: Sequence[float], labels: Sequence[str], colours: Sequence[str], condition: str = ""
) -> list[Entry]:
    """An entry for each range of a field, highest first. A value on a limit belongs to the range below it.

    `limits`, `labels` and `colours` are given lowest first. Every entry also requires `condition`.
    """
    lower_conditions = ["", *(f'"{field}" > {limit}' for limit in limits)]
    upper_conditions = [*(f'"{field}" <= {limit}' for limit in limits), ""]
    entries = [
        Entry(label, _all_of(lower, upper, condition), colour)
        for label, lower, upper, colour in zip(labels, lower_conditions, upper_conditions, colours)
    ]
    return entries[::-1]


def _code_entries(field: str, labels: Mapping[Any, str], colours: Sequence[str], condition: str = "") -> list[Entry]:
    """An entry for each code of a field, in the order of `labels`. Every entry also requires `condition`."""
    return [
        Entry(label, _all_of(f'"{field}" = {code!r}', condition), colour)
        for (code, label), colour in zip(labels.items(), colours)
    ]


def _no_data_entry() -> Entry:
    """The entry for features that match no other, so that they never look like a low class."""
    return Entry(tr("No data"), "ELSE", WHITE, Symbology.NO_DATA)


def _masked_entry(expression: str) -> Entry:
    return Entry(tr("Outside the study area"), expression, WHITE, Symbology.MASKED)


def _no_value_entries(field: str) -> list[Entry]:
    """The entries for features that have no value in the field: masked ones, and all the rest."""
    return [_masked_entry(_all_of(f'"{field}" IS NULL', _IS_MASKED)), _no_data_entry()]


def _no_target_entry(condition: str = "") -> Entry:
    return Entry(tr("No layer to assess"), _all_of("\"status\" = 'no_target'", condition), NO_TARGET_SAND)


def _lower_bound_entry(condition: str) -> Entry:
    return Entry(
        tr("Short boreholes: may be worse"),
        _all_of(_IS_LOWER_BOUND, condition),
        None,
        Symbology.LOWER_BOUND,
        required_field="flags",
    )


def _distant_entry(condition: str) -> Entry:
    return Entry(
        tr("Grey grid: from distant boreholes"),
        _all_of(_has_any_flag("distant"), condition),
        "#909090",
        Symbology.DISTANT,
        required_flag="distant",
    )


def _overlay_entries(field: str) -> list[Entry]:
    """The hatches over a map of computed values. An override does not change those values, so it is only marked."""
    has_value = f'"{field}" IS NOT NULL'
    return [
        Entry(tr("Old pond: not shown by the value"), _ON_POND, None, Symbology.POND, required_field="override"),
        Entry(tr("Improved ground"), _ON_IMPROVED_GROUND, None, Symbology.IMPROVED, required_field="override"),
        _distant_entry(has_value),
        _lower_bound_entry(has_value),
    ]


def risk_labels(style: Style) -> list[str]:
    """The name and PL range of each risk class, lowest first."""
    pl_ranges = classes.range_labels(tr("PL 90%") if style.by_p90 else "PL", classes.PL_LIMITS)
    return [_label_with_detail(name, pl_range) for name, pl_range in zip(style.risk_names, pl_ranges)]


def _risk_legend(style: Style) -> list[Entry]:
    colours = style.colours.risk
    darkest_colour = style.colours.ramp[-1]
    lowest_name, *_, highest_name = style.risk_names
    labels = dict(enumerate(risk_labels(style)))
    return [
        *reversed(_code_entries("risk", labels, colours, _all_of(_NO_OVERRIDE, _HAS_TARGET))),
        Entry(
            tr("May be “{name}”: chance {chance:.0%} or more", name=highest_name, chance=classes.NOTABLE_P_HIGH),
            _all_of(f'"p_high" >= {classes.NOTABLE_P_HIGH}', _BELOW_HIGHEST_RISK, _NO_OVERRIDE),
            darkest_colour,
            Symbology.LIKELY_HIGH,
            required_field="p_high",
        ),
        Entry(
            tr("Outlined: classed by a borehole's PL"),
            _all_of(_has_any_flag("raised"), _NO_OVERRIDE),
            DARK_GREY,
            Symbology.RAISED,
            required_field="pl_hole",
        ),
        _distant_entry(_NO_OVERRIDE),
        Entry(
            tr("The landform liquefies very readily"),
            _all_of(_has_any_flag("land_worse"), _NO_OVERRIDE),
            darkest_colour,
            Symbology.LAND_WORSE,
            required_flag="land_worse",
        ),
        Entry(tr("Old pond: set to {name}", name=highest_name), _ON_POND, colours[-1], Symbology.POND),
        Entry(
            tr("Improved ground: set to {name}", name=lowest_name), _ON_IMPROVED_GROUND, colours[0], Symbology.IMPROVED
        ),
        _no_target_entry(_NO_OVERRIDE),
        *_no_value_entries("risk"),
        _lower_bound_entry(_all_of(_BELOW_HIGHEST_RISK, _NO_OVERRIDE)),
    ]


def _settlement_legend(style: Style) -> list[Entry]:
    limits_cm = classes.SETTLEMENT_LIMITS_CM
    range_labels = classes.range_labels("S", limits_cm, " cm")
    labels = [_label_with_detail(tr(grade), detail) for grade, detail in zip(classes.SETTLEMENT_GRADES, range_labels)]
    return [
        *_range_entries("settle_cm", limits_cm, labels, (ZERO_COLOUR, *style.colours.ramp), _HAS_TARGET),
        _no_target_entry(),
        *_no_value_entries("settle_cm"),
        *_overlay_entries("settle_cm"),
    ]


def _pl_p90_legend(style: Style) -> list[Entry]:
    labels = risk_labels(replace(style, by_p90=True))
    return [
        *_range_entries("pl_p90", classes.PL_LIMITS, labels, style.colours.risk),
        *_no_value_entries("pl_p90"),
        *_overlay_entries("pl_p90"),
    ]


def _p_high_legend(style: Style) -> list[Entry]:
    limits_pct = (5, 15, 30, 50)
    limits = [limit_pct / 100 for limit_pct in limits_pct]
    return [
        *_range_entries("p_high", limits, classes.range_labels("P", limits_pct, "%"), style.colours.ramp),
        *_no_value_entries("p_high"),
        *_overlay_entries("p_high"),
    ]


def _pl_sd_legend(style: Style) -> list[Entry]:
    limits = (2, 4, 6, 8)
    return [
        *_range_entries("pl_sd", limits, classes.range_labels("σ", limits), UNCERTAINTY_RAMP),
        *_no_value_entries("pl_sd"),
    ]


def _lot_rank_legend(style: Style) -> list[Entry]:
    labels = {rank: f"{rank}: {tr(meaning)}" for rank, meaning in classes.LOT_RANKS.items()}
    # These are for the ranks A, B1, B2, B3 and C.
    colours = (style.colours.risk[0], "#fadf73", "#f0b429", style.colours.ramp[2], style.colours.risk[-1])
    return [
        *reversed(_code_entries("lot_rank", labels, colours)),
        *_no_value_entries("lot_rank"),
        *_overlay_entries("lot_rank"),
    ]


def _surface_damage_legend(style: Style) -> list[Entry]:
    labels = {1: tr("Expected"), 0: tr("Not expected")}
    colours = (style.colours.risk[-1], style.colours.risk[0])
    return [*_code_entries("surf_dmg", labels, colours), *_no_value_entries("surf_dmg"), *_overlay_entries("surf_dmg")]


def _groundwater_legend(style: Style) -> list[Entry]:
    limits_m = (1, 2, 3, 5)
    blues = ("#08519c", "#3f8fc5", "#85bcdb", "#c6dbef", "#eef4fb")
    deepest_first = _range_entries("gwl_m", limits_m, classes.range_labels("d", limits_m, " m"), blues)
    return [*reversed(deepest_first), _no_data_entry()]


def _thickness_legend(style: Style, field: str = "liq_m") -> list[Entry]:
    limits_m = (0, 2, 5, 10, 15)
    labels = classes.range_labels("H", limits_m, " m")
    return [
        *_range_entries(field, limits_m, labels, (ZERO_COLOUR, *style.colours.ramp)),
        *_no_value_entries(field),
        *_overlay_entries(field),
    ]


def _flow_legend(style: Style) -> list[Entry]:
    limits_m = (0, 0.5, 1, 2)
    labels = classes.range_labels("D", limits_m, " m")
    is_inland = '("quay_zone" IS NULL OR "quay_zone" = 3)'
    return [
        Entry(tr("Direction of flow"), '"flow_az" IS NOT NULL AND "flow_m" IS NOT NULL', DARK_GREY, Symbology.ARROW),
        *_range_entries("flow_m", limits_m, labels, (ZERO_COLOUR, *style.colours.ramp[:4]), is_inland),
        Entry(
            tr("Level ground: flow is possible, its size unknown"),
            _all_of('"flow_m" IS NULL', is_inland, _has_any_flag("level")),
            "#9c8577",
            required_flag="level",
        ),
        Entry(tr("Within 100 m of a quay: may be far larger"), '"quay_zone" < 3 AND "status" = \'ok\'', "#c79bd8"),
        *_no_value_entries("flow_m"),
        *_overlay_entries("flow_m"),
    ]


def _building_on_pond_entry(style: Style) -> Entry:
    return Entry(tr("On an old pond: survey needed"), _ON_POND, style.colours.risk[-1], Symbology.POND)


def _building_legend(style: Style) -> list[Entry]:
    tilt_ranges = (tr("tilt under 1/100"), "1/100 - 1/60", "1/60 - 1/20", tr("1/20 or more"))
    labels = [_label_with_detail(tr(name), tilts) for name, tilts in zip(classes.DAMAGE_CLASSES, tilt_ranges)]
    return [
        *reversed(_code_entries("damage", dict(enumerate(labels)), style.colours.risk, _NO_OVERRIDE)),
        _building_on_pond_entry(style),
        Entry(
            tr("No data, or outside the model's range"),
            _all_of('"damage" IS NULL', _NO_OVERRIDE),
            WHITE,
            Symbology.NO_DATA,
        ),
        Entry(
            tr("Short boreholes or outside the model's range"),
            f'({_IS_LOWER_BOUND} OR strpos("flags", \'out_of_range\') > 0) AND "damage" < 3',
            None,
            Symbology.LOWER_BOUND,
        ),
        Entry(
            tr("Its cell is of a higher class than this spot"),
            _all_of(_has_any_flag("cell_worse"), '"damage" = 0'),
            style.colours.risk[-1],
            Symbology.LIKELY_HIGH,
        ),
    ]


def _improvement_legend(style: Style) -> list[Entry]:
    labels = {0: tr("No improvement needed")}
    for thickness_m in (1, 2, 3):
        labels[thickness_m] = tr("{metres} m of improvement", metres=thickness_m)
    return [
        Entry(
            tr("No improvement up to 3 m is enough"),
            _all_of("\"design\" = 'none'", _NO_OVERRIDE),
            style.colours.ramp[-1],
        ),
        *reversed(_code_entries("need_m", labels, style.colours.ramp)),
        _building_on_pond_entry(style),
        Entry(tr("Cannot be determined"), _all_of("\"design\" = 'unknown'", _NO_OVERRIDE), WHITE, Symbology.NO_DATA),
    ]


def _slope_legend(style: Style) -> list[Entry]:
    labels = {rank: f"{rank}: {tr(meaning)}" for rank, meaning in classes.SLOPE_RANKS.items()}
    very_low, _, high, very_high = style.colours.risk
    return [*_code_entries("slope_rank", labels, (very_high, high, very_low)), _no_data_entry()]


def _ponds_legend(style: Style) -> list[Entry]:
    labels = {kind: tr(title) for kind, title in classes.POND_KINDS.items()}
    # The first two digits are the opacity, because the old map must show through.
    colours = ("#66e0218a", "#668a2be2", "#66ff7f0e", "#66707070")
    return [*_code_entries("kind", labels, colours), Entry(tr("Other (taken as a pond)"), "ELSE", colours[0])]


def _validation_legend(style: Style) -> list[Entry]:
    return [
        Entry(tr("Estimate too low by over 5"), '"pl_est" - "pl" < -5', style.colours.risk[-1]),
        Entry(tr("Within 5"), 'abs("pl_est" - "pl") <= 5', "#f5f5f5"),
        Entry(tr("Estimate too high by over 5"), '"pl_est" - "pl" > 5', "#3f8fc5"),
        _no_data_entry(),
    ]


def _tendency_legend(style: Style) -> list[Entry]:
    labels = dict(enumerate(map(tr, classes.TENDENCIES)))
    # A tendency is not a risk class, so it must not have the colours of one.
    browns = (NO_TARGET_SAND, "#dcc48e", "#bf812d", "#6b3d08")
    return [
        *reversed(_code_entries("tendency", labels, browns, "\"status\" IS NOT 'masked'")),
        _masked_entry(_IS_MASKED),
        _no_data_entry(),
    ]


def _intensity_legend(style: Style) -> list[Entry]:
    labels = (tr("intensity 4 or less"), *map(tr, INTENSITY_CLASS_TITLES.values()))
    colours = ("#e8f3fa", *style.colours.ramp)
    lower_limits = (0, *STRONG_INTENSITY_LOWER_LIMITS)
    upper_limits = (*STRONG_INTENSITY_LOWER_LIMITS, _ABOVE_ANY_INTENSITY)
    entries = [
        Entry(label, f'"intensity" >= {lower} AND "intensity" < {upper}', colour)
        for label, lower, upper, colour in zip(labels, lower_limits, upper_limits, colours)
    ]
    return [*reversed(entries), _no_data_entry()]


def _holes_legend(style: Style) -> list[Entry]:
    return [
        Entry(tr("Borehole"), '"review" IS NULL', WHITE),
        Entry(tr("Corrected"), "\"review\" = 'corrected'", _CYAN),
        Entry(tr("Excluded"), "\"review\" = 'excluded'", WHITE, Symbology.NO_DATA),
    ]


def _difference_legend(style: Style) -> list[Entry]:
    return [
        Entry(tr("Two classes higher or more"), '"risk_diff" >= 2', "#7f3b08"),
        Entry(tr("One class higher"), '"risk_diff" = 1', "#f1a340"),
        Entry(tr("The same class"), '"risk_diff" = 0', NO_TARGET_SAND),
        Entry(tr("One class lower"), '"risk_diff" = -1', "#b2abd2"),
        Entry(tr("Two classes lower or more"), '"risk_diff" <= -2', "#7360b0"),
        Entry(tr("No class in one of the maps"), "ELSE", WHITE, Symbology.NO_DATA),
    ]


def _drilling_legend(style: Style) -> list[Entry]:
    return [Entry(tr("Suggested site"), "", _CYAN)]


def _logs_legend(style: Style) -> list[Entry]:
    return [Entry(tr("Borehole"), "", WHITE)]


def _mesh_legend(style: Style) -> list[Entry]:
    transparent_white = "#00ffffff"
    return [Entry(tr("Cell"), "", transparent_white, Symbology.GRID)]


def _districts_legend(style: Style) -> list[Entry]:
    return [Entry(tr("Boundary"), "", DARK_GREY, Symbology.BOUNDARY)]


class ThemeDefinition(NamedTuple):
    title: str
    required_fields: tuple[str, ...]
    """A layer that lacks any of these fields cannot be given the theme."""
    entries: Callable[[Style], list[Entry]]
    """The function that makes the legend's entries, from top to bottom, in the current language."""
    label_field: str | None = None


THEMES = {
    Theme.RISK: ThemeDefinition(mark("Liquefaction risk"), ("risk", "status", "override"), _risk_legend),
    Theme.SETTLEMENT: ThemeDefinition(
        mark("Settlement from liquefaction"), ("settle_cm", "status"), _settlement_legend
    ),
    Theme.PL_P90: ThemeDefinition(mark("90th percentile of PL"), ("pl_p90", "status"), _pl_p90_legend),
    Theme.P_HIGH: ThemeDefinition(mark("Chance that PL is over 15"), ("p_high", "status"), _p_high_legend),
    Theme.PL_SD: ThemeDefinition(mark("Standard error of PL"), ("pl_sd", "status"), _pl_sd_legend),
    Theme.LOT_RANK: ThemeDefinition(
        mark("Housing-lot rank (for M7.5 and 200 gal)"), ("lot_rank", "status"), _lot_rank_legend
    ),
    Theme.SURFACE_DAMAGE: ThemeDefinition(
        mark("Surface damage (Ishihara)"), ("surf_dmg", "status"), _surface_damage_legend
    ),
    Theme.GROUNDWATER: ThemeDefinition(mark("Depth of the water table"), ("gwl_m",), _groundwater_legend),
    Theme.THICKNESS: ThemeDefinition(mark("Liquefied thickness"), ("liq_m", "status"), _thickness_legend),
    Theme.FLOW: ThemeDefinition(mark("Lateral flow"), ("flow_m", "flow_az", "quay_zone", "status"), _flow_legend),
    Theme.BUILDING: ThemeDefinition(mark("Building damage by tilt"), ("damage", "override", "flags"), _building_legend),
    Theme.IMPROVEMENT: ThemeDefinition(
        mark("Shallow improvement needed"), ("need_m", "design", "override"), _improvement_legend
    ),
    Theme.SLOPE: ThemeDefinition(mark("Slope rank"), ("slope_rank", "status"), _slope_legend),
    Theme.PONDS: ThemeDefinition(mark("Old ponds"), ("kind",), _ponds_legend),
    Theme.VALIDATION: ThemeDefinition(mark("Cross-validation errors"), ("pl", "pl_est"), _validation_legend),
    Theme.DRILLING: ThemeDefinition(mark("Suggested borehole sites"), ("rank",), _drilling_legend, label_field="rank"),
    Theme.LOGS: ThemeDefinition(mark("Boreholes"), ("bh_id",), _logs_legend),
    Theme.MESH: ThemeDefinition(mark("Mesh"), (), _mesh_legend),
    Theme.TENDENCY: ThemeDefinition(
        mark("Tendency of the landform to liquefy"), ("tendency", "status"), _tendency_legend
    ),
    Theme.INTENSITY: ThemeDefinition(mark("Seismic intensity"), ("intensity",), _intensity_legend),
    Theme.EXPECTED_THICKNESS: ThemeDefinition(
        mark("Expected liquefied thickness"), ("liq_exp_m", "status"), partial(_thickness_legend, field="liq_exp_m")
    ),
    Theme.HOLES: ThemeDefinition(mark("Holes, one point each"), ("bh_id", "review"), _holes_legend),
    Theme.DIFFERENCE: ThemeDefinition(mark("Difference in class"), ("risk_diff",), _difference_legend),
    Theme.DISTRICTS: ThemeDefinition(mark("Districts: outlines and names"), (), _districts_legend),
}
