"""The name of Japan's current geodetic datum, EPSG:6668.

PROJ 9.9 renamed it from JGD2011 to JGD2024, and kept its codes. Messages use the name that the host application
shows, so that users can find it in their list of CRSs.
"""

from __future__ import annotations

import re

_current_name = "JGD2011"


def datum_name() -> str:
    return _current_name


def set_datum_name(crs_description: str) -> None:
    """Take the name from the host's description of EPSG:6668. A description that names no JGD changes nothing."""
    global _current_name
    match = re.search(r"JGD\d{4}", crs_description)
    if match:
        _current_name = match[0]
