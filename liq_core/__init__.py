"""LiqMap's engine. It computes liquefaction results from Japanese borehole logs and shaking, and needs no QGIS.

The names in `__all__` are public. A release may add to them, but never removes one. Everything else may change.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._public import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        """Load the engine when a public name is first used. Loading takes a second, too long for QGIS's start."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from . import _public

        return getattr(_public, name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


__version__ = "1.1.0"

__all__ = [
    "Assumptions",
    "Axes",
    "Boreholes",
    "Buildings",
    "Bullock",
    "CancelledError",
    "CellInputs",
    "Classing",
    "Estimation",
    "EstimatorKind",
    "Fault",
    "FaultType",
    "Feedback",
    "HoleResults",
    "InputError",
    "Interpolation",
    "Landform",
    "Legend",
    "LiqMapError",
    "LotBasis",
    "Mesh",
    "MeshSize",
    "Method",
    "Motion",
    "Obayashi",
    "Overrides",
    "Polygons",
    "Rupture",
    "Scenario",
    "ShakingUnit",
    "ShortHoles",
    "SoilTable",
    "StrainChart",
    "Structure",
    "TableCrs",
    "Validation",
    "Variable",
    "Variogram",
    "Volume",
    "VolumeSettings",
    "WaterSettings",
    "assess_boreholes",
    "assess_buildings",
    "assess_cells",
    "assess_landform",
    "boreholes_from_table",
    "create_mesh",
    "cross_validate",
    "downscale",
    "groundwater",
    "krige_volume",
    "liquefied_layers",
    "read_boreholes",
    "shake_from_fault",
]
