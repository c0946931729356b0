"""Finding the mistakes in a study's file, which may have been edited by hand.

A misspelt key would be ignored, and Processing reads a wrong value as the default. Either gives a map that looks
finished but is not the one that was asked for. So a study with a mistake opens, but does not run.
"""

from __future__ import annotations

import difflib
import json
import math
import re
import unicodedata
from collections.abc import Collection, Iterator
from typing import Any, NamedTuple

from ...liq_core.text import short_list, tr
from .plan import entries_of, settings_of
from .step_kinds import STEP_KINDS
from .steps import Scope, StepKind, algorithm_of
from .study_file import BACKDROP_TYPES, FILE_NAME, SECTION_TYPES, Study, Values

_LIKELY_SPELLING_RATIO = 0.78
"""How alike two keys must be, from 0 to 1. It takes "setting" for "settings", but not "note" for "name"."""
_LIKELY_MISPLACED_RATIO = 0.88
"""The same for a key of another place. There are many more of those, so chance likenesses are more common."""
_SET_BY_DELIVERY = ("STUDY", "LAYERS")
_COMPARISON_KEYS = ("first", "second")
_LIST_SECTIONS = {Scope.LAND_JOIN: "land", Scope.SCENARIO: "scenarios", Scope.COMPARISON: "comparisons"}
_EXTENT = re.compile(r"\s*[-+.\deE]+(\s*,\s*[-+.\deE]+){3}\s*(\[.*\])?\s*", re.DOTALL)
_SWITCH_VALUES = (True, False, "true", "false", "True", "False", "1", "0")


class Findings(NamedTuple):
    """Each is a message for the user."""

    mistakes: list[str]
    unused_keys: list[str]
    """These keys resemble none of LiqMap's, so they are taken for the user's own notes."""


class _Section(NamedTuple):
    """One object in the file, and the keys that it may have."""

    path: str
    """Where it is, such as "scenarios > Inland > settings". It is empty for the top of the file."""
    values: Values
    plain_keys: Collection[str] = ()
    parameters: dict[str, Any] | None = None
    """The definitions of the algorithm's parameters that it may have, by name."""
    may_have_notes: bool = True

    @property
    def keys(self) -> list[str]:
        return [*self.plain_keys, *(self.parameters or ())]

    @property
    def title(self) -> str:
        return f"{FILE_NAME} > {self.path}" if self.path else FILE_NAME


def check_study(study: Study) -> Findings:
    findings = Findings([], [])
    sections = list(_sections_of(study))
    for section in sections:
        for key, value in section.values.items():
            if section.parameters is not None and key in section.parameters:
                findings.mistakes.extend(_wrong_value(section, key, value))
            elif key not in section.plain_keys:
                _report_unknown_key(key, section, sections, findings)
    return findings


def _sections_of(study: Study) -> Iterator[_Section]:
    """Every object that the file has or could have. The settings that apply to all scenarios come first."""
    values = study.values
    scenario_kinds = [kind for kind in STEP_KINDS if kind.scope is Scope.SCENARIO and kind.section is not None]
    yield _Section("", values, ("format", *SECTION_TYPES))
    for kind in scenario_kinds:
        if kind.section in SECTION_TYPES:
            yield _Section(kind.section, values[kind.section], (), _parameters_of(kind), may_have_notes=False)
    yield from _sections_of_steps(study)
    scenario_keys = ["name", "folder", *(kind.section for kind in scenario_kinds if kind.section is not None)]
    for scenario in study.scenarios:
        yield _Section(f"scenarios > {scenario['name']}", scenario, scenario_keys)
    yield _Section("delivery", values["delivery"], (), _settable_parameters("deliverstudy", _SET_BY_DELIVERY))
    for number, entry in enumerate(values["backdrop"], 1):
        yield _Section(f"backdrop > {number}", entry, BACKDROP_TYPES)


def _sections_of_steps(study: Study) -> Iterator[_Section]:
    reads_layer = "INPUT" in study.values["boreholes"]
    for kind in STEP_KINDS:
        if kind.section == "boreholes" and reads_layer != (kind.algorithm == "prepareboreholes"):
            continue
        if kind.section is None and kind.scope in (Scope.STUDY, Scope.SCENARIO):
            continue
        parameters = _parameters_of(kind)
        for number, entry in enumerate(entries_of(study, kind.scope), 1):
            entry_name = entry["name"] if kind.scope is Scope.SCENARIO else number
            path_parts = [] if kind.scope is Scope.STUDY else [_LIST_SECTIONS[kind.scope], str(entry_name)]
            path = " > ".join([*path_parts, kind.section] if kind.section else path_parts)
            if kind.scope is Scope.COMPARISON:
                yield _Section(path, entry, _COMPARISON_KEYS, parameters)
            else:
                plain_keys = ("LAYER",) if kind.section == "mesh" else ()
                yield _Section(path, settings_of(kind, entry), plain_keys, parameters, may_have_notes=False)


