"""Broken and oversized files: always a result or a named problem."""

import random
import socket
import subprocess
import sys
import zipfile

import pytest
from test_table_import import CELLS, CLEAN, JAPANESE, workbook

import liq_core as liq
from support.logs import ROOT, log_xml, shared

READ_UNDER_CAPS = """
import resource, sys
sys.path.insert(0, sys.argv[1])
import liq_core
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 700_000_000,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (40, 40))
for problem in liq_core.read_boreholes(sys.argv[2]).problems.itertuples():
    print(problem.source, problem.cause)
"""


def zipped(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path.read_bytes()


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's resource limits")
def test_each_limit_refuses_under_a_cap_on_memory_and_time(tmp_path):
    laughs = "".join(f'<!ENTITY e{level + 1} "{f"&e{level};" * 10}">' for level in range(9))
    files = {
        "large.xml": ("<a>" + " " * 10_000_001 + "</a>", "size in bytes"),
        "deep.xml": ("<a>" * 100_000 + "</a>" * 100_000, "nesting depth"),
        "many.xml": ("<a>" + "<b/>" * 600_000 + "</a>", "XML tags"),
        "laughs.xml": (f'<!DOCTYPE a [<!ENTITY e0 "ha">{laughs}]><a>&e9;</a>', "entities"),
        "hidden.xml": ('<!DOCTYPE a [<!EN\x01TITY e "ha">]><a>&e;</a>', "entities"),
        "rows.csv": ("a,b\n" * 1_000_002, "number of rows"),
        "wide.csv": ("a," * 5000, "number of columns"),
    }
    for name, (text, _) in files.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    (tmp_path / "good.xml").write_text(log_xml(), encoding="utf-8")
    zipped(tmp_path / "bomb.zip", {f"{number}.xml": bytes(9_000_000) for number in range(5)})
    zipped(tmp_path / "bomb.xlsx", {"xl/sharedStrings.xml": bytes(50_000_000)})
    zipped(tmp_path / "entity.xlsx", {"xl/workbook.xml": '<!DOCTYPE a [<!ENTITY e "ha">]>'})
    inner = b""
    for _ in range(4):
        inner = zipped(tmp_path / "nested.zip", {"in.zip": inner})
    expected = {
        **{name: words for name, (_, words) in files.items()},
        "bomb.zip": "ratio",
        "bomb.xlsx": "ratio",
        "entity.xlsx": "entities",
        "nested.zip": "within zips",
    }
    lines = subprocess.run(
        [sys.executable, "-c", READ_UNDER_CAPS, ROOT, tmp_path], capture_output=True, text=True, check=True
    ).stdout.splitlines()
    for name, words in expected.items():
        assert any(line.startswith(name) and words in line for line in lines), (name, lines)


def test_no_dtd_is_fetched(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as server:
        address = f"http://127.0.0.1:{server.getsockname()[1]}/a.dtd"
        (tmp_path / "a.xml").write_text(log_xml().replace("BED0300.DTD", address), encoding="utf-8")
        assert len(liq.read_boreholes(tmp_path).intervals) == 3
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


ODD = [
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


def mutated(text, separators, rng):
    for _ in range(rng.randint(1, 4)):
        start = rng.choice([index for index, letter in enumerate(text) if letter in separators[0]] or [0]) + 1
        end = next((index for index in range(start, len(text)) if text[index] in separators[1]), start)
        text = text[:start] + rng.choice(ODD) + text[end if rng.random() < 0.9 else end + rng.randint(0, 200) :]
    return text


def survives(path):
    """True if the file gave a result that can be assessed, False if it gave a named problem."""
    try:
        results = liq.assess_boreholes(liq.read_boreholes(path), 300).holes
    except liq.InputError as error:
        assert path.name in str(error)
        return False
    assert results["pl"].dropna().between(0, 100).all()
    return True


@pytest.mark.parametrize(
    "sample", ["synthetic", "declares-3.00-uses-2.10.xml", "specimen-0110-sjis.xml", "table", "japanese table"]
)
def test_mutated_text(tmp_path, sample):
    rng, path, separators = random.Random(sample), tmp_path / "a.xml", (">", "<")
    if "table" in sample:
        text, path, separators = (
            CLEAN if sample == "table" else JAPANESE + CLEAN[CLEAN.index("\n") :],
            tmp_path / "a.csv",
            (",\n", ",\n"),
        )
    else:
        text = (
            log_xml()
            if sample == "synthetic"
            else shared(f"odd-logs/{sample}").read_bytes().decode("cp932" if "sjis" in sample else "utf-8")
        )
    outcomes = set()
    for _ in range(50):
        path.write_text(mutated(text, separators, rng), encoding="utf-8")
        outcomes.add(survives(path))
    assert outcomes == {True, False}


def test_damaged_workbooks_and_zips(tmp_path):
    rng, outcomes = random.Random(1), set()
    for name, data in (("a.xlsx", workbook({"a": CELLS})), ("a.zip", zipped(tmp_path / "a.zip", {"a.xml": log_xml()}))):
        for _ in range(40):
            damaged = bytearray(data)
            damaged[rng.randrange(len(data))] ^= 0xFF
            (tmp_path / name).write_bytes(damaged)
            try:
                outcomes.add(len(liq.read_boreholes(tmp_path / name).intervals) > 0)
            except liq.InputError:
                outcomes.add(False)
    assert outcomes == {True, False}
