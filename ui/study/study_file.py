"""The study's file. Its settings are the Processing algorithms' parameters, under the same names."""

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

FORMAT = 2
"""In format 1, the type of motion and the magnitude did not follow from a scenario's fault."""
_FORMAT_1_DEFAULTS = {"MOTION": 0, "MAGNITUDE": 7.5}
FILE_NAME = "study.liqmap"
PONDS_TABLE = "ponds"
_RESULTS_FOLDER = "results"

SECTION_TYPES: dict[str, type] = {
    "id": str,
    "name": str,
    "shown": str,
    "boreholes": dict,
    "mesh": dict,
    "districts": dict,
    "settings": dict,
    "delivery": dict,
    "land": list,
    "scenarios": list,
    "comparisons": list,
    "backdrop": list,
}
"""The sections of the file. Each of the lists holds dictionaries."""
BACKDROP_TYPES: dict[str, type] = {
    "name": str,
    "source": str,
    "era": str,
    "visible": int,
    "printed": int,
    "symbol": dict,
}
"""The keys of an entry of "backdrop". True and false count as int."""
_TEXT_KEYS = (("mesh", "LAYER"), ("districts", "DISTRICTS"), ("districts", "DISTRICT_FIELD"), ("delivery", "FOLDER"))
"""The settings that are needed just to show a study, by section."""

_UNSAFE_IN_FILE_NAME = re.compile(r'[\x00-\x1f<>:"/\\|?*%#\']')
_RESERVED_ON_WINDOWS = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\..*)?")
_STARTS_A_FORMULA = "=+-@"

Values = dict[str, Any]


def file_name(text: str, taken: Collection[str] = (), max_length: int = 60) -> str:
    """Turn a user's text into a name that a file or folder can have on any system.

    If the name is among those `taken`, "-2", "-3" and so on is added to it.
    """
    base = _UNSAFE_IN_FILE_NAME.sub("_", text).strip(" .")
    base = base[:max_length].strip(" .") or "_"
    if _RESERVED_ON_WINDOWS.fullmatch(base) or base[0] in _STARTS_A_FORMULA:
        base = f"_{base}"
    taken_names = {fold_name(name) for name in taken}
    name, number = base, 1
    while fold_name(name) in taken_names:
        number += 1
        name = f"{base}-{number}"
    return name


def path_of_source(source: str) -> str:
    """The path in a QGIS source such as "a.gpkg|layername=b"."""
    return source.partition("|")[0]


def file_name_of_source(source: object) -> str:
    """The name of a source's file without its folders, whichever system wrote the path."""
    return PureWindowsPath(path_of_source(str(source))).name


