"""The files under a path, folders and zips alike. Zip members are read in memory and never extracted."""

from __future__ import annotations

import io
import os
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO

from ..errors import InputError
from ..text import tr
from . import limits, staging

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls")
_SUFFIXES = (".xml", ".zip", *TABLE_SUFFIXES)
_UTF8_NAMES = 0x800
# RuntimeError is zipfile's word for a password, NotImplementedError for an unknown compression.
ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, NotImplementedError, ValueError)


@dataclass(frozen=True)
class SourceFile:
    name: str
    opener: Callable[[], IO[bytes]]
    size: int

    @property
    def path(self) -> PurePosixPath:
        return PurePosixPath(self.name)

    @property
    def suffix(self) -> str:
        return self.path.suffix.lower()

    def read(self) -> bytes:
        limit = limits.XML_BYTES if self.suffix == ".xml" else limits.TABLE_BYTES
        limits.require_within(self.size, limit, tr("The file's size in bytes"))
        try:
            with self.opener() as stream:
                # Never more than was declared: a zip's directory may lie.
                return stream.read(self.size + 1)
        except (OSError, *ZIP_ERRORS) as error:
            raise unreadable(error) from error


def unreadable(error: Exception) -> InputError:
    return InputError(
        tr(
            "The file cannot be read ({reason}). Check that it is whole, has no password and is not locked.",
            reason=getattr(error, "strerror", None) or error,
        )
    )


def file_source(path: Path, name: str | None = None) -> SourceFile:
    size = path.stat().st_size if path.is_file() else 0
    return SourceFile(name or path.name, lambda: path.open("rb"), size)


def find_sources(path: Path, stack: ExitStack, refuse: Callable[[str, str], None]) -> list[SourceFile]:
    """Every file of a kind we read, sorted by name. `stack` keeps zips open; `refuse` hears of bad ones."""
    if not path.exists():
        raise InputError(tr("{path} does not exist. Choose the file or folder again.", path=path))
    found = [file_source(path)] if path.is_file() else list(_walk(path, refuse))
    return sorted(_unpacked(found, stack, refuse, 0), key=lambda source: source.name)


def open_zip(stream: IO[bytes], byte_limit: int, wanted: Callable[[str], bool] = bool) -> zipfile.ZipFile:
    """Open a zip whose wanted members expand to a bearable size."""
    try:
        archive = zipfile.ZipFile(stream)
    except (OSError, *ZIP_ERRORS) as error:
        raise unreadable(error) from error
    limits.require_within(len(archive.infolist()), limits.ZIP_MEMBERS, tr("The number of files in the zip"))
    expanded = sum(member.file_size for member in archive.infolist() if wanted(member.filename))
    limits.require_within(expanded, byte_limit, tr("The expanded size in bytes"))
    if expanded > limits.ZIP_RATIO_FROM_BYTES:
        packed = stream.seek(0, os.SEEK_END)
        limits.require_within(expanded / packed, limits.ZIP_RATIO, tr("The compression ratio"))
    return archive


def is_supported_file(name: str) -> bool:
    # Office lock files and macOS resource forks carry the suffix of the file they shadow.
    return name.lower().endswith(_SUFFIXES) and not PurePosixPath(name).name.startswith(("~$", "._"))


def _walk(folder: Path, refuse: Callable[[str, str], None]) -> Iterator[SourceFile]:
    def shown(path: str | Path) -> str:
        return _legible(os.fsencode(Path(path).relative_to(folder).as_posix()))

    for parent, folders, names in os.walk(
        folder, onerror=lambda error: refuse(shown(error.filename), str(unreadable(error)))
    ):
        folders[:] = [name for name in folders if not name.startswith(staging.PREFIX)]
        for name in filter(is_supported_file, names):
            path = Path(parent, name)
            yield file_source(path, shown(path))


def _legible(name: bytes) -> str:
    try:
        return name.decode("utf-8")
    except UnicodeDecodeError:
        return name.decode("cp932", "replace")


def _unpacked(
    sources: list[SourceFile], stack: ExitStack, refuse: Callable[[str, str], None], nesting: int
) -> Iterator[SourceFile]:
    for source in sources:
        if source.suffix != ".zip":
            yield source
            continue
        try:
            limits.require_within(nesting + 1, limits.ZIP_NESTING, tr("The depth of zips within zips"))
            stream = io.BytesIO(source.read()) if nesting else stack.enter_context(source.opener())
            archive = open_zip(stream, limits.ZIP_BYTES, is_supported_file)
        except (InputError, OSError) as error:
            refuse(source.name, str(unreadable(error) if isinstance(error, OSError) else error))
            continue
        members = [
            SourceFile(f"{source.name}/{_member_name(member)}", partial(archive.open, member), member.file_size)
            for member in archive.infolist()
            if is_supported_file(member.filename)
        ]
        yield from _unpacked(members, stack, refuse, nesting + 1)


def _member_name(member: zipfile.ZipInfo) -> str:
    # Windows writes cp932 names without saying so, and zipfile reads them as cp437.
    name = member.orig_filename
    return (name if member.flag_bits & _UTF8_NAMES else _legible(name.encode("cp437"))).replace("\\", "/")
