"""Work on more than one core. numpy lets go of Python's lock for most of its time."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")
_MOST_WORKERS = 3
"""More would only wait for the lock, and each holds a batch in memory."""


def worked_ahead(work: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
    """The results in order, while the next few are computed. `work` must not log, or affect other items' results."""
    workers, waiting = min(os.cpu_count() or 1, _MOST_WORKERS), deque[Future[Result]]()
    with ThreadPoolExecutor(workers) as pool:
        for item in items:
            waiting.append(pool.submit(work, item))
            if len(waiting) > workers:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
