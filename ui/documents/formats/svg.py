"""The SVG shapes that charts are drawn with. Lengths are in pixels, and y points down."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ...styles.fonts import JAPANESE_FONTS
from .markup import Html, tag

TEXT_SIZE = 10
RED = "#b4146e"
BLUE = "#1a6fc4"
GRID_GREY = "#d5d5d5"


def drawing(shapes: Iterable[Html], size: tuple[int, int], font: str | None) -> Html:
    """A whole SVG picture. With no `font`, the viewer uses the first Japanese font that it has."""
    width, height = size
    return tag(
        "svg",
        *shapes,
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {width} {height}",
        font_size=TEXT_SIZE,
        font_weight=400,
        font_family=font or ",".join((*JAPANESE_FONTS, "sans-serif")),
    )


def text(x: float, y: float, content: object, anchor: str = "middle") -> Html:
    return tag("text", content, x=round(x, 1), y=round(y, 1), text_anchor=anchor)


def rectangle(left: float, top: float, right: float, bottom: float, fill: str = "none", stroke: str = "none") -> Html:
    return tag(
        "rect",
        x=round(left, 1),
        y=round(top, 1),
        width=round(right - left, 1),
        height=round(bottom - top, 1),
        fill=fill,
        stroke=stroke,
        stroke_width=0.6,
    )


def polyline(points: Sequence[tuple[float, float]], colour: str, width: float = 0.6) -> Html:
    return tag(
        "polyline",
        points=" ".join(f"{x:.1f},{y:.1f}" for x, y in points),
        fill="none",
        stroke=colour,
        stroke_width=width,
    )


def dot(x: float, y: float, colour: str, filled: bool = True) -> Html:
    return tag("circle", cx=round(x, 1), cy=round(y, 1), r=2.4, fill=colour if filled else "white", stroke=colour)
