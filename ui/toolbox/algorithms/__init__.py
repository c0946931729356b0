"""The Processing algorithms. Each class declares its help and parameters. Its work is in the folder `runs`."""

from .apply_overrides import ApplyOverrides
from .apply_style import ApplyStyle
from .assess_boreholes import AssessBoreholes
from .assess_mesh import AssessMesh
from .borehole_report import BoreholeReport
from .building_settlement import BuildingSettlement
from .compare_maps import CompareMaps
from .correct_boreholes import CorrectBoreholes
from .create_mesh import CreateMesh
from .cross_validate import CrossValidate
from .deliver_study import DeliverStudy
from .downscale import Downscale
from .extract_ponds import ExtractPonds
from .fault_shaking import FaultShaking
from .groundwater import Groundwater
from .import_boreholes import ImportBoreholes
from .join_mesh_table import JoinMeshTable
from .krige_volume import KrigeVolume
from .lateral_flow import LateralFlow
from .prepare_boreholes import PrepareBoreholes
from .print_map import PrintMap
from .run_study import RunStudy
from .section import Section
from .slope_rank import SlopeRank
from .suggest_drilling import SuggestDrilling
from .summarize import Summarize

ALGORITHMS = (
    ImportBoreholes,
    PrepareBoreholes,
    CorrectBoreholes,
    CreateMesh,
    JoinMeshTable,
    FaultShaking,
    Groundwater,
    AssessBoreholes,
    AssessMesh,
    Downscale,
    ExtractPonds,
    ApplyOverrides,
    CrossValidate,
    CompareMaps,
    SuggestDrilling,
    KrigeVolume,
    Section,
    LateralFlow,
    BuildingSettlement,
    SlopeRank,
    ApplyStyle,
    BoreholeReport,
    Summarize,
    PrintMap,
    RunStudy,
    DeliverStudy,
)
