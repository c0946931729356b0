"""Which layers a study shows, and the role that identifies each of them in a project."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ...liq_core.text import tr
from ..styles.legend import Theme
from .plan import BOREHOLES_KEY, IMPORT_KEY, SUMMARY_KEY, Plan, comparison_key, key_in_folder
from .study_file import Study

# Roles are stored in users' projects, so they must not change.
PONDS_ROLE = "ponds"
DISTRICTS_ROLE = "districts"


def backdrop_role(stored_source: str | None) -> str:
    """The role of a layer in the "backdrop" section of the study's file."""
    return f"backdrop/{stored_source}"


class ResultKey(NamedTuple):
    """Identifies a layer that shows a step's output in one theme."""

    step_key: str
    output: str
    theme: Theme | None

    @property
    def role(self) -> str:
        theme_name = "" if self.theme is None else self.theme.name
        return f"{self.step_key}/{self.output}/{theme_name}"

    @classmethod
    def risk(cls, folder: str) -> ResultKey:
        return cls(key_in_folder(folder, "risk"), "OUTPUT", Theme.RISK)

    @classmethod
    def settlement(cls, folder: str) -> ResultKey:
        return cls(key_in_folder(folder, "risk"), "OUTPUT", Theme.SETTLEMENT)

    @classmethod
    def hole_risk(cls, folder: str) -> ResultKey:
        return cls(key_in_folder(folder, "holes"), "OUTPUT", Theme.RISK)

    @classmethod
    def difference(cls, key: str) -> ResultKey:
        """The map of the comparison that has this key."""
        return cls(key, "OUTPUT", Theme.DIFFERENCE)


HOLES_LAYER = ResultKey(BOREHOLES_KEY, "HOLES", Theme.HOLES)
LOGS_LAYER = ResultKey(BOREHOLES_KEY, "OUTPUT", Theme.LOGS)
_PROBLEMS_LAYER = ResultKey(IMPORT_KEY, "PROBLEMS", None)
_SUMMARY_LAYER = ResultKey(SUMMARY_KEY, "OUTPUT", None)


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


def list_layers(study: Study, steps: Plan) -> list[LayerSpec]:
    """A study's layers from the top of the layer panel down, without the results that have not been made yet."""
    return [spec for spec in _possible_layers(study, steps) if spec is not None]


def _possible_layers(study: Study, steps: Plan) -> Iterator[LayerSpec | None]:
    yield _result(steps, HOLES_LAYER, tr("Boreholes"))
    yield LayerSpec(PONDS_ROLE, tr("Old ponds"), study.ponds_source)
    districts = study.values["districts"].get("DISTRICTS")
    if districts is not None:
        yield LayerSpec(DISTRICTS_ROLE, tr("Districts"), study.absolute_source(districts), Theme.DISTRICTS)
    for scenario in study.scenarios:
        folder = scenario["folder"]
        yield _result(steps, ResultKey.hole_risk(folder), tr("Risk by hole"), folder, is_visible=False)
        yield _result(steps, ResultKey.risk(folder), tr("Liquefaction risk"), folder)
        yield _result(steps, ResultKey.settlement(folder), tr("Settlement from liquefaction"), folder, is_visible=False)
    for comparison in study.comparisons:
        key = comparison_key(comparison)
        yield _result(steps, ResultKey.difference(key), tr("Difference in class"), key)
    for entry in study.values["backdrop"]:
        yield LayerSpec(
            backdrop_role(entry.get("source")),
            entry.get("name", ""),
            study.absolute_source(entry.get("source", "")),
            is_visible=entry.get("visible", True),
            era=entry.get("era"),
            symbol=entry.get("symbol"),
        )
    yield _result(steps, LOGS_LAYER, tr("Logs, a point for each interval"), is_visible=False)
    yield _result(steps, _PROBLEMS_LAYER, tr("Problems"))
    yield _result(steps, _SUMMARY_LAYER, tr("Summary table"))


def _result(steps: Plan, key: ResultKey, title: str, group_key: str = "", is_visible: bool = True) -> LayerSpec | None:
    """Return None if the result has not been made."""
    step = steps.get(key.step_key)
    if step is None or not step.table.path.exists():
        return None
    if group_key:
        # The title names the scenario or comparison, because some lists of layers show no groups.
        title = tr("{name} ({detail})", name=title, detail=step.title)
    return LayerSpec(key.role, title, step.outputs[key.output].source, key.theme, step.key, group_key, is_visible)
