"""A formula on a PDF page, with fraction bars and roots. It is painted as text, so that it can be searched."""

from __future__ import annotations

import re
from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from qgis.PyQt.QtCore import QPointF, QRectF, QSizeF, Qt
from qgis.PyQt.QtGui import QFont, QFontMetricsF, QPainter, QPen, QPolygonF

from .typesetting import SUBSCRIPTED_SYMBOLS

# A token is a negative exponent, a number, a symbol, or any other single character.
_TOKEN = re.compile(r"(?<=\^)−[\d.]+|[\d.]+|[σγ]?[A-Za-z]+\d*'?|.")
_CLOSING_BRACKETS = {"(": ")", "{": "}", "[": "]"}

# These lengths are multiples of the font size.
_SCRIPT_SIZE = 0.7
_FRACTION_BAR_HEIGHT = 0.36
_GAP = 0.15
_ASCENT = 0.85
_DESCENT = 0.2
_BRACKET_HEIGHT = 1.3


class TermKind(Enum):
    TEXT = auto()
    ROW = auto()
    """Its parts stand side by side."""
    BRACKETS = auto()
    """A row in brackets. The term's text is the opening bracket."""
    FRACTION = auto()
    ROOT = auto()
    POWER = auto()
    SUBSCRIPT = auto()


class Term(NamedTuple):
    """A node in the tree of a formula."""

    kind: TermKind
    text: str = ""
    parts: Sequence[Term] = ()

    def without_brackets(self) -> Term:
        """A numerator, a denominator, an exponent and the inside of a root need no brackets."""
        if self.kind is TermKind.BRACKETS:
            return Term(TermKind.ROW, parts=self.parts)
        return self


def parse_formula(formula: str) -> Term:
    """Read a plain-text formula. A slash joins only its two neighbours, which never changes the value of a product."""
    tokens = _TOKEN.findall(re.sub(" ?/ ?", "/", formula))
    return Term(TermKind.ROW, parts=_Parser(tokens).read_row())


class _Parser:
    def __init__(self, tokens: list[str]) -> None:
        self._unread = tokens[::-1]  # The next token is the last.

    def read_row(self, closing_bracket: str = "") -> list[Term]:
        """Read up to and including the closing bracket, or to the end of the formula."""
        terms: list[Term] = []
        while self._unread and not self._skip(closing_bracket):
            if terms and self._skip("/"):
                numerator = terms.pop().without_brackets()
                denominator = self._read_power().without_brackets()
                terms.append(Term(TermKind.FRACTION, parts=[numerator, denominator]))
            else:
                terms.append(self._read_power())
        return terms

    def _read_power(self) -> Term:
        """Read an operand, and its exponent if it has one."""
        base = self._read_operand()
        if self._skip("^"):
            exponent = self._read_operand().without_brackets()
            return Term(TermKind.POWER, parts=[base, exponent])
        return base

    def _read_operand(self) -> Term:
        token = self._unread.pop()
        if token == "√":  # nosec B105
            return Term(TermKind.ROOT, parts=[self._read_operand().without_brackets()])
        if token in _CLOSING_BRACKETS:
            return Term(TermKind.BRACKETS, token, self.read_row(_CLOSING_BRACKETS[token]))
        name = token.rstrip("'")
        prime = "′" if token.endswith("'") else ""
        if name not in SUBSCRIPTED_SYMBOLS:
            return Term(TermKind.TEXT, name + prime)
        letter, subscript = SUBSCRIPTED_SYMBOLS[name]
        return Term(TermKind.SUBSCRIPT, parts=[Term(TermKind.TEXT, letter + prime), Term(TermKind.TEXT, subscript)])

    def _skip(self, token: str) -> bool:
        """Pass over the next token if it is this one, and return whether it was."""
        if self._unread and self._unread[-1] == token:
            self._unread.pop()
            return True
        return False


class _Box(NamedTuple):
    """The texts and lines of a term. Lengths are in pixels from the left end of its baseline, and y points down."""

    width: float = 0
    above: float = 0
    below: float = 0
    texts: Sequence[tuple[QPointF, str, QFont]] = ()
    lines: Sequence[QPolygonF] = ()

    def combined_with(self, other: _Box, x: float, y: float = 0) -> _Box:
        """A box that holds this one, and the other one moved to (x, y)."""
        shift = QPointF(x, y)
        moved_texts = [(position + shift, text, font) for position, text, font in other.texts]
        moved_lines = [line.translated(shift) for line in other.lines]
        return _Box(
            width=max(self.width, x + other.width),
            above=max(self.above, other.above - y),
            below=max(self.below, other.below + y),
            texts=[*self.texts, *moved_texts],
            lines=[*self.lines, *moved_lines],
        )


