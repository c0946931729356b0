"""What a table's depths stand for: tests, strata, both side by side, or the steps of a sounding."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ...arrays import Array, float_column, object_array
from ...errors import InputError
from ...text import tr
from ..lab_samples import LAB_FIELDS
from ..log_values import TEST_OFFSET_M
from ..problems import Action, Problems, first_row_per_hole
from ..soil_table import SoilTable
from .join import join_strata, stack_tables
from .soundings import STEP_M, soundings_as_logs

_ROUNDING_M = 0.021
_ONE_DRIVE_M = 0.5
_MOSTLY = 0.7


def as_log(table: pd.DataFrame, soils: SoilTable, problems: Problems) -> pd.DataFrame:
    """The table with only `top_m`, `bottom_m` and `depth_m` for its depths."""
    table = table.copy(deep=False)
    _test_depths(table)
    if "wsw" in table or "nsw" in table:
        return soundings_as_logs(table, soils, problems)
    if "depth" in table:
        _plain_depths(table, problems)
    elif "thickness" in table and "bottom_m" not in table:
        _stack_thicknesses(table)
    _note_upward_holes(table, problems)
    if "n" in table and "bottom_m" not in table and "sounding" not in table:
        # A sampler is driven 30 cm, so no penetration tests can follow one another every 25.
        spacing = _by_hole(table, float_column(table, "depth_m")).diff().to_numpy()
        steps, quarters = (
            _by_hole(table, own).transform("sum").to_numpy() for own in (spacing > 0, np.isclose(spacing, STEP_M))
        )
        table["sounding"] = np.where((quarters > 2) & (quarters > _MOSTLY * steps), 1.0, np.nan)
    return _part_tests_from_strata(table) if "bottom_m" in table and "depth_m" in table and "n" in table else table


def _by_hole(table: pd.DataFrame, values: Array) -> pd.core.groupby.SeriesGroupBy:
    return pd.Series(values).groupby(pd.factorize(object_array(table["bh_id"]))[0])


def _test_depths(table: pd.DataFrame) -> None:
    for name, offset in (("start", TEST_OFFSET_M), ("end", -TEST_OFFSET_M)):
        if name in table and not (name == "end" and "wsw" in table):
            middle = np.round(table.pop(name).to_numpy() + offset, 6)
            table["depth_m"] = np.where(
                np.isnan(float_column(table, "depth_m")), middle, float_column(table, "depth_m")
            )


def _plain_depths(table: pd.DataFrame, problems: Problems) -> None:
    """深度 is a test's, unless the thicknesses or another column of test depths show it to be a stratum's."""
    depth, thickness, test = (
        table.pop("depth").to_numpy(),
        float_column(table, "thickness"),
        float_column(table, "depth_m"),
    )
    if np.isnan(depth).all():
        return
    has_thickness = not np.isnan(depth + thickness).all() and "bottom_m" not in table
    role = _role_by_thickness(table, depth, thickness, problems) if has_thickness else "depth_m"
    if role == "depth_m" and "depth_m" in table:
        both = ~np.isnan(depth + test)
        if "bottom_m" not in table and not (both.any() and (np.abs(depth - test)[both] <= _ONE_DRIVE_M).all()):
            role = "bottom_m"
        else:
            depth = np.where(np.isnan(depth), test, depth)
    table[role] = depth


def _role_by_thickness(table: pd.DataFrame, depth: Array, thickness: Array, problems: Problems) -> str:
    """Which field the depths are. The others that follow from the thicknesses are set."""
    known = np.flatnonzero(~np.isnan(depth + thickness))
    own, logged = depth[known], _by_hole(table.iloc[known], depth[known])
    above, below = (logged.shift(step).to_numpy() for step in (1, -1))
    steps = own - np.nan_to_num(above), below - own
    as_bottom, as_top = (np.abs(step - thickness[known]) <= _ROUNDING_M for step in steps)
    first, is_new = np.isnan(above), own != above
    # Evenly spaced tests fit both ways, but for the first.
    from_surface = as_bottom[first].mean() > _MOSTLY
    if not from_surface and (own[first] == 0).all() and as_top[~np.isnan(below)].all():
        table["bottom_m"] = np.round(depth + thickness, 4)
        return "top_m"
    if not from_surface and _stack_thicknesses(table, around=depth):
        return "depth_m"
    if as_bottom[is_new].mean() > _MOSTLY and (from_surface or as_top.sum() < as_bottom[~first].sum()):
        top = float_column(table, "top_m")
        top[known[first]] = np.fmin(top[known[first]], np.maximum(own - thickness[known], 0)[first].round(4))
        table["top_m"] = top
        return "bottom_m"
    if not _stack_thicknesses(table, around=depth):
        cause = tr("The thicknesses do not add up to the depths, which are taken as those of the tests.")
        problems.add(table["source"].iloc[0], cause, Action.COLUMN_UNUSED)
    return "depth_m"


def _stack_thicknesses(table: pd.DataFrame, around: Array | None = None) -> bool:
    """Tops and bottoms from thicknesses, if each depth in `around` then lies in its own row."""
    thickness = float_column(table, "thickness")
    if "top_m" in table:
        top = float_column(table, "top_m")
    else:
        # Below a missing thickness no depth is known, but a row with only a test is not a stratum.
        is_stratum = ~np.isnan(thickness) | np.isnan(float_column(table, "depth_m") if around is None else around)
        broken = _by_hole(table, np.isnan(thickness) & is_stratum).cumsum().to_numpy() > 0
        top = np.where(broken, np.nan, _by_hole(table, np.nan_to_num(thickness)).cumsum().to_numpy() - thickness)
    if around is not None and not ((around >= top - _ROUNDING_M) & (around <= top + thickness + _ROUNDING_M)).all():
        return False
    table["top_m"], table["bottom_m"] = np.round(top, 4), np.round(top + thickness, 4)
    return True


def _note_upward_holes(table: pd.DataFrame, problems: Problems) -> None:
    """Logs are written from the top down, so numbers that fall may be elevations."""
    depth = float_column(table, "bottom_m" if "bottom_m" in table else "depth_m")
    step = _by_hole(table, depth).diff().to_numpy()
    falls, rises = (_by_hole(table, sign).transform("sum").to_numpy() for sign in (step < 0, step > 0))
    cause = tr("The depths fall from row to row. If they are elevations, say so under Column corrections.")
    upward = first_row_per_hole(table, (falls > 2) & (rises == 0))
    if upward.any() and (depth < 0).any():
        raise InputError(cause)
    problems.add_rows(table, upward, cause, Action.KEPT)


def _part_tests_from_strata(table: pd.DataFrame) -> pd.DataFrame:
    """Where a list of strata stands beside a list of tests, a row's test need not lie in that row's stratum."""
    top, bottom, depth = (float_column(table, name) for name in ("top_m", "bottom_m", "depth_m"))
    hole = pd.factorize(object_array(table["bh_id"]))[0]
    if np.isnan(top).any():
        strata = pd.DataFrame({"hole": hole, "bottom": bottom}).drop_duplicates().sort_values(["hole", "bottom"])
        strata["top"] = strata.groupby("hole")["bottom"].shift()
        above = pd.DataFrame({"hole": hole, "bottom": bottom}).merge(strata, how="left")["top"].to_numpy()
        top = np.where(np.isnan(top), above, top)
    unpaired = ~np.isnan(depth) & np.isnan(bottom) & _by_hole(table, ~np.isnan(bottom)).transform("any").to_numpy()
    misfit = (depth > bottom + _ROUNDING_M) | (depth < top - _ROUNDING_M) | unpaired
    if not misfit.any():
        return table
    apart = np.isin(hole, hole[misfit])
    of_strata = ["top_m", "bottom_m", "soil", "age", *_beside_strata(table)]
    tests = table[apart & ~np.isnan(depth)].drop(columns=of_strata, errors="ignore")
    strata = table[apart & ~np.isnan(bottom)].drop_duplicates(["bh_id", "bottom_m"])
    strata = strata.drop(
        columns=[name for name in ("n", "depth_m", *LAB_FIELDS) if name not in of_strata], errors="ignore"
    )
    return stack_tables([table[~apart], join_strata(tests, strata)])


def _beside_strata(table: pd.DataFrame) -> list[str]:
    """The lab values whose columns follow the strata's rather than the tests'."""
    columns = table.attrs["columns"]
    starts = [(own.position, key == "soil") for key, own in columns.items() if key in ("soil", "n", "blows")]
    return [
        name
        for name in LAB_FIELDS
        if name in columns
        and max((start for start in starts if start[0] < columns[name].position), default=(0, False))[1]
    ]
