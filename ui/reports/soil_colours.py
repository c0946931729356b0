"""How each kind of soil is drawn in a column."""

from ...liq_core.boreholes.soil_names import Kind
from ...liq_core.text import mark

SOIL_LOOKS = {
    Kind.FILL: (mark("Fill"), "#d9d0c1"),
    Kind.TOPSOIL: (mark("Topsoil"), "#b79b7b"),
    Kind.GRAVEL: (mark("Gravel"), "#f0b060"),
    Kind.SAND: (mark("Sand"), "#f7e98e"),
    Kind.SILT: (mark("Silt"), "#b8e0d2"),
    Kind.CLAY: (mark("Clay"), "#8fc1e3"),
    Kind.PEAT: (mark("Peat"), "#9a86ad"),
    Kind.ROCK: (mark("Rock"), "#a0a0a0"),
    Kind.PAVEMENT: (mark("Pavement"), "#7a7a7a"),
    Kind.VOID: (mark("Cavity"), "#ffffff"),
    Kind.UNKNOWN: (mark("Unknown"), "#ffffff"),
}
