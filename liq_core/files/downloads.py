"""Tables as they are downloaded: in a zip or tar.gz, and far larger than the part that is wanted."""

from __future__ import annotations

import codecs
import csv
import gzip
import io
import tarfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple, cast

from ..errors import InputError
from ..feedback import Feedback
from ..text import tr
from . import limits
from .sheets import find_delimiter
from .sources import TABLE_SUFFIXES, ZIP_ERRORS, SourceFile, file_source, find_sources, is_supported_file, unreadable

_HEAD_LINES = 250
_CHUNK_CHARACTERS = 4_000_000
_FAULTS = (OSError, tarfile.TarError, *ZIP_ERRORS)


class Excerpt(NamedTuple):
    source: SourceFile
    line_numbers: list[int]
    skipped_line_count: int


def is_archive(path: Path) -> bool:
    return path.name.lower().endswith((".zip", ".tar", ".tgz", ".gz"))


def list_table_files(path: Path, stack: ExitStack) -> list[SourceFile]:
    """The file itself, or an archive's tables. Nothing is extracted; `stack` keeps the archive open."""

    def refuse(name: str, cause: str) -> None:
        raise InputError(f"{name}: {cause}")

    if not is_archive(path):
        return [file_source(path)]
    if path.suffix.lower() == ".zip":
        return [source for source in find_sources(path, stack, refuse) if source.suffix in TABLE_SUFFIXES]
    try:
        if tarfile.is_tarfile(path):
            return sorted(_tar_tables(path, stack.enter_context(tarfile.open(path))), key=lambda source: source.name)
        with gzip.open(path) as stream:
            size = 0
            while block := stream.read(_CHUNK_CHARACTERS):
                size += len(block)
                _require_bearable(size, path)
    except _FAULTS as error:
        raise unreadable(error) from error
    return [SourceFile(path.stem, lambda: cast(IO[bytes], gzip.open(path)), size)]


def _tar_tables(path: Path, archive: tarfile.TarFile) -> Iterator[SourceFile]:
    for count, member in enumerate(archive):
        limits.require_within(count, limits.ZIP_MEMBERS, tr("The number of files in the zip"))
        _require_bearable(member.offset_data + member.size, path)
        if member.isfile() and is_supported_file(member.name) and member.name.lower().endswith(TABLE_SUFFIXES):
            name = member.name.encode("utf-8", "replace").decode()
            opener = cast(Callable[[], IO[bytes]], partial(archive.extractfile, member))
            yield SourceFile(f"{path.name}/{name}", opener, member.size)


def _require_bearable(expanded: int, path: Path) -> None:
    limits.require_within(expanded, limits.ZIP_BYTES, tr("The expanded size in bytes"))
    if expanded > limits.ZIP_RATIO_FROM_BYTES:
        limits.require_within(expanded / path.stat().st_size, limits.ZIP_RATIO, tr("The compression ratio"))


def read_first_lines(source: SourceFile) -> SourceFile:
    """The first lines of a text table, enough to find its header in."""
    with _text(source) as (text, encoding):
        return _in_memory(source.name, next(_lines(text), [])[:_HEAD_LINES], encoding)


def read_excerpt(source: SourceFile, column: int, wanted: Callable[[str], bool], feedback: Feedback) -> Excerpt:
    """The first lines, and the others whose cell in `column` is `wanted`. The rest never stay in memory."""
    kept, numbers, number, done, delimiter = list[str](), list[int](), 0, 0, ""
    with _text(source) as (text, encoding):
        for lines in _lines(text):
            feedback.step(min(done / source.size, 1))
            delimiter = delimiter or find_delimiter("\n".join(lines[:_HEAD_LINES]))
            for line in lines:
                number += 1
                cells = _quoted_cells(line, delimiter) if '"' in line else line.split(delimiter, column + 1)
                if number <= _HEAD_LINES or (wanted(cells[column]) if column < len(cells) else line.strip()):
                    kept.append(line)
                    numbers.append(number)
            done += _CHUNK_CHARACTERS
            limits.require_within(len(kept), limits.TABLE_ROWS, tr("The number of rows"))
            limits.require_within(sum(map(len, kept)), limits.TABLE_BYTES, tr("The file's size in bytes"))
        return Excerpt(_in_memory(source.name, kept, encoding), numbers, number - len(kept))


def _quoted_cells(line: str, delimiter: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return []


@contextmanager
def _text(source: SourceFile) -> Iterator[tuple[IO[str], str]]:
    """Latin-1 keeps every byte, so UTF-8 and Shift_JIS can be told apart later, on the lines that stay."""
    try:
        with source.opener() as stream:
            is_wide = stream.read(2) in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
        encoding = "utf-16" if is_wide else "latin-1"
        with source.opener() as stream:
            yield io.TextIOWrapper(stream, encoding=encoding, newline=None), encoding
    except _FAULTS as error:
        raise unreadable(error) from error


def _lines(text: IO[str]) -> Iterator[list[str]]:
    rest = ""
    while chunk := text.read(_CHUNK_CHARACTERS):
        *lines, rest = (rest + chunk).split("\n")
        limits.require_within(len(rest), _CHUNK_CHARACTERS, tr("The length of a row"))
        yield lines
    yield [rest] if rest else []


def _in_memory(name: str, lines: list[str], encoding: str) -> SourceFile:
    data = "\n".join(lines).encode(encoding)
    return SourceFile(name, lambda: io.BytesIO(data), len(data))
