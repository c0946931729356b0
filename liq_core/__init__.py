"""LiqMap's engine: Japanese borehole logs and an earthquake in, liquefaction results out. It needs no QGIS.

The names in `__all__` are public, and only grow. Everything else may change.
"""

from .boreholes.checks import Boreholes
from .boreholes.importer import read_boreholes
from .boreholes.named_fields import boreholes_from_table
from .boreholes.positions import Axes, TableCrs
from .boreholes.soil_table import SoilTable
from .classes import Legend
from .errors import CancelledError, InputError, LiqMapError
from .evidence.groundwater import WaterSettings, groundwater
from .evidence.land import CellInputs
from .evidence.landform import Landform
from .evidence.overrides import Overrides
from .evidence.settings import Estimation, EstimatorKind, ShortHoles
from .feedback import Feedback
from .geometry.mesh import Mesh, MeshSize, create_mesh
from .geometry.polygons import Polygons
from .geostatistics.surfaces import Interpolation
from .geostatistics.variogram import Variogram
from .houses.assessment import assess_buildings
from .houses.bullock2019 import Structure
from .houses.models import Buildings, Bullock, Obayashi
from .maps.by_landform import assess_landform
from .maps.cells import assess_cells
from .maps.classing import Classing
from .maps.downscaling import downscale
from .maps.holes import HoleResults, assess_boreholes
from .maps.validation import Validation, cross_validate
from .methods.base import Motion
from .methods.crust import LotBasis
from .methods.scenario import Assumptions, Method, Scenario
from .methods.settlement import StrainChart
from .shaking.cav import Rupture
from .shaking.fault import Fault, FaultType, shake_from_fault
from .shaking.units import ShakingUnit
from .volume.layers import liquefied_layers
from .volume.model import Volume, krige_volume
from .volume.settings import Variable, VolumeSettings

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
