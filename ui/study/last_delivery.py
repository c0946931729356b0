"""The file results/made.json, which says where a study's last delivery is and what it showed."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from ...liq_core.errors import LiqMapError
from ...liq_core.files.json_files import read_document, write_document
from .study_file import Study

_FORMAT = 1
_KEY = "/delivery"
"""Release 1.1 kept every step in this file, and the delivery among them under this key."""


class DeliveryRecord(NamedTuple):
    digest: str | None
    """A digest of the results and settings that the delivery shows."""
    folder: Path
    file_names: list[str]
    """Its files, relative to the folder."""

    @property
    def is_complete(self) -> bool:
        return all((self.folder / name).is_file() for name in self.file_names)


def read_last_delivery(study: Study) -> DeliveryRecord | None:
    entry = _read_entries(study).get(_KEY)
    if not isinstance(entry, dict):
        return None
    parent = study.absolute_source(str(entry.get("parent", study.values["delivery"].get("FOLDER") or "")))
    file_names = entry.get("files")
    file_names = list(map(str, file_names)) if isinstance(file_names, list) else []
    return DeliveryRecord(entry.get("of"), Path(parent, str(entry.get("folder"))), file_names)


def store_last_delivery(study: Study, digest: str, folder: Path) -> None:
    file_names = sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())
    parent = study.stored_source(str(folder.parent))
    _write_entries(study, {_KEY: {"of": digest, "parent": parent, "folder": folder.name, "files": file_names}})


def forget_steps_of_release_1_1(study: Study) -> None:
    """Call this before a result is replaced. Otherwise release 1.1 would take it for the one that it made."""
    entries = _read_entries(study)
    kept_entries = {key: entry for key, entry in entries.items() if key == _KEY}
    if kept_entries != entries:
        _write_entries(study, kept_entries)


def _read_entries(study: Study) -> dict[str, Any]:
    # A missing or damaged file is no error. The study then has no last delivery.
    with suppress(LiqMapError, KeyError, TypeError, ValueError):
        return dict(read_document(study.results_folder / "made.json", _FORMAT)["steps"])
    return {}


def _write_entries(study: Study, entries: dict[str, Any]) -> None:
    write_document(study.results_folder / "made.json", {"format": _FORMAT, "steps": entries})
