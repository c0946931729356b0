"""The sizes of mesh. Like `choices`, this module is read at every start of QGIS, and imports no numerical library."""

from __future__ import annotations

from enum import IntEnum


class MeshSize(IntEnum):
    """The approximate length of a cell's side."""

    KM1 = 0
    M500 = 1
    M250 = 2
    M125 = 3
    M100 = 4
    M50 = 5

    @property
    def divisions(self) -> int:
        """The number of cells along one side of a 1 km square."""
        return (1, 2, 4, 8, 10, 20)[self]

    @property
    def digits(self) -> int:
        """The number of digits in a mesh code."""
        return (8, 9, 10, 11, 10, 12)[self]

    @property
    def title(self) -> str:
        """The size as text, such as "250 m"."""
        return "1 km" if self is MeshSize.KM1 else f"{1000 // self.divisions} m"
