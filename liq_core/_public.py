"""Imports every name in `liq_core.__all__`. The package loads this module when one of them is first used."""

from .boreholes.checks import Boreholes
from .boreholes.importer import read_boreholes
from .boreholes.named_fields import boreholes_from_table
from .boreholes.positions import Axes, TableCrs
from .boreholes.soil_table import SoilTable
from .choices import Assumptions, EstimatorKind, FaultType, Method, Motion, ShakingUnit, ShortHoles
from .classes import Legend
from .errors import CancelledError, InputError, LiqMapError
from .evidence.groundwater import WaterSettings, groundwater
from .evidence.land import CellInputs
from .evidence.landform import Landform
from .evidence.overrides import Overrides
from .evidence.settings import Estimation
from .feedback import Feedback
from .geometry.mesh import Mesh, create_mesh
from .geometry.mesh_size import MeshSize
from .geometry.polygons import Polygons
from .geostatistics.surfaces import Interpolation
from .geostatistics.variogram import Variogram
from .houses.assessment import assess_buildings
from .houses.bullock2019 import Structure
from .houses.models import Buildings, Bullock, Obayashi
from .maps.by_landform import assess_landform
from .maps.cells import assess_cells
from .maps.classification import Classing
from .maps.downscaling import downscale
from .maps.holes import HoleResults, assess_boreholes
from .maps.validation import Validation, cross_validate
from .methods.crust import LotBasis
from .methods.scenario import Scenario
from .methods.settlement import StrainChart
from .shaking.cav import Rupture
from .shaking.fault import Fault, shake_from_fault
from .volume.layers import liquefied_layers
from .volume.model import Volume, krige_volume
from .volume.settings import Variable, VolumeSettings
