"""The Japanese catalogue. It needs no numerical library, so that a missing one can be reported in Japanese."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

from qgis.core import QgsSettings
from qgis.PyQt.QtCore import QLocale, QTranslator

from .paths import ROOT

CONTEXT = "LiqMap"


@cache
def _catalogue() -> QTranslator:
    translator = QTranslator()
    translator.load(str(ROOT / "i18n" / "liqmap_ja.qm"))
    return translator


@cache
def japanese(source: str) -> str:
    # The source is passed as bytes, because PyQt accepts only ASCII in a str here.
    return _catalogue().translate(CONTEXT, source.encode()) or source


def english(source: str) -> str:
    return source


LANGUAGES: tuple[Callable[[str], str], ...] = (japanese, english)
"""The choices of the parameter LANGUAGE. Legends and reports are for the client, so Japanese is the default."""
LANGUAGE_NAMES = ("日本語", "English")


def interface_language() -> Callable[[str], str]:
    """The translator for QGIS's own language, in which dialogs and messages are shown."""
    locale = QgsSettings().value("locale/userLocale") or QLocale().name()
    return japanese if str(locale).startswith("ja") else english
