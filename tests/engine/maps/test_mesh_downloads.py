"""Tables by mesh code, in the forms in which they are downloaded and kept. The J-SHIS files here are synthetic."""

import gzip
import io
import tarfile
import zipfile

import numpy as np
import pytest

import liq_core as liq
from liq_core import InputError
from liq_core.feedback import SILENT
from liq_core.files import limits
from liq_core.maps import mesh_table
from liq_core.maps.mesh_table import join_by_code, read_mesh_table
from support.logs import Heard, awkward

# These are two 1 km squares of 16 cells each, inside the first-order square 5339.
MESH = liq.create_mesh((139.7626, 35.6751, 139.7749, 35.6916), liq.MeshSize.M250)
QUARTER_ENDINGS = [first + second for first in "1234" for second in "1234"]
JSHIS_HEADER = "#\n# 表層地盤\n# CODE, JCODE, AVS\n"
ARCHIVE_EXTENSIONS = ["zip", "tar.gz", "csv.gz"]
TWO_WORKSHEETS = awkward("13") / "sheets.xlsx"


def join_to_mesh(path, sheet=None, feedback=SILENT):
    table = read_mesh_table(path, None, None, feedback, MESH.cells, sheet)
    return join_by_code(MESH.cells, table, feedback)


def avs_of(code):
    """An invented value that shows which row a cell was given."""
    return int(code) % 997


def jshis_rows(first_order_code):
    """6,400 rows of 250 m squares: 4 second-order squares × 100 km² × 16. All have the landform code 15."""
    codes = [
        f"{first_order_code}{row}{column}{kilometre:02}{ending}"
        for row in "45"
        for column in "56"
        for kilometre in range(100)
        for ending in QUARTER_ENDINGS
    ]
    return "".join(f"{code}, 15, {avs_of(code)}\n" for code in codes)


def write_download(folder, extension, files):
    """Write the bytes of `files`, by name. A csv or csv.gz holds only the first file."""
    path = folder / f"download.{extension}"
    first_content = next(iter(files.values()))
    if extension == "zip":
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in files.items():
                archive.writestr(name, content)
    elif extension == "tar.gz":
        with tarfile.open(path, "w:gz") as archive:
            for name, content in files.items():
                member = tarfile.TarInfo(name)
                member.size = len(content)
                archive.addfile(member, io.BytesIO(content))
    elif extension == "csv.gz":
        path.write_bytes(gzip.compress(first_content))
    else:
        path.write_bytes(first_content)
    return path


def write_csv(folder, text):
    return write_download(folder, "csv", {"table.csv": text.encode()})


@pytest.fixture
def stream_small_files(monkeypatch):
    monkeypatch.setattr(mesh_table, "STREAMED_FROM_BYTES", 1000)


@pytest.mark.usefixtures("stream_small_files")
class TestStreaming:
    @pytest.mark.parametrize("encoding", ["cp932", "utf-8-sig", "utf-16"])
    @pytest.mark.parametrize("extension", ["csv", *ARCHIVE_EXTENSIONS])
    def test_only_the_rows_near_the_mesh_are_read(self, extension, encoding, tmp_path, monkeypatch):
        # Reading all 12,800 rows would break this limit.
        monkeypatch.setattr(limits, "TABLE_ROWS", 1000)
        text = (JSHIS_HEADER + jshis_rows(5338) + jshis_rows(5339)).replace("\n", "\r\n")
        files = {"Z/Z.csv": text.encode(encoding), "Z/FAULT.csv": b"# LON, LAT\n139.1, 35.2\n", "Z/readme.txt": b"\x81"}
        heard = Heard()
        columns = join_to_mesh(write_download(tmp_path, extension, files), feedback=heard.feedback)
        assert columns["AVS"].tolist() == [avs_of(code) for code in MESH.codes]
        assert set(columns["landform"]) == {"三角州・海岸低地"}
        # 12,800 - 32 = 12,768.
        assert "32 cells matched, 0 did not. 12,768 codes" in heard

    def test_a_bad_row_is_reported_by_its_line_in_the_file(self, tmp_path):
        heard = Heard()
        path = write_csv(tmp_path, JSHIS_HEADER + jshis_rows(5338) + "合計, 1, 2\n" + jshis_rows(5339))
        join_to_mesh(path, feedback=heard.feedback)
        # It follows 3 lines of header and 6,400 rows.
        assert "rows 6404" in heard

    def test_the_rows_needed_on_the_tokyo_datum_are_kept(self, tmp_path):
        path = write_csv(tmp_path, JSHIS_HEADER + jshis_rows(5339).replace(", 15", "N, 15"))
        assert not np.isnan(join_to_mesh(path)["AVS"]).any()

    @pytest.mark.parametrize("extension", ARCHIVE_EXTENSIONS)
    def test_a_download_that_was_cut_off_is_refused(self, extension, tmp_path):
        path = write_download(tmp_path, extension, {"a.csv": (JSHIS_HEADER + jshis_rows(5339)).encode()})
        path.write_bytes(path.read_bytes()[:-3000])
        with pytest.raises(InputError, match="Check that it is whole"):
            join_to_mesh(path)

    @pytest.mark.parametrize("extension", ARCHIVE_EXTENSIONS)
    def test_an_archive_that_expands_too_much_is_refused(self, extension, tmp_path):
        with pytest.raises(InputError, match="compression ratio"):
            join_to_mesh(write_download(tmp_path, extension, {"a.csv": b"0" * 30_000_000}))


