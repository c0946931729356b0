"""What the desktop adds to the algorithms. Without a desktop, as in qgis_process, each of these stays None."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any


@dataclass
class DesktopHooks:
    import_dialog: Callable[[Any, Any], Any] | None = None
    """Makes the import's dialog, from the algorithm and a parent window."""
    show_success: Callable[[str], None] | None = None
    """Shows plain text in the message bar."""


hooks = DesktopHooks()