def _parameters_of(kind: StepKind) -> dict[str, Any]:
    return _settable_parameters(kind.algorithm, kind.set_by_study)


def _settable_parameters(algorithm: str, set_by_study: Collection[str]) -> dict[str, Any]:
    return {
        definition.name(): definition
        for definition in algorithm_of(algorithm).parameterDefinitions()
        if not definition.isDestination() and definition.name() not in set_by_study
    }


# Keys


def _report_unknown_key(key: str, section: _Section, all_sections: list[_Section], findings: Findings) -> None:
    likely_key = _likely_spelling(key, section.keys, _LIKELY_SPELLING_RATIO)
    # A key that is spelt rightly for another place is more likely misplaced than misspelt.
    is_known_elsewhere = any(key in other.keys for other in all_sections)
    if likely_key is not None and (not is_known_elsewhere or _folded(likely_key) == _folded(key)):
        message = tr(
            "{place}: “{key}” is unknown. Did you mean “{likely}”?", place=section.title, key=key, likely=likely_key
        )
        findings.mistakes.append(message)
        return

    likely_key = _likely_spelling(
        key, [known for other in all_sections for known in other.keys], _LIKELY_MISPLACED_RATIO
    )
    if likely_key is not None:
        homes = [other for other in all_sections if likely_key in other.keys]
        # A key beside a scenario's name belongs in that scenario's settings, and not in those of the study.
        homes_inside = [home for home in homes if section.path and home.path.startswith(f"{section.path} > ")]
        findings.mistakes.append(
            tr(
                "{place}: “{key}” has no effect there. Remove it, or write “{likely}” under {home}.",
                place=section.title,
                key=key,
                likely=likely_key,
                home=(homes_inside or homes)[0].title,
            )
        )
    elif section.may_have_notes and not key.isupper():
        findings.unused_keys.append(tr("{place}: “{key}” is not used.", place=section.title, key=key))
    else:
        findings.mistakes.append(
            tr("{place}: “{key}” cannot be set there. Correct or remove it.", place=section.title, key=key)
        )


def _likely_spelling(key: str, known_keys: Collection[str], min_ratio: float) -> str | None:
    if key in known_keys:
        return key
    by_folded_key = {_folded(known): known for known in reversed(list(known_keys))}
    matches = difflib.get_close_matches(_folded(key), by_folded_key, n=1, cutoff=min_ratio)
    return by_folded_key[matches[0]] if matches else None


def _folded(key: str) -> str:
    """The key without differences of case, character width or word separators."""
    return re.sub(r"[\s_-]", "", unicodedata.normalize("NFKC", key).casefold())


# Values


def _wrong_value(section: _Section, key: str, value: Any) -> list[str]:
    """A message if a parameter cannot have the value. Null means that the parameter is not set."""
    expected = None if value is None else _expected_instead((section.parameters or {})[key], value)
    if expected is None:
        return []
    return [
        tr(
            "{place}: {key} cannot be {value}. It must be {expected}.",
            place=section.title,
            key=key,
            value=short_list([json.dumps(value, ensure_ascii=False)]),
            expected=expected,
        )
    ]


def _expected_instead(definition: Any, value: Any) -> str | None:
    """What a parameter takes, or None if it takes this value. A number may be written in quotation marks."""
    parameter_type = definition.type()
    number = _as_number(value)
    if parameter_type == "enum":
        count = len(definition.options())
        return None if number in range(count) else tr("a whole number from 0 to {high}", high=count - 1)
    if parameter_type == "number":
        low, high = definition.minimum(), definition.maximum()
        if low <= number <= high:
            return None
        return tr("a number from {low:g} to {high:g}", low=low, high=high)
    if parameter_type == "boolean":
        return None if value in _SWITCH_VALUES else tr("true or false")
    if parameter_type == "extent":
        # Processing would also take the path of a layer, whose changes would then go unnoticed.
        is_extent = isinstance(value, str) and _EXTENT.fullmatch(value)
        return None if is_extent else tr("“west,east,south,north [CRS]”. For a layer, use AREA")
    if parameter_type == "field" and isinstance(value, list) and definition.allowMultiple():
        return None if all(isinstance(member, str) for member in value) else tr("text in quotation marks")
    if isinstance(value, str) or (parameter_type == "string" and math.isfinite(number)):
        return None
    return tr("text in quotation marks")


def _as_number(value: Any) -> float:
    """NaN if the value is no number."""
    if isinstance(value, bool) or not isinstance(value, (int, float, str)):
        return math.nan
    # Python reads full-width digits and underscores, but Processing does not.
    if isinstance(value, str) and (not value.isascii() or "_" in value):
        return math.nan
    try:
        return float(value)
    except (ValueError, OverflowError):
        return math.nan
