"""Check that the Python libraries are installed and new enough, and tell the user how to get them."""

from __future__ import annotations

import re
from collections.abc import Iterable
from importlib import import_module
from importlib.util import find_spec

from ..translation import interface_language

MINIMUM_VERSIONS = {"numpy": "1.20.1", "pandas": "1.1.3", "scipy": "1.5.1", "shapely": "1.7.0"}
"""matplotlib and openpyxl are not here, because they are imported only to draw a figure or open a workbook."""


def missing_libraries_message() -> str | None:
    """A message if a library is not installed. This loads none of them, so it is quick enough for QGIS's start."""
    missing = [name for name in MINIMUM_VERSIONS if not _is_installed(name)]
    return how_to_install(missing) if missing else None


def library_error_message() -> str | None:
    """Load the libraries, and return a message if one is absent, broken or too old."""
    missing_message = missing_libraries_message()
    if missing_message:
        return missing_message
    tr = interface_language()
    for name, minimum_version in MINIMUM_VERSIONS.items():
        try:
            installed_version = str(import_module(name).__version__)
        except Exception as error:
            # A library that was built for another numpy or GEOS can raise any kind of error.
            cause = tr("The Python library {name} is installed, but does not load ({error}).")
            first_line = str(error).strip().partition("\n")[0]
            return cause.format(name=name, error=first_line) + " " + how_to_install([name])
        if _version_numbers(installed_version) < _version_numbers(minimum_version):
            message = tr(
                "LiqMap needs version {needed} or later of the Python library {name}, but this QGIS has {found}. "
                "Install a newer QGIS, which includes it."
            )
            return message.format(name=name, needed=minimum_version, found=installed_version)
    return None


def how_to_install(names: Iterable[str]) -> str:
    """A message that says how to install these libraries on each operating system."""
    tr = interface_language()
    return tr(
        "LiqMap needs the Python library {names}. On Windows, run “python -m pip install {names}” in the OSGeo4W "
        "Shell; on macOS, use the pip inside QGIS.app; on Debian or Ubuntu, install the python3- package. Then "
        "restart QGIS."
    ).format(names=" ".join(names))


def _is_installed(name: str) -> bool:
    try:
        return find_spec(name) is not None
    except ValueError:
        # The module is loaded, but does not say where it came from.
        return True


def _version_numbers(version: str) -> list[int]:
    """The major, minor and patch numbers. A number that is left out counts as 0."""
    numbers = [int(number) for number in re.findall(r"\d+", version)]
    return [*numbers, 0, 0][:3]
