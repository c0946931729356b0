"""Each stage of a study in a word and a line."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from ...liq_core.boreholes.corrections import read_history
from ...liq_core.errors import LiqMapError
from ...liq_core.geometry.mesh_size import MeshSize
from ...liq_core.text import short_list, tr
from ..layers.outputs.databases import Database
from .freshness import Freshness, State
from .plan import Stage


class Overview(NamedTuple):
    state: State
    line: str


def overview(ledger: Freshness) -> dict[Stage, Overview]:
    study, values = ledger.study, ledger.study.values

    def state(*stages: Stage) -> State:
        states = {ledger.state(key) for key, step in ledger.steps.items() if step.stage in stages}
        return State.MISSING if states <= {State.MISSING} else State.DONE if states == {State.DONE} else State.STALE

    def given(stage: Stage, is_given: object) -> State:
        """A stage that needs no step of its own is done once it is entered."""
        has_steps = any(step.stage is stage for step in ledger.steps.values())
        return state(stage) if has_steps else State.DONE if is_given else State.MISSING

    land = [join.get("FILE") or join.get("POLYGONS") or "" for join in values["land"]]
    land += filter(None, (values["settings"].get(name) for name in ("LANDFORM_FIELD", "DEM")))
    ponds, cells = _count(study.ponds_path, "ponds"), _count(study.results / "mesh.gpkg", "mesh")
    size = tr("Your own mesh") if "LAYER" in values["mesh"] else _size_title(values["mesh"].get("SIZE", MeshSize.M250))
    in_maps = [key for key, step in ledger.steps.items() if "PONDS" in step.values and ledger.state(key) is State.STALE]
    ponds_changed = any(ledger.state(ledger.steps[key].needs[0]) is State.DONE for key in in_maps)
    warnings = sum(len(ledger.warnings(key)) for key in ledger.steps)
    return {
        Stage.BOREHOLES: Overview(state(Stage.BOREHOLES), _of_holes(ledger)),
        Stage.MESH: Overview(
            given(Stage.MESH, "LAYER" in values["mesh"]),
            short_list(
                [
                    size,
                    *[tr("{count:,} cells", count=cells)] * (cells > 0 and "mesh" in ledger.steps),
                    *[tr("with districts")] * bool(values["districts"]),
                ]
            ),
        ),
        Stage.LAND: Overview(
            given(Stage.LAND, land),
            short_list(PureWindowsPath(own.partition("|")[0]).name for own in land) or tr("Optional"),
        ),
        Stage.PONDS: Overview(
            State.STALE if ponds_changed else State.DONE if ponds else State.MISSING,
            tr("{count:,} outlines", count=ponds) if ponds else tr("Optional"),
        ),
        Stage.SCENARIOS: Overview(given(Stage.SCENARIOS, study.scenarios), "" if study.scenarios else tr("Add one.")),
        Stage.RESULTS: Overview(state(Stage.RESULTS), tr("{count:,} warnings", count=warnings) if warnings else ""),
        Stage.DELIVERY: Overview(*ledger.delivery()),
    }


def _size_title(size: object) -> str:
    return next((own.title for own in MeshSize if own == size), "")


def _of_holes(ledger: Freshness) -> str:
    study = ledger.study
    holes, problems = (
        _count(study.results / "boreholes.gpkg", "holes"),
        _count(study.results / "imported.gpkg", "problems"),
    )
    if not holes:
        return short_list(
            PureWindowsPath(str(own)).name
            for name, own in study.values["boreholes"].items()
            if name in ("FOLDER", "FILE")
        )
    corrected = 0
    with suppress(LiqMapError):  # the recalculation will say what is wrong with the file
        corrected = sum(
            not own.is_empty for own in {own.bh_id: own for own in read_history(study.corrections_path)}.values()
        )
    return tr(
        "{holes:,} holes, {problems:,} problems, {corrected:,} corrected",
        holes=holes,
        problems=problems,
        corrected=corrected,
    )


def _count(path: Path, table: str) -> int:
    with suppress(OSError):
        if path.exists():
            with Database(path) as database:
                return database.feature_count(table)
    return 0
