"""matplotlib figures with Japanese text. They are made without pyplot, so that they are safe in a worker thread.

matplotlib is imported inside the functions, because it is slow to import and only figures need it.
"""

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

_FILE_FORMATS = ("png", "svg", "pdf")
_FILE_DPI = 150
_WEB_PAGE_DPI = 110


def new_figure(width_in: float, height_in: float) -> Any:
    from matplotlib.figure import Figure

    return Figure(figsize=(width_in, height_in), constrained_layout=True)


def escape_mathtext(text: str) -> str:
    """Escape a user's text, so that matplotlib does not read it as mathematics."""
    return text.replace("$", r"\$")


def save_figure(figure: Any, path: Path) -> None:
    """Write a PNG, SVG or PDF file, as the suffix of the path says."""
    file_format = path.suffix.lower()[1:]
    if file_format not in _FILE_FORMATS:
        suffixes = short_list(_FILE_FORMATS)
        raise OutputError(
            tr("The name of “{label}” must end in one of: {suffixes}", label=path.name, suffixes=suffixes)
        )
    _set_japanese_font(figure)
    if file_format == "pdf":
        from .figure_pdf import write_figure_pdf  # This loads matplotlib.

        write_figure_pdf(figure, path)
    else:
        figure.savefig(path, dpi=_FILE_DPI)


def as_html_image(figure: Any) -> Html:
    """A paragraph that holds the picture itself, so that the page needs no other file."""
    encoded = base64.b64encode(as_png(figure, _WEB_PAGE_DPI)).decode()
    return Html(f'<p><img alt="" src="data:image/png;base64,{encoded}"></p>')


def as_png(figure: Any, dots_per_inch: int = 200) -> bytes:
    _set_japanese_font(figure)
    stream = io.BytesIO()
    figure.savefig(stream, format="png", dpi=dots_per_inch)
    return stream.getvalue()


@cache
def _font_families() -> list[str]:
    """The first Japanese font that is installed, and then the font that comes with matplotlib."""
    from matplotlib.font_manager import fontManager

    installed = {font.name for font in fontManager.ttflist}
    japanese = [name for name in JAPANESE_FONTS if name in installed]
    return [*japanese[:1], "DejaVu Sans"]


def _set_japanese_font(figure: Any) -> None:
    from matplotlib.text import Text

    # The font is set on each text, because rcParams belong to the whole of QGIS.
    for text in figure.findobj(Text):
        text.set_fontfamily(_font_families())
