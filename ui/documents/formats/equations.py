"""A formula on a PDF page, with fraction bars and roots. It is painted as text, so that it can be searched."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from qgis.PyQt.QtCore import QPointF, QRectF, QSizeF, Qt
from qgis.PyQt.QtGui import QFont, QFontMetricsF, QPainter, QPen, QPolygonF

from .typesetting import SUBSCRIPTS

_TOKEN = re.compile(r"(?<=\^)−[\d.]+|[\d.]+|[σγ]?[A-Za-z]+\d*'?|.")
_CLOSERS = {"(": ")", "{": "}", "[": "]"}
_SMALL, _AXIS = 0.7, 0.36


class Term(NamedTuple):
    kind: str
    """"text", a "row", a "group" in brackets, a "fraction", a "root", a "power" or a "subscript"."""
    text: str = ""
    parts: Sequence[Term] = ()

    @property
    def bare(self) -> Term:
        """Without brackets, which a bar makes needless."""
        return Term("row", "", self.parts) if self.kind == "group" else self


def parse(formula: str) -> Term:
    """A slash joins only its two neighbours, which never changes the value of a product."""
    tokens = _TOKEN.findall(re.sub(" ?/ ?", "/", formula))[::-1]

    def atom() -> Term:
        token = tokens.pop()
        if token == "√":  # nosec B105
            return Term("root", "", [atom().bare])
        if token in _CLOSERS:
            return Term("group", token, row(_CLOSERS[token]))
        symbol, *low = SUBSCRIPTS.get(token.rstrip("'"), [token.rstrip("'")])
        own = Term("text", symbol + "′" * token.endswith("'"))
        return Term("subscript", "", [own, Term("text", low[0])]) if low else own

    def powered() -> Term:
        base = atom()
        return Term("power", tokens.pop(), [base, atom().bare]) if tokens[-1:] == ["^"] else base

    def row(closer: str = "") -> list[Term]:
        terms: list[Term] = []
        while tokens and tokens[-1] != closer:
            if tokens[-1] == "/" and terms:
                terms.append(Term("fraction", tokens.pop(), [terms.pop().bare, powered().bare]))
            else:
                terms.append(powered())
        del tokens[-1:]
        return terms

    return Term("row", "", row())


class _Box(NamedTuple):
    """Measured from the left end of its baseline."""

    width: float
    above: float
    below: float
    texts: Sequence[tuple[QPointF, str, QFont]] = ()
    lines: Sequence[QPolygonF] = ()

    def with_(self, other: _Box, x: float, y: float = 0) -> _Box:
        shift = QPointF(x, y)
        return _Box(
            max(self.width, x + other.width),
            max(self.above, other.above - y),
            max(self.below, other.below + y),
            [*self.texts, *((place + shift, text, font) for place, text, font in other.texts)],
            [*self.lines, *(line.translated(shift) for line in other.lines)],
        )


class Equation:
    """Measured and drawn as a QTextDocument is."""

    def __init__(self, formula: str, font: QFont, indent: float) -> None:
        self._font, self._indent = font, indent
        self._box = self._set(parse(formula), font.pixelSize())

    def size(self) -> QSizeF:
        return QSizeF(self._indent + self._box.width, self._box.above + self._box.below + 0.3 * self._font.pixelSize())

    def drawContents(self, painter: QPainter, _: QRectF) -> None:
        painter.translate(self._indent, self._box.above)
        painter.setPen(QPen(Qt.GlobalColor.black, self._font.pixelSize() / 20))
        for place, text, font in self._box.texts:
            painter.setFont(font)
            painter.drawText(place, text)
        for line in self._box.lines:
            painter.drawPolyline(line)

    def _text(self, text: str, size: float, tall: float = 1) -> _Box:
        font = QFont(self._font)
        font.setPixelSize(round(size * tall))
        font.setStretch(round(100 / tall))
        box = _Box(
            QFontMetricsF(font).horizontalAdvance(text),
            0.85 * size * tall,
            0.2 * size * tall,
            [(QPointF(), text, font)],
        )
        return _Box(0, 0, 0).with_(box, 0, 0.32 * size * (tall - 1))

    def _set(self, term: Term, size: float) -> _Box:
        if term.kind == "text":
            return self._text(term.text, size)
        if term.kind in ("power", "subscript"):
            base, small = self._set(term.parts[0], size), self._set(term.parts[1], _SMALL * size)
            return base.with_(small, base.width, 0.4 * size - base.above if term.kind == "power" else 0.2 * size)
        parts, gap = [self._set(own, size) for own in term.parts], 0.15 * size
        if term.kind == "fraction":
            width, bar = max(own.width for own in parts) + 2 * gap, -_AXIS * size
            box = _Box(width + 2 * gap, 0, 0, lines=[_line((gap, bar), (gap + width, bar))])
            for own, y in zip(parts, (bar - gap - parts[0].below, bar + gap + parts[1].above)):
                box = box.with_(own, gap + (width - own.width) / 2, y)
            return box
        if term.kind == "root":
            (inner,), left = parts, 0.6 * size
            top, hook = -inner.above - gap, inner.below - 0.4 * size
            sign = _line(
                (0, hook + gap), (gap, hook), (left / 2, inner.below), (left - gap / 2, top), (left + inner.width, top)
            )
            return _Box(0, gap - top, 0, lines=[sign]).with_(inner, left)
        if term.kind == "group":
            tall = max([1, *((own.above + own.below) / (1.3 * size) for own in parts)])
            parts = [self._text(term.text, size, tall), *parts, self._text(_CLOSERS[term.text], size, tall)]
        box = _Box(0, 0, 0)
        for own in parts:
            box = box.with_(own, box.width)
        return box


def _line(*points: tuple[float, float]) -> QPolygonF:
    return QPolygonF([QPointF(*point) for point in points])
