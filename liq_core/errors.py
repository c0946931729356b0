"""The errors that users see. Each message names the cause and the remedy."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from .text import short_list, tr


class LiqMapError(Exception):
    """The run cannot give a meaningful result."""


class InputError(LiqMapError):
    """A file, layer or setting cannot be used as it is."""


class LimitError(InputError):
    """An input is larger than a stated limit."""


class OutputError(LiqMapError):
    """A result cannot be written."""


class CancelledError(LiqMapError):
    """The progress callback asked to stop."""


def no_overlap_error(max_distance_m: float) -> InputError:
    """The error for a run in which no place has a borehole within the maximum distance."""
    return InputError(
        tr(
            "Nothing lies within {distance:,.0f} m of a usable borehole. Check that the layers overlap and "
            "that their CRS is right, or raise the maximum distance.",
            distance=max_distance_m,
        )
    )


def not_a_result_error(layer: str, missing: Iterable[str]) -> InputError:
    """The error for an input layer that lacks the `missing` fields of the result that it should be."""
    return InputError(
        tr(
            "{layer} is not the right kind of LiqMap result: it lacks the fields {fields}. "
            "Choose the layer that the step before made.",
            layer=layer,
            fields=short_list(missing),
        )
    )


def cannot_write_error(path: object, reason: object) -> OutputError:
    """The error for a file that cannot be written. `reason` is an exception or a message."""
    return OutputError(
        tr(
            "{path} cannot be written ({reason}). Check that the disk has room, that the folder is not read-only, "
            "and that no other program has the file open.",
            path=path,
            # An OSError's `strerror` is its message without the error number and the path.
            reason=getattr(reason, "strerror", None) or reason,
        )
    )


@contextmanager
def reporting_write_errors(path: object, *other_errors: type[Exception]) -> Iterator[None]:
    """Report an OSError, or one of `other_errors`, as a failure to write `path`."""
    write_errors: tuple[type[Exception], ...] = (OSError, *other_errors)
    try:
        yield
    except write_errors as error:
        raise cannot_write_error(path, error) from error
