"""Decode bytes to text, for the encodings that Japanese files use."""

from __future__ import annotations

import codecs
import re

from ..errors import InputError
from ..text import tr

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARES_EUC = re.compile(rb"<\?xml[^>]*euc-jp", re.IGNORECASE)
_HEAD_BYTES = 4000


def decode(data: bytes) -> str:
    """Return the text of a file.

    The encoding is found from the bytes, because most borehole XML declares Shift_JIS but is UTF-8.
    """
    for encoding in _likely_encodings(data):
        try:
            return data.decode(encoding).lstrip("\ufeff").rstrip("\x1a\x00")
        except UnicodeDecodeError:
            continue
    raise InputError(tr("The text is not UTF-8, UTF-16 or Shift_JIS, or it is cut off. Save the file again as UTF-8."))


def _likely_encodings(data: bytes) -> tuple[str, ...]:
    """Return the encodings to try, in order."""
    for byte_order_mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(byte_order_mark):
            return (encoding,)
    head = data[:_HEAD_BYTES]
    if head.count(0) > len(head) // 10:
        # Many zero bytes mean UTF-16. In little-endian order, they follow each ASCII character.
        is_little_endian = head[1::2].count(0) > head[::2].count(0)
        return ("utf-16-le",) if is_little_endian else ("utf-16-be",)
    if _DECLARES_EUC.match(head):
        return ("utf-8", "euc_jp", "cp932")
    return ("utf-8", "cp932")
