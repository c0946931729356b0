"""Tables by mesh code as they are downloaded and kept. The J-SHIS files here are synthetic."""

import gzip
import io
import tarfile
import zipfile

import numpy as np
import pytest

import liq_core as liq
from liq_core import InputError
from liq_core.files import limits
from liq_core.maps import mesh_table
from liq_core.maps.mesh_table import join_by_code, read_mesh_table
from support.logs import Heard, awkward

MESH = liq.create_mesh((139.7626, 35.6751, 139.7749, 35.6916), liq.MeshSize.M250)
QUARTERS = [first + second for first in "1234" for second in "1234"]
HEAD = "#\n# 表層地盤\n# CODE, JCODE, AVS\n"


def joined(path, cells=MESH.cells, sheet=None):
    heard = Heard()
    return join_by_code(cells, read_mesh_table(path, None, None, heard.feedback, cells, sheet), heard.feedback), heard


def tile(first):
    """A quarter of a first-order square, with each row's AVS made from its code."""
    codes = [
        f"{first}{row}{column}{km:02}{end}" for row in "45" for column in "56" for km in range(100) for end in QUARTERS
    ]
    return "".join(f"{code}, 15, {int(code) % 997}\n" for code in codes)


def packed(folder, kind, files):
    path = folder / f"download.{kind}"
    if kind == "zip":
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, data in files.items():
                archive.writestr(name, data)
    elif kind == "tar.gz":
        with tarfile.open(path, "w:gz") as archive:
            for name, data in files.items():
                member = tarfile.TarInfo(name)
                member.size = len(data)
                archive.addfile(member, io.BytesIO(data))
    else:
        path.write_bytes((gzip.compress if kind == "csv.gz" else bytes)(next(iter(files.values()))))
    return path


@pytest.fixture
def streamed(monkeypatch):
    monkeypatch.setattr(mesh_table, "STREAMED_FROM_BYTES", 1000)


@pytest.mark.parametrize("encoding", ["cp932", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("kind", ["csv", "csv.gz", "zip", "tar.gz"])
def test_a_download_is_read_as_a_stream_of_the_meshs_rows(kind, encoding, tmp_path, streamed, monkeypatch):
    monkeypatch.setattr(limits, "TABLE_ROWS", 1000)
    text = (HEAD + tile(5338) + tile(5339)).replace("\n", "\r\n")
    files = {"Z/Z.csv": text.encode(encoding), "Z/FAULT.csv": b"# LON, LAT\n139.1, 35.2\n", "Z/readme.txt": b"\x81"}
    columns, heard = joined(packed(tmp_path, kind, files))
    assert columns["AVS"].tolist() == [int(code) % 997 for code in MESH.codes]
    assert set(columns["landform"]) == {"三角州・海岸低地"}
    assert "32 cells matched, 0 did not. 12,768 codes" in heard


def test_a_stream_names_a_bad_row_by_its_place_in_the_file(tmp_path, streamed):
    path = packed(tmp_path, "csv", {"a": (HEAD + tile(5338) + "合計, 1, 2\n" + tile(5339)).encode()})
    assert "rows 6404" in joined(path)[1]


def test_a_stream_keeps_the_rows_of_the_tokyo_datum(tmp_path, streamed):
    path = packed(tmp_path, "csv", {"a": (HEAD + tile(5339).replace(", 15", "N, 15")).encode()})
    assert not np.isnan(joined(path)[0]["AVS"]).any()


def test_tiles_are_one_table_and_rival_tables_must_be_chosen(tmp_path):
    tiles = {f"{first}.csv": (HEAD + tile(first)).encode() for first in (5338, 5339)}
    assert not np.isnan(joined(packed(tmp_path, "zip", tiles))[0]["AVS"]).any()
    cases = packed(
        tmp_path,
        "zip",
        {"a/CASE1.csv": tiles["5339.csv"], "a/CASE2.csv": tiles["5339.csv"].replace(b", 15,", b", 20,")},
    )
    with pytest.raises(InputError, match=r"a/CASE1.csv, a/CASE2.csv"):
        joined(cases)
    assert set(joined(cases, sheet="case2")[0]["JCODE"]) == {20}


@pytest.mark.parametrize("kind", ["zip", "tar.gz", "csv.gz"])
def test_a_download_that_was_cut_off_or_is_a_bomb_is_refused(kind, tmp_path, streamed):
    path = packed(tmp_path, kind, {"a.csv": (HEAD + tile(5339)).encode()})
    path.write_bytes(path.read_bytes()[:-3000])
    with pytest.raises(InputError, match="Check that it is whole"):
        joined(path)
    with pytest.raises(InputError, match="compression ratio"):
        joined(packed(tmp_path, kind, {"a.csv": b"0" * 30_000_000}))


@pytest.mark.parametrize("name", ["download.zip", "mesh250.csv", "sci.csv"])
def test_awkward_downloads_give_32_codes_of_250_m(name):
    table = read_mesh_table(awkward("16") / name, None, None, Heard().feedback)
    assert (sorted(map(str, table.codes)), table.size) == (sorted(MESH.codes), liq.MeshSize.M250)


def test_sheets_are_named_and_can_be_chosen():
    columns, heard = joined(awkward("13") / "sheets.xlsx")
    assert set(columns["PGA"]) == {300}
    assert "地震A is used. To use another, enter its name: 地震B" in heard
    assert set(joined(awkward("13") / "sheets.xlsx", sheet="地震Ｂ")[0]["PGA"]) == {600}
    with pytest.raises(InputError, match="地震A, 地震B"):
        joined(awkward("13") / "sheets.xlsx", sheet="地震C")


@pytest.mark.parametrize(
    ("heading", "is_tokyo"),
    [("日本測地系", True), ("旧測地系", True), ("日本測地系2011", False), ("世界測地系", False)],
)
def test_a_header_can_name_the_tokyo_datum(heading, is_tokyo, tmp_path):
    text = (awkward("13") / "tokyo.csv").read_text(encoding="utf-8").replace("日本測地系", heading)
    assert np.isnan(joined(packed(tmp_path, "csv", {"a": text.encode()}))[0]["PGA"]).any() == is_tokyo


@pytest.mark.parametrize(
    "header",
    [
        None,
        ",地震A,,地震B,\nメッシュコード,震度,PGA,震度,PGA",
        "メッシュコード,地震A,地震A,地震B,地震B\nメッシュコード,震度,PGA,震度,PGA",
    ],
)
def test_a_header_of_two_rows_gives_four_columns(header, tmp_path):
    lines = (awkward("13") / "two-row.csv").read_text(encoding="utf-8").splitlines()
    text = "\n".join([header, *lines[2:]] if header else lines)
    columns = joined(packed(tmp_path, "csv", {"a": text.encode()}))[0]
    firsts = {name: values[0] for name, values in columns.items()}
    assert firsts == {"地震A_震度": 5.6, "地震A_PGA": 300, "地震B_震度": 6.2, "地震B_PGA": 600}
