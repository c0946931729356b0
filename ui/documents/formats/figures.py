"""matplotlib figures with Japanese text, made without pyplot so that they are safe in a worker thread."""

from __future__ import annotations

import base64
import io
from functools import cache
from pathlib import Path
from typing import Any

from ....liq_core.errors import OutputError
from ....liq_core.text import short_list, tr
from ...styles.fonts import JAPANESE_FONTS
from .markup import Html

_FORMATS = ("png", "svg", "pdf")


def new_figure(width_in: float, height_in: float) -> Any:
    from matplotlib.figure import Figure  # slow to import, and only figures need it

    return Figure(figsize=(width_in, height_in), constrained_layout=True)


def literal(text: str) -> str:
    """A user's text, safe from being read as mathematics."""
    return text.replace("$", r"\$")


def save_figure(figure: Any, path: Path) -> None:
    if path.suffix.lower()[1:] not in _FORMATS:
        raise OutputError(
            tr("The name of “{label}” must end in one of: {suffixes}", label=path.name, suffixes=short_list(_FORMATS))
        )
    if path.suffix.lower() == ".pdf":
        from .figure_pdf import write_figure_pdf  # This loads matplotlib.

        write_figure_pdf(_with_fonts(figure), path)
    else:
        _with_fonts(figure).savefig(path, dpi=150)


def embedded(figure: Any) -> Html:
    return Html(f'<p><img alt="" src="data:image/png;base64,{base64.b64encode(as_png(figure, 110)).decode()}"></p>')


def as_png(figure: Any, dots_per_inch: int = 200) -> bytes:
    stream = io.BytesIO()
    _with_fonts(figure).savefig(stream, format="png", dpi=dots_per_inch)
    return stream.getvalue()


@cache
def _families() -> list[str]:
    from matplotlib.font_manager import fontManager

    installed = {font.name for font in fontManager.ttflist}
    return [*[name for name in JAPANESE_FONTS if name in installed][:1], "DejaVu Sans"]


def _with_fonts(figure: Any) -> Any:
    # Set on each text, because rcParams belong to the whole of QGIS.
    from matplotlib.text import Text

    for text in figure.findobj(Text):
        text.set_fontfamily(_families())
    return figure
