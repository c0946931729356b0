"""Turn GDAL's failures into exceptions, whether or not another plugin has turned on GDAL's exceptions."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from osgeo import gdal

_MAX_MESSAGE_LENGTH = 200


@contextmanager
def gdal_errors() -> Iterator[None]:
    """Raise GDAL's first failure in this thread as an OSError, even if GDAL carried on after it.

    When the disk is full, the Shapefile driver reports the failure in no other way.
    """
    failure_messages: list[str] = []

    def keep_first_failure(severity: int, _error_number: int, message: str) -> None:
        if severity >= gdal.CE_Failure and not failure_messages:
            failure_messages.append(str(message))

    gdal.PushErrorHandler(keep_first_failure)
    try:
        yield
    except (RuntimeError, UnicodeDecodeError) as error:  # GDAL may cut a message in the middle of a character.
        raise OSError(str(error)[-_MAX_MESSAGE_LENGTH:]) from error
    finally:
        gdal.PopErrorHandler()
    if failure_messages:
        raise OSError(failure_messages[0][-_MAX_MESSAGE_LENGTH:])
