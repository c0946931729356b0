"""Write files aside and then swap them in together, so that a failure never leaves only some of them.

Each output folder gets a hidden staging folder, which holds:

- `owner`: a file that is locked for as long as the run is alive.
- `new/NUMBER/`: the staged files.
- `old/`: the files that the swap replaces or removes.
- `journal.json`: the list of moves, written before the swap.

The swap is complete once the journal of the run's first staging folder is deleted. While that journal exists, the swap
is undone: at once after an error, or by the next run if the process was killed.
"""

from __future__ import annotations

import json
import os
import shutil
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from ..errors import reporting_write_errors

PREFIX = ".liqmap-"
_JOURNAL = "journal.json"
_LOCK_FILE = "owner"
_TOKEN_BYTES = 6
_WINDOWS_HIDDEN_ATTRIBUTE = 2
_TIME_TO_TAKE_A_LOCK_S = 0.2

CommitCheck = Callable[[str, str], bool]
"""A callback that takes a database's path and a run's token, and says whether the database has committed that run."""


class Staging:
    """The staging folders of one run. Always call `discard` at the end."""

    def __init__(self, committed: CommitCheck) -> None:
        self.token = os.urandom(_TOKEN_BYTES).hex()
        self._has_committed = committed
        # The keys are the staging folders, in the order in which they were made.
        self._lock_files: dict[Path, IO[bytes]] = {}

    def folder_for(self, final: Path, number: int) -> Path:
        """Make an empty folder on the same disk as `final`. Each call needs a different `number`.

        What killed runs left beside `final` is cleared first.
        """
        # mkdtemp is avoided. On Windows the files would keep its private permissions after they are moved,
        # and it retries for minutes in a read-only folder.
        staging_folder = self._staging_folder_beside(final)
        folder = staging_folder / "new" / str(number)
        with reporting_write_errors(final):
            if staging_folder not in self._lock_files:
                final.parent.mkdir(parents=True, exist_ok=True)
                clear_leftovers(final.parent, self._has_committed)
                staging_folder.mkdir()
                self._lock_files[staging_folder] = (staging_folder / _LOCK_FILE).open("wb")
                _try_lock(self._lock_files[staging_folder])
                _hide(staging_folder)
            folder.mkdir(parents=True)
        return folder

    @contextmanager
    def swap_in(self, parts: Iterable[Path], outdated: Iterable[Path], database: Path | None = None) -> Iterator[None]:
        """Move the staged `parts` into place and remove the `outdated` files.

        An error undoes the swap, even if it is raised in the `with` block. If that block commits a `database`, the
        commit decides whether a killed run counts as complete.
        """
        # Each final path maps to its staged file, or to None if it is only removed.
        moves: dict[Path, Path | None] = dict.fromkeys(outdated)
        for staged in parts:
            output_folder = staged.parents[3]  # The path is OUTPUT_FOLDER/STAGING_FOLDER/new/NUMBER/NAME.
            moves[output_folder / staged.name] = staged
        staging_folders = list(self._lock_files)
        try:
            _write_journals(staging_folders, moves, database)
            for final, replacement in moves.items():
                with reporting_write_errors(final):
                    _swap(final, replacement, self._staging_folder_beside(final) / "old")
            yield
        except BaseException:
            with suppress(OSError):  # If undoing fails, the journals stay for the next run.
                _undo(staging_folders)
            raise
        for staging_folder in staging_folders:
            with reporting_write_errors(staging_folder.parent):
                (staging_folder / _JOURNAL).unlink()

    def discard(self) -> None:
        """Release the locks, and delete the staging folders unless the next run needs them to undo a swap."""
        staging_folders = list(self._lock_files)
        needs_undo = bool(staging_folders) and (staging_folders[0] / _JOURNAL).exists()
        for staging_folder, lock_file in self._lock_files.items():
            lock_file.close()
            if not needs_undo:
                shutil.rmtree(staging_folder, ignore_errors=True)
        self._lock_files.clear()

    def _staging_folder_beside(self, final: Path) -> Path:
        return final.parent / f"{PREFIX}{self.token}"


def require_replaceable(path: Path) -> None:
    """Raise an OutputError if `path` exists and cannot be replaced."""
    if path.exists():
        with reporting_write_errors(path):
            if path.is_file():
                path.open("r+b").close()
            # Windows lets a file that is in use be opened for writing, but not be renamed, even to the same name.
            os.replace(path, path)


