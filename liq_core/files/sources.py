"""Find the input files in folders and zips. Zip members are read in memory and never extracted."""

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
_SUPPORTED_SUFFIXES = (".xml", ".zip", *TABLE_SUFFIXES)
_ZIP_FLAG_UTF8_NAMES = 0x800
# zipfile raises RuntimeError for a password, and NotImplementedError for an unknown compression.
ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, NotImplementedError, ValueError)

RefuseFile = Callable[[str, str], None]
"""A callback that takes the name of a file that cannot be read, and the cause."""


@dataclass(frozen=True)
class SourceFile:
    """An input file on disk, in an archive or in memory."""

    name: str
    """The path that messages show, with forward slashes."""
    opener: Callable[[], IO[bytes]]
    size: int
    """The size in bytes, after expanding."""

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
                # The read is limited, because the size that a zip declares may be false.
                return stream.read(self.size + 1)
        except (OSError, *ZIP_ERRORS) as error:
            raise unreadable_file_error(error) from error


def unreadable_file_error(error: Exception) -> InputError:
    return InputError(
        tr(
            "The file cannot be read ({reason}). Check that it is whole, has no password and is not locked.",
            reason=getattr(error, "strerror", None) or error,
        )
    )


def file_source(path: Path, name: str | None = None) -> SourceFile:
    size = path.stat().st_size if path.is_file() else 0
    return SourceFile(name or path.name, lambda: path.open("rb"), size)


def find_sources(path: Path, stack: ExitStack, refuse: RefuseFile) -> list[SourceFile]:
    """Return every supported file in a file, zip or folder tree, sorted by name.

    Zips stay open until `stack` is closed. `refuse` is called for each zip or folder that cannot be read.
    """
    if not path.exists():
        raise InputError(tr("{path} does not exist. Choose the file or folder again.", path=path))
    sources = [file_source(path)] if path.is_file() else list(_files_in_folder(path, refuse))
    return sorted(_expand_zips(sources, stack, refuse, nesting=0), key=lambda source: source.name)


def open_zip(stream: IO[bytes], byte_limit: int, will_read: Callable[[str], bool] | None = None) -> zipfile.ZipFile:
    """Open a zip, and refuse it if it would expand to more than `byte_limit`.

    If `will_read` is given, only the members whose names it accepts are counted.
    """
    try:
        archive = zipfile.ZipFile(stream)
    except (OSError, *ZIP_ERRORS) as error:
        raise unreadable_file_error(error) from error
    members = archive.infolist()
    limits.require_within(len(members), limits.ZIP_MEMBERS, tr("The number of files in the zip"))
    if will_read is not None:
        members = [member for member in members if will_read(member.filename)]
    expanded_bytes = sum(member.file_size for member in members if member.filename)
    limits.require_within(expanded_bytes, byte_limit, tr("The expanded size in bytes"))
    if expanded_bytes > limits.ZIP_RATIO_FROM_BYTES:
        compressed_bytes = stream.seek(0, os.SEEK_END)
        limits.require_within(expanded_bytes / compressed_bytes, limits.ZIP_RATIO, tr("The compression ratio"))
    return archive


def is_supported_file(name: str) -> bool:
    # Office lock files and macOS resource forks have the same suffix as the file that they belong to.
    return name.lower().endswith(_SUPPORTED_SUFFIXES) and not PurePosixPath(name).name.startswith(("~$", "._"))


def _files_in_folder(folder: Path, refuse: RefuseFile) -> Iterator[SourceFile]:
    def relative_name(path: str | Path) -> str:
        return _decode_file_name(os.fsencode(Path(path).relative_to(folder).as_posix()))

    def refuse_folder(error: OSError) -> None:
        refuse(relative_name(error.filename), str(unreadable_file_error(error)))

    for parent, subfolders, file_names in os.walk(folder, onerror=refuse_folder):
        subfolders[:] = [name for name in subfolders if not name.startswith(staging.PREFIX)]
        for name in filter(is_supported_file, file_names):
            path = Path(parent, name)
            yield file_source(path, relative_name(path))


def _decode_file_name(name: bytes) -> str:
    try:
        return name.decode("utf-8")
    except UnicodeDecodeError:
        return name.decode("cp932", "replace")


def _expand_zips(sources: list[SourceFile], stack: ExitStack, refuse: RefuseFile, nesting: int) -> Iterator[SourceFile]:
    """Yield `sources`, with each zip replaced by its members. `nesting` is the number of zips around them."""
    for source in sources:
        if source.suffix != ".zip":
            yield source
            continue
        try:
            limits.require_within(nesting + 1, limits.ZIP_NESTING, tr("The depth of zips within zips"))
            stream = io.BytesIO(source.read()) if nesting else stack.enter_context(source.opener())
            archive = open_zip(stream, limits.ZIP_BYTES, is_supported_file)
        except OSError as error:
            refuse(source.name, str(unreadable_file_error(error)))
            continue
        except InputError as error:
            refuse(source.name, str(error))
            continue
        members = [
            SourceFile(f"{source.name}/{_member_name(member)}", partial(archive.open, member), member.file_size)
            for member in archive.infolist()
            if is_supported_file(member.filename)
        ]
        yield from _expand_zips(members, stack, refuse, nesting + 1)


def _member_name(member: zipfile.ZipInfo) -> str:
    name = member.orig_filename
    if not member.flag_bits & _ZIP_FLAG_UTF8_NAMES:
        # Windows writes cp932 names without declaring them, and zipfile reads them as cp437.
        name = _decode_file_name(name.encode("cp437"))
    return name.replace("\\", "/")