class Equation:
    """A formula ready to paint. It has QTextDocument's `size` and `drawContents`, so a page treats the two alike."""

    def __init__(self, formula: str, font: QFont, indent_px: float) -> None:
        self._font = font
        self._indent_px = indent_px
        self._box = self._lay_out(parse_formula(formula), font.pixelSize())

    def size(self) -> QSizeF:
        space_below = 0.3 * self._font.pixelSize()
        return QSizeF(self._indent_px + self._box.width, self._box.above + self._box.below + space_below)

    def drawContents(self, painter: QPainter, _: QRectF) -> None:
        painter.translate(self._indent_px, self._box.above)
        painter.setPen(QPen(Qt.GlobalColor.black, self._font.pixelSize() / 20))
        for position, text, font in self._box.texts:
            painter.setFont(font)
            painter.drawText(position, text)
        for line in self._box.lines:
            painter.drawPolyline(line)

    def _lay_out(self, term: Term, font_px: float) -> _Box:
        if term.kind is TermKind.TEXT:
            return self._text_box(term.text, font_px)
        if term.kind in (TermKind.POWER, TermKind.SUBSCRIPT):
            return self._script_box(term, font_px)
        parts = [self._lay_out(part, font_px) for part in term.parts]
        if term.kind is TermKind.FRACTION:
            return _fraction_box(parts[0], parts[1], font_px)
        if term.kind is TermKind.ROOT:
            return _root_box(parts[0], font_px)
        if term.kind is TermKind.BRACKETS:
            return self._brackets_box(term.text, parts, font_px)
        return _row_box(parts)

    def _text_box(self, text: str, font_px: float, stretch: float = 1) -> _Box:
        """`stretch` makes the letters taller but no wider."""
        font = QFont(self._font)
        font.setPixelSize(round(font_px * stretch))
        font.setStretch(round(100 / stretch))
        box = _Box(
            width=QFontMetricsF(font).horizontalAdvance(text),
            above=_ASCENT * font_px * stretch,
            below=_DESCENT * font_px * stretch,
            texts=[(QPointF(), text, font)],
        )
        # Stretched letters are lowered, so that their middle stays level with the rest.
        return _Box().combined_with(box, 0, 0.32 * font_px * (stretch - 1))

    def _script_box(self, term: Term, font_px: float) -> _Box:
        """A base with its exponent or its subscript."""
        base = self._lay_out(term.parts[0], font_px)
        script = self._lay_out(term.parts[1], _SCRIPT_SIZE * font_px)
        script_y = 0.4 * font_px - base.above if term.kind is TermKind.POWER else 0.2 * font_px
        return base.combined_with(script, base.width, script_y)

    def _brackets_box(self, opening_bracket: str, parts: list[_Box], font_px: float) -> _Box:
        """The brackets are stretched to the height of the tallest part."""
        relative_heights = [(part.above + part.below) / (_BRACKET_HEIGHT * font_px) for part in parts]
        stretch = max([1, *relative_heights])
        opening = self._text_box(opening_bracket, font_px, stretch)
        closing = self._text_box(_CLOSING_BRACKETS[opening_bracket], font_px, stretch)
        return _row_box([opening, *parts, closing])


def _row_box(parts: list[_Box]) -> _Box:
    row = _Box()
    for part in parts:
        row = row.combined_with(part, row.width)
    return row


def _fraction_box(numerator: _Box, denominator: _Box, font_px: float) -> _Box:
    gap = _GAP * font_px
    bar_width = max(numerator.width, denominator.width) + 2 * gap
    bar_y = -_FRACTION_BAR_HEIGHT * font_px
    box = _Box(width=bar_width + 2 * gap, lines=[_polyline((gap, bar_y), (gap + bar_width, bar_y))])
    box = box.combined_with(numerator, gap + (bar_width - numerator.width) / 2, bar_y - gap - numerator.below)
    return box.combined_with(denominator, gap + (bar_width - denominator.width) / 2, bar_y + gap + denominator.above)


def _root_box(inside: _Box, font_px: float) -> _Box:
    gap = _GAP * font_px
    sign_width = 0.6 * font_px
    top_y = -inside.above - gap
    hook_y = inside.below - 0.4 * font_px
    sign = _polyline(
        (0, hook_y + gap),
        (gap, hook_y),
        (sign_width / 2, inside.below),
        (sign_width - gap / 2, top_y),
        (sign_width + inside.width, top_y),
    )
    return _Box(above=gap - top_y, lines=[sign]).combined_with(inside, sign_width)


def _polyline(*points: tuple[float, float]) -> QPolygonF:
    return QPolygonF([QPointF(x, y) for x, y in points])
