"""Every legend as data: a list of entries, each with a label, a filter and a colour."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from ...liq_core import classes
from ...liq_core.choices import INTENSITY_CLASS_TITLES, STRONG_INTENSITY_LOWER_LIMITS
from ...liq_core.text import mark, tr
from .legend import DOUBT_RAMP, INK, NO_TARGET_SAND, ZERO_PALE, Entry, Style, Symbology, Theme

# No functions where an operator will do, and no LIKE: every cell runs every filter at each redraw.
_UNFORCED = '"override" IS NULL'


def _flagged(*codes: str) -> str:
    return '"flags" IS NOT NULL AND ' + " + ".join(f"strpos(\"flags\", '{code}')" for code in codes) + " > 0"


_LOWER_BOUND = _flagged("short", "gap")


def _named(name: str, detail: str) -> str:
    return tr("{name} ({detail})", name=name, detail=detail)


def _ranges(
    field: str, limits: Sequence[float], labels: Sequence[str], colours: Sequence[str], extra: str = "TRUE"
) -> list[Entry]:
    """Highest first. A value on a limit belongs below it."""
    above = ["TRUE", *(f'"{field}" > {limit}' for limit in limits)]
    below = [*(f'"{field}" <= {limit}' for limit in limits), "TRUE"]
    return [
        Entry(label, " AND ".join(part for part in (low, high, extra) if part != "TRUE"), colour)
        for label, low, high, colour in zip(labels, above, below, colours)
    ][::-1]


def _codes(field: str, labels: Mapping[Any, str], colours: Sequence[str], extra: str = "") -> list[Entry]:
    return [
        Entry(label, f'"{field}" = {code!r}{extra}', colour) for (code, label), colour in zip(labels.items(), colours)
    ]


def _no_data() -> Entry:
    """Whatever no other entry takes is drawn as no data, never left to look like a low class."""
    return Entry(tr("No data"), "ELSE", "#ffffff", Symbology.NO_DATA)


def _not_assessed(field: str) -> list[Entry]:
    masked = f'"{field}" IS NULL AND "status" = \'masked\''
    return [Entry(tr("Outside the study area"), masked, "#ffffff", Symbology.MASKED), _no_data()]


def _no_target(extra: str = "") -> Entry:
    return Entry(tr("No layer to assess"), f"\"status\" = 'no_target'{extra}", NO_TARGET_SAND)


def _lower_bound(extra: str = "") -> Entry:
    return Entry(tr("Short boreholes: may be worse"), _LOWER_BOUND + extra, None, Symbology.LOWER_BOUND, "flags")


def _distant(extra: str = "") -> Entry:
    return Entry(
        tr("Grey grid: from distant boreholes"),
        _flagged("distant") + extra,
        "#909090",
        Symbology.DISTANT,
        flag="distant",
    )


def _overlays(field: str) -> list[Entry]:
    """On maps of computed values, which an override does not change."""
    return [
        Entry(tr("Old pond: not shown by the value"), "\"override\" = 'pond'", None, Symbology.POND, "override"),
        Entry(tr("Improved ground"), "\"override\" = 'improved'", None, Symbology.IMPROVED, "override"),
        _distant(f' AND "{field}" IS NOT NULL'),
        _lower_bound(f' AND "{field}" IS NOT NULL'),
    ]


_ASSESSED = "\"status\" IS NOT 'no_target'"


def risk_labels(style: Style) -> list[str]:
    ranges = classes.range_labels(tr("PL 90%") if style.by_p90 else "PL", classes.PL_LIMITS)
    return [_named(word, span) for word, span in zip(style.risk_names, ranges)]


def _risk(style: Style) -> list[Entry]:
    colours, words, unforced = style.colours.risk, style.risk_names, f" AND {_UNFORCED}"
    return [
        *_codes("risk", dict(enumerate(risk_labels(style))), colours, f"{unforced} AND {_ASSESSED}")[::-1],
        Entry(
            tr("May be “{name}”: chance {chance:.0%} or more", name=words[-1], chance=classes.NOTABLE_P_HIGH),
            f'"p_high" >= {classes.NOTABLE_P_HIGH} AND "risk" < 3{unforced}',
            style.colours.ramp[-1],
            Symbology.LIKELY_HIGH,
            "p_high",
        ),
        Entry(
            tr("Outlined: classed by a borehole's PL"), _flagged("raised") + unforced, INK, Symbology.RAISED, "pl_hole"
        ),
        _distant(unforced),
        Entry(
            tr("The landform liquefies very readily"),
            _flagged("land_worse") + unforced,
            style.colours.ramp[-1],
            Symbology.LAND_WORSE,
            flag="land_worse",
        ),
        Entry(tr("Old pond: set to {name}", name=words[-1]), "\"override\" = 'pond'", colours[-1], Symbology.POND),
        Entry(
            tr("Improved ground: set to {name}", name=words[0]),
            "\"override\" = 'improved'",
            colours[0],
            Symbology.IMPROVED,
        ),
        _no_target(unforced),
        *_not_assessed("risk"),
        _lower_bound(f' AND "risk" < 3{unforced}'),
    ]


def _settlement(style: Style) -> list[Entry]:
    spans = classes.range_labels("S", classes.SETTLEMENT_LIMITS_CM, " cm")
    labels = [_named(tr(grade), span) for grade, span in zip(classes.SETTLEMENT_GRADES, spans)]
    ranges = _ranges("settle_cm", classes.SETTLEMENT_LIMITS_CM, labels, (ZERO_PALE, *style.colours.ramp), _ASSESSED)
    return [*ranges, _no_target(), *_not_assessed("settle_cm"), *_overlays("settle_cm")]


def _p90(style: Style) -> list[Entry]:
    labels = risk_labels(Style(style.theme, style.legend, english=style.english, by_p90=True))
    return [
        *_ranges("pl_p90", classes.PL_LIMITS, labels, style.colours.risk),
        *_not_assessed("pl_p90"),
        *_overlays("pl_p90"),
    ]


def _p_high(style: Style) -> list[Entry]:
    labels = classes.range_labels("P", (5, 15, 30, 50), "%")
    return [
        *_ranges("p_high", (0.05, 0.15, 0.3, 0.5), labels, style.colours.ramp),
        *_not_assessed("p_high"),
        *_overlays("p_high"),
    ]


def _pl_sd(style: Style) -> list[Entry]:
    limits = (2, 4, 6, 8)
    return [*_ranges("pl_sd", limits, classes.range_labels("σ", limits), DOUBT_RAMP), *_not_assessed("pl_sd")]


def _lot_rank(style: Style) -> list[Entry]:
    labels = {rank: f"{rank}: {tr(words)}" for rank, words in classes.LOT_RANKS.items()}
    colours = (style.colours.risk[0], "#fadf73", "#f0b429", style.colours.ramp[2], style.colours.risk[3])
    return [*_codes("lot_rank", labels, colours)[::-1], *_not_assessed("lot_rank"), *_overlays("lot_rank")]


def _surface_damage(style: Style) -> list[Entry]:
    entries = _codes("surf_dmg", {1: tr("Expected"), 0: tr("Not expected")}, style.colours.risk[::-3])
    return [*entries, *_not_assessed("surf_dmg"), *_overlays("surf_dmg")]


def _groundwater(style: Style) -> list[Entry]:
    limits = (1, 2, 3, 5)
    entries = _ranges(
        "gwl_m",
        limits,
        classes.range_labels("d", limits, " m"),
        ("#08519c", "#3f8fc5", "#85bcdb", "#c6dbef", "#eef4fb"),
    )
    return [*entries[::-1], _no_data()]


def _thickness(style: Style, field: str = "liq_m") -> list[Entry]:
    limits = (0, 2, 5, 10, 15)
    entries = _ranges(field, limits, classes.range_labels("H", limits, " m"), (ZERO_PALE, *style.colours.ramp))
    return [*entries, *_not_assessed(field), *_overlays(field)]


def _flow(style: Style) -> list[Entry]:
    limits, inland = (0, 0.5, 1, 2), '("quay_zone" IS NULL OR "quay_zone" = 3)'
    return [
        Entry(tr("Direction of flow"), '"flow_az" IS NOT NULL AND "flow_m" IS NOT NULL', INK, Symbology.ARROW),
        *_ranges(
            "flow_m", limits, classes.range_labels("D", limits, " m"), (ZERO_PALE, *style.colours.ramp[:4]), inland
        ),
        Entry(
            tr("Level ground: flow is possible, its size unknown"),
            f'"flow_m" IS NULL AND {inland} AND {_flagged("level")}',
            "#9c8577",
            flag="level",
        ),
        Entry(tr("Within 100 m of a quay: may be far larger"), '"quay_zone" < 3 AND "status" = \'ok\'', "#c79bd8"),
        *_not_assessed("flow_m"),
        *_overlays("flow_m"),
    ]


def _on_pond(style: Style) -> Entry:
    return Entry(tr("On an old pond: survey needed"), "\"override\" = 'pond'", style.colours.risk[3], Symbology.POND)


def _building(style: Style) -> list[Entry]:
    spans = (tr("tilt under 1/100"), "1/100 - 1/60", "1/60 - 1/20", tr("1/20 or more"))
    labels = {number: _named(tr(name), span) for number, (name, span) in enumerate(zip(classes.DAMAGE_CLASSES, spans))}
    unforced = f" AND {_UNFORCED}"
    return [
        *_codes("damage", labels, style.colours.risk, unforced)[::-1],
        _on_pond(style),
        Entry(tr("No data, or outside the model's range"), f'"damage" IS NULL{unforced}', "#ffffff", Symbology.NO_DATA),
        Entry(
            tr("Short boreholes or outside the model's range"),
            f'({_LOWER_BOUND} OR strpos("flags", \'out_of_range\') > 0) AND "damage" < 3',
            None,
            Symbology.LOWER_BOUND,
        ),
        Entry(
            tr("Its cell is of a higher class than this spot"),
            _flagged("cell_worse") + ' AND "damage" = 0',
            style.colours.risk[3],
            Symbology.LIKELY_HIGH,
        ),
    ]


def _improvement(style: Style) -> list[Entry]:
    labels = {
        metres: tr("{metres} m of improvement", metres=metres) if metres else tr("No improvement needed")
        for metres in range(4)
    }
    return [
        Entry(tr("None up to 3 m does"), f"\"design\" = 'none' AND {_UNFORCED}", style.colours.ramp[4]),
        *_codes("need_m", labels, style.colours.ramp)[::-1],
        _on_pond(style),
        Entry(tr("Cannot be told"), f"\"design\" = 'unknown' AND {_UNFORCED}", "#ffffff", Symbology.NO_DATA),
    ]


def _slope(style: Style) -> list[Entry]:
    labels = {rank: f"{rank}: {tr(words)}" for rank, words in classes.SLOPE_RANKS.items()}
    return [
        *_codes("slope_rank", labels, [style.colours.risk[index] for index in (3, 2, 0)]),
        _no_data(),
    ]


def _ponds(style: Style) -> list[Entry]:
    labels = {kind: tr(words) for kind, words in classes.POND_KINDS.items()}
    # The leading byte is opacity: the old map must show through.
    colours = ("#66e0218a", "#668a2be2", "#66ff7f0e", "#66707070")
    return [*_codes("kind", labels, colours), Entry(tr("Other (taken as a pond)"), "ELSE", colours[0])]


def _validation(style: Style) -> list[Entry]:
    return [
        Entry(tr("Estimate too low by over 5"), '"pl_est" - "pl" < -5', style.colours.risk[3]),
        Entry(tr("Within 5"), 'abs("pl_est" - "pl") <= 5', "#f5f5f5"),
        Entry(tr("Estimate too high by over 5"), '"pl_est" - "pl" > 5', "#3f8fc5"),
        _no_data(),
    ]


def _tendency(style: Style) -> list[Entry]:
    labels = dict(enumerate(map(tr, classes.TENDENCIES)))
    # Not the colours of risk, which this is not.
    entries = _codes(
        "tendency", labels, (NO_TARGET_SAND, "#dcc48e", "#bf812d", "#6b3d08"), " AND \"status\" IS NOT 'masked'"
    )
    return [
        *entries[::-1],
        Entry(tr("Outside the study area"), "\"status\" = 'masked'", "#ffffff", Symbology.MASKED),
        _no_data(),
    ]


def _intensity(style: Style) -> list[Entry]:
    labels = (tr("intensity 4 or less"), *map(tr, INTENSITY_CLASS_TITLES.values()))
    colours = ("#e8f3fa", *style.colours.ramp)
    bounds = zip(labels, (0, *STRONG_INTENSITY_LOWER_LIMITS), (*STRONG_INTENSITY_LOWER_LIMITS, 99), colours)
    entries = [
        Entry(label, f'"intensity" >= {low} AND "intensity" < {high}', colour) for label, low, high, colour in bounds
    ]
    return [*entries[::-1], _no_data()]


def _holes(style: Style) -> list[Entry]:
    return [
        Entry(tr("Borehole"), '"review" IS NULL', "#ffffff"),
        Entry(tr("Corrected"), "\"review\" = 'corrected'", "#00d0d0"),
        Entry(tr("Excluded"), "\"review\" = 'excluded'", "#ffffff", Symbology.NO_DATA),
    ]


def _difference(style: Style) -> list[Entry]:
    return [
        Entry(tr("Two classes higher or more"), '"risk_diff" >= 2', "#7f3b08"),
        Entry(tr("One class higher"), '"risk_diff" = 1', "#f1a340"),
        Entry(tr("The same class"), '"risk_diff" = 0', NO_TARGET_SAND),
        Entry(tr("One class lower"), '"risk_diff" = -1', "#b2abd2"),
        Entry(tr("Two classes lower or more"), '"risk_diff" <= -2', "#7360b0"),
        Entry(tr("No class in one of the maps"), "ELSE", "#ffffff", Symbology.NO_DATA),
    ]


class ThemeFacts(NamedTuple):
    title: str
    needs: tuple[str, ...]
    entries: Callable[[Style], list[Entry]]
    label_field: str | None = None


THEMES = {
    Theme.RISK: ThemeFacts(mark("Liquefaction risk"), ("risk", "status", "override"), _risk),
    Theme.SETTLEMENT: ThemeFacts(mark("Settlement from liquefaction"), ("settle_cm", "status"), _settlement),
    Theme.PL_P90: ThemeFacts(mark("90th percentile of PL"), ("pl_p90", "status"), _p90),
    Theme.P_HIGH: ThemeFacts(mark("Chance that PL is over 15"), ("p_high", "status"), _p_high),
    Theme.PL_SD: ThemeFacts(mark("Standard error of PL"), ("pl_sd", "status"), _pl_sd),
    Theme.LOT_RANK: ThemeFacts(mark("Housing-lot rank (for M7.5 and 200 gal)"), ("lot_rank", "status"), _lot_rank),
    Theme.SURFACE_DAMAGE: ThemeFacts(mark("Surface damage (Ishihara)"), ("surf_dmg", "status"), _surface_damage),
    Theme.GROUNDWATER: ThemeFacts(mark("Depth of the water table"), ("gwl_m",), _groundwater),
    Theme.THICKNESS: ThemeFacts(mark("Liquefied thickness"), ("liq_m", "status"), _thickness),
    Theme.FLOW: ThemeFacts(mark("Lateral flow"), ("flow_m", "flow_az", "quay_zone", "status"), _flow),
    Theme.BUILDING: ThemeFacts(mark("Building damage by tilt"), ("damage", "override", "flags"), _building),
    Theme.IMPROVEMENT: ThemeFacts(mark("Shallow improvement needed"), ("need_m", "design", "override"), _improvement),
    Theme.SLOPE: ThemeFacts(mark("Slope rank"), ("slope_rank", "status"), _slope),
    Theme.PONDS: ThemeFacts(mark("Old ponds"), ("kind",), _ponds),
    Theme.VALIDATION: ThemeFacts(mark("Cross-validation errors"), ("pl", "pl_est"), _validation),
    Theme.DRILLING: ThemeFacts(
        mark("Suggested borehole sites"), ("rank",), lambda _: [Entry(tr("Suggested site"), "", "#00d0d0")], "rank"
    ),
    Theme.LOGS: ThemeFacts(mark("Boreholes"), ("bh_id",), lambda _: [Entry(tr("Borehole"), "", "#ffffff")]),
    Theme.MESH: ThemeFacts(mark("Mesh"), (), lambda _: [Entry(tr("Cell"), "", "#00ffffff", Symbology.GRID)]),
    Theme.TENDENCY: ThemeFacts(mark("Tendency of the landform to liquefy"), ("tendency", "status"), _tendency),
    Theme.INTENSITY: ThemeFacts(mark("Seismic intensity"), ("intensity",), _intensity),
    Theme.EXPECTED_THICKNESS: ThemeFacts(
        mark("Expected liquefied thickness"), ("liq_exp_m", "status"), partial(_thickness, field="liq_exp_m")
    ),
    Theme.HOLES: ThemeFacts(mark("Holes, one point each"), ("bh_id", "review"), _holes),
    Theme.DIFFERENCE: ThemeFacts(mark("Difference in class"), ("risk_diff",), _difference),
    Theme.DISTRICTS: ThemeFacts(
        mark("Districts: outlines and names"), (), lambda _: [Entry(tr("Boundary"), "", INK, Symbology.BOUNDARY)]
    ),
}
