"""Files arrive together or not at all."""

import os
import stat
import subprocess
import sys

import pytest

from liq_core.errors import OutputError
from liq_core.files.staging import Staging, clear_leftovers, require_replaceable
from support.disk import failing_move, files_in, lock_like_windows
from support.logs import ROOT

NEW = {"一/a.shp": "new", "一/a.dbf": "new", "一/b.html": "new", "二/c.gpkg": "new"}
MOVES = 5


def never(*_):
    return False


@pytest.fixture
def root(tmp_path):
    for name in ("一/a.shp", "一/a.dbf", "一/a.qix", "二/c.gpkg"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text("earlier", encoding="ascii")
    return tmp_path


def state(root):
    return {name: files_in(root / name) for name in "一二"}


def texts(root):
    return {path.relative_to(root).as_posix(): path.read_text(encoding="ascii") for path in root.glob("*/[!.]*")}


def write_all(root, then=lambda: None, database=None):
    staging = Staging(never)
    try:
        parts = [staging.folder_for(root / name, number) / (root / name).name for number, name in enumerate(NEW)]
        for part in parts:
            part.write_text("new", encoding="ascii")
        with staging.swap_in(parts, [root / "一/a.qix", root / "一/a.shp"], database):
            then()
    finally:
        staging.discard()


def refuse(*_):
    raise PermissionError(13, "in use")


def test_all_arrive_and_nothing_else_stays(root):
    write_all(root)
    assert texts(root) == NEW
    assert not list(root.glob("*/.*"))


@pytest.mark.parametrize("links", [True, False])
@pytest.mark.parametrize("number", range(MOVES + 1))
def test_a_failure_at_any_move_puts_all_back(number, links, root, monkeypatch):
    before = state(root)
    if number < MOVES:
        monkeypatch.setattr(os, "replace", failing_move(number, refuse))
    if not links:
        monkeypatch.setattr(os, "link", refuse)
    with pytest.raises((OSError, OutputError)):
        write_all(root, refuse)
    assert state(root) == before


def killed(root, number):
    script = (
        "import os, pathlib, sys; sys.path[:0] = sys.argv[2:]; from test_staging import *; "
        f"os.replace = failing_move({number}, lambda: os._exit(9)); "
        "write_all(pathlib.Path(sys.argv[1]), lambda: os._exit(9), pathlib.Path('study.gpkg'))"
    )
    paths = [ROOT, ROOT / "tests", ROOT / "tests" / "engine"]
    assert (
        subprocess.run([sys.executable, "-c", script, root, *paths], stdin=subprocess.DEVNULL, check=False).returncode
        == 9
    )


@pytest.mark.parametrize(("number", "folder"), [(0, "一"), (2, "二"), (4, "一"), (MOVES, "二")])
def test_the_next_run_in_either_folder_undoes_a_killed_one(number, folder, root):
    before = state(root)
    killed(root, number)
    assert all((root / name).exists() for name in ("一/a.shp", "一/a.dbf", "二/c.gpkg"))
    clear_leftovers(root / folder, never)
    assert state(root) == before


def test_a_killed_run_whose_database_committed_is_done(root):
    killed(root, MOVES)
    clear_leftovers(root / "一", lambda path, _: path == "study.gpkg")
    assert texts(root) == NEW
    assert not list(root.glob("*/.*"))


def test_undoing_spares_what_was_changed_since(root):
    killed(root, MOVES)
    (root / "二/c.gpkg").write_text("edited by hand", encoding="ascii")
    clear_leftovers(root / "一", never)
    assert (texts(root)["二/c.gpkg"], texts(root)["一/a.shp"]) == ("edited by hand", "earlier")


def test_a_running_jobs_folder_is_hidden_and_left_alone(root):
    staging = Staging(never)
    folder = staging.folder_for(root / "一/x.gpkg", 0)
    clear_leftovers(root / "一", never)
    home = folder.parents[1]
    assert folder.exists()
    assert (
        home.stat().st_file_attributes & stat.FILE_ATTRIBUTE_HIDDEN if sys.platform == "win32" else home.name[0] == "."
    )
    staging.discard()


@pytest.mark.skipif(sys.platform == "darwin", reason="Windows' rule can be had only there and on Linux")
def test_a_file_in_use_is_found_out(root, monkeypatch):
    lock_like_windows(monkeypatch)
    with (root / "二/c.gpkg").open("rb"), pytest.raises(OutputError, match="no other program"):
        require_replaceable(root / "二/c.gpkg")
    require_replaceable(root / "二/c.gpkg")
