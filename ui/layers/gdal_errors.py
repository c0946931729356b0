"""GDAL's failures as exceptions, however other plugins have set it, and also where it carries on after them."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from osgeo import gdal


@contextmanager
def gdal_errors() -> Iterator[None]:
    """Raise the first failure in this thread as an OSError. On a full disk a Shapefile reports nothing else."""
    failures: list[str] = []

    def note(level: int, _: int, message: str) -> None:
        if level >= gdal.CE_Failure and not failures:
            failures.append(str(message))

    gdal.PushErrorHandler(note)
    try:
        yield
    except (RuntimeError, UnicodeDecodeError) as error:  # GDAL may cut a message in the middle of a character
        raise OSError(str(error)[-200:]) from error
    finally:
        gdal.PopErrorHandler()
    if failures:
        raise OSError(failures[0][-200:])
