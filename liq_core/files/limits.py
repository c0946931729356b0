"""Limits on what is read. They are far above real use, and stop a broken file from exhausting the machine."""

from __future__ import annotations

from ..errors import LimitError
from ..text import tr

MEGABYTE = 1_000_000
XML_BYTES = 10 * MEGABYTE
XML_TAGS = 500_000
XML_DEPTH = 50
TABLE_BYTES = 300 * MEGABYTE
TABLE_ROWS = 1_000_000
TABLE_COLUMNS = 1_000
TABLE_CELLS = 30_000_000
ZIP_MEMBERS = 200_000
ZIP_BYTES = 8_000 * MEGABYTE
ZIP_RATIO = 200
"""The largest expanded size, as a multiple of the compressed size."""
ZIP_RATIO_FROM_BYTES = 20 * MEGABYTE
"""The ratio is checked only above this expanded size."""
ZIP_NESTING = 2


def require_within(amount: float, limit: int, what: str) -> None:
    """Raise a LimitError if `amount` is over `limit`. `what` names the amount, and is already translated."""
    if amount > limit:
        raise LimitError(
            tr(
                "{what} is over the limit of {limit:,}. Check that this is the right file, or split it.",
                what=what,
                limit=limit,
            )
        )


def refuse_entities(has_entities: bool) -> None:
    if has_entities:
        raise LimitError(tr("The file declares XML entities, which are never read. Remove the ENTITY declarations."))
