"""Progress, cancellation and log lines, through plain callbacks."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from .errors import CancelledError

Item = TypeVar("Item")
_log = logging.getLogger("liq_core")


@dataclass(frozen=True)
class Feedback:
    """The callbacks through which a run reports. By default, log lines go to the logger `liq_core`."""

    progress: Callable[[float], object] | None = None
    """It is called with the fraction done, from 0 to 1. It cancels the run by returning False."""
    info: Callable[[str], None] = _log.info
    warn: Callable[[str], None] = _log.warning

    def step(self, fraction: float) -> None:
        """Report the fraction done. Raise CancelledError if the run was cancelled."""
        if self.progress is not None and self.progress(fraction) is False:
            raise CancelledError

    def part(self, start: float, end: float) -> Feedback:
        """Return feedback for one stage, whose progress from 0 to 1 is reported as `start` to `end`."""
        return replace(self, progress=lambda fraction: self.step(start + (end - start) * fraction))

    def quiet(self) -> Feedback:
        """Return feedback that reports only progress, for a stage whose log lines would mislead."""
        return replace(self, info=_log.debug, warn=_log.debug)

    def chunks(self, count: int, size: int) -> Iterator[slice]:
        """Yield slices of up to `size` that cover `count` items, and report progress before each."""
        for start in range(0, count, size):
            self.step(start / count)
            yield slice(start, min(start + size, count))

    def each(self, items: Sequence[Item], every: int = 10_000) -> Iterator[Item]:
        """Yield the items, and report progress once for `every` items."""
        for chunk in self.chunks(len(items), every):
            yield from items[chunk]


DEFAULT_FEEDBACK = Feedback()
SILENT = DEFAULT_FEEDBACK.quiet()
