"""The file results/made.json, which stores what each step was last made from."""

from __future__ import annotations

from contextlib import suppress
from typing import Any, NamedTuple, Optional

from ...liq_core.errors import LiqMapError
from ...liq_core.files.json_files import read_document, write_document
from .study_file import FORMAT, Study, Values

InputDigests = dict[str, Optional[str]]
"""The digests of a step's inputs. There are three kinds of key:

- "" has one digest for the settings and the earlier steps' tables.
- A parameter's name, such as "MESH", has the fingerprint of its file, or None if the file is missing.
- That name followed by "|" has the text of the layer's filter, if it has one.
"""

_DELIVERY_KEY = "/delivery"
"""The last delivery is stored among the steps, under a key that no step can have."""


class StepRun(NamedTuple):
    """The last run of a step. The names of the fields are keys in the file."""

    inputs: InputDigests
    """What it was made from. It is empty if the step never ran, or was started and did not finish."""
    content: str | None
    """What later steps compare to see whether this one changed: a digest of `inputs`, or of the rows of a mesh."""
    extent: Any
    """The extent of its main table."""
    warnings: list[str]


class DeliveryRun(NamedTuple):
    digest: str | None
    """A digest of the results and settings that the delivery shows."""
    folder_name: str


class RunHistory:
    """The last run of each step, and the last delivery."""

    def __init__(self, study: Study) -> None:
        self._path = study.results_folder / "made.json"
        self._entries: dict[str, Values] = {}
        # A missing or damaged file is no error: it only makes every step out of date.
        with suppress(LiqMapError, KeyError, AttributeError):
            entries = read_document(self._path, FORMAT)["steps"]
            self._entries = {key: entry for key, entry in entries.items() if isinstance(entry, dict)}

    def last_run(self, step_key: str) -> StepRun:
        entry = self._entries.get(step_key, {})
        return StepRun(entry.get("inputs", {}), entry.get("content"), entry.get("extent"), entry.get("warnings", []))

    def last_delivery(self) -> DeliveryRun | None:
        entry = self._entries.get(_DELIVERY_KEY)
        return None if entry is None else DeliveryRun(entry.get("of"), str(entry.get("folder")))

    def store_run(self, step_key: str, run: StepRun) -> None:
        self._entries[step_key] = run._asdict()
        self._save()

    def store_delivery(self, delivery: DeliveryRun) -> None:
        self._entries[_DELIVERY_KEY] = {"of": delivery.digest, "folder": delivery.folder_name}
        self._save()

    def erase_inputs(self, step_key: str) -> None:
        """Make a step out of date, whatever its inputs are."""
        if step_key in self._entries:
            self._entries[step_key].pop("inputs", None)
            self._save()

    def clear(self) -> None:
        """Forget every run. The file changes only when the next run is stored."""
        self._entries = {}

    def _save(self) -> None:
        write_document(self._path, {"format": FORMAT, "steps": self._entries})
