"""Read downloaded tables, which are often in a zip or tar.gz and far larger than the part that is needed."""

from __future__ import annotations

import codecs
import csv
import gzip
import io
import tarfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from operator import attrgetter
from pathlib import Path
from typing import IO, NamedTuple, cast

from ..errors import InputError
from ..feedback import Feedback
from ..text import tr
from . import limits
from .sheets import find_delimiter
from .sources import (
    TABLE_SUFFIXES,
    ZIP_ERRORS,
    SourceFile,
    file_source,
    find_sources,
    is_supported_file,
    unreadable_file_error,
)

_HEAD_LINES = 250
_CHUNK_CHARACTERS = 4_000_000
_READ_ERRORS = (OSError, tarfile.TarError, *ZIP_ERRORS)


class Excerpt(NamedTuple):
    """Some of the lines of a text table."""

    source: SourceFile
    """A file in memory that holds only the kept lines."""
    line_numbers: list[int]
    """The number of each kept line in the whole file, from 1."""
    skipped_line_count: int


def is_archive(path: Path) -> bool:
    return path.name.lower().endswith((".zip", ".tar", ".tgz", ".gz"))


def list_table_files(path: Path, stack: ExitStack) -> list[SourceFile]:
    """Return the tables in an archive, or else the file itself.

    Nothing is extracted. The archive stays open until `stack` is closed.
    """
    if not is_archive(path):
        return [file_source(path)]
    if path.suffix.lower() == ".zip":
        sources = find_sources(path, stack, _raise_file_error)
        return [source for source in sources if source.suffix in TABLE_SUFFIXES]
    try:
        if tarfile.is_tarfile(path):
            return sorted(_tables_in_tar(path, stack.enter_context(tarfile.open(path))), key=attrgetter("name"))
        size = _expanded_gzip_size(path)
    except _READ_ERRORS as error:
        raise unreadable_file_error(error) from error
    return [SourceFile(path.stem, lambda: cast(IO[bytes], gzip.open(path)), size)]


def _raise_file_error(name: str, cause: str) -> None:
    raise InputError(f"{name}: {cause}")


def _tables_in_tar(path: Path, archive: tarfile.TarFile) -> Iterator[SourceFile]:
    for count, member in enumerate(archive):
        limits.require_within(count, limits.ZIP_MEMBERS, tr("The number of files in the zip"))
        _require_size_within_limits(member.offset_data + member.size, path)
        if member.isfile() and is_supported_file(member.name) and member.name.lower().endswith(TABLE_SUFFIXES):
            name = member.name.encode("utf-8", "replace").decode()
            opener = cast(Callable[[], IO[bytes]], partial(archive.extractfile, member))
            yield SourceFile(f"{path.name}/{name}", opener, member.size)


def _expanded_gzip_size(path: Path) -> int:
    size = 0
    with gzip.open(path) as stream:
        while block := stream.read(_CHUNK_CHARACTERS):
            size += len(block)
            _require_size_within_limits(size, path)
    return size


def _require_size_within_limits(expanded_bytes: int, archive_path: Path) -> None:
    limits.require_within(expanded_bytes, limits.ZIP_BYTES, tr("The expanded size in bytes"))
    if expanded_bytes > limits.ZIP_RATIO_FROM_BYTES:
        compression_ratio = expanded_bytes / archive_path.stat().st_size
        limits.require_within(compression_ratio, limits.ZIP_RATIO, tr("The compression ratio"))


def read_first_lines(source: SourceFile) -> SourceFile:
    """Return the first lines of a text table, which are enough to find its header."""
    with _open_text(source) as (stream, encoding):
        first_chunk = next(_chunks_of_lines(stream), [])
        return _file_in_memory(source.name, first_chunk[:_HEAD_LINES], encoding)


def read_excerpt(source: SourceFile, column: int, wanted: Callable[[str], bool], feedback: Feedback) -> Excerpt:
    """Read the first lines, and every later line whose cell in `column` (from 0) is `wanted`.

    A line that has text but too few cells is kept too. The other lines never stay in memory.
    """
    kept_lines: list[str] = []
    kept_numbers: list[int] = []
    line_number = 0
    characters_read = 0
    delimiter = ""
    with _open_text(source) as (stream, encoding):
        for lines in _chunks_of_lines(stream):
            feedback.step(min(characters_read / source.size, 1))
            delimiter = delimiter or find_delimiter("\n".join(lines[:_HEAD_LINES]))
            for line in lines:
                line_number += 1
                cells = _split_quoted_line(line, delimiter) if '"' in line else line.split(delimiter, column + 1)
                if line_number <= _HEAD_LINES:
                    is_kept = True
                elif column < len(cells):
                    is_kept = wanted(cells[column])
                else:
                    is_kept = bool(line.strip())
                if is_kept:
                    kept_lines.append(line)
                    kept_numbers.append(line_number)
            characters_read += _CHUNK_CHARACTERS
            limits.require_within(len(kept_lines), limits.TABLE_ROWS, tr("The number of rows"))
            limits.require_within(sum(map(len, kept_lines)), limits.TABLE_BYTES, tr("The file's size in bytes"))
        return Excerpt(_file_in_memory(source.name, kept_lines, encoding), kept_numbers, line_number - len(kept_lines))


def _split_quoted_line(line: str, delimiter: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return []


@contextmanager
def _open_text(source: SourceFile) -> Iterator[tuple[IO[str], str]]:
    """Yield a text stream and its encoding, which is UTF-16 or Latin-1.

    Latin-1 keeps every byte, so UTF-8 and Shift_JIS can be told apart later, on the lines that are kept.
    """
    try:
        with source.opener() as stream:
            is_utf16 = stream.read(2) in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
        encoding = "utf-16" if is_utf16 else "latin-1"
        with source.opener() as stream:
            yield io.TextIOWrapper(stream, encoding=encoding, newline=None), encoding
    except _READ_ERRORS as error:
        raise unreadable_file_error(error) from error


def _chunks_of_lines(stream: IO[str]) -> Iterator[list[str]]:
    unfinished_line = ""
    while chunk := stream.read(_CHUNK_CHARACTERS):
        *lines, unfinished_line = (unfinished_line + chunk).split("\n")
        limits.require_within(len(unfinished_line), _CHUNK_CHARACTERS, tr("The length of a row"))
        yield lines
    yield [unfinished_line] if unfinished_line else []


def _file_in_memory(name: str, lines: list[str], encoding: str) -> SourceFile:
    data = "\n".join(lines).encode(encoding)
    return SourceFile(name, lambda: io.BytesIO(data), len(data))
