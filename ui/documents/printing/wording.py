"""The cautions on a map page, and its explanations for residents."""

from __future__ import annotations

from qgis.core import QgsVectorLayer

from ....liq_core.classes import NO_TARGET, NOTABLE_P_HIGH
from ....liq_core.text import mark, tr
from ...styles.legend import Style, Symbology, Theme
from ...styles.themes import THEMES
from ...styles.vector import is_mesh, theme_of

_MESH_CAUTION = mark(
    "Each cell shows an estimate for its area, made from nearby boreholes under one assumed earthquake. It does not "
    "tell whether any one lot is safe; that takes a survey of the lot. “No data” and “Outside the study area” do not "
    "mean safe."
)
_THEME_CAUTIONS: dict[Theme | None, str] = {
    Theme.TENDENCY: mark(
        "This shows how readily each kind of landform liquefies under strong shaking. It uses no boreholes, and does "
        "not tell whether any one lot is safe. Valley fills on hills can liquefy too."
    ),
    Theme.INTENSITY: mark("This is the median shaking of one assumed earthquake. Many places will shake harder."),
}
_GENERAL_CAUTION = mark(
    "This is a screening estimate under one assumed earthquake. It does not replace a survey of the site. “No data” "
    "does not mean safe."
)
WHAT_LIQUEFACTION_IS = mark(
    "In a strong earthquake, loose wet sand can act like a liquid. Houses sink and tilt, and roads and pipes break."
)
NEXT_STEPS = (
    mark("Find your home, and your routes to school, work and shelter."),
    mark("Before you build or buy, have the lot surveyed, and ask an architect about foundations."),
    mark("Keep water and portable toilets at home, and look into earthquake insurance."),
    mark("If you have questions, ask the city's disaster or building office."),
)
_RISK_EXPLANATIONS = (
    mark("Unlikely to liquefy in this earthquake. A stronger one could."),
    mark("Not likely to liquefy much, though some spots may."),
    mark("Likely to liquefy. Houses and roads may be damaged."),
    mark("Very likely to liquefy. Houses may tilt, and water and sewers may fail."),
)
_NO_TARGET_EXPLANATION = mark("Hills, or ground with no loose wet sand. Filled valleys can still liquefy.")
_SYMBOL_EXPLANATIONS = {
    Symbology.LIKELY_HIGH: mark("A survey here would find the worst class at least one time in {times:g}."),
    Symbology.RAISED: mark("A survey inside this square found worse ground than around it."),
    Symbology.DISTANT: mark("No survey lies near, so the colour is less certain."),
    Symbology.LAND_WORSE: mark("Reclaimed land and old rivers often liquefy, whatever nearby surveys show."),
    Symbology.POND: mark("A pond, marsh or river was filled in here. Such ground liquefies easily."),
    Symbology.IMPROVED: mark("The ground here was strengthened against liquefaction."),
    Symbology.MASKED: mark("Not examined. This does not mean that it is safe."),
    Symbology.NO_DATA: mark("There is too little data to tell. This does not mean that it is safe."),
    Symbology.LOWER_BOUND: mark("The surveys stopped short, so the ground may be worse than shown."),
}


def caution_for(result: QgsVectorLayer) -> str:
    theme = theme_of(result)
    if theme in _THEME_CAUTIONS:
        return tr(_THEME_CAUTIONS[theme])
    return tr(_MESH_CAUTION if is_mesh(result) else _GENERAL_CAUTION)


def legend_explanations(theme: Theme | None) -> dict[str, str]:
    """A plain explanation of each legend entry that has one, by the entry's filter expression."""
    # These two themes use the same symbols with other meanings.
    if theme is None or theme in (Theme.DIFFERENCE, Theme.BUILDING):
        return {}
    explanations = {}
    for entry in THEMES[theme].entries(Style(theme)):
        explanation = _explanation_of(entry.expression, entry.symbology)
        if explanation is not None:
            explanations[entry.expression] = tr(explanation, times=1 / NOTABLE_P_HIGH)
    return explanations


def _explanation_of(expression: str, symbology: Symbology) -> str | None:
    for risk, explanation in enumerate(_RISK_EXPLANATIONS):
        if expression.startswith(f'"risk" = {risk}'):
            return explanation
    if expression.startswith(f"\"status\" = '{NO_TARGET}'"):
        return _NO_TARGET_EXPLANATION
    return _SYMBOL_EXPLANATIONS.get(symbology)