class Study:
    """A study's folder, and the content of its file as `values`. Keys that LiqMap does not know are kept.

    A scenario is identified by its "folder": the name of the folder that holds its results.
    """

    def __init__(self, folder: Path, values: Values) -> None:
        self.folder = folder
        empty_sections = {name: section_type() for name, section_type in SECTION_TYPES.items()}
        self.values: Values = {"format": FORMAT, **empty_sections, **values}

    @classmethod
    def create(cls, folder: Path, name: str) -> Study:
        if (folder / FILE_NAME).exists():
            raise InputError(tr("{path} already holds a study. Open it, or choose another folder.", path=folder))
        study = cls(Path(os.path.realpath(folder)), {"id": os.urandom(6).hex(), "name": name})
        study.save()
        return study

    @classmethod
    def open(cls, path: Path) -> Study:
        """Read and check a study. `path` is its file or its folder."""
        path = Path(os.path.realpath(path / FILE_NAME if path.is_dir() else path))
        if not path.is_file():
            raise InputError(tr("{path} does not exist. Choose the file or folder again.", path=path))
        study = cls(path.parent, read_document(path, FORMAT))
        if path.name != FILE_NAME:
            raise InputError(
                tr("A study's file is called {name}. Choose that, or give it back its name.", name=FILE_NAME)
            )
        section = study._first_invalid_section()
        if section is not None:
            raise InputError(
                tr(
                    "In {path}, “{part}” is not as LiqMap writes it. Correct it, or restore the file from a backup.",
                    path=study.path,
                    part=section,
                )
            )
        study._upgrade()
        return study

    @classmethod
    def of_result(cls, path: Path) -> Study | None:
        """Open the study that a file is a result of. Return None for any other file."""
        for folder in path.parents:
            if folder.name == _RESULTS_FOLDER and (folder.parent / FILE_NAME).is_file():
                return cls.open(folder.parent)
        return None

    def save(self) -> None:
        # Release 1.1 stored an absolute path for logs beside the study.
        boreholes = dict(self.values["boreholes"])
        for name in ("FOLDER", "FILE"):
            if isinstance(boreholes.get(name), str):
                boreholes[name] = self.stored_source(boreholes[name])
        write_document(self.path, {**self.values, "boreholes": boreholes})

    @property
    def path(self) -> Path:
        return self.folder / FILE_NAME

    @property
    def name(self) -> str:
        return str(self.values["name"] or self.folder.name)

    @property
    def results_folder(self) -> Path:
        return self.folder / _RESULTS_FOLDER

    @property
    def data_folder(self) -> Path:
        return self.folder / "data"

    @property
    def ponds_path(self) -> Path:
        return self.data_folder / "ponds.gpkg"

    @property
    def ponds_source(self) -> str:
        return f"{self.ponds_path}|layername={PONDS_TABLE}"

    @property
    def corrections_path(self) -> Path:
        return self.data_folder / "corrections.json"

    @property
    def scenarios(self) -> list[Values]:
        return list(self.values["scenarios"])

    @property
    def comparisons(self) -> list[Values]:
        """Each names a "first" scenario by its folder, and either a "second" one or an outside result."""
        return list(self.values["comparisons"])

    @property
    def shown_scenario(self) -> Values | None:
        """The scenario that was shown last, or else the first. It is None if the study has no scenario."""
        if not self.scenarios:
            return None
        return self.scenario(self.values["shown"]) or self.scenarios[0]

    @property
    def shown_folder(self) -> str | None:
        scenario = self.shown_scenario
        return None if scenario is None else scenario["folder"]

    def scenario(self, folder: str | None) -> Values | None:
        for scenario in self.scenarios:
            if scenario["folder"] == folder:
                return scenario
        return None

    def put_scenario(self, scenario: Values) -> Values:
        """Add a scenario, or replace the one that has its folder. Make it the shown one, and return it as stored.

        A scenario keeps its folder when it is renamed.
        """
        others = [other for other in self.scenarios if other["folder"] != scenario.get("folder")]
        if not scenario["name"].strip() or any(other["name"] == scenario["name"] for other in others):
            raise InputError(tr("Give the scenario a name that no other in the study has."))
        if "folder" in scenario:
            self.values["scenarios"] = [
                scenario if existing["folder"] == scenario["folder"] else existing for existing in self.scenarios
            ]
        else:
            # The folder of a removed scenario is not used again, because an open layer may still show its results.
            taken = [other["folder"] for other in others] + [path.name for path in self.results_folder.glob("*")]
            scenario = {**copy.deepcopy(scenario), "folder": file_name(scenario["name"], taken)}
            self.values["scenarios"].append(scenario)
        self.values["shown"] = scenario["folder"]
        return scenario

    def remove_scenario(self, folder: str) -> None:
        """Remove a scenario, and the comparisons that use it."""
        self.values["scenarios"] = [scenario for scenario in self.scenarios if scenario["folder"] != folder]
        self.values["comparisons"] = [
            comparison
            for comparison in self.comparisons
            if folder not in (comparison["first"], comparison.get("second"))
        ]

    def stored_source(self, source: str) -> str:
        """A source as the file stores it.

        It is relative if it lies in the study or beside it, so that a copied job folder reads its own files.
        """
        path, separator, options = source.partition("|")
        # A path from another system, or into an archive, cannot be resolved here.
        if not Path(path).is_absolute() or path.startswith("/vsi"):
            return source
        real_path = Path(os.path.realpath(path))
        job_folder = self.folder.parent
        # Everything on a drive lies beside a study at its root, and that is no job folder.
        is_at_root = job_folder == job_folder.parent
        if real_path.is_relative_to(self.folder if is_at_root else job_folder):
            return Path(os.path.relpath(real_path, self.folder)).as_posix() + separator + options
        return str(real_path) + separator + options

    def absolute_source(self, stored_source: str) -> str:
        """The reverse of `stored_source`."""
        path, separator, options = stored_source.partition("|")
        if _is_absolute(path):
            return stored_source
        return os.path.normpath(self.folder / path) + separator + options

    def _upgrade(self) -> None:
        """Bring the values to the present format. Each scenario keeps the settings that it was calculated with."""
        if self.values["format"] < 2:
            for scenario in self.scenarios:
                if not scenario.get("fault"):
                    continue
                settings = scenario.setdefault("settings", {})
                for name, default in _FORMAT_1_DEFAULTS.items():
                    if settings.get(name) is None:
                        study_value = self.values["settings"].get(name)
                        settings[name] = default if study_value is None else study_value
        self.values["format"] = FORMAT

    def _first_invalid_section(self) -> str | None:
        """Check a file that may have been edited by hand. A scenario without a folder is given one on the way."""
        for name, section_type in SECTION_TYPES.items():
            if not isinstance(self.values[name], section_type):
                return name
        for name, section_type in SECTION_TYPES.items():
            if section_type is list and not all(isinstance(entry, dict) for entry in self.values[name]):
                return name
        for name, key in _TEXT_KEYS:
            if not isinstance(self.values[name].get(key), (str, type(None))):
                return f"{name} > {key}"
        for entry in self.values["backdrop"]:
            for key, value_type in BACKDROP_TYPES.items():
                if entry.get(key) is not None and not isinstance(entry[key], value_type):
                    return f"backdrop > {key}"
        for scenario in self.scenarios:
            if isinstance(scenario.get("name"), str):
                scenario.setdefault("folder", file_name(scenario["name"]))
        if not all(map(_is_valid_scenario, self.scenarios)):
            return "scenarios"
        folders = [scenario["folder"] for scenario in self.scenarios]
        if len({fold_name(folder) for folder in folders}) < len(folders):
            return "scenarios"
        for comparison in self.comparisons:
            first = comparison.get("first")
            if first not in folders or comparison.get("second", first) not in folders:
                return "comparisons"
        return None


def _is_absolute(path: str) -> bool:
    return PureWindowsPath(path).is_absolute() or PurePosixPath(path).is_absolute()


def _is_valid_scenario(scenario: Values) -> bool:
    folder = scenario.get("folder")
    return (
        isinstance(scenario.get("name"), str)
        and isinstance(folder, str)
        and folder == file_name(folder, max_length=len(folder))
        and all(isinstance(scenario.get(section, {}), dict) for section in ("settings", "table", "fault"))
    )
