"""Invented boreholes, written in a random one of the many forms that consultants use."""

import csv
import io
from collections.abc import Callable
from functools import partial
from itertools import zip_longest
from typing import NamedTuple

import numpy as np
import openpyxl

from support.logs import LAT, LON

SOILS = ("盛土", "細砂", "粘土", "シルト質砂", "砂礫")
DATUM_ABOVE_TP_M = {"T.P.": 0, "A.P.": -1.1344, "O.P.": -1.3, "Y.P.": -0.8402}
# JGD2011 minus Tokyo near LON, LAT, in degrees, by PROJ's three parameters.
TOKYO_SHIFT = {"lon": -0.0032446, "lat": 0.003246}
LAYOUTS = ("flat", "flat", "list", "sheets", "sheets and list", "stacked", "beside", "strata", "wide")
MAX_TEST_COUNT = 8


class Stratum(NamedTuple):
    depth_m: float
    """The depth of its bottom."""
    soil: str


class Spt(NamedTuple):
    depth_m: float
    n: int


class Hole(NamedTuple):
    id: str
    lon: float
    lat: float
    collar_m: float
    water_m: float
    strata: list[Stratum]
    tests: list[Spt]

    def soil_at(self, depth_m):
        return next(stratum.soil for stratum in self.strata if depth_m <= stratum.depth_m)

    def thickness_of(self, stratum):
        top_m = max((above.depth_m for above in self.strata if above.depth_m < stratum.depth_m), default=0)
        return round(stratum.depth_m - top_m, 2)


class Column(NamedTuple):
    name: str
    unit: str
    cell: Callable
    """Takes the borehole, and also the test or the stratum if the column has a value for each."""
    group: str = ""
    """The header over this column and its neighbours."""

    @property
    def header(self):
        return header_text(self.group, self.name, self.unit)


def random_holes(rng):
    """Three boreholes, each with three strata and a test in every metre."""
    holes = []
    for number in (1, 2, 3):
        test_count = int(rng.integers(5, MAX_TEST_COUNT + 1))
        boundaries_m = sorted(rng.choice(np.arange(1, test_count), 2, replace=False) + 0.7)
        bottoms_m = np.round([*boundaries_m, test_count + 0.6], 2).tolist()
        hole = Hole(
            id=f"{rng.choice(['B-', 'No.', 'BH', 'R5-B'])}{number}",
            lon=LON + int(rng.integers(0, 300)) / 36_000,
            lat=LAT + int(rng.integers(0, 300)) / 36_000,
            collar_m=round(rng.uniform(2, 5), 2),
            water_m=round(rng.uniform(0.4, 3), 2),
            strata=list(map(Stratum, bottoms_m, rng.choice(SOILS, 3, replace=False).tolist())),
            tests=[Spt(metre + 0.3, int(rng.integers(0, 40))) for metre in range(1, test_count + 1)],
        )
        holes.append(hole)
    return holes


