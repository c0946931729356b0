"""Errors whose message names the cause and the remedy."""

from .text import tr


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


def no_overlap(max_distance_m: float) -> InputError:
    return InputError(
        tr(
            "Nothing lies within {distance:,.0f} m of a usable borehole. Check that the layers overlap and "
            "that their CRS is right, or raise the maximum distance.",
            distance=max_distance_m,
        )
    )
