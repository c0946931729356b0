"""Helpers for loops over hundreds of thousands of features."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager

BATCH = 5000
"""The number of features that are read or written at a time."""


@contextmanager
def without_cycle_collection() -> Iterator[None]:
    """Turn off Python's search for reference cycles. Features form none, and it would take a third of the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
