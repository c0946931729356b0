"""A font that has Japanese, on any system."""

from __future__ import annotations

import unicodedata

from qgis.PyQt.QtGui import QFont, QFontInfo

JAPANESE_FONTS = {
    names[0]: names
    for names in (
        ("Yu Gothic", "游ゴシック"),
        ("Meiryo", "メイリオ"),
        ("Hiragino Sans", "ヒラギノ角ゴシック"),
        ("Noto Sans CJK JP",),
        ("Noto Sans JP",),
        ("IPAexGothic", "IPAexゴシック"),
        ("MS Gothic", "MS ゴシック"),
    )
}
"""In order of preference, each with all its names."""


def japanese_font() -> str:
    """On Japanese Windows, Qt answers with a family's Japanese name."""
    matches = ((QFontInfo(QFont(name)).family(), names) for name, names in JAPANESE_FONTS.items())
    return next((found for found, names in matches if unicodedata.normalize("NFKC", found) in names), QFont().family())
