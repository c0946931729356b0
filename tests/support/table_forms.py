"""One known set of invented holes, written in the many forms that consultants use."""

import csv
import io
from itertools import zip_longest

import numpy as np
import openpyxl

from support.logs import LAT, LON

SOILS = ("盛土", "細砂", "粘土", "シルト質砂", "砂礫")
ABOVE_TP = {"T.P.": 0, "A.P.": -1.1344, "O.P.": -1.3, "Y.P.": -0.8402}
# JGD2011 less Tokyo near LON, LAT, by PROJ's three parameters.
TOKYO_SHIFT = np.array([-0.0032446, 0.003246])


def known_holes(rng):
    holes = []
    for number in range(3):
        count = int(rng.integers(5, 9))
        bottoms = [*sorted(rng.choice(np.arange(1, count), 2, replace=False) + 0.7), count + 0.6]
        holes.append(
            {
                "id": f"{rng.choice(['B-', 'No.', 'BH', 'R5-B'])}{number + 1}",
                "lon": LON + int(rng.integers(0, 300)) / 36_000,
                "lat": LAT + int(rng.integers(0, 300)) / 36_000,
                "collar": round(rng.uniform(2, 5), 2),
                "water": round(rng.uniform(0.4, 3), 2),
                "strata": list(zip(np.round(bottoms, 2).tolist(), rng.choice(SOILS, 3, replace=False).tolist())),
                "tests": [(metre + 0.3, int(rng.integers(0, 40))) for metre in range(1, count + 1)],
            }
        )
    return holes


def soil_at(hole, depth):
    return next(soil for bottom, soil in hole["strata"] if depth <= bottom)