class RandomForm:
    """A random choice of language, headers, units, datums, layout and file format."""

    def __init__(self, rng):
        self.rng = rng
        self.is_english = rng.random() < 0.25
        self.datum = self.pick(*DATUM_ABOVE_TP_M)
        self.layout = self.pick(*LAYOUTS)
        self.is_workbook = "sheets" in self.layout or rng.random() < 0.4
        self.header_style = self.pick("one row", "units below", "groups")
        self.has_title = rng.random() < 0.3
        self.hole_columns = [*self._position_columns(), self._collar_column(), self._water_column()]

    def pick(self, *choices):
        return choices[self.rng.integers(len(choices))]

    def _pick_word(self, japanese, english):
        """Each argument lists its choices between bars."""
        return self.pick(*(english if self.is_english else japanese).split("|"))

    def _position_columns(self):
        is_tokyo = self.rng.random() < 0.3
        style = self.pick("decimal", "typed", "packed", "three columns")
        datum = self._pick_word("日本測地系|旧測地系", "Tokyo datum") if is_tokyo else self.pick("", "", "JGD2011")
        names = {
            "lon": self._pick_word("経度|東経", "Longitude|Lon"),
            "lat": self._pick_word("緯度|北緯", "Latitude|Lat"),
        }
        columns = []
        for axis, name in names.items():
            shift = TOKYO_SHIFT[axis] if is_tokyo else 0
            columns += self._angle_columns(header_text("", name, datum), axis, shift, style)
        return columns

    def _angle_columns(self, name, axis, shift, style):
        def degrees(hole):
            return getattr(hole, axis) - shift

        def dms(hole):
            seconds = round(degrees(hole) * 3600, 3)
            return int(seconds // 3600), int(seconds // 60 % 60), round(seconds % 60, 3)

        def dms_part(index, hole):
            return dms(hole)[index]

        def packed(hole):
            whole, minutes, seconds = dms(hole)
            return f"{whole}.{minutes:02}{seconds * 1000:05.0f}"

        if style == "three columns":
            units = ("deg", "min", "sec") if self.is_english else "度分秒"
            return [Column("", unit, partial(dms_part, index), group=name) for index, unit in enumerate(units)]
        column_by_style = {
            "decimal": Column(name, self._pick_word("度|", "deg|"), lambda hole: round(degrees(hole), 7)),
            "typed": Column(name, "", lambda hole: "{}°{}′{}″".format(*dms(hole))),
            "packed": Column(name, self._pick_word("度.分秒", "DD.MMSS"), packed),
        }
        return [column_by_style[style]]

    def _elevation(self, hole, depth_m):
        return round(hole.collar_m - DATUM_ABOVE_TP_M[self.datum] - depth_m, 4)

    def _collar_column(self):
        name = self._pick_word("孔口標高|地盤高", "Ground elevation|Collar elev.")
        return Column(name, f"{self.datum}m", lambda hole: self._elevation(hole, 0))

    def _water_column(self):
        name = self._pick_word("地下水位|孔内水位", "Water level|Groundwater|GWL")
        return self.pick(
            Column(name, "m", lambda hole: hole.water_m),
            Column(name, "cm", lambda hole: round(hole.water_m * 100)),
            Column(name, "GL-m", lambda hole: hole.water_m),
            Column(name, "GL±m", lambda hole: -hole.water_m),
            Column(name, "", lambda hole: f"GL-{hole.water_m}m"),
            Column(name, f"{self.datum}m", lambda hole: self._elevation(hole, hole.water_m)),
            Column(name, "T.P.m", lambda hole: round(hole.collar_m - hole.water_m, 2)),
            Column(name, "", lambda hole: f"{self.datum}{self._elevation(hole, hole.water_m):+}"),
        )

    def _depth_column(self, japanese, english, above_m=0.0):
        """The depth of a point `above_m` over a test or over the bottom of a stratum."""
        unit, convert = self.pick(
            ("m", lambda hole, depth_m: round(depth_m, 3)),
            ("", lambda hole, depth_m: round(depth_m, 3)),
            ("cm", lambda hole, depth_m: round(depth_m * 100)),
            ("ft", lambda hole, depth_m: round(depth_m / 0.3048, 5)),
            ("GL-m", lambda hole, depth_m: round(-depth_m, 3)),
            (f"{self.datum}m", self._elevation),
        )
        return Column(self._pick_word(japanese, english), unit, lambda hole, row: convert(hole, row.depth_m - above_m))

    def _test_columns(self, allow_plain_depth):
        def drive_range(hole, test):
            return f"{test.depth_m - 0.15:.2f}～{test.depth_m + 0.15:.2f}"

        def n_value(hole, test):
            return test.n

        def blows_in_step(step, hole, test):
            return (test.n + step) // 3

        if allow_plain_depth:
            middle = self._depth_column("試験深度|中心深度|深度|深さ", "Test depth|SPT depth|Depth")
        else:
            middle = self._depth_column("試験深度|中心深度", "Test depth|SPT depth")
        start = self._depth_column("開始深度|試験開始深度", "Start depth", above_m=0.15)
        depth = self.pick(middle, start, Column(self._pick_word("試験深度", "Test depth"), "m", drive_range))
        n_name = self._pick_word("N値|Ｎ値|実測N値|N 値", "N|SPT N|N-value|Measured N")
        n = Column(n_name, self._pick_word("|回", "|blows/30cm"), n_value)
        blows = self._pick_word("打撃回数", "Blows")
        unit, full_drive = self.pick(("cm", 30), ("mm", 300), ("m", 0.3), ("", 300))
        steps = [
            Column(name, "cm", partial(blows_in_step, step), group=blows)
            for step, name in enumerate(("0-10", "10-20", "20-30"))
        ]
        converted_n = Column(self._pick_word("換算N値", "Converted N"), "", n_value)
        penetration = Column(self._pick_word("貫入量", "Penetration"), unit, lambda hole, test: full_drive)
        total = Column(self._pick_word("計|合計", "Total"), "", n_value, group=blows)
        counts = self.pick([n], [n, converted_n], [Column(blows, "", n_value), penetration], steps, [*steps, total])
        return [depth, *counts]

    def _stratum_columns(self, use_plain_depth):
        thickness = Column(self._pick_word("層厚", "Thickness"), "m", Hole.thickness_of)
        names_beside_thickness = ("深度", "Depth") if use_plain_depth else ("下端深度", "Base depth")
        limits = self.pick(
            [self._depth_column("下端深度|層下端深度", "Bottom depth|Depth to")],
            [self._depth_column(*names_beside_thickness), thickness],
            [thickness],
        )
        return [*limits, self._soil_column(lambda hole, stratum: stratum.soil)]

    def _soil_column(self, cell):
        return Column(self._pick_word("土質名|土質区分|土質", "Soil|Soil type|Soil description"), "", cell)

    def _columns_by_depth(self):
        def n_value(index, hole):
            return hole.tests[index].n if index < len(hole.tests) else None

        group = self._pick_word("N値", "SPT N")
        return [Column(f"{index + 1.3:g}m", "", partial(n_value, index), group) for index in range(MAX_TEST_COUNT)]

    def _header_rows(self, columns):
        if self.header_style == "one row":
            return [[column.header for column in columns]]
        if self.header_style == "units below":
            names = [header_text(column.group, column.name, "") for column in columns]
            units = [self.pick("({})", "{}").format(column.unit) if column.unit else "" for column in columns]
            return [names, units]
        upper = [column.group or column.header for column in columns]
        lower = [header_text("", column.name, column.unit) if column.group else "" for column in columns]
        # A group is written only over its first column, as a merged cell is saved.
        return [["" if text == left else text for left, text in zip([None, *upper], upper)], lower]

    def _table(self, columns, rows):
        title = [["○○地区地質調査 結果一覧"], []] if self.has_title else []
        header = [row for row in self._header_rows(columns) if any(row)]
        return [*title, *header, *rows]

    def _long_table(self, holes, hole_columns, row_columns, rows_of):
        """A row for each test or stratum. The borehole's cells may be blank below its first row."""
        leave_repeats_blank = self.rng.random() < 0.3
        rows = []
        for hole in holes:
            for index, row in enumerate(rows_of(hole)):
                is_blank = leave_repeats_blank and index > 0
                hole_cells = [None] * len(hole_columns) if is_blank else cells(hole_columns, hole)
                rows.append(hole_cells + cells(row_columns, hole, row))
        return self._table(hole_columns + row_columns, rows)

    def _block(self, hole, hole_columns, test_columns, direction):
        """One borehole: its labelled values, listed down or across, and then its tests."""
        if direction == "down":
            labelled_values = [[column.header, column.cell(hole)] for column in hole_columns]
        else:
            labelled_values = [[column.header for column in hole_columns], cells(hole_columns, hole)]
        return [*labelled_values, [], *self._header_rows(test_columns), *rows_of_tests(hole, test_columns), []]

    def _side_by_side_table(self, holes, hole_columns, stratum_columns, test_columns):
        rows = []
        for hole in holes:
            for stratum, test in zip_longest(hole.strata, hole.tests):
                stratum_cells = cells(stratum_columns, hole, stratum) if stratum else [None] * len(stratum_columns)
                rows.append(cells(hole_columns, hole) + stratum_cells + cells(test_columns, hole, test))
        return self._table(hole_columns + stratum_columns + test_columns, rows)

    def worksheets(self, holes):
        """The rows of each worksheet, by its title."""
        id_name = self._pick_word("孔番|ボーリング番号|孔名|地点名", "Boring ID|Borehole|Hole No.")
        id_column = Column(id_name, "", lambda hole: hole.id)
        hole_columns = [id_column, *self.hole_columns]
        test_columns = self._test_columns(allow_plain_depth=self.layout != "beside")
        stratum_columns = self._stratum_columns(use_plain_depth=self.layout != "beside" or self.rng.random() < 0.5)
        if self.layout not in ("beside", "strata", "wide"):
            test_columns.append(self._soil_column(lambda hole, test: hole.soil_at(test.depth_m)))
        direction = self.pick("down", "across")
        hole_list = self._table(hole_columns, [cells(hole_columns, hole) for hole in holes])
        strata = self._long_table(holes, [id_column], stratum_columns, lambda hole: hole.strata)

        if self.layout == "flat":
            return {"a": self._long_table(holes, hole_columns, test_columns, lambda hole: hole.tests)}
        if self.layout in ("list", "strata"):
            tests = self._long_table(holes, [id_column], test_columns, lambda hole: hole.tests)
            if self.layout == "strata":
                return {"孔一覧": hole_list, "試験": tests, "地層": strata}
            return {"孔一覧": hole_list, "試験": tests}
        if self.layout == "sheets":
            return {
                hole.id: self._block(hole, self.pick(hole_columns, self.hole_columns), test_columns, direction)
                for hole in holes
            }
        if self.layout == "sheets and list":
            logs = {hole.id: self._table(test_columns, rows_of_tests(hole, test_columns)) for hole in holes}
            return {"孔一覧": hole_list, **logs}
        if self.layout == "stacked":
            return {"a": [row for hole in holes for row in self._block(hole, hole_columns, test_columns, direction)]}
        if self.layout == "wide":
            columns = hole_columns + self._columns_by_depth()
            return {"a": self._table(columns, [cells(columns, hole) for hole in holes]), "地層": strata}
        return {"a": self._side_by_side_table(holes, hole_columns, stratum_columns, test_columns)}

    def write(self, worksheets, folder):
        """Write one workbook, or a CSV for each worksheet."""
        if self.is_workbook:
            (folder / "logs.xlsx").write_bytes(workbook(worksheets))
            return
        encoding = self.pick("utf-8", "utf-8-sig", "cp932", "utf-16")
        delimiter = self.pick(",", ",", "\t", ";")
        for title, rows in worksheets.items():
            width = max(map(len, rows))
            stream = io.StringIO()
            csv.writer(stream, delimiter=delimiter).writerows(row + [None] * (width - len(row)) for row in rows)
            (folder / f"{title}.csv").write_bytes(stream.getvalue().encode(encoding))


def cells(columns, *arguments):
    return [column.cell(*arguments) for column in columns]


def rows_of_tests(hole, columns):
    return [cells(columns, hole, test) for test in hole.tests]


def header_text(group, name, unit):
    return " ".join(filter(None, (group, name))) + (f"({unit})" if unit else "")


def workbook(worksheets, merge=()):
    """The bytes of an Excel file. The ranges in `merge` are merged in its last worksheet."""
    book = openpyxl.Workbook()
    for title, rows in worksheets.items():
        worksheet = book.create_sheet(title)
        for row in rows:
            worksheet.append([None if cell == "" else cell for cell in row])
    for cell_range in merge:
        worksheet.merge_cells(cell_range)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()