def clear_leftovers(output_folder: Path, has_committed: CommitCheck) -> None:
    """Undo the unfinished swaps of killed runs, and delete their staging folders."""
    token_pattern = "[0-9a-f]" * (2 * _TOKEN_BYTES)
    for staging_folder in output_folder.glob(PREFIX + token_pattern):
        if not staging_folder.is_dir() or _is_in_use(staging_folder):
            continue
        run_folders = _folders_of_same_run(staging_folder)
        first_journal = _read_journal(run_folders[0])
        if first_journal:
            database = first_journal["database"]
            token = staging_folder.name.removeprefix(PREFIX)
            if not database or not has_committed(database, token):
                _undo(run_folders)
        for folder in run_folders:
            shutil.rmtree(folder, ignore_errors=True)


def _folders_of_same_run(staging_folder: Path) -> list[Path]:
    listed_folders = map(Path, _read_journal(staging_folder).get("homes", ()))
    run_folders = [folder for folder in listed_folders if folder.name == staging_folder.name]
    # The folder may have been moved or copied since its journal was written.
    return run_folders if staging_folder in run_folders else [staging_folder]


def _write_journals(staging_folders: list[Path], moves: dict[Path, Path | None], database: Path | None) -> None:
    for staging_folder in staging_folders:
        with reporting_write_errors(staging_folder.parent):
            signatures: dict[str, list[int] | None] = {}
            for final, staged in moves.items():
                if final.parent != staging_folder.parent:
                    continue
                if staged is None:
                    signatures[final.name] = None
                else:
                    _flush_to_disk(staged)
                    signatures[final.name] = _signature(staged)
            journal = {
                "homes": [str(folder) for folder in staging_folders],
                "database": None if database is None else str(database),
                "moves": signatures,
            }
            (staging_folder / _JOURNAL).write_text(json.dumps(journal), encoding="ascii")
            _flush_to_disk(staging_folder / _JOURNAL)


def _read_journal(staging_folder: Path) -> dict[str, Any]:
    """The result is empty if there is no journal, or if its run was killed while writing it and so moved nothing."""
    try:
        return dict(json.loads((staging_folder / _JOURNAL).read_text(encoding="ascii")))
    except (FileNotFoundError, ValueError):
        return {}


def _flush_to_disk(path: Path) -> None:
    if path.is_file():
        with path.open("r+b") as file:
            os.fsync(file.fileno())


def _signature(path: Path) -> list[int]:
    """Return the size and time that distinguish a file from any later file of the same name."""
    status = path.stat()
    return [status.st_size, status.st_mtime_ns]


def _swap(final: Path, staged: Path | None, backup_folder: Path) -> None:
    if final.exists():
        backup_folder.mkdir(exist_ok=True)
        backup = backup_folder / final.name
        # If the backup is a hard link, there is no moment at which the final name is missing.
        if staged is None or not _try_hard_link(final, backup):
            os.replace(final, backup)
    if staged is not None:
        os.replace(staged, final)


def _try_hard_link(path: Path, link: Path) -> bool:
    try:
        os.link(path, link)
    except OSError:  # The path is a folder, or the disk has no hard links.
        return False
    return True


def _undo(staging_folders: list[Path]) -> None:
    """Put the old files back. A file that someone has changed since the swap is left alone."""
    for staging_folder in reversed(staging_folders):
        for name, signature in _read_journal(staging_folder).get("moves", {}).items():
            final = staging_folder.parent / Path(name).name
            backup = staging_folder / "old" / Path(name).name
            is_staged_file = final.exists() and _signature(final) == signature
            if is_staged_file and (final.is_dir() or not backup.exists()):
                os.replace(final, staging_folder / "new" / final.name)
            if backup.exists() and (is_staged_file or not final.exists()):
                os.replace(backup, final)
        (staging_folder / _JOURNAL).unlink(missing_ok=True)


def _try_lock(file: IO[bytes]) -> bool:
    """Lock an open file, and return whether that worked. The system releases the lock when the process ends."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        return False
    return True


def _is_in_use(staging_folder: Path) -> bool:
    if not (staging_folder / "new").exists():
        # Its run may be about to take the lock.
        time.sleep(_TIME_TO_TAKE_A_LOCK_S)
    try:
        with (staging_folder / _LOCK_FILE).open("r+b") as lock_file:
            return not _try_lock(lock_file)
    except FileNotFoundError:
        return False
    except OSError:
        return True


def _hide(folder: Path) -> None:
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.kernel32.SetFileAttributesW(str(folder), _WINDOWS_HIDDEN_ATTRIBUTE)
