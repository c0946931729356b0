"""The types that describe the steps of a study. `step_kinds.py` has the table that uses them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

from qgis.core import QgsApplication, QgsProcessingAlgorithm

from ...liq_core.text import mark
from ..styles.legend import Theme
from .study_file import Study, Values


class Stage(Enum):
    """A row of the study panel. Each step belongs to one."""

    BOREHOLES = mark("Boreholes")
    MESH = mark("Area and mesh")
    LAND = mark("Landform and heights")
    PONDS = mark("Old ponds")
    SCENARIOS = mark("Scenarios")
    RESULTS = mark("Results")
    DELIVERY = mark("Deliverables")


class Scope(Enum):
    """How many steps of one kind a study has: one in all, or one for each entry of a list in its file."""

    STUDY = auto()
    LAND_JOIN = auto()
    SCENARIO = auto()
    COMPARISON = auto()


class Table(NamedTuple):
    """A table that a step writes. As a parameter of a later step, it makes that step depend on this one."""

    step_key: str
    path: Path
    name: str
    only_extent: bool = False
    """True if the later step uses only the table's extent, so that other changes leave it up to date."""

    @property
    def source(self) -> str:
        return f"{self.path}|layername={self.name}"


class LayerKind(NamedTuple):
    """A layer that shows one output of a step."""

    title: str
    theme: Theme | None = None
    output: str = "OUTPUT"
    is_visible: bool = True
    is_above_maps: bool = False
    """This is for a layer of the whole study. Otherwise such a layer lies at the bottom of the layer panel."""
    file_title: str | None = None
    """Its name in the delivery's GIS data. With None, it is not delivered."""
    is_printed: bool = False
    """Whether the delivery also has a printed map of it."""


class Planning(NamedTuple):
    """What is known when a step is added to the plan."""

    study: Study
    entry: Values
    """The scenario, comparison or join that the step is for. For a step of the whole study, it is the whole file."""
    settings: Values
    """What the user has set for the step."""
    mesh: Table | str
    """The mesh with all that has been joined to it so far, or the source of the user's mesh."""
    steps: Mapping[str, Step]
    """The earlier steps, by key."""


class StepKind(NamedTuple):
    name: str
    """It is part of the step's key, which names its file and is stored in users' projects. Never change one."""
    scope: Scope
    stage: Stage
    algorithm: str
    inputs: Callable[[Planning], Values | None]
    """Returns the algorithm's inputs by parameter name, or None if the study does not need the step."""
    tables: Mapping[str, str]
    """The name of the table for each output parameter. A table named "mesh" is the mesh of the later steps."""
    section: str | None = None
    """The key that holds the user's settings for it: in the scenario, or else at the top of the study's file."""
    set_by_study: tuple[str, ...] = ()
    """The parameters that `inputs` always gives, and that the user therefore cannot set."""
    layers: tuple[LayerKind, ...] = ()


class Step(NamedTuple):
    """One run of an algorithm."""

    key: str
    kind: StepKind
    group_key: str
    """The folder of its scenario, or the key of its comparison. It is empty for the other steps."""
    title: str
    """The name of its scenario or comparison. It is empty for the other steps."""
    values: Values
    """Its inputs by parameter name: settings as the study stores them, and tables of earlier steps."""
    outputs: dict[str, Table]
    """Its tables by parameter name. They are all in one file."""

    @property
    def table(self) -> Table:
        """The main output."""
        return self.outputs["OUTPUT"]

    @property
    def needs(self) -> list[str]:
        """The keys of the earlier steps whose tables it reads."""
        keys: list[str] = []
        for value in self.values.values():
            members = value if isinstance(value, list) else [value]
            keys += [member.step_key for member in members if isinstance(member, Table)]
        return keys

    @property
    def uses_ponds(self) -> bool:
        return "PONDS" in self.values

    def describe(self) -> str:
        algorithm_title = algorithm_of(self.kind.algorithm).displayName()
        return f"{algorithm_title} - {self.title}" if self.title else algorithm_title


def algorithm_of(name: str) -> QgsProcessingAlgorithm:
    return QgsApplication.processingRegistry().algorithmById(f"liqmap:{name}")
