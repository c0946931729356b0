"""Which layers a study shows, and the role that identifies each of them in a project."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ...liq_core.text import tr
from ..styles.legend import Theme
from .plan import Plan, comparison_key
from .steps import LayerKind, Step
from .study_file import Study

# Roles are stored in users' projects, so they must not change.
PONDS_ROLE = "ponds"
DISTRICTS_ROLE = "districts"


def backdrop_role(stored_source: str | None) -> str:
    """The role of a layer in the "backdrop" section of the study's file."""
    return f"backdrop/{stored_source}"


def result_role(step_key: str, kind: LayerKind) -> str:
    theme_name = "" if kind.theme is None else kind.theme.name
    return f"{step_key}/{kind.output}/{theme_name}"


class LayerSpec(NamedTuple):
    """A layer that the project should have."""

    role: str
    title: str
    source: str
    theme: Theme | None = None
    step_key: str | None = None
    """The step that makes it. It is None for an input."""
    group_key: str = ""
    """A scenario's folder or a comparison's key. It is empty for a layer directly in the study's group."""
    is_visible: bool = True
    era: str | None = None
    """The era of a historic map."""
    symbol: dict[str, str] | None = None
    file_title: str | None = None
    """Its name in the delivery's GIS data. With None, it is not delivered."""
    is_printed: bool = False
    """Whether the delivery also has a printed map of it."""


def list_layers(study: Study, steps: Plan) -> list[LayerSpec]:
    """A study's layers from the top of the layer panel down, without the results that have not been made yet."""
    made_steps = [step for step in steps.values() if step.kind.layers and step.table.path.exists()]
    study_results = [(step, kind) for step in made_steps if not step.group_key for kind in step.kind.layers]

    specs = [_result(step, kind) for step, kind in study_results if kind.is_above_maps]
    specs += _input_layers(study)
    group_keys = [scenario["folder"] for scenario in study.scenarios]
    group_keys += [comparison_key(comparison) for comparison in study.comparisons]
    for group_key in dict.fromkeys(group_keys):
        # A later step's layers lie above those of an earlier one.
        for step in reversed(made_steps):
            if step.group_key == group_key:
                specs += [_result(step, kind) for kind in step.kind.layers]
    specs += _backdrop_layers(study)
    specs += [_result(step, kind) for step, kind in study_results if not kind.is_above_maps]
    return specs


def _input_layers(study: Study) -> Iterable[LayerSpec]:
    yield LayerSpec(PONDS_ROLE, tr("Old ponds"), study.ponds_source, file_title=tr("Old ponds"))
    districts = study.values["districts"].get("DISTRICTS")
    if districts is not None:
        source = study.absolute_source(districts)
        yield LayerSpec(DISTRICTS_ROLE, tr("Districts"), source, Theme.DISTRICTS, file_title=tr("Districts"))


def _backdrop_layers(study: Study) -> Iterable[LayerSpec]:
    for entry in study.values["backdrop"]:
        yield LayerSpec(
            backdrop_role(entry.get("source")),
            entry.get("name", ""),
            study.absolute_source(entry.get("source", "")),
            is_visible=entry.get("visible", True),
            era=entry.get("era"),
            symbol=entry.get("symbol"),
        )


def _result(step: Step, kind: LayerKind) -> LayerSpec:
    title = tr(kind.title)
    if step.group_key:
        # The title names the scenario or comparison, because some lists of layers show no groups.
        title = tr("{name} ({detail})", name=title, detail=step.title)
    return LayerSpec(
        result_role(step.key, kind),
        title,
        step.outputs[kind.output].source,
        kind.theme,
        step.key,
        step.group_key,
        kind.is_visible,
        file_title=None if kind.file_title is None else tr(kind.file_title),
        is_printed=kind.is_printed,
    )