def test_the_tiles_of_an_archive_are_one_table(tmp_path):
    tiles = {f"{code}.csv": (JSHIS_HEADER + jshis_rows(code)).encode() for code in (5338, 5339)}
    assert not np.isnan(join_to_mesh(write_download(tmp_path, "zip", tiles))["AVS"]).any()


@pytest.fixture
def archive_of_two_cases(tmp_path):
    """Two tables of the same squares. The second has the landform code 20."""
    first_case = (JSHIS_HEADER + jshis_rows(5339)).encode()
    second_case = first_case.replace(b", 15,", b", 20,")
    return write_download(tmp_path, "zip", {"a/CASE1.csv": first_case, "a/CASE2.csv": second_case})


def test_an_archive_with_two_tables_of_the_same_squares_asks_for_a_choice(archive_of_two_cases):
    with pytest.raises(InputError, match=r"a/CASE1.csv, a/CASE2.csv"):
        join_to_mesh(archive_of_two_cases)


def test_a_table_of_an_archive_can_be_chosen_by_its_short_name(archive_of_two_cases):
    assert set(join_to_mesh(archive_of_two_cases, sheet="case2")["JCODE"]) == {20}


@pytest.mark.parametrize("name", ["download.zip", "mesh250.csv", "sci.csv"])
def test_awkward_downloads_give_the_32_codes_of_the_250_m_mesh(name):
    table = read_mesh_table(awkward("16") / name, None, None, SILENT)
    assert sorted(str(code) for code in table.codes) == sorted(MESH.codes)
    assert table.size == liq.MeshSize.M250


# In the files of the folder 13, 地震A has intensity 5.6 and 300 gal, and 地震B has intensity 6.2 and 600 gal.


def test_the_first_worksheet_is_used_and_the_others_are_named():
    heard = Heard()
    assert set(join_to_mesh(TWO_WORKSHEETS, feedback=heard.feedback)["PGA"]) == {300}
    assert "地震A is used. To use another, enter its name: 地震B" in heard


def test_a_worksheet_can_be_chosen_even_in_full_width_letters():
    assert set(join_to_mesh(TWO_WORKSHEETS, sheet="地震Ｂ")["PGA"]) == {600}


def test_an_unknown_worksheet_is_refused_with_the_list_of_names():
    with pytest.raises(InputError, match="地震A, 地震B"):
        join_to_mesh(TWO_WORKSHEETS, sheet="地震C")


@pytest.mark.parametrize(
    ("datum_name", "is_tokyo"),
    [("日本測地系", True), ("旧測地系", True), ("日本測地系2011", False), ("世界測地系", False)],
)
def test_a_header_can_name_the_tokyo_datum(datum_name, is_tokyo, tmp_path):
    text = (awkward("13") / "tokyo.csv").read_text(encoding="utf-8").replace("日本測地系", datum_name)
    # On the Tokyo datum the squares are shifted, so some cells of the mesh find no row.
    has_unmatched_cells = np.isnan(join_to_mesh(write_csv(tmp_path, text))["PGA"]).any()
    assert has_unmatched_cells == is_tokyo


@pytest.mark.parametrize(
    "header",
    [
        pytest.param(None, id="as in the file"),
        pytest.param(",地震A,,地震B,\nメッシュコード,震度,PGA,震度,PGA", id="code heading in the lower row"),
        pytest.param(
            "メッシュコード,地震A,地震A,地震B,地震B\nメッシュコード,震度,PGA,震度,PGA", id="repeated headings"
        ),
    ],
)
def test_a_header_of_two_rows_gives_four_columns(header, tmp_path):
    lines = (awkward("13") / "two-row.csv").read_text(encoding="utf-8").splitlines()
    if header:
        lines = [header, *lines[2:]]
    columns = join_to_mesh(write_csv(tmp_path, "\n".join(lines)))
    first_row = {name: values[0] for name, values in columns.items()}
    assert first_row == {"地震A_震度": 5.6, "地震A_PGA": 300, "地震B_震度": 6.2, "地震B_PGA": 600}
