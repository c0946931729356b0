"""The name of Japan's current geodetic datum, EPSG:6668.

PROJ 9.9 renamed it from JGD2011 to JGD2024, and kept its codes. Messages use the name that the host application
shows, so that users can find it in their list of CRSs.
"""

from __future__ import annotations

import re

_names = ["JGD2011"]


def datum_name() -> str:
    return _names[0]


def set_datum_name(crs_description: str) -> None:
    """Take the name from the host's description of EPSG:6668. One that names no JGD changes nothing."""
    found = re.search(r"JGD\d{4}", crs_description)
    if found:
        _names[0] = found[0]
