"""LiqMap's engine: Japanese borehole logs and an earthquake in, liquefaction results out. It needs no QGIS.

The names in `__all__` are public, and only grow. Everything else may change.
"""

from .boreholes.checks import Boreholes
from .boreholes.importer import read_boreholes
from .boreholes.named_fields import boreholes_from_table
from .boreholes.soil_table import SoilTable
from .classes import Legend
from .errors import CancelledError, InputError, LiqMapError
from .evidence.land import CellInputs
from .evidence.overrides import Overrides
from .evidence.settings import Estimation, EstimatorKind, ShortHoles
from .feedback import Feedback
from .geometry.mesh import Mesh, MeshSize, create_mesh
from .geometry.polygons import Polygons
from .geostatistics.variogram import Variogram
from .maps.cells import assess_cells
from .maps.classing import Classing
from .maps.holes import HoleResults, assess_boreholes
from .methods.base import Motion
from .methods.crust import LotBasis
from .methods.scenario import Method, Scenario
from .methods.settlement import StrainChart
from .shaking.units import ShakingUnit

__version__ = "1.0.0"

__all__ = [
    "Boreholes",
    "CancelledError",
    "CellInputs",
    "Classing",
    "Estimation",
    "EstimatorKind",
    "Feedback",
    "HoleResults",
    "InputError",
    "Legend",
    "LiqMapError",
    "LotBasis",
    "Mesh",
    "MeshSize",
    "Method",
    "Motion",
    "Overrides",
    "Polygons",
    "Scenario",
    "ShakingUnit",
    "ShortHoles",
    "SoilTable",
    "StrainChart",
    "Variogram",
    "assess_boreholes",
    "assess_cells",
    "boreholes_from_table",
    "create_mesh",
    "read_boreholes",
]
