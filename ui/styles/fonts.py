"""Find a font that has Japanese characters, on any system."""

from __future__ import annotations

import unicodedata

from qgis.PyQt.QtGui import QFont, QFontInfo

JAPANESE_FONTS: dict[str, tuple[str, ...]] = {
    "Yu Gothic": ("Yu Gothic", "游ゴシック"),
    "Meiryo": ("Meiryo", "メイリオ"),
    "Hiragino Sans": ("Hiragino Sans", "ヒラギノ角ゴシック"),
    "Noto Sans CJK JP": ("Noto Sans CJK JP",),
    "Noto Sans JP": ("Noto Sans JP",),
    "IPAexGothic": ("IPAexGothic", "IPAexゴシック"),
    "MS Gothic": ("MS Gothic", "MS ゴシック"),
}
"""Font families in order of preference, each with all the names that Qt may report for it."""


def japanese_font() -> str:
    """The first of `JAPANESE_FONTS` that is installed, or else Qt's default family."""
    for family, family_names in JAPANESE_FONTS.items():
        # Qt substitutes another font for a missing one. On Japanese Windows it reports a family's Japanese name.
        matched_family: str = QFontInfo(QFont(family)).family()
        if unicodedata.normalize("NFKC", matched_family) in family_names:
            return matched_family
    return QFont().family()
