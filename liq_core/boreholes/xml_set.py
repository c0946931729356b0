"""Logs taken together: lab lists joined to their holes, and copies of one log dropped."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from pathlib import PurePosixPath

from ..files.values import comparable_text
from ..geometry.geodesy import metres_per_degree
from ..text import short_list, tr
from .borehole_log import Log
from .lab_samples import LabEntry, serial_number
from .problems import Action, Problems

SAME_PLACE_M = 50.0
_WITHIN_A_JOB = re.compile(r"data|test|brg\d+|boring")
_BESIDE_THE_LOGS = frozenset(("test", "pic", "log", "dra", "othrs", "report", "photo", "drawing", "survey"))
_PAPERWORK = re.compile(
    r"index_.*|gdata|boring|grndtest|corepic|othrfls|report(data)?|photo(data)?|drawing(data)?|(ts|sts|ad)\d+|.*データシート.*"
)


def _job(source: str) -> str:
    """DATA and TEST are sister folders of one delivery."""
    folders = PurePosixPath(source.casefold()).parent.parts
    while folders and _WITHIN_A_JOB.fullmatch(folders[-1]):
        folders = folders[:-1]
    return "/".join(folders)


def is_paperwork(source: str, root: str | None = None) -> bool:
    """A delivery's indexes, and the sheets of single lab tests that its lab lists sum up."""
    path = PurePosixPath(source.casefold())
    if root is None:
        return path.suffix == ".txt" or bool(_BESIDE_THE_LOGS & {*path.parts[:-1]})
    in_its_folder = bool(_BESIDE_THE_LOGS & {*path.parts[:-1]}) and not re.match("bed|stb", path.name)
    return in_its_folder or bool(_PAPERWORK.fullmatch(path.stem) or _PAPERWORK.fullmatch(root.casefold()))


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
            cause = tr("No borehole log in the same job matches the samples of: {names}", names="{value}")
            problems.add(source, cause, Action.SAMPLES_UNUSED, value=short_list(sorted(set(unmatched))))
    for log in logs:
        for sample in log.samples:
            if sample.bad_fractions:
                cause = tr("The grain fractions of the sample at {depth:g} m do not total 100%.", depth=sample.depth)
                problems.add(log.source, cause, Action.FINES_UNUSED, log.hole_id)


def _owner(entry: LabEntry, numbered: list[Log], job: list[Log]) -> Log | None:
    # The name settles it where files were renamed, or several jobs share a folder.
    named = [log for log in numbered or job if comparable_text(log.name) == comparable_text(entry.place)]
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
            cause = tr("The same log is in {source}.", source="{value}")
            problems.add(log.source, cause, Action.DUPLICATE, original.hole_id, value=original.source)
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
