"""Steps that need all the XML files together: joining lab lists to their logs, and dropping duplicate logs.

A job is the set of files from one ground investigation, in the folders of the electronic submission (電子納品) format.
"""

from __future__ import annotations

import math
import re
from collections import defaultdict
from pathlib import PurePosixPath

from ..files.values import comparable_text
from ..geometry.geodesy import metres_per_degree
from ..text import short_list, tr
from .borehole_log import BoreholeLog
from .lab_samples import LabEntry, serial_number
from .problems import Action, Problems

SAME_HOLE_DISTANCE_M = 50.0
_MIN_TESTS_TO_MATCH_LOGS = 3
_JOB_SUBFOLDER = re.compile(r"data|test|brg\d+|boring")
_SUPPORTING_FOLDERS = frozenset(("test", "pic", "log", "dra", "othrs", "report", "photo", "drawing", "survey"))
_SUPPORTING_NAME = re.compile(
    r"index_.*|gdata|boring|grndtest|corepic|othrfls|report(data)?|photo(data)?|drawing(data)?|(ts|sts|ad)\d+|.*データシート.*"
)


def is_supporting_table(source: str) -> bool:
    """Return whether a text or Excel file with no header is an ordinary part of a job, such as a note."""
    path = PurePosixPath(source.casefold())
    return path.suffix == ".txt" or _is_in_supporting_folder(path)


def is_supporting_xml(source: str, root_tag: str = "") -> bool:
    """Return whether an XML file is a job's index, or the data sheet of one lab test, which a lab list sums up."""
    path = PurePosixPath(source.casefold())
    is_named_as_log_or_lab_list = path.name.startswith(("bed", "stb"))
    if _is_in_supporting_folder(path) and not is_named_as_log_or_lab_list:
        return True
    return bool(_SUPPORTING_NAME.fullmatch(path.stem) or _SUPPORTING_NAME.fullmatch(root_tag.casefold()))


def _is_in_supporting_folder(path: PurePosixPath) -> bool:
    return not _SUPPORTING_FOLDERS.isdisjoint(path.parts[:-1])


def _job_folder(source: str) -> str:
    """Return the folder above DATA and TEST, which a job's logs and lab lists share."""
    folders = PurePosixPath(source.casefold()).parent.parts
    while folders and _JOB_SUBFOLDER.fullmatch(folders[-1]):
        folders = folders[:-1]
    return "/".join(folders)


def attach_samples(logs: list[BoreholeLog], lab_lists: dict[str, list[LabEntry]], problems: Problems) -> None:
    """Add each sample to its log in the same job. The keys of `lab_lists` are the names of their files."""
    logs_by_job = defaultdict(list)
    logs_by_serial = defaultdict(list)
    for log in logs:
        job = _job_folder(log.source)
        file_name = log.source.rpartition("/")[2]
        logs_by_job[job].append(log)
        logs_by_serial[job, serial_number(file_name, "BED")].append(log)
    for source, entries in lab_lists.items():
        job = _job_folder(source)
        unmatched_names = set()
        for entry in entries:
            logs_with_serial = [] if entry.serial is None else logs_by_serial[job, entry.serial]
            matching_log = _find_log_of_sample(entry, logs_with_serial, logs_by_job[job])
            if matching_log is None:
                unmatched_names.add(entry.hole_name or "?")
            else:
                matching_log.samples.append(entry.sample)
        if unmatched_names or not entries:
            cause = tr("No borehole log in the same job matches the samples of: {names}", names="{value}")
            problems.add(source, cause, Action.SAMPLES_UNUSED, value=short_list(sorted(unmatched_names)))
    _list_bad_fractions(logs, problems)


def _find_log_of_sample(
    entry: LabEntry, logs_with_serial: list[BoreholeLog], logs_in_job: list[BoreholeLog]
) -> BoreholeLog | None:
    if len(logs_with_serial) == 1:
        return logs_with_serial[0]
    # The borehole's name decides where files were renamed, or where several jobs share a folder.
    hole_name = comparable_text(entry.hole_name)
    matches = [log for log in logs_with_serial or logs_in_job if comparable_text(log.name) == hole_name]
    return matches[0] if len(matches) == 1 else None


def _list_bad_fractions(logs: list[BoreholeLog], problems: Problems) -> None:
    for log in logs:
        for sample in log.samples:
            if sample.has_bad_fractions:
                cause = tr("The grain fractions of the sample at {depth:g} m do not total 100%.", depth=sample.depth_m)
                problems.add(log.source, cause, Action.FINES_UNUSED, log.hole_id)


def drop_duplicate_logs(logs: list[BoreholeLog], problems: Problems) -> list[BoreholeLog]:
    """Keep the most complete copy of each log, and make the ids unique. One log often comes from two databases."""
    kept_by_id: dict[str, BoreholeLog] = {}
    kept_by_content: dict[object, list[BoreholeLog]] = defaultdict(list)
    for log in sorted(logs, key=_most_complete_first):
        bottoms_m = tuple(stratum.bottom_m for stratum in log.strata)
        logs_with_same_content = kept_by_content[bottoms_m, tuple(log.tests)]
        original = _find_same_hole(log, logs_with_same_content)
        if original is not None:
            cause = tr("The same log is in {source}.", source="{value}")
            problems.add(log.source, cause, Action.DUPLICATE, original.hole_id, value=original.source)
            continue
        logs_with_same_content.append(log)
        base_id = log.hole_id
        count = 1
        while log.hole_id in kept_by_id:
            count += 1
            log.hole_id = f"{base_id}#{count}"
        kept_by_id[log.hole_id] = log
    return list(kept_by_id.values())


def _most_complete_first(log: BoreholeLog) -> tuple[int, bool, str, str]:
    return -len(log.samples), math.isnan(log.water_depth_m), log.hole_id, log.source


def _find_same_hole(log: BoreholeLog, logs_with_same_content: list[BoreholeLog]) -> BoreholeLog | None:
    for other in logs_with_same_content:
        east_m_per_degree, north_m_per_degree = metres_per_degree(other.lat)
        distance_m = math.hypot((other.lon - log.lon) * east_m_per_degree, (other.lat - log.lat) * north_m_per_degree)
        # Two very short logs can agree by chance, so they also need the same name.
        is_sure_match = len(other.tests) >= _MIN_TESTS_TO_MATCH_LOGS or other.name == log.name
        if distance_m <= SAME_HOLE_DISTANCE_M and is_sure_match:
            return other
    return None
