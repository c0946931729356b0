"""A broken or oversized file always gives either a result or a problem that names it."""

import random
import socket
import subprocess
import sys
import zipfile

import pytest

import liq_core as liq
from support.clean_table import CELLS, CLEAN_CSV, HEADER, JAPANESE_HEADER
from support.logs import ROOT, log_xml, shared
from support.table_forms import workbook

# This runs in a separate process, which may use 700 MB more memory and 40 s of CPU time.
READ_WITH_LIMITS = """
import resource, sys
sys.path.insert(0, sys.argv[1])
import liq_core
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 700_000_000,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (40, 40))
for problem in liq_core.read_boreholes(sys.argv[2]).problems.itertuples():
    print(problem.source, problem.cause)
"""


def write_zip(path, members):
    """Write a zip, and return its bytes."""
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path.read_bytes()


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's resource limits")
def test_each_oversized_file_is_refused_within_limited_memory_and_time(tmp_path):
    nested_entities = "".join(f'<!ENTITY e{level + 1} "{f"&e{level};" * 10}">' for level in range(9))
    files = {
        "large.xml": ("<a>" + " " * 10_000_001 + "</a>", "size in bytes"),
        "deep.xml": ("<a>" * 100_000 + "</a>" * 100_000, "nesting depth"),
        "many.xml": ("<a>" + "<b/>" * 600_000 + "</a>", "XML tags"),
        "laughs.xml": (f'<!DOCTYPE a [<!ENTITY e0 "ha">{nested_entities}]><a>&e9;</a>', "entities"),
        "hidden.xml": ('<!DOCTYPE a [<!EN\x01TITY e "ha">]><a>&e;</a>', "entities"),
        "rows.csv": ("a,b\n" * 1_000_002, "number of rows"),
        "wide.csv": ("a," * 5000, "number of columns"),
    }
    for name, (text, _) in files.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    (tmp_path / "good.xml").write_text(log_xml(), encoding="utf-8")
    write_zip(tmp_path / "bomb.zip", {f"{number}.xml": bytes(9_000_000) for number in range(5)})
    write_zip(tmp_path / "bomb.xlsx", {"xl/sharedStrings.xml": bytes(50_000_000)})
    write_zip(tmp_path / "entity.xlsx", {"xl/workbook.xml": '<!DOCTYPE a [<!ENTITY e "ha">]>'})
    inner = b""
    for _ in range(4):
        inner = write_zip(tmp_path / "nested.zip", {"in.zip": inner})
    expected = {
        **{name: message for name, (_, message) in files.items()},
        "bomb.zip": "ratio",
        "bomb.xlsx": "ratio",
        "entity.xlsx": "entities",
        "nested.zip": "within zips",
    }
    lines = subprocess.run(
        [sys.executable, "-c", READ_WITH_LIMITS, ROOT, tmp_path], capture_output=True, text=True, check=True
    ).stdout.splitlines()
    for name, message in expected.items():
        assert any(line.startswith(name) and message in line for line in lines), (name, lines)


def test_no_dtd_is_fetched(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as server:
        address = f"http://127.0.0.1:{server.getsockname()[1]}/a.dtd"
        (tmp_path / "a.xml").write_text(log_xml().replace("BED0300.DTD", address), encoding="utf-8")
        assert len(liq.read_boreholes(tmp_path).intervals) == 3
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


ODD_VALUES = [
    "",
    "-",
    "0",
    "-1",
    "1e308",
    "nan",
    "９９",
    "1/0",
    "0/0",
    "∞",
    "²",
    "1～",
    "<a>",
    "&",
    '"',
    ",",
    "\n",
    "\x00",
    "=1+1",
    "{x}",
    "9" * 400,
    "0.00001",
]


def replace_random_values(text, before_value, after_value, rng):
    """Replace a few values with odd ones. One time in ten, some of the text after the value is deleted too."""
    for _ in range(rng.randint(1, 4)):
        separators = [index for index, character in enumerate(text) if character in before_value]
        start = rng.choice(separators or [0]) + 1
        ends = (index for index in range(start, len(text)) if text[index] in after_value)
        end = next(ends, start)
        odd_value = rng.choice(ODD_VALUES)
        if rng.random() >= 0.9:
            end += rng.randint(0, 200)
        text = text[:start] + odd_value + text[end:]
    return text


def can_be_assessed(path):
    """True if the file gave a result that can be assessed, False if it gave a named problem."""
    try:
        results = liq.assess_boreholes(liq.read_boreholes(path), 300).holes
    except liq.InputError as error:
        assert path.name in str(error)
        return False
    assert results["pl"].dropna().between(0, 100).all()
    return True


def sample_text(sample):
    if sample == "table":
        return CLEAN_CSV
    if sample == "japanese table":
        return CLEAN_CSV.replace(HEADER, JAPANESE_HEADER)
    if sample == "synthetic":
        return log_xml()
    return shared(f"odd-logs/{sample}").read_bytes().decode("cp932" if "sjis" in sample else "utf-8")


@pytest.mark.parametrize(
    "sample", ["synthetic", "declares-3.00-uses-2.10.xml", "specimen-0110-sjis.xml", "table", "japanese table"]
)
def test_text_with_odd_values_gives_a_result_or_a_named_problem(tmp_path, sample):
    rng = random.Random(sample)
    text = sample_text(sample)
    if "table" in sample:
        path = tmp_path / "a.csv"
        separators = (",\n", ",\n")
    else:
        path = tmp_path / "a.xml"
        separators = (">", "<")
    outcomes = set()
    for _ in range(50):
        path.write_text(replace_random_values(text, *separators, rng), encoding="utf-8")
        outcomes.add(can_be_assessed(path))
    assert outcomes == {True, False}


def test_a_workbook_or_zip_with_a_damaged_byte_gives_a_result_or_an_input_error(tmp_path):
    rng = random.Random(1)
    files = {"a.xlsx": workbook({"a": CELLS}), "a.zip": write_zip(tmp_path / "a.zip", {"a.xml": log_xml()})}
    outcomes = set()
    for name, data in files.items():
        for _ in range(40):
            damaged = bytearray(data)
            damaged[rng.randrange(len(data))] ^= 0xFF
            (tmp_path / name).write_bytes(damaged)
            try:
                outcomes.add(len(liq.read_boreholes(tmp_path / name).intervals) > 0)
            except liq.InputError:
                outcomes.add(False)
    assert outcomes == {True, False}
