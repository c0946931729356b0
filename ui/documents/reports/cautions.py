"""Cautions that appear both in an algorithm's help and in its report.

This module is imported when QGIS starts, so it must load no numerical library.
"""

from __future__ import annotations

from ....liq_core.text import mark

LEVEL_GROUND_CAUTION = mark(
    "Level ground over a thick liquefied layer can flow too: Yoshida and others saw about 1 m on average and 2 m at "
    "most. The formula gives no amount there, so those cells say only that flow is possible."
)
