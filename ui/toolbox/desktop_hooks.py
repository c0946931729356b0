"""Functions that the desktop gives to the algorithms. Without a desktop, as in qgis_process, they stay None."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any


@dataclass
class DesktopHooks:
    import_dialog: Callable[[Any, Any], Any] | None = None
    """A function that makes the import's dialog, from the algorithm and a parent window."""
    show_success: Callable[[str], None] | None = None
    """A function that shows plain text in the message bar."""


hooks = DesktopHooks()
