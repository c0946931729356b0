"""Logs taken together: lab lists joined to their holes, and copies of one log dropped."""

from __future__ import annotations

import math
from collections import defaultdict
from pathlib import PurePosixPath

from ..files.values import compact
from ..geometry.geodesy import metres_per_degree
from ..text import listed, tr
from .lab_samples import LabEntry, serial_number
from .log import Log
from .problems import Problems

SAME_PLACE_M = 50.0


def _job(source: str) -> str:
    """DATA and TEST are sister folders of one delivery."""
    folder = PurePosixPath(source.casefold()).parent
    return str(folder.parent if folder.name in ("data", "test") else folder)


def attach_samples(logs: list[Log], lab_lists: dict[str, list[LabEntry]], problems: Problems) -> None:
    by_job, by_serial = defaultdict(list), defaultdict(list)
    for log in logs:
        job = _job(log.source)
        by_job[job].append(log)
        by_serial[job, serial_number(log.source.rpartition("/")[2], "BED")].append(log)
    for source, entries in lab_lists.items():
        job, unmatched = _job(source), []
        for entry in entries:
            owner = _owner(entry, [] if entry.serial is None else by_serial[job, entry.serial], by_job[job])
            if owner is None:
                unmatched.append(entry.place or "?")
            else:
                owner.samples.append(entry.sample)
        if unmatched or not entries:
            cause = tr(
                "No borehole log in the same job matches the samples of: {names}", names=listed(sorted(set(unmatched)))
            )
            problems.add(source, cause, tr("Samples not used"))
    for log in logs:
        for sample in log.samples:
            if sample.bad_fractions:
                cause = tr("The grain fractions of the sample at {depth:g} m do not total 100%.", depth=sample.depth)
                problems.add(log.source, cause, tr("Its fines content is not used"), log.hole_id)


def _owner(entry: LabEntry, numbered: list[Log], job: list[Log]) -> Log | None:
    # The name settles it where files were renamed, or several jobs share a folder.
    named = [log for log in numbered or job if compact(log.name) == compact(entry.place)]
    matches = numbered if len(numbered) == 1 else named
    return matches[0] if len(matches) == 1 else None


def drop_copies(logs: list[Log], problems: Problems) -> list[Log]:
    """One log often comes from two databases. Keep the fuller copy, and give every survivor its own id."""
    kept: dict[str, Log] = {}
    alike: dict[object, list[Log]] = defaultdict(list)
    for log in sorted(logs, key=lambda log: (-len(log.samples), math.isnan(log.water), log.hole_id, log.source)):
        twins = alike[tuple(stratum.bottom for stratum in log.strata), tuple(log.tests)]
        original = next((twin for twin in twins if _same_hole(twin, log)), None)
        if original is not None:
            cause = tr("The same log is in {source}.", source=original.source)
            problems.add(log.source, cause, tr("Duplicate not imported"), original.hole_id)
            continue
        twins.append(log)
        base, count = log.hole_id, 1
        while log.hole_id in kept:
            count += 1
            log.hole_id = f"{base}#{count}"
        kept[log.hole_id] = log
    return list(kept.values())


def _same_hole(first: Log, second: Log) -> bool:
    east, north = metres_per_degree(first.lat)
    apart = math.hypot((first.lon - second.lon) * east, (first.lat - second.lat) * north)
    # Two very short logs can agree by chance.
    return apart <= SAME_PLACE_M and (len(first.tests) >= 3 or first.name == second.name)