class Form:
    """A random choice of everything. A column is its header's parts, and a function that gives its value."""

    def __init__(self, rng):
        self.rng = rng
        self.english = rng.random() < 0.25
        self.datum = self.pick(*ABOVE_TP)
        self.layout = self.pick(
            "flat", "flat", "list", "sheets", "sheets and list", "stacked", "beside", "strata", "wide"
        )
        self.as_workbook = "sheets" in self.layout or rng.random() < 0.4
        self.header_rows = self.pick("one", "units below", "groups")
        self.title = rng.random() < 0.3
        self.of_hole = [*self.position(), self.collar(), self.water()]

    def pick(self, *choices):
        return choices[self.rng.integers(len(choices))]

    def say(self, japanese, english):
        return self.pick(*(english if self.english else japanese).split("|"))

    def position(self):
        tokyo, style = self.rng.random() < 0.3, self.pick("decimal", "typed", "packed", "three")
        datum = self.say("日本測地系|旧測地系", "Tokyo datum") if tokyo else self.pick("", "", "JGD2011")
        columns = []
        for axis, (key, name) in enumerate(
            (("lon", self.say("経度|東経", "Longitude|Lon")), ("lat", self.say("緯度|北緯", "Latitude|Lat")))
        ):

            def degrees(hole, key=key, axis=axis):
                return hole[key] - tokyo * TOKYO_SHIFT[axis]

            def parts(hole, degrees=degrees):
                seconds = round(degrees(hole) * 3600, 3)
                return int(seconds // 3600), int(seconds // 60 % 60), round(seconds % 60, 3)

            name += f"({datum})" if datum else ""
            if style == "three":
                units = ("deg", "min", "sec") if self.english else "度分秒"
                columns += [
                    ((name, "", unit), lambda hole, at=at, parts=parts: parts(hole)[at])
                    for at, unit in enumerate(units)
                ]
            else:
                unit, write = {
                    "decimal": (self.say("度|", "deg|"), lambda hole, degrees=degrees: round(degrees(hole), 7)),
                    "typed": ("", lambda hole, parts=parts: "{}°{}′{}″".format(*parts(hole))),
                    "packed": (
                        self.say("度.分秒", "DD.MMSS"),
                        lambda hole, parts=parts: "{}.{:02}{:05.0f}".format(*parts(hole)[:2], parts(hole)[2] * 1000),
                    ),
                }[style]
                columns.append((("", name, unit), write))
        return columns

    def level(self, hole, depth):
        return round(hole["collar"] - ABOVE_TP[self.datum] - depth, 4)

    def collar(self):
        return (
            "",
            self.say("孔口標高|地盤高", "Ground elevation|Collar elev."),
            f"{self.datum}m",
        ), lambda hole: self.level(hole, 0)

    def water(self):
        name = self.say("地下水位|孔内水位", "Water level|Groundwater|GWL")
        unit, write = self.pick(
            ("m", lambda hole: hole["water"]),
            ("cm", lambda hole: round(hole["water"] * 100)),
            ("GL-m", lambda hole: hole["water"]),
            ("GL±m", lambda hole: -hole["water"]),
            ("", lambda hole: f"GL-{hole['water']}m"),
            (f"{self.datum}m", lambda hole: self.level(hole, hole["water"])),
            ("T.P.m", lambda hole: round(hole["collar"] - hole["water"], 2)),
            ("", lambda hole: f"{self.datum}{self.level(hole, hole['water']):+}"),
        )
        return ("", name, unit), write

    def depth(self, japanese, english, less=0.0):
        unit, write = self.pick(
            ("m", lambda _, depth: round(depth - less, 3)),
            ("", lambda _, depth: round(depth - less, 3)),
            ("cm", lambda _, depth: round((depth - less) * 100)),
            ("ft", lambda _, depth: round((depth - less) / 0.3048, 5)),
            ("GL-m", lambda _, depth: round(less - depth, 3)),
            (f"{self.datum}m", lambda hole, depth: self.level(hole, depth - less)),
        )
        return ("", self.say(japanese, english), unit), lambda hole, item: write(hole, item[0])

    def tests(self, plain):
        depth = self.pick(
            self.depth("試験深度|中心深度" + "|深度|深さ" * plain, "Test depth|SPT depth" + "|Depth" * plain),
            self.depth("開始深度|試験開始深度", "Start depth", 0.15),
            (
                ("", self.say("試験深度", "Test depth"), "m"),
                lambda _, test: f"{test[0] - 0.15:.2f}～{test[0] + 0.15:.2f}",
            ),
        )
        n = (
            ("", self.say("N値|Ｎ値|実測N値|N 値", "N|SPT N|N-value|Measured N"), self.say("|回", "|blows/30cm")),
            lambda _, test: test[1],
        )
        blows, (unit, full) = self.say("打撃回数", "Blows"), self.pick(("cm", 30), ("mm", 300), ("m", 0.3), ("", 300))
        steps = [
            ((blows, f"{10 * at}-{10 * at + 10}", "cm"), lambda _, test, at=at: (test[1] + at) // 3) for at in range(3)
        ]
        return [
            depth,
            *self.pick(
                [n],
                [n, (("", self.say("換算N値", "Converted N"), ""), n[1])],
                [(("", blows, ""), n[1]), (("", self.say("貫入量", "Penetration"), unit), lambda *_: full)],
                steps,
                [*steps, ((blows, self.say("計|合計", "Total"), ""), n[1])],
            ),
        ]

    def strata(self, plain):
        thickness = (
            ("", self.say("層厚", "Thickness"), "m"),
            lambda hole, own: round(own[0] - max([0, *(b for b, _ in hole["strata"] if b < own[0])]), 2),
        )
        bottom = self.pick(
            [self.depth("下端深度|層下端深度", "Bottom depth|Depth to")],
            [self.depth("深度" if plain else "下端深度", "Depth" if plain else "Base depth"), thickness],
            [thickness],
        )
        return [*bottom, (self.soil_header(), lambda _, stratum: stratum[1])]

    def soil_header(self):
        return "", self.say("土質名|土質区分|土質", "Soil|Soil type|Soil description"), ""

    def header(self, columns):
        parts = [header for header, _ in columns]
        if self.header_rows == "one":
            return [[joined(*own) for own in parts]]
        if self.header_rows == "units below":
            return [
                [joined(group, name, "") for group, name, _ in parts],
                [unit and self.pick("({})", "{}").format(unit) for *_, unit in parts],
            ]
        upper = [group or joined("", name, unit) for group, name, unit in parts]
        lower = [joined("", name, unit) if group else "" for group, name, unit in parts]
        return [["" if at and own == upper[at - 1] else own for at, own in enumerate(upper)], lower]

    def table(self, columns, rows):
        header = [row for row in self.header(columns) if any(row)]
        return [*([["○○地区地質調査 結果一覧"], []] if self.title else []), *header, *rows]

    def sheets(self, holes):
        name = (
            ("", self.say("孔番|ボーリング番号|孔名|地点名", "Boring ID|Borehole|Hole No."), ""),
            lambda hole: hole["id"],
        )
        of_hole, apart = [name, *self.of_hole], self.layout in ("beside", "strata", "wide")
        tests, strata = (
            self.tests(self.layout != "beside"),
            self.strata(self.layout != "beside" or self.rng.random() < 0.5),
        )
        tests += [] if apart else [(self.soil_header(), lambda hole, test: soil_at(hole, test[0]))]

        def cells(columns, *item):
            return [write(*item) for _, write in columns]

        def rows(heads, columns, key):
            blank = self.rng.random() < 0.3
            return [
                ([None] * len(heads) if at and blank else cells(heads, hole)) + cells(columns, hole, item)
                for hole in holes
                for at, item in enumerate(hole[key])
            ]

        def block(hole, heads):
            if style == "down":
                facts = [[joined(*header), write(hole)] for header, write in heads]
            else:
                facts = [[joined(*header) for header, _ in heads], cells(heads, hole)]
            return [*facts, [], *self.header(tests), *(cells(tests, hole, test) for test in hole["tests"]), []]

        style = self.pick("down", "across")
        hole_list = self.table(of_hole, [cells(of_hole, hole) for hole in holes])
        of_strata = self.table([name, *strata], rows([name], strata, "strata"))
        if self.layout == "flat":
            return {"a": self.table(of_hole + tests, rows(of_hole, tests, "tests"))}
        if self.layout in ("list", "strata"):
            both = {"孔一覧": hole_list, "試験": self.table([name, *tests], rows([name], tests, "tests"))}
            return {**both, "地層": of_strata} if apart else both
        if self.layout == "sheets":
            return {hole["id"]: block(hole, self.pick(of_hole, self.of_hole)) for hole in holes}
        if self.layout == "sheets and list":
            own = {
                hole["id"]: self.table(tests, [cells(tests, hole, test) for test in hole["tests"]]) for hole in holes
            }
            return {"孔一覧": hole_list, **own}
        if self.layout == "stacked":
            return {"a": [row for hole in holes for row in block(hole, of_hole)]}
        if self.layout == "wide":
            label = self.say("N値", "SPT N")
            wide = [
                (
                    (label, f"{at + 1.3:g}m", ""),
                    lambda hole, at=at: hole["tests"][at][1] if at < len(hole["tests"]) else None,
                )
                for at in range(8)
            ]
            return {"a": self.table(of_hole + wide, [cells(of_hole + wide, hole) for hole in holes]), "地層": of_strata}
        body = [
            cells(of_hole, hole)
            + (cells(strata, hole, own) if own else [None] * len(strata))
            + cells(tests, hole, test)
            for hole in holes
            for own, test in zip_longest(hole["strata"], hole["tests"])
        ]
        return {"a": self.table(of_hole + strata + tests, body)}

    def write(self, sheets, folder):
        if self.as_workbook:
            (folder / "logs.xlsx").write_bytes(workbook(sheets))
            return
        encoding, delimiter = self.pick("utf-8", "utf-8-sig", "cp932", "utf-16"), self.pick(",", ",", "\t", ";")
        for title, rows in sheets.items():
            stream, width = io.StringIO(), max(map(len, rows))
            csv.writer(stream, delimiter=delimiter).writerows([*row, *[None] * (width - len(row))] for row in rows)
            (folder / f"{title}.csv").write_bytes(stream.getvalue().encode(encoding))


def joined(group, name, unit):
    return " ".join(filter(None, (group, name))) + (f"({unit})" if unit else "")


def workbook(sheets, merge=()):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    for cells in merge:
        sheet.merge_cells(cells)
    book.save(stream)
    return stream.getvalue()
