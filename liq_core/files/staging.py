"""Files that are written aside and then swapped in together, so that no failure leaves a part of them.

Each folder that is written to gets a hidden one, with the new files in `new/`. Before the swap, the old files are
linked into `old/` and a journal is written. While the first journal exists the swap is undone: at once after an error,
or by the next run after a kill.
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
_JOURNAL, _OWNER = "journal.json", "owner"
_HIDDEN_ON_WINDOWS = 2
_TIME_TO_TAKE_A_LOCK_S = 0.2

Witness = Callable[[str, str], bool]
"""Whether the database at a path has committed the run with a token."""


class Staging:
    def __init__(self, committed: Witness) -> None:
        self.token, self._committed = os.urandom(6).hex(), committed
        self._owners: dict[Path, IO[bytes]] = {}

    def folder_for(self, final: Path, number: int) -> Path:
        """An empty folder on the same disk as `final`. Leftovers of dead runs there are dealt with first."""
        # Not mkdtemp: on Windows its private permissions would follow the files out,
        # and it retries for minutes in a read-only folder.
        home = final.parent / f"{PREFIX}{self.token}"
        with reporting_write_errors(final):
            if home not in self._owners:
                final.parent.mkdir(parents=True, exist_ok=True)
                clear_leftovers(final.parent, self._committed)
                home.mkdir()
                self._owners[home] = (home / _OWNER).open("wb")
                _take_lock(self._owners[home])
                _hide(home)
            (folder := home / "new" / str(number)).mkdir(parents=True)
        return folder

    @contextmanager
    def swap_in(self, parts: Iterable[Path], outdated: Iterable[Path], database: Path | None = None) -> Iterator[None]:
        """Move staged `parts` into place and remove the `outdated` files. An error, also in the block, undoes it.

        Where the block commits a `database`, that decides whether a killed run counts as done.
        """
        moves: dict[Path, Path | None] = {
            **dict.fromkeys(outdated),
            **{part.parents[3] / part.name: part for part in parts},
        }
        homes = list(self._owners)
        try:
            self._write_journals(homes, moves, database)
            for final, part in moves.items():
                with reporting_write_errors(final):
                    _swap(final, part, final.parent / f"{PREFIX}{self.token}" / "old")
            yield
        except BaseException:
            with suppress(OSError):  # the journals stay, for the next run
                _undo(homes)
            raise
        for home in homes:
            with reporting_write_errors(home.parent):
                (home / _JOURNAL).unlink()

    def discard(self) -> None:
        unfinished = any((home / _JOURNAL).exists() for home in list(self._owners)[:1])
        for home, owner in self._owners.items():
            owner.close()
            if not unfinished:
                shutil.rmtree(home, ignore_errors=True)
        self._owners.clear()

    def _write_journals(self, homes: list[Path], moves: dict[Path, Path | None], database: Path | None) -> None:
        for home in homes:
            with reporting_write_errors(home.parent):
                own = {
                    final.name: part and _on_disk(part) for final, part in moves.items() if final.parent == home.parent
                }
                journal = {"homes": list(map(str, homes)), "database": database and str(database), "moves": own}
                (home / _JOURNAL).write_text(json.dumps(journal), encoding="ascii")
                _on_disk(home / _JOURNAL)


def require_replaceable(path: Path) -> None:
    """Windows lets a file that is in use be opened for writing, but not be renamed, even to its own name."""
    if path.exists():
        with reporting_write_errors(path):
            if path.is_file():
                path.open("r+b").close()
            os.replace(path, path)


def clear_leftovers(parent: Path, committed: Witness) -> None:
    for home in parent.glob(f"{PREFIX}{'[0-9a-f]' * 12}"):
        if not home.is_dir() or _is_owned(home):
            continue
        journal = _read_journal(home)
        homes = [path for path in map(Path, journal.get("homes", ())) if path.name == home.name]
        # The folder may have been moved or copied since.
        homes = homes if home in homes else [home]
        first = _read_journal(homes[0])
        if first and not (first["database"] and committed(first["database"], home.name.removeprefix(PREFIX))):
            _undo(homes)
        for other in homes:
            shutil.rmtree(other, ignore_errors=True)


def _on_disk(path: Path) -> list[int]:
    """Flush a file, and return what tells it from any later file of its name."""
    if path.is_file():
        with path.open("r+b") as file:
            os.fsync(file.fileno())
    return _identity(path)


def _identity(path: Path) -> list[int]:
    facts = path.stat()
    return [facts.st_size, facts.st_mtime_ns]


def _swap(final: Path, part: Path | None, old: Path) -> None:
    if final.exists():
        old.mkdir(exist_ok=True)
        # With a second link, there is no moment at which the name is missing.
        if part is None or not _linked(final, old / final.name):
            os.replace(final, old / final.name)
    if part is not None:
        os.replace(part, final)


def _linked(path: Path, link: Path) -> bool:
    try:
        os.link(path, link)
    except OSError:  # a folder, or a disk without hard links
        return False
    return True


def _read_journal(home: Path) -> dict[str, Any]:
    """Empty if there is none, or if its run died while writing it and so had moved nothing."""
    try:
        return dict(json.loads((home / _JOURNAL).read_text(encoding="ascii")))
    except (FileNotFoundError, ValueError):
        return {}


def _undo(homes: list[Path]) -> None:
    """A file that someone has changed since is left alone."""
    for home in reversed(homes):
        for name, identity in _read_journal(home).get("moves", {}).items():
            final, old = home.parent / Path(name).name, home / "old" / Path(name).name
            is_new = final.exists() and _identity(final) == identity
            if is_new and (final.is_dir() or not old.exists()):
                os.replace(final, home / "new" / final.name)
            if old.exists() and (is_new or not final.exists()):
                os.replace(old, final)
        (home / _JOURNAL).unlink(missing_ok=True)


def _take_lock(file: IO[bytes]) -> bool:
    """The system releases it when its process dies."""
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


def _is_owned(home: Path) -> bool:
    if not (home / "new").exists():  # its run may be about to take the lock
        time.sleep(_TIME_TO_TAKE_A_LOCK_S)
    try:
        with (home / _OWNER).open("r+b") as owner:
            return not _take_lock(owner)
    except OSError as error:
        return not isinstance(error, FileNotFoundError)


def _hide(folder: Path) -> None:
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.kernel32.SetFileAttributesW(str(folder), _HIDDEN_ON_WINDOWS)
