"""A result's origin: what it was made from. It is stored in the result's GeoPackage, in the same transaction.

So an older file that is put back brings its older origin with it. Triggers delete the origin when any program edits a
row of the result, and a damaged file has none.
"""

from __future__ import annotations

import json
from collections.abc import Collection
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from ...liq_core.errors import reporting_write_errors
from ..layers.outputs.databases import Database
from ..layers.sql import sql_name, sql_text
from .fingerprints import FileVersion, digest
from .study_file import Values

_TABLE = "liqmap_origin"
_EDITS = ("INSERT", "UPDATE", "DELETE")


class InputFile(NamedTuple):
    source: str
    """Its path as the study stores it, with any table and filter."""
    fingerprint: str | None
    """It is None if the file is missing."""


class Inputs(NamedTuple):
    """Everything that decides a step's result."""

    liqmap_version: str
    algorithm: str
    settings: Values
    """An earlier step's table is given by its name and that step's `result_version`."""
    files: dict[str, InputFile]
    """By parameter name."""

    def digest(self) -> str:
        """It leaves out the paths, so that a study and its inputs can be moved."""
        fingerprints = {name: file.fingerprint for name, file in self.files.items()}
        return digest([self.liqmap_version, self.algorithm, self.settings, fingerprints])


class Origin(NamedTuple):
    inputs: Inputs
    result_version: str
    """What later steps compare, to see whether this result has changed."""
    extent: list[float] | None
    """The extent of the main table."""
    warnings: list[str]


def store_origin(database: Database, tables: Collection[str], origin: Origin) -> None:
    """Call this inside the transaction that writes the tables."""
    database.sql(f"CREATE TABLE IF NOT EXISTS {_TABLE} (origin TEXT)")
    database.sql(f"DELETE FROM {_TABLE}")  # nosec B608: a constant
    for table in tables:
        for edit in _EDITS:
            trigger = sql_name(f"{_TABLE}_{table}_{edit.lower()}")
            action = f"DELETE FROM {_TABLE}"  # nosec B608: a constant
            database.sql(f"CREATE TRIGGER {trigger} AFTER {edit} ON {sql_name(table)} BEGIN {action}; END")
    files = {name: file._asdict() for name, file in origin.inputs.files.items()}
    stored = {
        **origin._asdict(),
        "inputs": {**origin.inputs._asdict(), "files": files},
        "schema": _schema_digest(database, tables),
    }
    database.sql(f"INSERT INTO {_TABLE} VALUES ({sql_text(json.dumps(stored))})")  # nosec B608: quoted


def read_origin(path: Path, tables: Collection[str]) -> Origin | None:
    """The origin of a result. It is None if the file has none, is damaged, or no longer has the tables as written."""
    try:
        with Database(path) as database:
            (text,) = database.sql(f"SELECT origin FROM {_TABLE}")  # nosec B608: a constant
            stored = json.loads(text)
            if stored.pop("schema") != _schema_digest(database, tables):
                return None
        origin = _origin_from_json(stored)
        return origin if _is_sound(path, FileVersion.of_database(path)) else None
    except (OSError, ValueError, TypeError, KeyError, AttributeError):
        return None


def delete_if_damaged(path: Path) -> None:
    """Delete a result that is empty or half written, because tables cannot be replaced in such a file."""
    if not path.exists():
        return
    try:
        # It is opened for update, so that SQLite can finish undoing a commit that was interrupted.
        with Database(path, update=True):
            pass
    except OSError:
        is_readable = False
    else:
        is_readable = True
    if is_readable and _is_sound(path, FileVersion.of_database(path)):
        return
    with reporting_write_errors(path):
        for ending in ("-wal", "-shm", "-journal", ""):
            Path(f"{path}{ending}").unlink(missing_ok=True)


def _origin_from_json(stored: dict[str, Any]) -> Origin:
    inputs = stored.pop("inputs")
    files = {name: InputFile(**file) for name, file in inputs.pop("files").items()}
    return Origin(Inputs(files=files, **inputs), **stored)


def _schema_digest(database: Database, tables: Collection[str]) -> str:
    """A digest that changes if a table is replaced, which drops its triggers, or gains or loses a field."""
    names = ", ".join(map(sql_text, tables))
    is_table_or_trigger = f"tbl_name IN ({names}) AND (type = 'table' OR name LIKE '{_TABLE}%')"
    query = f"SELECT sql FROM sqlite_master WHERE {is_table_or_trigger} ORDER BY name"  # nosec B608: quoted
    return digest(database.sql(query))


@lru_cache(maxsize=256)
def _is_sound(path: Path, _versions: tuple[FileVersion, ...]) -> bool:
    """Whether every page of the file is in order. This reads the whole file, so the answer is kept."""
    try:
        with Database(path) as database:
            return database.sql("PRAGMA quick_check(1)") == ["ok"]
    except OSError:
        return False
