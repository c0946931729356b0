"""Writes the engine's plain-text formulas with subscripts and powers."""

from __future__ import annotations

import re

from .markup import Html, join, tag

_SYMBOLS = "σ_v σ_vb γ_t γ_cy N_1 N_a N_f R_L F_L P_L D_50 D_10 c_w c_FC c_1 c_2 T_G V_s I_p H_1 H_2 log_10"
SUBSCRIPTED_SYMBOLS = {symbol.replace("_", ""): symbol.split("_") for symbol in _SYMBOLS.split()}
"""The letter and the subscript of each symbol: "D50" gives ["D", "50"]."""

# Longer symbols are tried first, so that σvb is not read as σv.
_ANY_SYMBOL = "|".join(sorted(SUBSCRIPTED_SYMBOLS, key=len, reverse=True))
_POWER = re.compile(r"\^(?P<exponent>−?[\d.]+|\([^()]*\))")
_POWER_OR_SYMBOL = re.compile(rf"{_POWER.pattern}|(?<![A-Za-z])(?P<symbol>{_ANY_SYMBOL})(?![A-Za-z\d])")
_SUPERSCRIPT_CHARACTERS = str.maketrans("0123456789−./", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻·ᐟ")

_CASE_SEPARATOR = re.compile("[;,]  ")
_LEFT_SIDE = re.compile(r"([^=(]+) = ")
# This matches a condition such as " (Na < 14)", or a reference that ends in a year.
_CONDITION_OR_REFERENCE = re.compile(r" (\([^()]*[<≤≥>][^()]*\)|\[.*\d{4}\])")


def typeset(formula: str) -> Html:
    """The formula as HTML, with <sub> and <sup>."""
    formula = formula.replace("'", "′")
    pieces = []
    position = 0
    for match in _POWER_OR_SYMBOL.finditer(formula):
        pieces.append(formula[position : match.start()])
        if match["exponent"]:
            pieces.append(tag("sup", match["exponent"].strip("()")))
        else:
            letter, subscript = SUBSCRIPTED_SYMBOLS[match["symbol"]]
            pieces += [letter, tag("sub", subscript)]
        position = match.end()
    pieces.append(formula[position:])
    return join(pieces)


def split_into_cases(formula: str) -> list[str]:
    """Split a line of formulas into one line for each formula, and for each case of a formula.

    A case with no left side repeats the one before it. Conditions and references are set apart by wide spaces.
    """
    lines = []
    left_side = ""
    for case in _CASE_SEPARATOR.split(formula):
        match = _LEFT_SIDE.match(case)
        if match is not None:
            left_side = match[1]
        elif left_side:
            case = f"{left_side} = {case}"
        lines.append(_CONDITION_OR_REFERENCE.sub(r"　　\1", case))
    return lines


def with_unicode_powers(formula: str) -> str:
    """The formula with its powers in superscript characters, for a worksheet, which takes no HTML."""
    return _POWER.sub(lambda match: match["exponent"].strip("()").translate(_SUPERSCRIPT_CHARACTERS), formula)
