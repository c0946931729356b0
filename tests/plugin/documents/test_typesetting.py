"""Formulas keep their meaning when they are typeset."""

import math
import re

import pytest

from liqmap.liq_core import Method, Scenario
from liqmap.liq_core.methods.formulas import scenario_formulas
from liqmap.ui.documents.formats.equations import TermKind, parse_formula
from liqmap.ui.documents.formats.typesetting import typeset, with_unicode_powers

PYTHON_TEMPLATES = {
    TermKind.FRACTION: "(({})/({}))",
    TermKind.POWER: "(({})**({}))",
    TermKind.ROOT: "sqrt({})",
    TermKind.SUBSCRIPT: "{}{}",
}


def as_python(term):
    """Write the tree of a formula as a Python expression, in the way that a person reads the printed formula."""
    if term.kind is TermKind.TEXT:
        return term.text.translate(str.maketrans("·×−", "**-"))
    parts = [as_python(part) for part in term.parts]
    if term.kind is TermKind.ROW:
        return "".join(parts)
    if term.kind is TermKind.BRACKETS:
        return f"({''.join(parts)})"
    return PYTHON_TEMPLATES[term.kind].format(*parts)


# Each expected value is the same formula with Na = 20.
@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("0.0882·√{(0.85·Na + 2.1)/1.7}", 0.0882 * (19.1 / 1.7) ** 0.5),
        ("0.0882·√(Na/1.7) + 1.6×10^−6·(Na − 14)^4.5", 0.0882 * (20 / 1.7) ** 0.5 + 1.6e-6 * 6**4.5),
        ("0.57·{16·√Na/100 + (16·√Na/80)^14}", 0.57 * (0.16 * 20**0.5 + (0.2 * 20**0.5) ** 14)),
        ("0.01·Na / (Na/98)^0.1", 0.2 / (20 / 98) ** 0.1),
        ("0.65 / {0.1·(Na − 1)}·3", 0.65 / 1.9 * 3),
    ],
)
def test_typesetting_keeps_the_value_of_a_formula(formula, expected):
    expression = as_python(parse_formula(formula))
    assert eval(expression, {"Na": 20, "sqrt": math.sqrt}) == pytest.approx(expected)


@pytest.mark.parametrize("method", Method)
def test_no_formula_is_printed_with_a_caret_or_in_e_notation(method):
    for formula in scenario_formulas(Scenario(method=method, unit=5, motion=1)):
        assert not re.search(r"\^|\de-", typeset(formula) + with_unicode_powers(formula)), formula
