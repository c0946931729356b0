"""Staged files are put in place all together or not at all."""

import os
import stat
import subprocess
import sys
from pathlib import Path

import pytest

from liq_core.errors import OutputError
from liq_core.files.staging import Staging, clear_leftovers, require_replaceable
from support.disk import failing_move, files_in, lock_like_windows
from support.logs import ROOT

NEW_FILES = {"一/a.shp": "new", "一/a.dbf": "new", "一/b.html": "new", "二/c.gpkg": "new"}
# A run moves the four new files into place, and removes a.qix.
MOVES = 5
KILLED_EXIT_CODE = 9


def never_committed(*_):
    return False


@pytest.fixture
def root(tmp_path):
    """Two output folders that hold the files of an earlier run."""
    for name in ("一/a.shp", "一/a.dbf", "一/a.qix", "二/c.gpkg"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text("earlier", encoding="ascii")
    return tmp_path


def snapshot(root):
    return {name: files_in(root / name) for name in "一二"}


def visible_files(root):
    return {path.relative_to(root).as_posix(): path.read_text(encoding="ascii") for path in root.glob("*/[!.]*")}


def write_all(root, after_swap=None, database=None):
    staging = Staging(never_committed)
    try:
        staged_files = []
        for number, name in enumerate(NEW_FILES):
            final = root / name
            staged = staging.folder_for(final, number) / final.name
            staged.write_text("new", encoding="ascii")
            staged_files.append(staged)
        outdated = [root / "一/a.qix", root / "一/a.shp"]
        with staging.swap_in(staged_files, outdated, database):
            if after_swap is not None:
                after_swap()
    finally:
        staging.discard()


def raise_in_use(*_):
    raise PermissionError(13, "in use")


def test_all_new_files_are_put_in_place_and_nothing_else_stays(root):
    write_all(root)
    assert visible_files(root) == NEW_FILES
    assert not list(root.glob("*/.*"))


@pytest.mark.parametrize("has_hard_links", [True, False])
@pytest.mark.parametrize("move_number", range(MOVES + 1))
def test_a_failure_at_or_after_any_move_restores_the_old_files(move_number, has_hard_links, root, monkeypatch):
    before = snapshot(root)
    if move_number < MOVES:
        monkeypatch.setattr(os, "replace", failing_move(move_number, raise_in_use))
    if not has_hard_links:
        monkeypatch.setattr(os, "link", raise_in_use)
    with pytest.raises((OSError, OutputError)):
        write_all(root, after_swap=raise_in_use)
    assert snapshot(root) == before


def run_and_kill(root, move_number):
    """Run `write_all` in another process, which exits abruptly at this move or else after the last one."""
    script = f"""
import os, pathlib, sys
sys.path[:0] = sys.argv[2:]
from support.disk import failing_move
from test_staging import write_all

def exit_abruptly():
    os._exit({KILLED_EXIT_CODE})

os.replace = failing_move({move_number}, exit_abruptly)
write_all(pathlib.Path(sys.argv[1]), exit_abruptly, pathlib.Path('study.gpkg'))
"""
    import_paths = [ROOT, ROOT / "tests", Path(__file__).parent]
    process = subprocess.run([sys.executable, "-c", script, root, *import_paths], stdin=subprocess.DEVNULL, check=False)
    assert process.returncode == KILLED_EXIT_CODE


@pytest.mark.parametrize(("move_number", "folder"), [(0, "一"), (2, "二"), (4, "一"), (MOVES, "二")])
def test_the_next_run_in_either_folder_undoes_a_killed_one(move_number, folder, root):
    before = snapshot(root)
    run_and_kill(root, move_number)
    # Even before the undo, no replaced file is missing.
    assert all((root / name).exists() for name in ("一/a.shp", "一/a.dbf", "二/c.gpkg"))
    clear_leftovers(root / folder, never_committed)
    assert snapshot(root) == before


def test_a_killed_run_whose_database_committed_is_not_undone(root):
    run_and_kill(root, MOVES)
    clear_leftovers(root / "一", lambda path, _: path == "study.gpkg")
    assert visible_files(root) == NEW_FILES
    assert not list(root.glob("*/.*"))


def test_undoing_leaves_a_file_that_was_changed_since(root):
    run_and_kill(root, MOVES)
    (root / "二/c.gpkg").write_text("edited by hand", encoding="ascii")
    clear_leftovers(root / "一", never_committed)
    assert visible_files(root)["二/c.gpkg"] == "edited by hand"
    assert visible_files(root)["一/a.shp"] == "earlier"


@pytest.fixture
def folder_in_use(root):
    """A folder for staged files, whose run is still alive."""
    staging = Staging(never_committed)
    yield staging.folder_for(root / "一/x.gpkg", 0)
    staging.discard()


def test_the_folder_of_a_running_job_is_not_cleared(root, folder_in_use):
    clear_leftovers(root / "一", never_committed)
    assert folder_in_use.exists()


def test_the_staging_folder_is_hidden(folder_in_use):
    staging_folder = folder_in_use.parents[1]
    if sys.platform == "win32":
        assert staging_folder.stat().st_file_attributes & stat.FILE_ATTRIBUTE_HIDDEN
    else:
        assert staging_folder.name.startswith(".")


@pytest.mark.skipif(sys.platform == "darwin", reason="Windows' rule for open files cannot be imitated on macOS")
def test_a_file_in_use_is_not_replaceable_until_it_is_closed(root, monkeypatch):
    lock_like_windows(monkeypatch)
    with (root / "二/c.gpkg").open("rb"), pytest.raises(OutputError, match="no other program"):
        require_replaceable(root / "二/c.gpkg")
    require_replaceable(root / "二/c.gpkg")
