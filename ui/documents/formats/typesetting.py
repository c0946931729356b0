"""Formulas, which the engine keeps as plain text, as an engineer writes them."""

from __future__ import annotations

import re
from collections.abc import Iterator

from .markup import Html, join, tag

_LOWERED = "σ_v σ_vb γ_t γ_cy N_1 N_a N_f R_L F_L P_L D_50 D_10 c_w c_FC c_1 c_2 T_G V_s I_p H_1 H_2 log_10"
SUBSCRIPTS = {own.replace("_", ""): own.split("_") for own in _LOWERED.split()}
_SYMBOL = "|".join(sorted(SUBSCRIPTS, key=len, reverse=True))
_POWER = r"\^(?P<power>−?[\d.]+|\([^()]*\))"
_PIECE = re.compile(rf"{_POWER}|(?<![A-Za-z])(?P<symbol>{_SYMBOL})(?![A-Za-z\d])")
_RAISED = str.maketrans("0123456789−./", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻·ᐟ")


def typeset(formula: str) -> Html:
    """With subscripts and powers."""
    return join(_pieces(formula.replace("'", "′")))


def _pieces(formula: str) -> Iterator[object]:
    end = 0
    for found in _PIECE.finditer(formula):
        yield formula[end : found.start()]
        end = found.end()
        if found["power"]:
            yield tag("sup", found["power"].strip("()"))
        else:
            symbol, low = SUBSCRIPTS[found["symbol"]]
            yield join([symbol, tag("sub", low)])
    yield formula[end:]


def split_into_cases(formula: str) -> list[str]:
    """A line for each formula in it, and for each range of one."""
    lines, name = [], ""
    for part in re.split("[;,]  ", formula):
        if (named := re.match(r"([^=(]+) = ", part)) is not None:
            name = named[1]
        lines.append(
            re.sub(
                r" (\([^()]*[<≤≥>][^()]*\)|\[.*\d{4}\])", r"　　\1", part if named or not name else f"{name} = {part}"
            )
        )
    return lines


def in_plain_text(formula: str) -> str:
    """For a spreadsheet's cell."""
    return re.sub(_POWER, lambda found: found["power"].strip("()").translate(_RAISED), formula)
