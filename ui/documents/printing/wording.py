"""What a sheet says to its readers."""

from __future__ import annotations

from qgis.core import QgsVectorLayer

from ....liq_core.classes import NO_TARGET, NOTABLE_P_HIGH
from ....liq_core.text import mark, tr
from ...styles.legend import Style, Symbology, Theme
from ...styles.themes import THEMES
from ...styles.vector import is_mesh, theme_of

_CELL_CAUTION = mark(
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
_CAUTION = mark(
    "This is a screening estimate under one assumed earthquake. It does not replace a survey of the site. “No data” "
    "does not mean safe."
)
WHAT_IT_IS = mark(
    "In a strong earthquake, loose wet sand can act like a liquid. Houses sink and tilt, and roads and pipes break."
)
NEXT_STEPS = (
    mark("Find your home, and your routes to school, work and shelter."),
    mark("Before you build or buy, have the lot surveyed, and ask an architect about foundations."),
    mark("Keep water and portable toilets at home, and look into earthquake insurance."),
    mark("If you have questions, ask the city's disaster or building office."),
)
_CLASSES = (
    mark("Unlikely to liquefy in this earthquake. A stronger one could."),
    mark("Not likely to liquefy much, though some spots may."),
    mark("Likely to liquefy. Houses and roads may be damaged."),
    mark("Very likely to liquefy. Houses may tilt, and water and sewers may fail."),
)
_NO_TARGET = mark("Hills, or ground with no loose wet sand. Filled valleys can still liquefy.")
_MARKS = {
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


def caution(result: QgsVectorLayer) -> str:
    return tr(_THEME_CAUTIONS.get(theme_of(result)) or (_CELL_CAUTION if is_mesh(result) else _CAUTION))


def meanings(theme: Theme | None) -> dict[str, str]:
    """Each legend entry in plain words, by its filter."""
    # These two use the same marks for other things.
    if theme is None or theme in (Theme.DIFFERENCE, Theme.BUILDING):
        return {}
    words = {}
    for entry in THEMES[theme].entries(Style(theme)):
        risk = next((own for risk, own in enumerate(_CLASSES) if entry.expression.startswith(f'"risk" = {risk}')), None)
        is_untargeted = entry.expression.startswith(f"\"status\" = '{NO_TARGET}'")
        if own := risk or (_NO_TARGET if is_untargeted else _MARKS.get(entry.symbology)):
            words[entry.expression] = tr(own, times=1 / NOTABLE_P_HIGH)
    return words
