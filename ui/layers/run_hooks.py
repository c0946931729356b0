"""What a study passes to an algorithm besides its parameters."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from .outputs.databases import Database

HOOKS_KEY = "_HOOKS"
"""The key for a `RunHooks` among the parameters of a run. Processing passes on keys that it does not know."""


@dataclass(frozen=True)
class RunHooks:
    before_commit: Callable[[Database], None] | None = None
    """It is called with each output database, inside the transaction that writes its tables. An error undoes that."""
    table_versions: Mapping[str, str] = field(default_factory=dict)
    """For an input, by parameter name, a text that identifies the table's content. See `table_cache.py`."""
