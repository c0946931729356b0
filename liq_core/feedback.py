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
    """`progress` gets the fraction done, 0 to 1, and cancels the run by returning False."""

    progress: Callable[[float], object] | None = None
    info: Callable[[str], None] = _log.info
    warn: Callable[[str], None] = _log.warning

    def step(self, fraction: float) -> None:
        if self.progress is not None and self.progress(fraction) is False:
            raise CancelledError

    def part(self, start: float, end: float) -> Feedback:
        """Feedback for a stage that fills this span of the whole."""
        return replace(self, progress=lambda fraction: self.step(start + (end - start) * fraction))

    def quiet(self) -> Feedback:
        """For a stage whose log lines would mislead."""
        return replace(self, info=_log.debug, warn=_log.debug)

    def chunks(self, count: int, size: int) -> Iterator[slice]:
        """Slices over `count` items, reporting progress before each."""
        for start in range(0, count, size):
            self.step(start / count)
            yield slice(start, min(start + size, count))

    def each(self, items: Sequence[Item], every: int = 10_000) -> Iterator[Item]:
        """The items, reporting progress now and then."""
        for chunk in self.chunks(len(items), every):
            yield from items[chunk]


DEFAULT_FEEDBACK = Feedback()
SILENT = DEFAULT_FEEDBACK.quiet()
