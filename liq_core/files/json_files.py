"""Small JSON files with a format number. People can read them, and a crash cannot leave one half written."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..errors import InputError, reporting_write_errors
from ..text import tr
from .decoding import decode
from .sources import unreadable_file_error


def read_document(path: Path, newest_format: int) -> dict[str, Any]:
    """Read a JSON object. Refuse it if its `format` is missing or higher than `newest_format`."""
    try:
        document = json.loads(decode(path.read_bytes()))
    except OSError as error:
        raise InputError(f"{path}: {unreadable_file_error(error)}") from error
    except ValueError as error:
        raise InputError(
            tr(
                "{path} is damaged at line {line}. Correct it, or restore it from a backup.",
                path=path,
                line=getattr(error, "lineno", 1),
            )
        ) from error
    if not isinstance(document, dict) or not isinstance(document.get("format"), int):
        raise InputError(tr("{path} is not a file of LiqMap's. Choose another.", path=path))
    if document["format"] > newest_format:
        raise InputError(tr("{path} was saved by a newer LiqMap. Update the plugin to open it.", path=path))
    return document


def write_document(path: Path, document: Mapping[str, Any]) -> None:
    """Write a temporary file, then rename it to `path`."""
    temporary_path = path.with_name(f".{path.name}.{os.getpid()}")
    with reporting_write_errors(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with temporary_path.open("w", encoding="utf-8") as file:
                file.write(json.dumps(document, ensure_ascii=False, indent=2, allow_nan=False) + "\n")
                file.flush()
                os.fsync(file.fileno())
            os.replace(temporary_path, path)
        finally:
            temporary_path.unlink(missing_ok=True)
