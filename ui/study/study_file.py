"""The study's file. Its settings are the Processing algorithms' own parameters, under their own names."""

from __future__ import annotations

import copy
import os
import re
from collections.abc import Collection
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import Any

from ...liq_core.errors import InputError
from ...liq_core.files.json_files import read_document, write_document
from ...liq_core.text import tr
from ..layers.outputs.locations import fold_name

FORMAT = 1
FILE_NAME = "study.liqmap"
_PARTS = {
    **dict.fromkeys(("id", "name", "shown"), str),
    **dict.fromkeys(("boreholes", "mesh", "districts", "settings", "delivery"), dict),
    **dict.fromkeys(("land", "scenarios", "comparisons", "backdrop"), list),
}
_RESERVED_ON_WINDOWS = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\..*)?")

Values = dict[str, Any]


def file_name(text: str, taken: Collection[str] = (), most: int = 60) -> str:
    """A user's name as the name of a file or folder on any system, unlike those `taken`."""
    plain = re.sub(r'[\x00-\x1f<>:"/\\|?*%#\']', "_", text).strip(" .")[:most].strip(" .") or "_"
    plain = f"_{plain}" if _RESERVED_ON_WINDOWS.fullmatch(plain) or plain[0] in "=+-@" else plain
    used = set(map(fold_name, taken))
    return next(
        name for name in (plain, *(f"{plain}-{n}" for n in range(2, len(used) + 2))) if fold_name(name) not in used
    )


class Study:
    """`values` is the file's content. Whatever else it holds is kept."""

    def __init__(self, folder: Path, values: Values) -> None:
        self.folder, self.values = (
            folder,
            {"format": FORMAT, **{name: kind() for name, kind in _PARTS.items()}, **values},
        )

    @classmethod
    def create(cls, folder: Path, name: str) -> Study:
        if (folder / FILE_NAME).exists():
            raise InputError(tr("{path} already holds a study. Open it, or choose another folder.", path=folder))
        study = cls(Path(os.path.realpath(folder)), {"id": os.urandom(6).hex(), "name": name})
        study.save()
        return study

    @classmethod
    def open(cls, path: Path) -> Study:
        """`path` is the file or its folder."""
        path = Path(os.path.realpath(path / FILE_NAME if path.is_dir() else path))
        if not path.is_file():
            raise InputError(tr("{path} does not exist. Choose the file or folder again.", path=path))
        study = cls(path.parent, read_document(path, FORMAT))
        if path.name != FILE_NAME:
            raise InputError(
                tr("A study's file is called {name}. Choose that, or give it back its name.", name=FILE_NAME)
            )
        study._check()
        return study

    @classmethod
    def holding(cls, path: Path) -> Study | None:
        """The study that a file is a result of."""
        folders = (folder for folder in path.parents if folder.name == "results")
        return next((cls.open(folder.parent) for folder in folders if (folder.parent / FILE_NAME).is_file()), None)

    def save(self) -> None:
        write_document(self.path, self.values)

    @property
    def path(self) -> Path:
        return self.folder / FILE_NAME

    @property
    def name(self) -> str:
        return str(self.values["name"] or self.folder.name)

    @property
    def results(self) -> Path:
        return self.folder / "results"

    @property
    def ponds_path(self) -> Path:
        return self.folder / "data" / "ponds.gpkg"

    @property
    def corrections_path(self) -> Path:
        return self.folder / "data" / "corrections.json"

    @property
    def scenarios(self) -> list[Values]:
        return list(self.values["scenarios"])

    @property
    def shown_scenario(self) -> Values | None:
        return self.scenario(self.values["shown"]) or next(iter(self.scenarios), None)

    def scenario(self, folder: str | None) -> Values | None:
        return next((scenario for scenario in self.scenarios if scenario["folder"] == folder), None)

    def put_scenario(self, scenario: Values) -> Values:
        """Add it, or replace the one with its folder. A scenario keeps its folder when it is renamed."""
        others = [own for own in self.scenarios if own["folder"] != scenario.get("folder")]
        if not scenario["name"].strip() or any(own["name"] == scenario["name"] for own in others):
            raise InputError(tr("Give the earthquake a name that no other in the study has."))
        if "folder" in scenario:
            self.values["scenarios"] = [scenario if own not in others else own for own in self.scenarios]
        else:
            # Nor one whose results are still there: an open layer may show them.
            taken = [own["folder"] for own in others] + [path.name for path in self.results.glob("*")]
            scenario = {**copy.deepcopy(scenario), "folder": file_name(scenario["name"], taken)}
            self.values["scenarios"].append(scenario)
        self.values["shown"] = scenario["folder"]
        return scenario

    def remove_scenario(self, folder: str) -> None:
        self.values["scenarios"] = [own for own in self.scenarios if own["folder"] != folder]
        pairs = self.values["comparisons"]
        self.values["comparisons"] = [own for own in pairs if folder not in (own["first"], own.get("second"))]

    def stored_source(self, source: str) -> str:
        """A path as the file keeps it: relative if it lies in the study, so that the folder can be moved."""
        path, bar, table = source.partition("|")
        whole = Path(os.path.realpath(path))
        return (
            (whole.relative_to(self.folder).as_posix() if whole.is_relative_to(self.folder) else str(whole))
            + bar
            + table
        )

    def resolved(self, stored: str) -> str:
        path, bar, table = stored.partition("|")
        is_absolute = PureWindowsPath(path).is_absolute() or PurePosixPath(path).is_absolute()
        return (path if is_absolute else str(self.folder / path)) + bar + table

    def _check(self) -> None:
        wrong = [name for name, kind in _PARTS.items() if not isinstance(self.values[name], kind)]
        lists = () if wrong else ("land", "scenarios", "comparisons", "backdrop")
        wrong += [name for name in lists if not all(isinstance(own, dict) for own in self.values[name])]
        if not wrong:
            for scenario in (own for own in self.scenarios if isinstance(own.get("name"), str)):
                scenario.setdefault("folder", file_name(scenario["name"]))
            folders = [own.get("folder") if "name" in own else None for own in self.scenarios]
            parts = (own.get(name, {}) for own in self.scenarios for name in ("settings", "table", "fault"))
            is_sound = all(isinstance(own, str) and own == file_name(own, most=len(own)) for own in folders)
            if (
                not is_sound
                or len(set(map(fold_name, map(str, folders)))) < len(folders)
                or not all(isinstance(own, dict) for own in parts)
            ):
                wrong.append("scenarios")
            elif any(
                own.get("first") not in folders or own.get("second", own["first"]) not in folders
                for own in self.values["comparisons"]
            ):
                wrong.append("comparisons")
        if wrong:
            raise InputError(
                tr(
                    "In {path}, “{part}” is not as LiqMap writes it. Correct it, or restore the file from a backup.",
                    path=self.path,
                    part=wrong[0],
                )
            )
