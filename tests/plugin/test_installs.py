"""The three ways to install, each used from outside the checkout."""

import configparser
import json
import os
import re
import shutil
import subprocess
import sys
import zipfile

import pytest
from benchmarks.startup import install_plugin, start_plugin
from build_zip import build
from desktop import plugin_folder
from reference import pages

import liqmap.liq_core
from support.logs import ROOT, log_xml
from support.qgis_runs import legend, rows, town


def call(*command, cwd, **environment):
    clean = {name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "QGIS_"))}
    done = subprocess.run(
        list(map(str, command)),
        cwd=cwd,
        env={**clean, **environment},
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """What would be committed, as a repository of its own."""
    clone = tmp_path_factory.mktemp("repository")
    for name in call("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT).split("\0"):
        if (ROOT / name).is_file():
            (clone / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, clone / name)
    for command in (
        ["init"],
        ["add", "."],
        ["-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "-m", "Copy"],
    ):
        call("git", *command, cwd=clone)
    return clone


@pytest.mark.parametrize("way", ["zip", "clone"])
def test_qgis_process_runs_an_installed_plugin(way, repository, folder):
    plugins = plugin_folder(folder)
    if way == "zip":
        with zipfile.ZipFile(build(folder)) as archive:
            archive.extractall(plugins)
    else:
        call("git", "clone", repository, plugins / "liqmap", cwd=folder)
    # Debian 12's wrapper passes an option that the program rejects.
    program = shutil.which("qgis_process.bin") or "qgis_process"
    profile = {"QGIS_CUSTOM_CONFIG_PATH": str(folder), "HOME": str(folder), "PATH": "/usr/bin:/bin", "LANG": "C.UTF-8"}
    call(program, "plugins", "enable", "liqmap", cwd=folder, **profile)
    job = [f"BOREHOLES={town('boreholes')}", f"MESH={town('mesh250')}", "SHAKING=300", f"OUTPUT={folder / '図.gpkg'}"]
    answer = call(program, "run", "liqmap:assessmesh", "--json", "--", *job, cwd=folder, **profile)
    result = json.loads(answer[answer.index("{") :])["results"]["OUTPUT"]
    # The sample town is 3 by 3 squares of 1 km, each of 16 cells.
    assert len(rows(result)) == 3 * 3 * 16
    assert legend(result)[0] == "極めて高い（PL > 15）"
    call(
        program, "run", "liqmap:printmap", "--", f"INPUT={result}", f"OUTPUT={folder / '図.pdf'}", cwd=folder, **profile
    )
    assert (folder / "図.pdf").stat().st_size > 20_000


def test_pip_installs_the_engine_and_the_readme_example_runs_without_qgis(repository, folder):
    call(
        sys.executable,
        "-m",
        "pip",
        "install",
        "--no-deps",
        "--no-build-isolation",
        "--target",
        folder / "site",
        f"git+{repository.as_uri()}",
        cwd=folder,
    )
    (folder / "logs").mkdir()
    for number in range(3):
        (folder / "logs" / f"{number}.xml").write_text(
            log_xml(f"B-{number}", lon=(139, 45, 10 * number)), encoding="cp932"
        )
    example = re.search(r"```python\n(.*?)```", (ROOT / "README.md").read_text(encoding="utf-8"), re.DOTALL)[1]
    blocked = "import sys; sys.modules.update(qgis=None, PyQt5=None, osgeo=None)\n"
    call(sys.executable, "-c", blocked + example, cwd=folder, PYTHONPATH=str(folder / "site"))
    assert "mesh_code" in (folder / "cells.csv").read_text(encoding="utf-8-sig")
    assert sorted(path.name for path in (folder / "site").iterdir()) == ["liq_core", "liq_core-1.1.0.dist-info"]


def test_starting_the_desktop_loads_no_numerical_library(tmp_path):
    install_plugin(tmp_path)
    loaded = start_plugin(tmp_path)["modules"]
    assert "liqmap.ui.desktop.menu" in loaded
    assert {"numpy", "pandas", "scipy", "shapely", "matplotlib", "openpyxl"}.isdisjoint(loaded)


def test_the_zip_meets_the_official_repositorys_rules(tmp_path):
    path = build(tmp_path)
    with zipfile.ZipFile(path) as archive:
        names = archive.namelist()
        metadata = configparser.ConfigParser()
        metadata.read_string(archive.read("liqmap/metadata.txt").decode())
    general = dict(metadata["general"])
    # The official repository takes at most 25 MB.
    assert path.stat().st_size < 25_000_000
    assert [
        name
        for name in names
        if not name.startswith("liqmap/") or re.search(r"/(tests|scripts|__pycache__)/|/\.", name)
    ] == []
    assert {"liqmap/LICENSE", "liqmap/i18n/liqmap_ja.qm", f"liqmap/{general['icon']}"} < set(names)
    assert all(
        general[key]
        for key in ("name", "description", "about", "qgisminimumversion", "author", "email", "repository", "tracker")
    )
    assert general["version"] == liqmap.liq_core.__version__


def test_the_demo_leaves_a_study_a_project_and_a_map(folder):
    call("/usr/bin/python3", ROOT / "scripts" / "demo.py", "--out", folder / "out", cwd=folder)
    assert {"map.png", "サンプルの町（架空）.qgz", "study.liqmap", "results"} < {
        path.name for path in (folder / "out").iterdir()
    }


def test_the_generated_pages_are_current():
    for name, text in pages().items():
        assert (ROOT / "docs" / name).read_text(encoding="utf-8") == text, "run scripts/reference.py"


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))], ids=lambda path: path.name
)
def test_every_link_in_the_docs_leads_somewhere(page):
    for link in re.findall(r'(?:\]\(|src=")([^)":]+)[)"]', page.read_text("utf-8")):
        file_name, _, heading = link.partition("#")
        target = page.parent / file_name if file_name else page
        assert target.exists(), link
        if heading:
            assert re.search(f"(?im)^#+ `?{heading.replace('-', '..?')}", target.read_text("utf-8")), link
